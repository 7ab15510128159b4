// A region as a block of code, with a mark for each gap in it.
import type { Region } from '../../base/files/source.js';
import { hasSwitch } from '../../syntax/babel/blocks.js';
import { dedent } from '../../syntax/code/indentation.js';
import { languageNamed, languageOf } from '../../syntax/code/languages.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { indentationOf } from '../../syntax/org/syntax.js';
import { type Excerpt, partsOf } from '../select/selection.js';
import type { WovenLine } from './woven.js';

/** Stands for the lines between two ranges. */
export const ellipsis = '…';

/** The gap before a part, as a comment where the language has one, so that the block still reads as code. */
function gapBefore({ source, text }: Region, language: string | undefined): string {
  const { open = '', close = '' } = languageOf(source).comment ?? languageNamed(language ?? '').comment ?? {};
  const nextLine = text.split('\n').find((line) => line.trim()) ?? '';
  return indentationOf(nextLine) + open + ellipsis + close;
}

interface Manner {
  /** Which lines of the source to leave out. */
  isHidden?: (line: number) => boolean;
  keepsIndentation?: boolean;
}

/** A block that holds a region. Its delimiters count as the directive's own line. */
export function codeBlock(
  directive: Directive,
  region: Excerpt,
  language: string | undefined,
  { isHidden, keepsIndentation }: Manner,
): WovenLine[] {
  const { line, block, rest = '' } = directive;
  const shown = partsOf(region).flatMap((part, index) => [
    ...(index > 0 ? [gapBefore(part, language)] : []),
    ...part.text.split('\n').filter((_, offset) => !isHidden?.(part.first + offset)),
  ]);
  const text = keepsIndentation || hasSwitch(rest, 'i') ? shown.join('\n') : dedent(shown.join('\n'));
  const kind = block?.kind ?? 'src';
  const opening = [`#+begin_${kind}`, language, rest].filter(Boolean).join(' ');
  return [
    { ...line, text: opening, code: { text, region } },
    { ...line, text: `#+end_${kind}` },
  ];
}
