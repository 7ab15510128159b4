// yargs uses node:assert only on its own arguments. Importing it sets up standard error as a stream,
// so it is imported when an assertion has failed.
export const strictEqual = (a, b, message) => Object.is(a, b) || require('node:assert').strictEqual(a, b, message);
export const notStrictEqual = (a, b, message) => !Object.is(a, b) || require('node:assert').notStrictEqual(a, b, message);
