// This module finds where each Lisp form starts and ends, without evaluating anything.

import { memoize } from '../../../base/collections/memoized.js';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import { memoizePerSource } from '../../../base/files/source.js';
import type { Doubt } from '../reader.js';
import { unreadableSourceFailure } from '../reader.js';

export type LispDialect = 'emacs' | 'common' | 'clojure';

/** A `Sexp` locates a Lisp form by its offsets in the text. The span includes any prefix, such as a quote. */
export interface Sexp extends TextSpan {
  kind: 'list' | 'vector' | 'string' | 'atom';
  /** The prefix holds the reader syntax that precedes the form, such as `'`, `#'`, `,@` or `#s`. */
  prefix: string;
  children: Sexp[];
}

export interface LispParseResult {
  forms: Sexp[];
  comments: TextSpan[];
  /** If parsing stopped early, `fault` says where and why. Only the forms before that point are returned. */
  fault?: { offset: number; cause: string };
}

interface DialectSyntax {
  gap: RegExp;
  prefix: RegExp;
  atom: RegExp;
  brackets: string;
}

/**
 * This pattern matches an Emacs Lisp character literal such as `?\(`, `?\C-\M-;` or `?\N{NAME}`, so that a
 * bracket or semicolon inside one is not taken for syntax.
 */
const characterLiteral = String.raw`\?(?:\\[CMSHAs]-|\\\^)*(?:\\N\{[^}]*\}|\\[^]\w*|[^])`;
const symbolDelimiters = String.raw`\0-\x20\xa0"';()[\]\x60,\\`;

const dialectSyntaxes: Record<LispDialect, DialectSyntax> = {
  emacs: {
    gap: /[\0-\x20\xa0]+|;[^\n]*|#![^\n]*/y,
    prefix: /['`]|,@?|#'|#\d+=|#&\d+(?=")|#(?:s|\^\^?)?(?=[([])/y,
    atom: new RegExp(
      String.raw`${characterLiteral}|#\d*#|(?:#|\\[^]?|[^${symbolDelimiters}])(?:\\[^]|[^${symbolDelimiters}#]+)*`,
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

/**
 * All atoms and strings share this empty array, which halves the number of objects allocated for a large file.
 */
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

/**
 * Return the offset just after a `#| ... |#` comment, allowing for nested comments. Return undefined if the
 * comment is never closed.
 */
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

/**
 * Parse at most `maxForms` top-level forms, starting at the offset `from`. The parser uses an explicit stack,
 * so deep nesting cannot overflow the call stack.
 */
export function parseLispForms(
  text: string,
  dialect: LispDialect = 'emacs',
  from = 0,
  maxForms = Infinity,
): LispParseResult {
  const syntax = dialectSyntaxes[dialect];
  const forms: Sexp[] = [];
  const comments: TextSpan[] = [];
  const open: { form: Sexp; closer: string }[] = [];
  const stop = (offset: number, cause: string): LispParseResult => ({
    forms,
    comments,
    fault: { offset, cause },
  });
  const finish = (form: Sexp): unknown => (open.at(-1)?.form.children ?? forms).push(form);
  let [offset, start, prefix] = [from, from, ''];
  while (offset < text.length && forms.length < maxForms) {
    const gap = lengthAt(syntax.gap, text, offset);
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
    const marks = lengthAt(syntax.prefix, text, offset);
    if (marks > 0) {
      prefix += text.slice(offset, offset + marks);
      offset += marks;
      continue;
    }
    const first = text.charAt(offset);
    const bracket = syntax.brackets.indexOf(first);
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
      open.push({ form, closer: syntax.brackets.charAt(bracket + 1) });
    } else {
      const end =
        first === '"' ? endOfString(text, offset) : offset + Math.max(1, lengthAt(syntax.atom, text, offset));
      if (end === undefined) return stop(offset, 'a string is never closed');
      finish({ kind: first === '"' ? 'string' : 'atom', start, end, prefix, children: noChildren });
      offset = end;
    }
    prefix = '';
  }
  return open[0] ? stop(open[0].form.start, 'a form is never closed') : { forms, comments };
}

const cachedParserFor = memoize((dialect) =>
  memoizePerSource((source) => parseLispForms(source.text, dialect as LispDialect)),
);

export const lispParseResultOf = (source: Source, dialect: LispDialect = 'emacs'): LispParseResult =>
  cachedParserFor(dialect)(source);

export const lispSyntaxDoubtsIn = ({ text }: Source, { fault }: LispParseResult): Doubt[] =>
  fault ? [{ start: fault.offset, end: text.length, cause: fault.cause, isFinal: true }] : [];

/** Return the top-level forms of a Lisp source. Throw a `Failure` if the source cannot be parsed to its end. */
export function sexpsOf(source: Source, dialect?: LispDialect): Sexp[] {
  const reading = lispParseResultOf(source, dialect);
  const [doubt] = lispSyntaxDoubtsIn(source, reading);
  if (doubt) throw unreadableSourceFailure(source, doubt);
  return reading.forms;
}

/** Return a form's text without its prefix, such as `'` or `#'`. */
export function sexpTextOf(text: string, form: Sexp): string {
  return text.slice(form.start + form.prefix.length, form.end).trimStart();
}

/** Return the text of an atom, such as a symbol or a number. Return an empty string for any other form. */
export const atomTextOf = (text: string, form: Sexp | undefined): string =>
  form?.kind === 'atom' ? sexpTextOf(text, form) : '';

/**
 * Return the text of an atom, or the contents of a string without its quotes. Return an empty string for any
 * other form.
 */
export const textOfAtomOrString = (text: string, form: Sexp | undefined): string =>
  form?.kind === 'string' ? sexpTextOf(text, form).slice(1, -1) : atomTextOf(text, form);

/** Return the first symbol of an unquoted list, such as `defun`. Return an empty string for any other form. */
export const headSymbolOf = (text: string, form: Sexp): string =>
  form.kind === 'list' && !form.prefix ? atomTextOf(text, form.children[0]) : '';
