// This module turns a region into a code block, with an ellipsis wherever lines were omitted.
import type { Region } from '../../base/files/source.js';
import { hasBlockSwitch } from '../../syntax/babel/blocks.js';
import { dedent } from '../../syntax/code/indentation.js';
import { languageNamed, languageOf } from '../../syntax/code/languages.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { indentationOf } from '../../syntax/org/syntax.js';
import { type Excerpt, splitExcerptIntoRegions } from '../select/selection.js';
import type { WovenLine } from './woven.js';

/** An ellipsis marks the lines that are omitted between two selected ranges. */
export const ellipsis = '…';

/**
 * Return the ellipsis line that precedes a range of code. If the language has comments, write the ellipsis as a
 * comment, so that the block still reads as code.
 */
function ellipsisLineBefore({ source, text }: Region, language: string | undefined): string {
  const { open = '', close = '' } = languageOf(source).comment ?? languageNamed(language ?? '').comment ?? {};
  const nextLine = text.split('\n').find((line) => line.trim()) ?? '';
  return indentationOf(nextLine) + open + ellipsis + close;
}

interface CodeBlockOptions {
  /** `isHidden` returns true for each line number of the source that the code block should leave out. */
  isHidden?: (line: number) => boolean;
  keepsIndentation?: boolean;
}

/**
 * Return an empty Org block whose `#+begin` line carries a region's code as data. Both lines of the block take
 * the file and line number of the directive.
 */
export function weaveCodeBlock(
  directive: Directive,
  region: Excerpt,
  language: string | undefined,
  { isHidden, keepsIndentation }: CodeBlockOptions,
): WovenLine[] {
  const { line, block, rest = '' } = directive;
  const shown = splitExcerptIntoRegions(region).flatMap((part, index) => [
    ...(index > 0 ? [ellipsisLineBefore(part, language)] : []),
    ...part.text.split('\n').filter((_, offset) => !isHidden?.(part.first + offset)),
  ]);
  const text = keepsIndentation || hasBlockSwitch(rest, 'i') ? shown.join('\n') : dedent(shown.join('\n'));
  const kind = block?.kind ?? 'src';
  const opening = [`#+begin_${kind}`, language, rest].filter(Boolean).join(' ');
  return [
    { ...line, text: opening, code: { text, region } },
    { ...line, text: `#+end_${kind}` },
  ];
}
