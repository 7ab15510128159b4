// Set-up that many tests share is done once, and copied: a copy takes less time than one process.
import { imageOf, restore } from './image.js';
import { sandbox } from './sandbox.js';

/** Wraps a function that makes a sandbox, so that it runs once for the same arguments. Each call gives a new sandbox. */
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
