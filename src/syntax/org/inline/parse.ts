// This module parses inline Org markup in one pass from left to right. At each position, the first reader that
// finds an object consumes that object's text.
import { resourceLimits } from '../../../base/diagnostics/limits.js';
import type { InlineMarkupContext, InlineParseOptions, PositionedInlineObject } from '../markup.js';
import * as read from './objects.js';
import { InlineMarkupScanner } from './stretch.js';

/** This pattern finds the next position at which an inline object could start. */
const possibleObjectStart = new RegExp(
  String.raw`[*/_+=~^$\\[<]|@(?=@)|\{(?=\{\{)|(?<![a-z\d])(?=(?:${read.plainLinkTypesPattern}):|(?:src|call)_)[a-z]`,
  'gi',
);

/**
 * This table maps a character to the readers to try, in order, when an inline object may start with it. Objects
 * that start with a letter are handled separately.
 */
const readersByCharacter: Record<string, read.InlineObjectReader[]> = {
  '*': [read.readEmphasis],
  '/': [read.readEmphasis],
  '+': [read.readEmphasis],
  '=': [read.readEmphasis],
  '~': [read.readEmphasis],
  // Try underline before subscript. Emacs does the opposite, and so misreads the underlined word in
  // `("_word_")`.
  _: [read.readEmphasis, read.readSubOrSuperscript],
  '^': [read.readSubOrSuperscript],
  $: [read.readLatexMath],
  '\\': [read.readLineBreak, read.readOrgEntity, read.readLatexMath, read.readLatexCommand],
  '[': [
    read.readBracketLink,
    read.readFootnoteReference,
    read.readCitation,
    read.readOrgTimestamp,
    read.readStatisticsCookie,
  ],
  '<': [read.readDedicatedOrRadioTarget, read.readOrgTimestamp, read.readAngleLink],
  '@': [read.readExportSnippet],
  '{': [read.readMacroCall],
};
const wordReaders = [read.readInlineBabel, read.readPlainLink];

const forbiddenReaders: Record<InlineMarkupContext, read.InlineObjectReader[]> = {
  paragraph: [],
  line: [read.readLineBreak],
  cell: [read.readLineBreak, read.readInlineBabel, read.readStatisticsCookie],
  link: [
    read.readLineBreak,
    read.readBracketLink,
    read.readAngleLink,
    read.readPlainLink,
    read.readFootnoteReference,
    read.readCitation,
    read.readOrgTimestamp,
    read.readDedicatedOrRadioTarget,
  ],
};

/**
 * Markup that is nested deeper than `maxDepth` is kept as plain text. Otherwise a long row of stars, which Org
 * reads as bold inside bold, could exceed orgweave's nesting limit.
 */
const maxDepth = resourceLimits.nesting / 2;

function objectsIn(
  text: string,
  baseOffset: number,
  depth: number,
  options: InlineParseOptions,
): PositionedInlineObject[] {
  const { scripts, holder = 'paragraph' } = options;
  const scanner = new InlineMarkupScanner(
    text,
    scripts,
    (start, end, inner = holder === 'link' ? holder : 'paragraph') =>
      objectsIn(text.slice(start, end), baseOffset + start, depth + 1, { scripts, holder: inner }),
  );
  const objectAt = (start: number): ReturnType<read.InlineObjectReader> => {
    for (const reader of readersByCharacter[text.charAt(start)] ?? wordReaders) {
      const found = forbiddenReaders[holder].includes(reader) ? undefined : reader(scanner, start);
      if (found) return found;
    }
    return undefined;
  };

  const markup: PositionedInlineObject[] = [];
  let consumedUpTo = 0;
  const takeText = (end: number): void => {
    if (end > consumedUpTo)
      markup.push({
        type: 'text',
        offset: baseOffset + consumedUpTo,
        end: baseOffset + end,
        value: text.slice(consumedUpTo, end),
      });
  };
  let start = depth < maxDepth ? scanner.match(possibleObjectStart, 0)?.index : undefined;
  while (start !== undefined) {
    const found = objectAt(start);
    if (found) {
      takeText(start);
      markup.push(Object.assign(found[0], { offset: baseOffset + start, end: baseOffset + found[1] }));
      consumedUpTo = found[1];
    }
    start = scanner.match(possibleObjectStart, Math.max(start + 1, consumedUpTo))?.index;
  }
  takeText(text.length);
  return markup;
}

export function parseInlineMarkup(text: string, options: InlineParseOptions): PositionedInlineObject[] {
  return objectsIn(text, 0, 0, options);
}
