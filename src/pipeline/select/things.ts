// This module implements `:thing-at-point`. It finds where a "thing" in Emacs's sense, such as a sexp, a defun,
// a paragraph or a word, starts and ends.

import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import { lineAtOffset, memoizePerSource, offsetOfLine, type Source } from '../../base/files/source.js';
import { balancedExpressionsAfterOffset } from '../../syntax/code/brackets.js';
import { definitionsOf, formsOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import type { Definition } from '../../syntax/code/reader.js';
import { flattenForms } from '../../syntax/code/reader.js';
import { requireCompleteForm } from '../../syntax/code/whole.js';
import type { ThingAtPointKind } from '../../syntax/directive/directive.js';

/**
 * A `ThingFinder` yields the spans of one kind of thing for `:thing-at-point`, such as paragraphs. It starts
 * with the thing at the offset `point`, and continues down the file. `matchOffset` is where the link's search
 * matched, which picks one sentence out of a line with several.
 */
type ThingFinder = (source: Source, point: number, matchOffset: number) => Iterable<TextSpan>;

const findSexps: ThingFinder = (source, point) =>
  languageOf(source).expressions?.from(source, point, 'innermost') ??
  balancedExpressionsAfterOffset(source.text, point);

/**
 * Yield groups of consecutive lines, starting with the group that contains `point`. `continues` says whether a
 * line belongs to the same group as the line above it.
 */
function* findLineGroups(
  source: Source,
  point: number,
  continues: (line: number) => boolean,
): Iterable<TextSpan> {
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

const findParagraphs: ThingFinder = (source, point) =>
  findLineGroups(source, point, (line) =>
    [line - 1, line].every((each) => /\S/.test(source.lines[each - 1] ?? '')),
  );

/**
 * Find the spans for `:thing-at-point defun`, as Emacs does. In Lisp, a defun is a top-level form. In other
 * languages, it is the innermost function, class or key around `point`, or the top-level form if there is none.
 */
const findDefuns: ThingFinder = function* (source, point) {
  const { expressions } = languageOf(source);
  if (expressions) return yield* expressions.from(source, point, 'top');
  const containsPoint = ({ start, end }: TextSpan): boolean => start <= point && point < end;
  const isBlock = ({ kind, role, head }: Definition): boolean =>
    role === 'definition' && kind !== 'variable' && kind !== 'package' && head !== 'alias';
  const innermost = definitionsOf(source).findLast((each) => isBlock(each) && containsPoint(each.form))?.form;
  const around = flattenForms(formsOf(source), containsPoint).filter(containsPoint);
  const parent = innermost && around.findLast(({ start }) => start < innermost.start);
  const later = (parent?.children ?? formsOf(source)).filter(({ end }) => end > (innermost?.end ?? point));
  let reached = 0;
  for (const form of innermost ? [innermost, ...later] : later) {
    if (form.start < reached) continue;
    requireCompleteForm(source, form);
    // Select whole lines, so that a comment or a second statement on the form's last line is not cut off.
    reached = offsetOfLine(source, lineAtOffset(source, form.end - 1) + 1) - 1;
    yield { start: offsetOfLine(source, lineAtOffset(source, form.start)), end: Math.max(reached, form.end) };
  }
};

function* findMatchesFrom(source: Source, pattern: RegExp, point: number): Iterable<TextSpan> {
  for (const { 0: text, index } of source.text.matchAll(pattern)) {
    if (index + text.length > point) yield { start: index, end: index + text.length };
  }
}

/**
 * Return the pattern that matches a sentence in a source. Emacs expects two spaces after a sentence, but one
 * space is accepted in a file that never uses two.
 */
const sentencePattern = memoizePerSource((source): RegExp => {
  const gap = /[.?!] {2}/.test(source.text) ? '[ \\t]{2}' : ' (?=[^a-z])';
  return new RegExp(`\\S[^]*?(?:[.?!…][\\]"'”’)]*(?=${gap}|[ \\t]*$)|(?=\\n[ \\t]*$)|(?![^]))`, 'gm');
});

const finders: Record<ThingAtPointKind, ThingFinder> = {
  sexp: findSexps,
  list: findSexps,
  defun: findDefuns,
  paragraph: findParagraphs,
  sentence: (source, _, matchOffset) => findMatchesFrom(source, sentencePattern(source), matchOffset),
  line: (source, point) => findLineGroups(source, point, () => false),
  word: (source, point) => findMatchesFrom(source, /[\p{L}\p{N}]+/gu, point),
  symbol: (source, point) => findMatchesFrom(source, /[^\s()[\]"'`,;]+/g, point),
};

/**
 * Return the span of `count` consecutive things, such as paragraphs, starting at the first non-blank character
 * of `line`. Return undefined if there are not that many.
 */
export function findThingAtPointSpan(
  source: Source,
  thing: ThingAtPointKind,
  count: number,
  line: number,
  search = '',
): TextSpan | undefined {
  const text = source.lines[line - 1] ?? '';
  const indentation = Math.max(0, text.search(/\S/));
  const column = Math.max(indentation, text.toLowerCase().indexOf(search.toLowerCase()));
  const lineStart = offsetOfLine(source, line);
  let start: number | undefined;
  let remaining = count;
  for (const span of finders[thing](source, lineStart + indentation, lineStart + column)) {
    start ??= span.start;
    if (--remaining === 0) return { start, end: span.end };
  }
  return undefined;
}
