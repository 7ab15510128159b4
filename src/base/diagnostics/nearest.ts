// Finds the name that was probably meant, for hints.

import { distance } from 'fastest-levenshtein';
import type { Advice } from './diagnostic.js';

const longestCompared = 120;

/** The candidate most like `wanted`, if any is at least half the same. */
export function nearest<T>(
  wanted: string,
  candidates: Iterable<T>,
  name: (item: T) => string = String,
): T | undefined {
  const comparable = (text: string): string => text.slice(0, longestCompared).toLowerCase();
  const target = comparable(wanted);
  let best: T | undefined;
  let bestShare = 0.51;
  for (const candidate of candidates) {
    const other = comparable(name(candidate));
    const length = Math.max(target.length, other.length, 1);
    if (Math.abs(target.length - other.length) / length >= bestShare) continue;
    const share = distance(target, other) / length;
    if (share < bestShare) [best, bestShare] = [candidate, share];
  }
  return best;
}

/** Whether one could be a typo for the other: a third differs at most, or two letters do, or it stops short. */
export function isTypo(wanted: string, name: string): boolean {
  const [a = '', b = ''] = [wanted, name].map((text) => text.slice(0, longestCompared).toLowerCase());
  const edits = distance(a, b);
  if (edits <= Math.max(a.length, b.length) / 3) return true;
  return a.length >= 4 && (b.startsWith(a) || (edits === 2 && a[0] === b[0]));
}

export const suggestName = (wrong: string, right: string): Advice => ({
  hint: `did you mean "${right}"?`,
  fix: { kind: 'name', wrong, right },
});

export function didYouMean(wanted: string, names: Iterable<string>): Advice | undefined {
  const name = nearest(wanted, names);
  return name === undefined || !isTypo(wanted, name) ? undefined : suggestName(wanted, name);
}
