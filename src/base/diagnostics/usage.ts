/** The call was wrong, as opposed to the files. The command exits 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
