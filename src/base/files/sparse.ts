// This module reads the files that a sparse checkout omits, by getting their content from git.

import { existsSync, lstatSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../diagnostics/or-nothing.js';
import type { Conversion } from '../git/attributes.js';
import { type Entry, entriesOf, submoduleMode, symlinkMode } from '../git/entries.js';
import { gitRecords, type Repository } from '../git/run.js';
import { Blobs } from './blobs.js';
import { foldersUpFrom } from './paths.js';
import type { Kind } from './store.js';

/**
 * `SparseExcludedFiles` holds the files that a sparse checkout omits from the working tree. They still count as
 * part of the project.
 */
export class LeftOut {
  private readonly entries = new Map<string, Entry>();
  private readonly folders = new Set<string>();
  private readonly blobs = new Blobs(this.entries);

  /** Load the omitted files from git's index. If the checkout is not sparse, start empty and do not run git. */
  constructor(repository: Repository | undefined) {
    if (!repository || !existsSync(path.join(repository.gitFolder, 'info/sparse-checkout'))) return;
    this.add(entriesOf(repository, gitRecords(repository, ['ls-files', '-z', '-t', '--stage'])));
  }

  add(entries: readonly Entry[]): void {
    for (const entry of entries) {
      if (!entry.isSkipped || orNothing(() => lstatSync(entry.file, { throwIfNoEntry: false }))) continue;
      if (entry.mode !== submoduleMode) this.entries.set(entry.file, entry);
      for (const folder of foldersUpFrom(path.dirname(entry.file))) {
        if (this.folders.has(folder)) break;
        this.folders.add(folder);
      }
    }
  }

  kind(file: string): Kind {
    if (this.entries.has(file)) return 'file';
    return this.folders.has(file) ? 'folder' : 'missing';
  }

  targetOf(link: string): string | undefined {
    const entry = this.entries.get(link);
    return entry?.mode === symlinkMode ? this.blobs.read(entry).toString() : undefined;
  }

  read(file: string, conversion: Conversion | undefined): Buffer | undefined {
    const entry = this.entries.get(file);
    return entry && this.blobs.read(entry, conversion);
  }
}
