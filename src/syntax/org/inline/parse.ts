// This module parses inline Org markup in one pass from left to right. At each position, the first reader that
// finds an object consumes that object's text.
import { limits } from '../../../base/diagnostics/limits.js';
import type { Holder, Markup, MarkupOptions } from '../markup.js';
import * as read from './objects.js';
import { Stretch } from './stretch.js';

/** This pattern finds the next position at which an inline object could start. */
const possibleObjectStart = new RegExp(
  String.raw`[*/_+=~^$\\[<]|@(?=@)|\{(?=\{\{)|(?<![a-z\d])(?=(?:${read.plainLinkTypes}):|(?:src|call)_)[a-z]`,
  'gi',
);

/**
 * This table lists the readers to try, in order, for an object's first character. Letters use `wordReaders`.
 */
const readersByCharacter: Record<string, read.Reader[]> = {
  '*': [read.emphasis],
  '/': [read.emphasis],
  '+': [read.emphasis],
  '=': [read.emphasis],
  '~': [read.emphasis],
  // Try underline before subscript. Emacs does the opposite, and so misreads the underlined word in
  // `("_word_")`.
  _: [read.emphasis, read.script],
  '^': [read.script],
  $: [read.math],
  '\\': [read.lineBreak, read.entity, read.math, read.command],
  '[': [read.bracketLink, read.footnote, read.citation, read.timestamp, read.cookie],
  '<': [read.target, read.timestamp, read.angleLink],
  '@': [read.snippet],
  '{': [read.macro],
};
const wordReaders = [read.inlineBabel, read.plainLink];

const forbiddenReaders: Record<Holder, read.Reader[]> = {
  paragraph: [],
  line: [read.lineBreak],
  cell: [read.lineBreak, read.inlineBabel, read.cookie],
  link: [
    read.lineBreak,
    read.bracketLink,
    read.angleLink,
    read.plainLink,
    read.footnote,
    read.citation,
    read.timestamp,
    read.target,
  ],
};

/**
 * Org parses a long row of stars as bold nested within bold. Markup that is nested deeper than `maxDepth` is
 * kept as plain text, so that such a row stays well below the general nesting limit.
 */
const maxDepth = limits.nesting / 2;

function objectsIn(text: string, baseOffset: number, depth: number, options: MarkupOptions): Markup[] {
  const { scripts, holder = 'paragraph' } = options;
  const scanner = new Stretch(text, scripts, (start, end, inner = holder === 'link' ? holder : 'paragraph') =>
    objectsIn(text.slice(start, end), baseOffset + start, depth + 1, { scripts, holder: inner }),
  );
  const objectAt = (start: number): ReturnType<read.Reader> => {
    for (const reader of readersByCharacter[text.charAt(start)] ?? wordReaders) {
      const found = forbiddenReaders[holder].includes(reader) ? undefined : reader(scanner, start);
      if (found) return found;
    }
    return undefined;
  };

  const markup: Markup[] = [];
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

export function parseMarkup(text: string, options: MarkupOptions): Markup[] {
  return objectsIn(text, 0, 0, options);
}
