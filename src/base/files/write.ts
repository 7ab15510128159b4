// This module writes files atomically.

import {
  chmodSync,
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { diagnosticPlaceAtLineStart } from '../diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import { folderAndAncestors, folderContainsPath } from './paths.js';
import { errorReasonOf } from './system.js';

export interface FileWrite {
  /** The path to write must have its symlinks resolved, and must already have passed the checks in `Files`. */
  path: string;
  bytes: Buffer;
  /** If `mode` is not set, an existing file keeps its permissions. */
  mode?: number;
  /** If `isRemoval` is true, the file will be deleted, and `bytes` is empty. */
  isRemoval?: boolean;
  /**
   * The write fails if the file no longer contains `expectedOldBytes`. Set this field when the new content is
   * derived from the old, so that a concurrent edit is not lost.
   */
  expectedOldBytes?: Buffer;
}

const modeOf = (file: string): number | undefined =>
  undefinedOnExpectedError(() => statSync(file).mode & 0o7777);

/**
 * Return true if the file on disk already has the wanted bytes and mode, so that writing would change nothing.
 */
export function wouldWriteChangeNothing({ path: file, bytes, mode }: FileWrite): boolean {
  const status = undefinedOnExpectedError(() => statSync(file));
  if (!status?.isFile() || status.size !== bytes.length) return false;
  const hasMode = mode === undefined || process.platform === 'win32' || modeOf(file) === mode;
  return hasMode && (undefinedOnExpectedError(() => readFileSync(file).equals(bytes)) ?? false);
}

/**
 * Write the bytes to a temporary file and return its path. The file is created next to the target, so that
 * renaming it to the target stays within one file system.
 */
function writeTemporary({ path: file, bytes, mode = modeOf(file) }: FileWrite, undo: (() => void)[]): string {
  const temporary = path.join(
    path.dirname(file),
    `.orgweave-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  const descriptor = openSync(temporary, 'wx', mode);
  undo.push(() => rmSync(temporary, { force: true }));
  try {
    writeFileSync(descriptor, bytes);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  if (mode !== undefined) chmodSync(temporary, mode);
  return temporary;
}

function makeFolder(folder: string, undo: (() => void)[]): void {
  const first = mkdirSync(folder, { recursive: true });
  if (first === undefined) return;
  const made = [...folderAndAncestors(folder)].filter((each) => folderContainsPath(first, each));
  for (const each of made.reverse()) undo.push(() => rmdirSync(each));
}

/**
 * Write all the files, or undo every change if one write fails. Other processes see either the old or the new
 * content of a file, never a partial write.
 */
export function writeAllAtomically(writes: readonly FileWrite[]): void {
  const undo: (() => void)[] = [];
  let current = '';
  try {
    const prepared = writes.map((write) => {
      current = write.path;
      if (write.isRemoval) return { write };
      makeFolder(path.dirname(current), undo);
      return { write, temporary: writeTemporary(write, undo) };
    });
    for (const { write, temporary } of prepared) {
      const { path: file, expectedOldBytes } = write;
      current = file;
      const mode = modeOf(file);
      const old = mode === undefined ? undefined : { path: file, bytes: readFileSync(file), mode };
      if (expectedOldBytes && !old?.bytes.equals(expectedOldBytes))
        throw new Error('it was saved again while it was being built');
      if (temporary) renameSync(temporary, file);
      else rmSync(file, { force: true });
      undo.push(() => (old ? renameSync(writeTemporary(old, []), file) : rmSync(file)));
    }
  } catch (error) {
    for (const step of undo.reverse()) undefinedOnExpectedError(step);
    const message = `cannot write ${path.basename(current)}: ${errorReasonOf(error)}`;
    throw new Failure('write-failed', message, {
      hint: 'no file was changed',
      place: diagnosticPlaceAtLineStart(current),
    });
  }
}
