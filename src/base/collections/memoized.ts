/** Wrap a function of one string so that its result is computed only once for each string. */
export function memoize<T>(compute: (key: string) => T): (key: string) => T {
  const cache = new Map<string, T>();
  return (key) => {
    if (!cache.has(key)) cache.set(key, compute(key));
    return cache.get(key) as T;
  };
}

/**
 * Return a getter that creates a value on the first call and caches it. Use it for a value that is slow to
 * create and that few runs need, such as a regular expression with Unicode classes.
 */
export function computeOnce<T extends object>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
