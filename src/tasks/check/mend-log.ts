// A mended directive differs from the committed one, so git cannot say what it showed. Until the commit, this can.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Failure } from '../../base/diagnostics/report.js';
import { causeOf } from '../../base/files/system.js';
import { writeAll } from '../../base/files/write.js';
import type { Repository } from '../../base/git/run.js';

/** One run of `--fix` on one file. Names are relative to the project's root. */
export interface LogEntry {
  holder: string;
  /** The holder's directives at `HEAD` then. The entry is void once a commit has changed them. */
  committed: string;
  /** The lines that were mended. */
  lines: number[];
  /** The mended holder, and the sources that those lines point at, in base64. */
  contents: Record<string, string>;
}

const format = 1;

const logFile = (repository: Repository): string => path.join(repository.gitFolder, 'orgweave-mends');

function isEntry(value: Partial<LogEntry> | null): value is LogEntry {
  const texts = [value?.holder, value?.committed, ...Object.values(value?.contents ?? [undefined])];
  return Array.isArray(value?.lines) && texts.every((text) => typeof text === 'string');
}

/** The newest entry comes first. */
export function readLog(repository: Repository): LogEntry[] {
  const file = logFile(repository);
  let cause = 'it is damaged, or from another version';
  try {
    const log = JSON.parse(readFileSync(file, 'utf8'));
    if (log.format === format && log.entries.every(isEntry)) return log.entries;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return [];
    if (code) cause = causeOf(error);
  }
  throw new Failure('unreadable-file', `cannot read ${file}: ${cause}`, { hint: 'delete that file' });
}

export function writeLog(repository: Repository, entries: LogEntry[]): void {
  // It may quote a file that only its owner can read.
  const mode = 0o600;
  writeAll([{ path: logFile(repository), bytes: Buffer.from(JSON.stringify({ format, entries })), mode }]);
}
