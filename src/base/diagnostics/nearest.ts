import { distance } from 'fastest-levenshtein';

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

export function didYouMean(wanted: string, names: Iterable<string>): string | undefined {
  const name = nearest(wanted, names);
  return name === undefined ? undefined : `did you mean "${name}"?`;
}
