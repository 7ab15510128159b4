// This module implements `Store` for git's index and for commits.

import { createHash } from 'node:crypto';
import path from 'node:path';
import { undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import type { GitAttributes } from '../git/attributes.js';
import { type GitEntry, parseGitEntries, submoduleMode, symlinkMode } from '../git/entries.js';
import { hasDotGit } from '../git/folders.js';
import { blobIdOfWorkingFile } from '../git/objects.js';
import { repositoryRootedAt } from '../git/repository.js';
import { type Repository, runGitAndSplitOnNul } from '../git/run.js';
import { BlobReader } from './blobs.js';
import { DiskStore, fileKindOnDisk, realPathOnDisk } from './disk.js';
import { folderContainsPath } from './paths.js';
import { gitContentConversionOf, type PathEntryKind, resolveSymlinksInPath, type Store } from './store.js';

/**
 * Compute git's blob id for some bytes. `exampleId` is any id from the same repository, and its length shows
 * whether the repository uses SHA-1 or SHA-256.
 */
function blobId(bytes: Buffer, exampleId: string): string {
  const hash = createHash(exampleId.length === 40 ? 'sha1' : 'sha256');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/**
 * A `GitSnapshot` reads the files in git's index or in a commit. It reads each submodule at the commit that the
 * parent repository records.
 */
export class GitSnapshot implements Store {
  private readonly entries = new Map<string, GitEntry>();
  private readonly folders = new Set<string>();
  /**
   * This map holds the commit id of each submodule whose files have not been loaded yet, keyed by its folder.
   */
  private readonly unopenedSubmodules = new Map<string, string>();
  private readonly submoduleTops: string[] = [];
  private readonly blobs = new BlobReader(this.entries);
  private readonly disk: DiskStore;

  /**
   * Create a store that reads the given commit, or the index if no commit is given. Pass another store as
   * `sibling` to reuse its cache of git attributes.
   */
  constructor(
    readonly repository: Repository,
    commit?: string,
    sibling?: Store,
  ) {
    this.disk = new DiskStore(repository.top, repository, sibling);
    if (commit) this.add(repository, runGitAndSplitOnNul(repository, ['ls-tree', '-r', '-z', commit]));
    else this.addIndex();
    this.attributesIn(repository.top)?.queueForLookup([...this.entries.keys()]);
  }

  entry(file: string): GitEntry | undefined {
    this.openSubmodules((top) => folderContainsPath(top, file));
    return this.entries.get(file);
  }

  /** Return the file's blob id if `bytes` is exactly its content in the snapshot, and undefined otherwise. */
  idIfContentMatches(file: string, bytes: Buffer): string | undefined {
    const id = this.entry(file)?.id;
    return id && blobId(bytes, id) === id ? id : undefined;
  }

  realPath(file: string): string {
    const real = resolveSymlinksInPath(file, (link) => {
      const entry = this.entry(link);
      return entry?.mode === symlinkMode ? this.blobs.read(entry).toString() : undefined;
    });
    return folderContainsPath(this.repository.top, real) ? real : realPathOnDisk(real);
  }

  kind(file: string): PathEntryKind {
    if (this.entry(file)) return 'file';
    if (this.folders.has(file)) return 'folder';
    const kind = fileKindOnDisk(file);
    if (kind === 'missing') return kind;
    // A file that is ignored or outside the repository can never be staged, so do not call it `unstaged`. This
    // is safe, because `Files` refuses to publish such a file without `--allow`.
    return this.isOutsideGit(file) && realPathOnDisk(file) === file ? kind : 'unstaged';
  }

  read(file: string): Buffer {
    const entry = this.entry(file);
    if (!entry) return this.disk.read(file);
    const conversion = gitContentConversionOf(this, file);
    const working =
      fileKindOnDisk(file) === 'file' ? undefinedOnExpectedError(() => this.disk.read(file)) : undefined;
    // Reading a blob needs a git process, so use the file on disk if it has the same content, as it usually
    // does. For a file that git does not convert, hashing its bytes is enough to check that.
    const isSame = (bytes: Buffer): boolean =>
      conversion?.filter === 'lfs'
        ? blobIdOfWorkingFile(entry.repository, file) === entry.id
        : !conversion && this.idIfContentMatches(file, bytes) !== undefined;
    return working && isSame(working) ? working : this.blobs.read(entry, conversion);
  }

  blobOf(file: string): Buffer | undefined {
    const entry = this.entry(file);
    return entry && this.blobs.read(entry);
  }

  list(folder: string): string[] {
    this.openSubmodules((top) => folderContainsPath(folder, top) || folderContainsPath(top, folder));
    if (!this.folders.has(folder)) return this.kind(folder) === 'folder' ? this.disk.list(folder) : [];
    const prefix = path.join(folder, path.sep);
    return [...this.entries.values()]
      .filter(({ file, mode }) => file.startsWith(prefix) && (mode !== symlinkMode || this.leadsToFile(file)))
      .map(({ file }) => file);
  }

  tracked(folder: string): string[] {
    const prefix = path.join(folder, path.sep);
    return [...this.entries.keys(), ...this.submoduleTops].filter((file) => file.startsWith(prefix));
  }

  missingSubmodules(folder: string): string[] {
    return this.submoduleTops.filter(
      (top) => (folderContainsPath(folder, top) || folderContainsPath(top, folder)) && !hasDotGit(top),
    );
  }

  attributesIn(folder: string): GitAttributes | undefined {
    return this.disk.attributesIn(folder);
  }

  isInSubmodule(file: string): boolean {
    return this.submoduleTops.some((top) => folderContainsPath(top, file));
  }

  isIgnored(file: string): boolean {
    if (this.entry(file) || this.folders.has(file)) return false;
    return this.disk.isIgnored(realPathOnDisk(file));
  }

  isOutsideGit(file: string): boolean {
    return !folderContainsPath(this.repository.top, file) || this.isIgnored(file);
  }

  private leadsToFile(link: string): boolean {
    return undefinedOnExpectedError(() => this.kind(this.realPath(link))) === 'file';
  }

  private addIndex(): void {
    const { repository } = this;
    this.add(repository, runGitAndSplitOnNul(repository, ['ls-files', '--stage', '-t', '-z']));
    // `git add --intent-to-add` leaves an empty entry that will not be committed.
    const ids = [...this.entries.values()].map(({ id }) => id);
    if (!ids.includes(blobId(Buffer.alloc(0), ids[0] ?? ''))) return;
    for (const name of runGitAndSplitOnNul(repository, [
      'diff-files',
      '-z',
      '--name-only',
      '--diff-filter=A',
    ])) {
      this.entries.delete(path.resolve(repository.top, name));
    }
  }

  private add(repository: Repository, records: string[]): void {
    const parentOf = (file: string): string => file.slice(0, file.lastIndexOf(path.sep));
    this.folders.add(repository.top);
    for (const entry of parseGitEntries(repository, records)) {
      const { file, mode, id } = entry;
      if (mode === submoduleMode) {
        this.unopenedSubmodules.set(file, id);
        this.submoduleTops.push(file);
      } else this.entries.set(file, entry);
      for (let folder = parentOf(file); folder && !this.folders.has(folder); folder = parentOf(folder)) {
        this.folders.add(folder);
      }
    }
  }

  private openSubmodules(isNeeded: (top: string) => boolean): void {
    for (const [top, commit] of this.unopenedSubmodules) {
      if (!isNeeded(top)) continue;
      const submodule = repositoryRootedAt(top);
      if (submodule) this.add(submodule, runGitAndSplitOnNul(submodule, ['ls-tree', '-r', '-z', commit]));
      this.unopenedSubmodules.delete(top);
    }
  }
}
