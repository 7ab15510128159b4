// This module finds the name that the user probably meant, for "did you mean" hints.

import { distance } from 'fastest-levenshtein';
import type { HintAndFix } from './diagnostic.js';

const maxComparedLength = 120;

/**
 * Return the candidate with the smallest edit distance from `wanted`, relative to its length. Return undefined
 * if every candidate differs in more than half of its characters.
 */
export function findMostSimilar<T>(
  wanted: string,
  candidates: Iterable<T>,
  name: (item: T) => string = String,
): T | undefined {
  const comparable = (text: string): string => text.slice(0, maxComparedLength).toLowerCase();
  const target = comparable(wanted);
  let best: T | undefined;
  let bestDifference = 0.51;
  for (const candidate of candidates) {
    const other = comparable(name(candidate));
    const length = Math.max(target.length, other.length, 1);
    if (Math.abs(target.length - other.length) / length >= bestDifference) continue;
    const difference = distance(target, other) / length;
    if (difference < bestDifference) [best, bestDifference] = [candidate, difference];
  }
  return best;
}

/** Return true if `wanted` could be a typo for `name`, as when at most a third of their characters differ. */
export function isTypo(wanted: string, name: string): boolean {
  const [a = '', b = ''] = [wanted, name].map((text) => text.slice(0, maxComparedLength).toLowerCase());
  const edits = distance(a, b);
  if (edits <= Math.max(a.length, b.length) / 3) return true;
  // Also accept a word that was cut short, or one that has the right first letter and two mistakes.
  return a.length >= 4 && (b.startsWith(a) || (edits === 2 && a[0] === b[0]));
}

export const suggestName = (wrong: string, right: string): HintAndFix => ({
  hint: `did you mean "${right}"?`,
  fix: { kind: 'name', wrong, right },
});

export function didYouMean(wanted: string, names: Iterable<string>): HintAndFix | undefined {
  const name = findMostSimilar(wanted, names);
  return name === undefined || !isTypo(wanted, name) ? undefined : suggestName(wanted, name);
}
