// yargs needs only these two of node:assert, which is slow to load.
export function strictEqual(actual, expected, message = 'the values differ') {
  if (!Object.is(actual, expected)) throw new Error(message);
}

export function notStrictEqual(actual, expected, message = 'the values are the same') {
  if (Object.is(actual, expected)) throw new Error(message);
}
