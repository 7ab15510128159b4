// The one way to go on after an error without reporting it.
import { Failure } from './report.js';

type Expected = (error: unknown) => boolean;

/** A file is missing, guarded or malformed, or the system refuses a call. Not `git-failed`, which must never be taken for "absent". */
const isRefusal: Expected = (error) =>
  error instanceof Failure
    ? error.problem.code !== 'git-failed'
    : typeof (error as NodeJS.ErrnoException).code === 'string';

/** With `git-failed` too. For a hint, or for one of several places to look. */
export const anyFailure: Expected = (error) => error instanceof Failure;

/** For a library's parser, which throws its own kinds of error at bad input. */
export const anyError: Expected = () => true;

/** The value of `work`, or nothing after an error that is expected. Any other is rethrown. */
export function orNothing<T>(work: () => T, isExpected = isRefusal): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}
