// The line numbers that a directive spells out. Each function takes one range; see `eachRange`.
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Lines } from '../../../base/files/source.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { eachRange, isNumberSearch } from '../../../syntax/directive/directive.js';

export type Respelling = [Span, string][];

/** Which of a directive's ends are numbers that an edit elsewhere can falsify. */
export function fixedEnds({ search, lines, end, thing, byId }: Directive): {
  origin: boolean;
  first: boolean;
  last: boolean;
} {
  const origin = search !== undefined && isNumberSearch(search.value);
  const isSearched = Boolean(byId) || search !== undefined;
  // `:lines 2-` after a search only skips the marker, wherever that is. `:lines 2` names one line.
  const isOneLine = lines?.value.first === 2 && lines.value.last === 2;
  return {
    origin,
    first: (lines?.value.first ?? 0) > (isSearched && !isOneLine ? 2 : 0),
    last: lines?.value.last !== undefined && !end && !thing,
  };
}

export function hasFixedLines(directive: Directive): boolean {
  return eachRange(directive).some((range) => Object.values(fixedEnds(range)).includes(true));
}

/** The numbers that make the directive show these lines, counting from `origin`. Empty if it does. */
export function renumbered(directive: Directive, origin: number, shown: Lines): Respelling {
  const { search, lines, keyword, line } = directive;
  const fixed = fixedEnds(directive);
  const changes: Respelling = [];
  if (search && fixed.origin && origin !== Number(search.value)) changes.push([search, String(origin)]);
  if (!lines) return changes;
  const first = fixed.first ? shown.first - origin + 1 : lines.value.first;
  const last = fixed.last ? shown.last - origin + 1 : lines.value.last;
  if (first === lines.value.first && last === lines.value.last) return changes;
  const isOneNumber = first === last && !line.text.slice(lines.start, lines.end).includes('-');
  const lastWritten = last === undefined ? '' : last + (keyword === 'include' ? 1 : 0);
  return [...changes, [lines, isOneNumber ? `${first}` : `${first ?? ''}-${lastWritten}`]];
}

/** The same numbers in another spelling, which confirms them: `2-4` as `"2-4"` or back, and else with a leading zero or without. */
export function confirmingSpelling({ keyword, line, lines, search }: Directive): Respelling {
  const numbers = lines ?? search;
  if (!numbers) return [];
  const { start, end } = numbers;
  const written = line.text.slice(start, end);
  if (keyword === 'include' || !lines)
    return [[numbers, written.replace(/0(?=\d)|(?=\d)/, (zero) => (zero ? '' : '0'))]];
  return line.text[end] === '"' ? [[{ start: start - 1, end: end + 1 }, written]] : [[numbers, `"${written}"`]];
}
