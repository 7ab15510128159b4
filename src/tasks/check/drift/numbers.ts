// This module reads and rewrites the line numbers in a directive. Split a directive with several ranges by
// `splitByLineRange` before you pass it to `numberedPartsOf` or `renumberingEdits`.

import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { InclusiveLineRange } from '../../../base/files/source.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { isLineNumberSearch, splitByLineRange } from '../../../syntax/directive/directive.js';

/** Each edit replaces a span of the directive's line with new text. */
export type DirectiveEdits = [TextSpan, string][];

/**
 * Tell which parts of a directive are line numbers, and so go wrong when lines are added above them. `origin` is the
 * line that the link points at; `first` and `last` are the ends of `:lines`.
 */
export function numberedPartsOf({ search, lines, end, thing, byId }: Directive): {
  origin: boolean;
  first: boolean;
  last: boolean;
} {
  const origin = search !== undefined && isLineNumberSearch(search.value);
  const isSearched = Boolean(byId) || search !== undefined;
  // After a search, `:lines 2-` only skips the marker's line, so it cannot drift. `:lines 2` picks one line, and can.
  const isOneLine = lines?.value.first === 2 && lines.value.last === 2;
  return {
    origin,
    first: (lines?.value.first ?? 0) > (isSearched && !isOneLine ? 2 : 0),
    last: lines?.value.last !== undefined && !end && !thing,
  };
}

export function hasLineNumbers(directive: Directive): boolean {
  return splitByLineRange(directive).some((range) => Object.values(numberedPartsOf(range)).includes(true));
}

/** Return the edits that make a directive show the given lines, counted from `origin`. There may be none. */
export function renumberingEdits(
  directive: Directive,
  origin: number,
  shown: InclusiveLineRange,
): DirectiveEdits {
  const { search, lines, keyword, line } = directive;
  const fixed = numberedPartsOf(directive);
  const changes: DirectiveEdits = [];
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
 * Return an edit that spells a directive's numbers differently without changing them. Any edit counts as the author's
 * confirmation of the numbers. `2-4` gains or loses its quotes; where quotes do not fit, a leading zero is toggled.
 */
export function confirmationEdits({ keyword, line, lines, search }: Directive): DirectiveEdits {
  const numbers = lines ?? search;
  if (!numbers) return [];
  const { start, end } = numbers;
  const written = line.text.slice(start, end);
  if (keyword === 'include' || !lines)
    return [[numbers, written.replace(/0(?=\d)|(?=\d)/, (zero) => (zero ? '' : '0'))]];
  return line.text[end] === '"' ? [[{ start: start - 1, end: end + 1 }, written]] : [[numbers, `"${written}"`]];
}
