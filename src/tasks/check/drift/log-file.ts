// This module reads and writes `.git/orgweave-mends`, the file in which the build log is stored.

import path from 'node:path';
import { ignoreAnyError, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { readTextOrEmpty } from '../../../base/files/system.js';
import { writeAllAtomically } from '../../../base/files/write.js';
import type { Repository } from '../../../base/git/run.js';

/** A `LogEntry` records one build or `--fix` of one file with directives. Paths are relative to the project's root. */
export interface LogEntry {
  /** The holder is the file that holds the directives, such as `config.org`. */
  holder: string;
  /** These are the holder's directives as `HEAD` had them. The entry expires once a commit changes them. */
  committed: string;
  /** The directives on these lines showed the right text when the entry was written. */
  lines: number[];
  /** The holder and the sources of those directives are saved whole, in base64, under their paths. */
  contents: Record<string, string>;
}

const format = 1;

const logFile = (repository: Repository): string => path.join(repository.gitFolder, 'orgweave-mends');

function isEntry(value: Partial<LogEntry> | null): value is LogEntry {
  const texts = [value?.holder, value?.committed, ...Object.values(value?.contents ?? [undefined])];
  return Array.isArray(value?.lines) && texts.every((text) => typeof text === 'string');
}

/** Return the entries, newest first. A missing or damaged log counts as empty, and the outputs are used instead. */
export function readLog(repository: Repository): LogEntry[] {
  const log = orNothing(() => JSON.parse(readTextOrEmpty(logFile(repository))), ignoreAnyError);
  return log?.format === format && Array.isArray(log.entries) ? log.entries.filter(isEntry) : [];
}

export function writeLog(repository: Repository, entries: LogEntry[]): void {
  // The log may hold a copy of a file that only its owner can read, so the log is just as private.
  const mode = 0o600;
  writeAllAtomically([
    { path: logFile(repository), bytes: Buffer.from(JSON.stringify({ format, entries })), mode },
  ]);
}
