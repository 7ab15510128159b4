// This module maintains the list of the files that were copied into a site. The list has a checksum for each
// copy, because a copy cannot carry the generated-file banner.

import { createHash } from 'node:crypto';
import path from 'node:path';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { generatedFileBannerText } from '../../base/files/banner.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import { folderContainsPath, relativePath } from '../../base/files/paths.js';
import { assetManifestFileNames, parseAssetManifest } from '../../base/files/sites.js';
import { redactWithCleanFilter } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import { hasGeneratedFileBanner } from './saved-text.js';

const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

/**
 * Create a function that reads a site's file before a build decides whether to remove it. The function returns
 * undefined if the path contains a symlink, so that such a file is never removed.
 */
export function createNonSymlinkFileReader(files: Files): (file: string) => Buffer | undefined {
  const onDisk = files.onDisk();
  return (file) =>
    realPathOnDisk(file) === file
      ? undefinedOnExpectedError(() => files.peek(file) ?? onDisk.peek(file))
      : undefined;
}

export class SiteCopiedFilesManifest {
  private readonly digests: Map<string, string>;
  private readonly possibleListPaths: string[];
  /** This is the path of the site's list of copied files, if an earlier build wrote one. */
  private readonly existingListPath: string | undefined;

  constructor(
    private readonly files: Files,
    private readonly outDir: string,
  ) {
    this.possibleListPaths = Object.values(assetManifestFileNames).map((name) =>
      files.resolveInProject(path.join(outDir, name)),
    );
    this.existingListPath = this.possibleListPaths.find((list) => hasGeneratedFileBanner(files.peek(list)));
    this.digests = parseAssetManifest(
      this.existingListPath === undefined ? '' : String(files.peek(this.existingListPath)),
    );
  }

  /**
   * Return true if a file that was copied into the site has not been edited since. A git smudge filter may have
   * changed the file on checkout, so also compare it after running the clean filter.
   */
  isBuilt(copy: string, saved: Buffer): boolean {
    const digest = this.digests.get(this.nameInSite(copy));
    if (digest === undefined) return false;
    return (
      digest === digestOf(saved) || digest === digestOf(redactWithCleanFilter(this.files.store, copy, saved))
    );
  }

  /** Return the files that earlier builds copied into the site, except those that have been edited since. */
  unchangedCopies(): string[] {
    const read = createNonSymlinkFileReader(this.files);
    return [...this.digests.keys()]
      .map((name) => path.join(this.outDir, name))
      .filter((copy) => {
        const saved = this.isInSite(copy) ? read(copy) : undefined;
        return saved !== undefined && this.isBuilt(copy, saved);
      });
  }

  isInSite(file: string): boolean {
    return folderContainsPath(this.outDir, file);
  }

  originalOf(copy: string): string {
    return path.join(this.files.root, this.nameInSite(copy));
  }

  /**
   * Return the given writes, plus a write that updates the site's list of copied files. If no copy is written
   * or removed, return the writes unchanged.
   */
  withUpdatedList(writes: readonly FileWrite[]): FileWrite[] {
    const copies = writes.filter(
      ({ path: file, bytes, isRemoval }) =>
        !isRemoval &&
        this.isInSite(file) &&
        !this.possibleListPaths.includes(file) &&
        !hasGeneratedFileBanner(bytes),
    );
    const digests = new Map(this.digests);
    for (const { path: file, isRemoval } of writes) if (isRemoval) digests.delete(this.nameInSite(file));
    if (copies.length === 0 && digests.size === this.digests.size) return [...writes];
    for (const { path: copy, bytes } of copies) digests.set(this.nameInSite(copy), digestOf(bytes));
    const lines = [...digests].map(([name, digest]) => `${digest}  ${name}\n`);
    const bytes = Buffer.from(`# ${generatedFileBannerText('the documents of this site')}\n${lines.join('')}`);
    const plannedList = writes.find(
      (write) =>
        this.possibleListPaths.includes(write.path) &&
        (write.bytes.length === 0 || hasGeneratedFileBanner(write.bytes)),
    );
    const list =
      this.existingListPath ??
      plannedList?.path ??
      this.files.resolveInProject(path.join(this.outDir, assetManifestFileNames.otherwise));
    return [...writes.filter((write) => write.path !== list), { path: list, bytes }];
  }

  private nameInSite(copy: string): string {
    return relativePath(this.outDir, copy);
  }
}
