// This module formats Emacs Lisp forms and docstrings as single lines of text.

import type { Source } from '../../../base/files/source.js';
import type { DefinitionDocstring } from '../../code/language.js';
import type { Definition } from '../../code/reader.js';
import { flattenForms } from '../../code/reader.js';
import type { Sexp } from '../../code/readers/sexp.js';
import { sexpTextOf } from '../../code/readers/sexp.js';

const escapes: Record<string, string> = { '\n': '', ' ': '', n: '\n', t: ' ' };
/**
 * This pattern finds the end of a sentence. It looks for `.`, `?` or `!` before one of these: the end of a
 * line, two spaces, or a space and a capital letter.
 */
const sentenceEnd = /(?<!\b(?:e\.g|i\.e|cf|vs))[.?!]["')\]]*(?=\s*$|[ \t]*\n| {2}| [A-Z])/g;

/** Return the code of a form on a single line, without its comments. */
export function formatFormOnOneLine({ text }: Source, form: Sexp): string {
  const collapseGap = (gap: string): string =>
    gap
      .replace(/;.*/g, '')
      .replace(/\s+/g, ' ')
      .replace(/(?<=[([]) | (?=[)\]])/g, '');
  let [line, offset] = ['', form.start];
  for (const { start, end } of flattenForms([form]).filter(
    ({ kind }) => kind === 'atom' || kind === 'string',
  )) {
    const token = text
      .slice(start, end)
      .replace(/\\[\s\S]|\n/g, (each) => ({ '\\\n': '', '\n': '\\n' })[each] ?? each);
    line += collapseGap(text.slice(offset, start)) + token;
    offset = end;
  }
  return line + collapseGap(text.slice(offset, form.end));
}

/**
 * Resolve the escapes in a docstring as Emacs's help does. A command reference is shown as if the command had
 * no key, so `\\[save]` becomes `M-x save`.
 */
function renderDocstring(written: string): string {
  return written
    .replace(/\\([\s\S])/g, (_, escaped: string) => escapes[escaped] ?? escaped)
    .replace(
      /\\=(.)|\\\[([^\]]+)\]|\\<[^>]+>/g,
      (_, quoted, command) => quoted ?? (command ? `\`M-x ${command}'` : ''),
    )
    .replace(/^\*(?=[A-Z])/, '');
}

/**
 * Return the first line or the first sentence of a docstring. If the first line stops in the middle of a
 * sentence, include the rest of that sentence.
 */
export function docstringSummaryOf(
  source: Source,
  docstring: Sexp | undefined,
  extent: 'first line' | 'first sentence' = 'first line',
): string {
  if (docstring?.kind !== 'string') return '';
  const [paragraph = ''] = renderDocstring(sexpTextOf(source.text, docstring).slice(1, -1))
    .trim()
    .split(/\n\s*\n/, 1);
  const firstLine = paragraph.split('\n', 1)[0]?.trimEnd() ?? '';
  const ends = [...paragraph.matchAll(sentenceEnd)].map((end) => end.index + end[0].length);
  return paragraph
    .slice(
      0,
      ends.find((end) => extent === 'first sentence' || end >= firstLine.length),
    )
    .replace(/\s*\n\s*/g, ' ');
}

/**
 * Return the documentation of a function or a user option (`defcustom`), or undefined for any other definition.
 */
export function emacsLispDocumentationOf(
  source: Source,
  { form, head, kind, role }: Definition,
): DefinitionDocstring | undefined {
  if (role !== 'definition' || (kind !== 'function' && head !== 'defcustom')) return undefined;
  const { children } = form as Sexp;
  const docstring = children[head === 'define-derived-mode' ? 4 : head.endsWith('-mode') ? 2 : 3];
  const value = head === 'defcustom' ? children[2] : undefined;
  return {
    summary: docstringSummaryOf(source, docstring),
    firstSentence: docstringSummaryOf(source, docstring, 'first sentence'),
    optionDefault: head === 'defcustom' ? (value ? formatFormOnOneLine(source, value) : '') : undefined,
  };
}
