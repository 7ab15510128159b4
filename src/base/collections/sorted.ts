/**
 * Return the index of the first number in an ascending list that is at least `wanted`. Return the list's length
 * if all the numbers are smaller.
 */
export function indexOfFirstAtLeast(ascending: readonly number[], wanted: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ascending[middle] ?? 0) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Return the items sorted by a string key. The order ignores the locale, so it is the same on every machine.
 * Items with equal keys keep their order.
 */
export function sortedBy<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))).map(({ item }) => item);
}
