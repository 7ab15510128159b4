// This module defines `Store`, the interface through which `Files` reads bytes, and helpers that all stores
// share.

import path from 'node:path';
import { limitExceededFailure, resourceLimits } from '../diagnostics/limits.js';
import { Failure } from '../diagnostics/report.js';
import {
  applyCleanFilter,
  type GitAttributes,
  type GitContentConversion,
  hasRedactingFilter,
} from '../git/attributes.js';

/**
 * A `PathEntryKind` says what is at a path. The kind `unstaged` means that the file exists on disk but not in
 * the git index or commit that is being read.
 */
export type PathEntryKind = 'file' | 'folder' | 'special' | 'missing' | 'unstaged';

/** A `Store` reads files from the disk, git's index, a commit or memory. All of its paths are absolute. */
export interface Store {
  /** Resolve the symlinks in a path, even if the file does not exist yet. */
  realPath(file: string): string;
  kind(file: string): PathEntryKind;
  /** Return a file's bytes as they would be in a working tree, after any git smudge filter. */
  read(file: string): Buffer;
  /** Return a file's bytes exactly as git stores them. Only a store that reads from git can provide them. */
  blobOf?(file: string): Buffer | undefined;
  /**
   * A git clean filter may remove text such as a password from a file. If `givesUnredactedText` is true,
   * sources read from this store keep that text. Use `storeIgnoringCleanFilters` to get such a store.
   */
  readonly givesUnredactedText?: boolean;
  /** Return the files at any depth under a folder, except those that git ignores. */
  list(folder: string): string[];
  /**
   * Return the tracked or staged paths under a folder, including broken symlinks and submodules that are not
   * checked out.
   */
  tracked(folder: string): string[];
  isIgnored(file: string): boolean;
  /**
   * Return true if a file is ignored or outside the repository. Only the stores of git's index and of a commit
   * have this method, and they read such a file from the disk.
   */
  isOutsideGit?(file: string): boolean;
  /** Return the git attributes of the repository that contains the folder. */
  attributesIn(folder: string): GitAttributes | undefined;
  /**
   * Return the submodules that are not checked out, since their files cannot be listed. Consider only
   * submodules that contain the folder or lie inside it.
   */
  missingSubmodules?(folder: string): string[];
}

export function gitContentConversionOf(store: Store, file: string): GitContentConversion | undefined {
  return store.attributesIn(path.dirname(file))?.conversionOf(file);
}

export function fileTooLargeFailure(file: string): Failure {
  return limitExceededFailure(
    `${path.basename(file)} is larger than the limit of ${resourceLimits.fileBytes / 1024 / 1024} MB`,
  );
}

const maxLinksFollowed = 40;

/**
 * Resolve all the symlinks in a path. Each store supplies its own `targetOf` callback, which returns a
 * symlink's target, or undefined if the path is not a symlink.
 */
export function resolveSymlinksInPath(file: string, targetOf: (file: string) => string | undefined): string {
  let followed = 0;
  const follow = (current: string): string => {
    const folder = path.dirname(current);
    if (folder === current) return current;
    const real = path.join(follow(folder), path.basename(current));
    const target = targetOf(real);
    if (target === undefined) return real;
    if (++followed > maxLinksFollowed) {
      throw new Failure('unreadable-file', `${path.basename(file)} is a loop of symbolic links`);
    }
    return follow(path.resolve(path.dirname(real), target));
  };
  return follow(file);
}

/**
 * Wrap a store so that the files in `pending` are read from memory. This lets writes be verified before they
 * happen.
 */
export function storeWithPendingWrites(store: Store, pending: ReadonlyMap<string, Buffer>): Store {
  return {
    realPath: (file) => store.realPath(file),
    kind: (file) => (pending.has(file) ? 'file' : store.kind(file)),
    read: (file) => pending.get(file) ?? store.read(file),
    blobOf: (file) => (pending.has(file) ? undefined : store.blobOf?.(file)),
    givesUnredactedText: store.givesUnredactedText,
    list: (folder) => store.list(folder),
    tracked: (folder) => store.tracked(folder),
    isIgnored: (file) => store.isIgnored(file),
    attributesIn: (folder) => store.attributesIn(folder),
    missingSubmodules: (folder) => store.missingSubmodules?.(folder) ?? [],
  };
}

/**
 * Wrap a store so that its sources keep the text that a git clean filter would remove, such as a password. Code
 * that is tangled or moved needs its full text in order to run.
 */
export const storeIgnoringCleanFilters = (store: Store): Store => ({
  ...storeWithPendingWrites(store, new Map()),
  givesUnredactedText: true,
});

/** Run a file's bytes through its git clean filter, if it has a filter that may remove text. */
export function redactWithCleanFilter(store: Store, file: string, bytes: Buffer): Buffer {
  const conversion = gitContentConversionOf(store, file);
  return conversion && hasRedactingFilter(conversion) ? applyCleanFilter(conversion, file, bytes) : bytes;
}
