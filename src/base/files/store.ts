// The interface between `Files` and the places that bytes come from, and what all of those share.

import path from 'node:path';
import { limits, overLimit } from '../diagnostics/limits.js';
import { Failure } from '../diagnostics/report.js';
import { type Attributes, type Conversion, cleaned, mayRedact } from '../git/attributes.js';

/** `unstaged` is on the disk but not in the git snapshot being read. */
export type Kind = 'file' | 'folder' | 'special' | 'missing' | 'unstaged';

/** Where bytes come from: the disk, git's index, a revision or memory. All paths are absolute. */
export interface Store {
  /** Resolves symlinks, also for a file that is not there yet. */
  realPath(file: string): string;
  kind(file: string): Kind;
  /** The bytes as a work tree has them, after any smudge filter. */
  read(file: string): Buffer;
  /** The bytes as git holds them, if the store reads from git. */
  blobOf?(file: string): Buffer | undefined;
  /** Set by `withWorkingText`. */
  readonly givesWorkingText?: boolean;
  /** The files at any depth below a folder, less those that git ignores. */
  list(folder: string): string[];
  /** What git tracks or has staged below a folder, with the links that lead nowhere and the submodules that are not checked out. */
  tracked(folder: string): string[];
  isIgnored(file: string): boolean;
  /** Those of the repository that the folder is in. */
  attributesIn(folder: string): Attributes | undefined;
  /** The submodules in or around a folder that are not checked out, so that their files are not known. */
  gaps?(folder: string): string[];
}

export function conversionIn(store: Store, file: string): Conversion | undefined {
  return store.attributesIn(path.dirname(file))?.conversionOf(file);
}

export function tooLarge(file: string): Failure {
  return overLimit(`${path.basename(file)} is larger than the limit of ${limits.fileBytes / 1024 / 1024} MB`);
}

const mostLinksFollowed = 40;

/** `realPath` for any store that can tell where a symlink points. */
export function followLinks(file: string, targetOf: (file: string) => string | undefined): string {
  let followed = 0;
  const follow = (current: string): string => {
    const folder = path.dirname(current);
    if (folder === current) return current;
    const real = path.join(follow(folder), path.basename(current));
    const target = targetOf(real);
    if (target === undefined) return real;
    if (++followed > mostLinksFollowed) {
      throw new Failure('unreadable-file', `${path.basename(file)} is a loop of symbolic links`);
    }
    return follow(path.resolve(path.dirname(real), target));
  };
  return follow(file);
}

/** A store as it would be after some writes, to verify them before they happen. */
export function overlay(store: Store, pending: ReadonlyMap<string, Buffer>): Store {
  return {
    realPath: (file) => store.realPath(file),
    kind: (file) => (pending.has(file) ? 'file' : store.kind(file)),
    read: (file) => pending.get(file) ?? store.read(file),
    blobOf: (file) => (pending.has(file) ? undefined : store.blobOf?.(file)),
    givesWorkingText: store.givesWorkingText,
    list: (folder) => store.list(folder),
    tracked: (folder) => store.tracked(folder),
    isIgnored: (file) => store.isIgnored(file),
    attributesIn: (folder) => store.attributesIn(folder),
    gaps: (folder) => store.gaps?.(folder) ?? [],
  };
}

/** A store whose sources keep what a clean filter would take out. Code that is tangled or moved has to run, so it needs that. */
export const withWorkingText = (store: Store): Store => ({
  ...overlay(store, new Map()),
  givesWorkingText: true,
});

/** The bytes of a file without what its clean filter takes out. */
export function redacted(store: Store, file: string, bytes: Buffer): Buffer {
  const conversion = conversionIn(store, file);
  return conversion && mayRedact(conversion) ? cleaned(conversion, file, bytes) : bytes;
}
