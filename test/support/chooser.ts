/** Park and Miller's generator: a seed gives the same choices everywhere. */
export function chooser(seed) {
  let state = (seed * 7919 + 1) % 2147483647;
  return (items) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };
}
