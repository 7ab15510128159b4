const longestCompared = 120;

/** Edits between two texts, where a swap of neighbours is one edit. */
function distance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (previous[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        (previous[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]),
        swapped ? (twoBack[j - 2] ?? i) + 1 : Number.POSITIVE_INFINITY,
      );
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}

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
