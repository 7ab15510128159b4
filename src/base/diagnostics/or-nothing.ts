// This module provides `undefinedOnExpectedError`, which is the only approved way to continue after an error
// without reporting it.
import { Failure } from './report.js';

type ErrorFilter = (error: unknown) => boolean;

/**
 * By default, `undefinedOnExpectedError` ignores system errors and failures such as a missing, forbidden or
 * malformed file. It rethrows `git-failed`, because a failure of git must never be mistaken for an absent file.
 */
const isOrdinaryFailure: ErrorFilter = (error) =>
  error instanceof Failure
    ? error.problem.code !== 'git-failed'
    : typeof (error as NodeJS.ErrnoException).code === 'string';

/**
 * Pass this filter to `undefinedOnExpectedError` to ignore every `Failure`, even `git-failed`. Use it only
 * where the result is a hint, or where other places are tried next.
 */
export const ignoreAnyFailure: ErrorFilter = (error) => error instanceof Failure;

/**
 * Pass this filter to `undefinedOnExpectedError` to ignore errors of every type. It is meant for third-party
 * parsers, which throw their own error types on bad input.
 */
export const ignoreAnyError: ErrorFilter = () => true;

/**
 * Return the result of `work`, or undefined if it throws an error that `isExpected` accepts. Rethrow all other
 * errors.
 */
export function undefinedOnExpectedError<T>(work: () => T, isExpected = isOrdinaryFailure): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}
