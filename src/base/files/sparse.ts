// This module reads the files that a sparse checkout omits, by getting their content from git.

import { existsSync, lstatSync } from 'node:fs';
import path from 'node:path';
import { undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import type { GitContentConversion } from '../git/attributes.js';
import { type GitEntry, parseGitEntries, submoduleMode, symlinkMode } from '../git/entries.js';
import { type Repository, runGitAndSplitOnNul } from '../git/run.js';
import { BlobReader } from './blobs.js';
import { folderAndAncestors } from './paths.js';
import type { PathEntryKind } from './store.js';

/**
 * `SparseExcludedFiles` holds the files that a sparse checkout omits from the working tree. They still count as
 * part of the project.
 */
export class SparseExcludedFiles {
  private readonly entries = new Map<string, GitEntry>();
  private readonly folders = new Set<string>();
  private readonly blobs = new BlobReader(this.entries);

  /**
   * Ask git's index which files a sparse checkout has left out. In a normal checkout there are none, so git is
   * not run.
   */
  constructor(repository: Repository | undefined) {
    if (!repository || !existsSync(path.join(repository.gitFolder, 'info/sparse-checkout'))) return;
    this.add(parseGitEntries(repository, runGitAndSplitOnNul(repository, ['ls-files', '-z', '-t', '--stage'])));
  }

  add(entries: readonly GitEntry[]): void {
    for (const entry of entries) {
      if (!entry.isSkipped || undefinedOnExpectedError(() => lstatSync(entry.file, { throwIfNoEntry: false })))
        continue;
      if (entry.mode !== submoduleMode) this.entries.set(entry.file, entry);
      for (const folder of folderAndAncestors(path.dirname(entry.file))) {
        if (this.folders.has(folder)) break;
        this.folders.add(folder);
      }
    }
  }

  kind(file: string): PathEntryKind {
    if (this.entries.has(file)) return 'file';
    return this.folders.has(file) ? 'folder' : 'missing';
  }

  targetOf(link: string): string | undefined {
    const entry = this.entries.get(link);
    return entry?.mode === symlinkMode ? this.blobs.read(entry).toString() : undefined;
  }

  read(file: string, conversion: GitContentConversion | undefined): Buffer | undefined {
    const entry = this.entries.get(file);
    return entry && this.blobs.read(entry, conversion);
  }
}
