// Lisp values and docstrings as one line of text.

import type { Source } from '../../../base/files/source.js';
import type { Documentation } from '../../code/language.js';
import type { Definition } from '../../code/reader.js';
import { descend } from '../../code/reader.js';
import type { Sexp } from '../../code/readers/sexp.js';
import { textOf } from '../../code/readers/sexp.js';

const escapes: Record<string, string> = { '\n': '', ' ': '', n: '\n', t: ' ' };
/** A sentence ends with its line, at two spaces, or at one before a capital. */
const sentenceEnd = /(?<!\b(?:e\.g|i\.e|cf|vs))[.?!]["')\]]*(?=\s*$|[ \t]*\n| {2}| [A-Z])/g;

/** A form on one line, without its comments. */
export function oneLine({ text }: Source, form: Sexp): string {
  const tidy = (gap: string): string =>
    gap
      .replace(/;.*/g, '')
      .replace(/\s+/g, ' ')
      .replace(/(?<=[([]) | (?=[)\]])/g, '');
  let [line, offset] = ['', form.start];
  for (const { start, end } of descend([form]).filter(({ kind }) => kind === 'atom' || kind === 'string')) {
    const token = text
      .slice(start, end)
      .replace(/\\[\s\S]|\n/g, (each) => ({ '\\\n': '', '\n': '\\n' })[each] ?? each);
    line += tidy(text.slice(offset, start)) + token;
    offset = end;
  }
  return line + tidy(text.slice(offset, form.end));
}

/** A docstring as Emacs shows it where no key is bound. */
function asShown(written: string): string {
  return written
    .replace(/\\([\s\S])/g, (_, escaped: string) => escapes[escaped] ?? escaped)
    .replace(
      /\\=(.)|\\\[([^\]]+)\]|\\<[^>]+>/g,
      (_, quoted, command) => quoted ?? (command ? `\`M-x ${command}'` : ''),
    )
    .replace(/^\*(?=[A-Z])/, '');
}

/** The start of a docstring. Its first line comes with the rest of the sentence that it stops in. */
export function summaryOf(
  source: Source,
  docstring: Sexp | undefined,
  extent: 'first line' | 'first sentence' = 'first line',
): string {
  if (docstring?.kind !== 'string') return '';
  const [paragraph = ''] = asShown(textOf(source.text, docstring).slice(1, -1))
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

/** For a function or a user option. */
export function documentationOf(
  source: Source,
  { form, head, kind, role }: Definition,
): Documentation | undefined {
  if (role !== 'definition' || (kind !== 'function' && head !== 'defcustom')) return undefined;
  const { children } = form as Sexp;
  const docstring = children[head === 'define-derived-mode' ? 4 : head.endsWith('-mode') ? 2 : 3];
  const value = head === 'defcustom' ? children[2] : undefined;
  return {
    summary: summaryOf(source, docstring),
    firstSentence: summaryOf(source, docstring, 'first sentence'),
    optionDefault: head === 'defcustom' ? (value ? oneLine(source, value) : '') : undefined,
  };
}
