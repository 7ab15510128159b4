// Atomic writes.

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
import { atFile } from '../diagnostics/diagnostic.js';
import { orNothing } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import { foldersUpFrom, isWithin } from './paths.js';
import { causeOf } from './system.js';

export interface Write {
  /** A real path that has passed the guard. */
  path: string;
  bytes: Buffer;
  /** By default a file keeps the mode it has. */
  mode?: number;
  /** The file is to go. It has no bytes then. */
  isRemoval?: boolean;
  /** What the file has to hold still. It is set where the new bytes are made from the old ones. */
  replaces?: Buffer;
}

const modeOf = (file: string): number | undefined => orNothing(() => statSync(file).mode & 0o7777);

/** Whether the disk already has this, so that writing would change nothing. */
export function isWritten({ path: file, bytes, mode }: Write): boolean {
  const status = orNothing(() => statSync(file));
  if (!status?.isFile() || status.size !== bytes.length) return false;
  const hasMode = mode === undefined || process.platform === 'win32' || modeOf(file) === mode;
  return hasMode && (orNothing(() => readFileSync(file).equals(bytes)) ?? false);
}

/** Writes beside the target, so that the rename which follows stays on one file system. */
function writeTemporary({ path: file, bytes, mode = modeOf(file) }: Write, undo: (() => void)[]): string {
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
  const made = [...foldersUpFrom(folder)].filter((each) => isWithin(first, each));
  for (const each of made.reverse()) undo.push(() => rmdirSync(each));
}

/** Writes all the files or none. A reader sees the old content or the new, never a part. */
export function writeAll(writes: readonly Write[]): void {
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
      const { path: file, replaces } = write;
      current = file;
      const mode = modeOf(file);
      const old = mode === undefined ? undefined : { path: file, bytes: readFileSync(file), mode };
      if (replaces && !old?.bytes.equals(replaces))
        throw new Error('it was saved again while it was being built');
      if (temporary) renameSync(temporary, file);
      else rmSync(file, { force: true });
      undo.push(() => (old ? renameSync(writeTemporary(old, []), file) : rmSync(file)));
    }
  } catch (error) {
    for (const step of undo.reverse()) orNothing(step);
    const message = `cannot write ${path.basename(current)}: ${causeOf(error)}`;
    throw new Failure('write-failed', message, { hint: 'no file was changed', place: atFile(current) });
  }
}
