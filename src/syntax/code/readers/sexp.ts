// A reader that finds the extent of Lisp forms, and evaluates nothing.

import { memoized } from '../../../base/collections/memoized.js';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import { perSource } from '../../../base/files/source.js';
import type { Doubt } from '../reader.js';
import { unreadable } from '../reader.js';

export type LispDialect = 'emacs' | 'common' | 'clojure';

/** A Lisp form as offsets into its text, from its first quote mark on. */
export interface Sexp extends Span {
  kind: 'list' | 'vector' | 'string' | 'atom';
  /** Reader marks before the form: `'`, `#'`, `,@`, `#s` and the like. */
  prefix: string;
  children: Sexp[];
}

export interface Reading {
  forms: Sexp[];
  comments: Span[];
  /** Why the rest could not be read. `forms` holds what came before. */
  fault?: { offset: number; cause: string };
}

interface Grammar {
  gap: RegExp;
  prefix: RegExp;
  atom: RegExp;
  brackets: string;
}

/** `?\(`, `?\C-\M-;` and `?\N{NAME}` are characters, whatever they look like. */
const character = String.raw`\?(?:\\[CMSHAs]-|\\\^)*(?:\\N\{[^}]*\}|\\[^]\w*|[^])`;
const inSymbol = String.raw`\0-\x20\xa0"';()[\]\x60,\\`;

const grammars: Record<LispDialect, Grammar> = {
  emacs: {
    gap: /[\0-\x20\xa0]+|;[^\n]*|#![^\n]*/y,
    prefix: /['`]|,@?|#'|#\d+=|#&\d+(?=")|#(?:s|\^\^?)?(?=[([])/y,
    atom: new RegExp(
      String.raw`${character}|#\d*#|(?:#|\\[^]?|[^${inSymbol}])(?:\\[^]|[^${inSymbol}#]+)*`,
      'uy',
    ),
    brackets: '()[]',
  },
  common: {
    gap: /\s+|;[^\n]*|#![^\n]*/y,
    prefix: /['`]|,@?|#['.;]|#\d+=|#\w*(?=[("])/y,
    atom: /(?:\\[\s\S]?|\|[^|]*\||[^\s"'`,;()[\]\\])+/y,
    brackets: '()[]',
  },
  clojure: {
    gap: /[\s,]+|;[^\n]*|#![^\n]*/y,
    prefix: /['`@]|~@?|#['_]|#\??@?(?=[({"])/y,
    atom: /(?:\\[\s\S]?|[^\s",;()[\]{}\\])+/y,
    brackets: '()[]{}',
  },
};

/** Shared by all atoms and strings, which halves the objects of a large file. */
const noChildren: Sexp[] = [];

function lengthAt(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex - offset : 0;
}

function endOfString(text: string, start: number): number | undefined {
  for (let offset = start + 1; offset < text.length; offset++) {
    if (text[offset] === '\\') offset++;
    else if (text[offset] === '"') return offset + 1;
  }
  return undefined;
}

/** `#| comments |#` nest. */
function endOfComment(text: string, start: number): number | undefined {
  const marks = /#\||\|#/g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === '#|' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}

/** Finds where forms start and end. It keeps its own stack, so that no depth overflows it. */
export function readForms(text: string, dialect: LispDialect = 'emacs', from = 0, most = Infinity): Reading {
  const grammar = grammars[dialect];
  const forms: Sexp[] = [];
  const comments: Span[] = [];
  const open: { form: Sexp; closer: string }[] = [];
  const stop = (offset: number, cause: string): Reading => ({ forms, comments, fault: { offset, cause } });
  const finish = (form: Sexp): unknown => (open.at(-1)?.form.children ?? forms).push(form);
  let [offset, start, prefix] = [from, from, ''];
  while (offset < text.length && forms.length < most) {
    const gap = lengthAt(grammar.gap, text, offset);
    if (gap > 0) {
      if (/[;#]/.test(text.charAt(offset))) comments.push({ start: offset, end: offset + gap });
      offset += gap;
      continue;
    }
    if (dialect === 'common' && text.startsWith('#|', offset)) {
      const end = endOfComment(text, offset);
      if (end === undefined) return stop(offset, 'a comment is never closed');
      comments.push({ start: offset, end });
      offset = end;
      continue;
    }
    if (!prefix) start = offset;
    const marks = lengthAt(grammar.prefix, text, offset);
    if (marks > 0) {
      prefix += text.slice(offset, offset + marks);
      offset += marks;
      continue;
    }
    const first = text.charAt(offset);
    const bracket = grammar.brackets.indexOf(first);
    if (bracket % 2 === 1) {
      const innermost = open.pop();
      if (innermost?.closer !== first) return stop(offset, `a "${first}" closes nothing`);
      innermost.form.end = ++offset;
      finish(innermost.form);
    } else if (bracket >= 0) {
      const form: Sexp = {
        kind: first === '(' ? 'list' : 'vector',
        start,
        end: ++offset,
        prefix,
        children: [],
      };
      open.push({ form, closer: grammar.brackets.charAt(bracket + 1) });
    } else {
      const end =
        first === '"' ? endOfString(text, offset) : offset + Math.max(1, lengthAt(grammar.atom, text, offset));
      if (end === undefined) return stop(offset, 'a string is never closed');
      finish({ kind: first === '"' ? 'string' : 'atom', start, end, prefix, children: noChildren });
      offset = end;
    }
    prefix = '';
  }
  return open[0] ? stop(open[0].form.start, 'a form is never closed') : { forms, comments };
}

const readerIn = memoized((dialect) => perSource((source) => readForms(source.text, dialect as LispDialect)));

export const readingOf = (source: Source, dialect: LispDialect = 'emacs'): Reading => readerIn(dialect)(source);

export const doubtsIn = ({ text }: Source, { fault }: Reading): Doubt[] =>
  fault ? [{ start: fault.offset, end: text.length, cause: fault.cause, isFinal: true }] : [];

/** The top-level forms of a file that reads to its end. */
export function sexpsOf(source: Source, dialect?: LispDialect): Sexp[] {
  const reading = readingOf(source, dialect);
  const [doubt] = doubtsIn(source, reading);
  if (doubt) throw unreadable(source, doubt);
  return reading.forms;
}

/** A form's text without its quote marks. */
export function textOf(text: string, form: Sexp): string {
  return text.slice(form.start + form.prefix.length, form.end).trimStart();
}

/** A symbol's name, or '' for any other form. */
export const wordOf = (text: string, form: Sexp | undefined): string =>
  form?.kind === 'atom' ? textOf(text, form) : '';

/** A symbol's name, or what a string holds. */
export const nameOf = (text: string, form: Sexp | undefined): string =>
  form?.kind === 'string' ? textOf(text, form).slice(1, -1) : wordOf(text, form);

/** The first word of a list that is not quoted. */
export const headOf = (text: string, form: Sexp): string =>
  form.kind === 'list' && !form.prefix ? wordOf(text, form.children[0]) : '';
