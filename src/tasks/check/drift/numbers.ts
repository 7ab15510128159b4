// This module reads and rewrites the line numbers in a directive. `whichLineNumbersAreHardCoded` and
// `editsToCorrectLineNumbers` handle one range at a time, so call `splitDirectiveByLineRange` first if a
// directive has several.

import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { InclusiveLineRange } from '../../../base/files/source.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { isLineNumberSearch, splitDirectiveByLineRange } from '../../../syntax/directive/directive.js';

/** Each edit replaces a span of the directive's line with new text. */
export type DirectiveLineEdits = [TextSpan, string][];

/**
 * Tell which hard-coded line numbers a directive has, since those go wrong when code moves. In
 * `[[init.el::12]] :lines 3-8`, the 12 is the `origin`, the 3 is `first` and the 8 is `last`.
 */
export function whichLineNumbersAreHardCoded({ search, lines, end, thing, byId }: Directive): {
  origin: boolean;
  first: boolean;
  last: boolean;
} {
  const origin = search !== undefined && isLineNumberSearch(search.value);
  const isSearched = Boolean(byId) || search !== undefined;
  // After a search for a marker comment, `:lines 2-` only skips the marker itself, so it cannot drift.
  // `:lines 2` picks one particular line of code, so it can drift.
  const isOneLine = lines?.value.first === 2 && lines.value.last === 2;
  return {
    origin,
    first: (lines?.value.first ?? 0) > (isSearched && !isOneLine ? 2 : 0),
    last: lines?.value.last !== undefined && !end && !thing,
  };
}

export function hasHardCodedLineNumbers(directive: Directive): boolean {
  return splitDirectiveByLineRange(directive).some((range) =>
    Object.values(whichLineNumbersAreHardCoded(range)).includes(true),
  );
}

/**
 * Return the edits that change a directive's numbers to select the lines in `shown`. `origin` is the line that
 * `:lines` counts from. Return no edits if the numbers are already right.
 */
export function editsToCorrectLineNumbers(
  directive: Directive,
  origin: number,
  shown: InclusiveLineRange,
): DirectiveLineEdits {
  const { search, lines, keyword, line } = directive;
  const fixed = whichLineNumbersAreHardCoded(directive);
  const changes: DirectiveLineEdits = [];
  if (search && fixed.origin && origin !== Number(search.value)) changes.push([search, String(origin)]);
  if (!lines) return changes;
  const first = fixed.first ? shown.first - origin + 1 : lines.value.first;
  const last = fixed.last ? shown.last - origin + 1 : lines.value.last;
  if (first === lines.value.first && last === lines.value.last) return changes;
  const isOneNumber = first === last && !line.text.slice(lines.start, lines.end).includes('-');
  const lastWritten = last === undefined ? '' : last + (keyword === 'include' ? 1 : 0);
  return [...changes, [lines, isOneNumber ? `${first}` : `${first ?? ''}-${lastWritten}`]];
}

/**
 * The drift check trusts any directive that has been edited. Return an edit that changes nothing but the
 * spelling, so that the author can confirm the numbers. For example, `2-4` becomes `"2-4"`, or `02-4` where the
 * quotes cannot be changed.
 */
export function editsToConfirmLineNumbers({ keyword, line, lines, search }: Directive): DirectiveLineEdits {
  const numbers = lines ?? search;
  if (!numbers) return [];
  const { start, end } = numbers;
  const written = line.text.slice(start, end);
  if (keyword === 'include' || !lines)
    return [[numbers, written.replace(/0(?=\d)|(?=\d)/, (zero) => (zero ? '' : '0'))]];
  return line.text[end] === '"' ? [[{ start: start - 1, end: end + 1 }, written]] : [[numbers, `"${written}"`]];
}
