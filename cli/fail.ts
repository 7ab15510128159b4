import { UsageError } from '../src/base/diagnostics/usage.js';
import { causeOf } from '../src/base/files/system.js';
import { exitCodes } from './outcome.js';
import { say } from './terminal.js';

/** Print an uncaught error as a short message without a stack trace, and set the exit code. */
export function fail(error: unknown): void {
  const isUsage = error instanceof UsageError;
  process.exitCode = isUsage ? exitCodes.usage : exitCodes.problems;
  if (process.env.ORGWEAVE_DEBUG) throw error;
  say(`orgweave: ${isUsage ? error.message : causeOf(error)}`, 'stderr');
  if (isUsage) say('See "orgweave --help".', 'stderr');
  else if (!(error instanceof Error && 'syscall' in error)) {
    say('This is a fault in orgweave. ORGWEAVE_DEBUG=1 shows where it is.', 'stderr');
  }
}
