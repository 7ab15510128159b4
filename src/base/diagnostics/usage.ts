/**
 * A `UsageError` means that the arguments or options are wrong, rather than the user's files. The command then
 * exits with status 2.
 */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
