// Calls that the operating system may refuse.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { orNothing } from '../diagnostics/or-nothing.js';

/** The system's reason without its code and path: "permission denied". */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** A file's text, or '' if it cannot be read. */
export function textOrNothing(file: string): string {
  // Most are absent, and an exception is slow.
  return (existsSync(file) && orNothing(() => readFileSync(file, 'utf8'))) || '';
}

/** Changes whenever the file does. Empty for a missing file. */
export function changeStamp(file: string): string {
  const status = orNothing(() => statSync(file, { throwIfNoEntry: false }));
  return status ? `${status.ino}:${status.size}:${status.ctimeMs}` : '';
}
