// This module lets many tests share one set-up. The set-up runs once and its folder is then copied, which is
// faster than starting even one process.
import { imageOf, restore } from './image.js';
import { sandbox } from './sandbox.js';

/**
 * Wrap a function that creates a sandbox, so that it runs only once for each set of arguments. Later calls
 * return a new copy of that sandbox.
 */
export function prepared(make) {
  const images = new Map();
  return (...given) => {
    const key = JSON.stringify(given);
    if (!images.has(key)) {
      const first = make(...given);
      images.set(key, imageOf(first.folder));
      return first;
    }
    const copy = sandbox();
    restore(images.get(key), copy.folder);
    return copy;
  };
}
