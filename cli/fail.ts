import { UsageError } from '../src/base/diagnostics/usage.js';
import { errorReasonOf } from '../src/base/files/system.js';
import { exitCodes } from './outcome.js';
import { printLine } from './terminal.js';

/** Print an uncaught error as a short message without a stack trace, and set the exit code. */
export function reportFatalError(error: unknown): void {
  const isUsage = error instanceof UsageError;
  process.exitCode = isUsage ? exitCodes.usage : exitCodes.problems;
  if (process.env.ORGWEAVE_DEBUG) throw error;
  printLine(`orgweave: ${isUsage ? error.message : errorReasonOf(error)}`, 'stderr');
  if (isUsage) printLine('See "orgweave --help".', 'stderr');
  else if (!(error instanceof Error && 'syscall' in error)) {
    printLine('This is a fault in orgweave. ORGWEAVE_DEBUG=1 shows where it is.', 'stderr');
  }
}
