// `:thing-at-point`: where a form, a definition, a paragraph or a smaller thing starts and ends.

import type { Span } from '../../base/diagnostics/diagnostic.js';
import { lineAtOffset, offsetOfLine, perSource, type Source } from '../../base/files/source.js';
import { bracketedFrom } from '../../syntax/code/brackets.js';
import { definitionsOf, formsOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import type { Definition } from '../../syntax/code/reader.js';
import { descend } from '../../syntax/code/reader.js';
import { requireWhole } from '../../syntax/code/whole.js';
import type { Thing } from '../../syntax/directive/directive.js';

/** Yields things one after another, starting with the one at `point`. */
type Finder = (source: Source, point: number, match: number) => Iterable<Span>;

const sexps: Finder = (source, point) =>
  languageOf(source).expressions?.from(source, point, 'innermost') ?? bracketedFrom(source.text, point);

/** Runs of lines, from the one around `point`. */
function* runs(source: Source, point: number, continues: (line: number) => boolean): Iterable<Span> {
  const isBlank = (line: number): boolean => source.lines[line - 1]?.trim() === '';
  let first = lineAtOffset(source, point);
  while (first > 1 && continues(first)) first--;
  for (let last = first; first <= source.lines.length; first = ++last) {
    if (isBlank(first)) continue;
    while (last < source.lines.length && continues(last + 1)) last++;
    let end = last;
    while (isBlank(end)) end--;
    yield { start: offsetOfLine(source, first), end: offsetOfLine(source, end + 1) - 1 };
  }
}

const paragraphs: Finder = (source, point) =>
  runs(source, point, (line) => [line - 1, line].every((each) => /\S/.test(source.lines[each - 1] ?? '')));

/** Outside Lisp, as in Emacs: the innermost function, class or key, and failing that the top-level form. */
const definitions: Finder = function* (source, point) {
  const { expressions } = languageOf(source);
  if (expressions) return yield* expressions.from(source, point, 'top');
  const holds = ({ start, end }: Span): boolean => start <= point && point < end;
  const isBlock = ({ kind, role, head }: Definition): boolean =>
    role === 'definition' && kind !== 'variable' && kind !== 'package' && head !== 'alias';
  const innermost = definitionsOf(source).findLast((each) => isBlock(each) && holds(each.form))?.form;
  const around = descend(formsOf(source), holds).filter(holds);
  const parent = innermost && around.findLast(({ start }) => start < innermost.start);
  const later = (parent?.children ?? formsOf(source)).filter(({ end }) => end > (innermost?.end ?? point));
  let reached = 0;
  for (const form of innermost ? [innermost, ...later] : later) {
    if (form.start < reached) continue;
    requireWhole(source, form);
    // Whole lines, so that a comment or a second statement on the last one is not cut off.
    reached = offsetOfLine(source, lineAtOffset(source, form.end - 1) + 1) - 1;
    yield { start: offsetOfLine(source, lineAtOffset(source, form.start)), end: Math.max(reached, form.end) };
  }
};

function* matches(source: Source, pattern: RegExp, point: number): Iterable<Span> {
  for (const { 0: text, index } of source.text.matchAll(pattern)) {
    if (index + text.length > point) yield { start: index, end: index + text.length };
  }
}

/** Emacs ends a sentence at two spaces; a file that never has two is taken to use one. */
const sentencePattern = perSource((source): RegExp => {
  const gap = /[.?!] {2}/.test(source.text) ? '[ \\t]{2}' : ' (?=[^a-z])';
  return new RegExp(`\\S[^]*?(?:[.?!…][\\]"'”’)]*(?=${gap}|[ \\t]*$)|(?=\\n[ \\t]*$)|(?![^]))`, 'gm');
});

const finders: Record<Thing, Finder> = {
  sexp: sexps,
  list: sexps,
  defun: definitions,
  paragraph: paragraphs,
  sentence: (source, _, match) => matches(source, sentencePattern(source), match),
  line: (source, point) => runs(source, point, () => false),
  word: (source, point) => matches(source, /[\p{L}\p{N}]+/gu, point),
  symbol: (source, point) => matches(source, /[^\s()[\]"'`,;]+/g, point),
};

/** `count` things, from the one at the first character of `line`. Undefined if there are fewer. */
export function findThings(
  source: Source,
  thing: Thing,
  count: number,
  line: number,
  search = '',
): Span | undefined {
  const text = source.lines[line - 1] ?? '';
  const indentation = Math.max(0, text.search(/\S/));
  const column = Math.max(indentation, text.toLowerCase().indexOf(search.toLowerCase()));
  const lineStart = offsetOfLine(source, line);
  let start: number | undefined;
  let left = count;
  for (const span of finders[thing](source, lineStart + indentation, lineStart + column)) {
    start ??= span.start;
    if (--left === 0) return { start, end: span.end };
  }
  return undefined;
}
