/**
 * Return a function that picks a random item from an array. It uses the Park-Miller generator, so a given seed
 * produces the same choices on every machine.
 */
export function chooser(seed) {
  let state = (seed * 7919 + 1) % 2147483647;
  return (items) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };
}
