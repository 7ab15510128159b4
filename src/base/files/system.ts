// This module has helpers for file-system calls that may fail.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { undefinedOnExpectedError } from '../diagnostics/or-nothing.js';

/** Return the reason for a system error without its code and path, such as "permission denied". */
export function errorReasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** Return a file's text, or an empty string if the file cannot be read. */
export function readTextOrEmpty(file: string): string {
  // Check for the file first, because most of the requested files do not exist and an exception is slow.
  return (existsSync(file) && undefinedOnExpectedError(() => readFileSync(file, 'utf8'))) || '';
}

/** Return a string that changes whenever the file changes. Return an empty string for a missing file. */
export function fileStatFingerprint(file: string): string {
  const status = undefinedOnExpectedError(() => statSync(file, { throwIfNoEntry: false }));
  return status ? `${status.ino}:${status.size}:${status.ctimeMs}` : '';
}
