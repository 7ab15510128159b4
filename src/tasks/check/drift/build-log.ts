// Baseline for directives that were added or changed since HEAD: their files as they were last built or mended.
// An output has the text that they showed, but not the numbers that it was built from.

import path from 'node:path';
import { anyError, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { textOrNothing } from '../../../base/files/system.js';
import { writeAll } from '../../../base/files/write.js';
import type { Repository } from '../../../base/git/run.js';

/** One build or `--fix` of one file. Names are relative to the project's root. */
export interface LogEntry {
  holder: string;
  /** The holder's directives at `HEAD` then. The entry is void once a commit has changed them. */
  committed: string;
  /** The lines of the directives that showed the right text then. */
  lines: number[];
  /** The holder, and the sources that those lines point at, in base64. */
  contents: Record<string, string>;
}

const format = 1;

const logFile = (repository: Repository): string => path.join(repository.gitFolder, 'orgweave-mends');

function isEntry(value: Partial<LogEntry> | null): value is LogEntry {
  const texts = [value?.holder, value?.committed, ...Object.values(value?.contents ?? [undefined])];
  return Array.isArray(value?.lines) && texts.every((text) => typeof text === 'string');
}

/** The newest entry comes first. A log that is missing or damaged has none: the output is then the baseline. */
export function readLog(repository: Repository): LogEntry[] {
  const log = orNothing(() => JSON.parse(textOrNothing(logFile(repository))), anyError);
  return log?.format === format && Array.isArray(log.entries) ? log.entries.filter(isEntry) : [];
}

export function writeLog(repository: Repository, entries: LogEntry[]): void {
  // It may quote a file that only its owner can read.
  const mode = 0o600;
  writeAll([{ path: logFile(repository), bytes: Buffer.from(JSON.stringify({ format, entries })), mode }]);
}
