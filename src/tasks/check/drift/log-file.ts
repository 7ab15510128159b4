// This module reads and writes `.git/orgweave-mends`, the file in which the build log is stored.

import path from 'node:path';
import { ignoreAnyError, undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { readTextOrEmpty } from '../../../base/files/system.js';
import { writeAllAtomically } from '../../../base/files/write.js';
import type { Repository } from '../../../base/git/run.js';

/**
 * A `BuildLogEntry` saves the state of one document at a build or `--fix`. Paths are relative to the project's
 * root.
 */
export interface BuildLogEntry {
  /** The holder is the file that holds the directives, such as `config.org`. */
  holder: string;
  /**
   * This is the text of the document's directives at `HEAD`, saved when the log entry was written. If a later
   * commit changes the directives, the entry expires.
   */
  committed: string;
  /** These line numbers identify the document's directives that had no drift when the log entry was written. */
  lines: number[];
  /**
   * This holds copies of the document and of the sources that its logged directives read. Each key is a path,
   * and each value is the file's content in base64.
   */
  contents: Record<string, string>;
}

const format = 1;

const logFile = (repository: Repository): string => path.join(repository.gitFolder, 'orgweave-mends');

function isEntry(value: Partial<BuildLogEntry> | null): value is BuildLogEntry {
  const texts = [value?.holder, value?.committed, ...Object.values(value?.contents ?? [undefined])];
  return Array.isArray(value?.lines) && texts.every((text) => typeof text === 'string');
}

/**
 * Return the build log's entries, newest first. A missing or damaged log counts as empty, and the drift check
 * then relies on the outputs.
 */
export function readBuildLog(repository: Repository): BuildLogEntry[] {
  const log = undefinedOnExpectedError(() => JSON.parse(readTextOrEmpty(logFile(repository))), ignoreAnyError);
  return log?.format === format && Array.isArray(log.entries) ? log.entries.filter(isEntry) : [];
}

export function writeBuildLog(repository: Repository, entries: BuildLogEntry[]): void {
  // Make the log readable only by its owner, because it may hold a copy of a private file.
  const mode = 0o600;
  writeAllAtomically([
    { path: logFile(repository), bytes: Buffer.from(JSON.stringify({ format, entries })), mode },
  ]);
}
