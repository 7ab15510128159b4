// Git's index, or a commit, as a `Store`.

import { createHash } from 'node:crypto';
import path from 'node:path';
import { orNothing } from '../diagnostics/or-nothing.js';
import type { Attributes } from '../git/attributes.js';
import { type Entry, entriesOf, submoduleMode, symlinkMode } from '../git/entries.js';
import { hasDotGit } from '../git/folders.js';
import { workingId } from '../git/objects.js';
import { repositoryAt } from '../git/repository.js';
import { gitRecords, type Repository } from '../git/run.js';
import { Blobs } from './blobs.js';
import { Disk, kindOnDisk, realPathOnDisk } from './disk.js';
import { isWithin } from './paths.js';
import { conversionIn, followLinks, type Kind, type Store } from './store.js';

/** Git's id for these bytes, by the hash function that `like` was made with. */
function blobId(bytes: Buffer, like: string): string {
  const hash = createHash(like.length === 40 ? 'sha1' : 'sha256');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** The files of git's index or of a commit, submodules at the commit that it records. */
export class Snapshot implements Store {
  private readonly entries = new Map<string, Entry>();
  private readonly folders = new Set<string>();
  /** Each with its commit, until it is opened. */
  private readonly submodules = new Map<string, string>();
  private readonly submoduleTops: string[] = [];
  private readonly blobs = new Blobs(this.entries);
  private readonly disk: Disk;

  /** Without a commit, the index. For `sibling`, see `Disk`. */
  constructor(
    readonly repository: Repository,
    commit?: string,
    sibling?: Store,
  ) {
    this.disk = new Disk(repository.top, repository, sibling);
    if (commit) this.add(repository, gitRecords(repository, ['ls-tree', '-r', '-z', commit]));
    else this.addIndex();
    this.attributesIn(repository.top)?.expect([...this.entries.keys()]);
  }

  entry(file: string): Entry | undefined {
    this.openSubmodules((top) => isWithin(top, file));
    return this.entries.get(file);
  }

  /** The id of the file's entry, if these bytes are its content. */
  holds(file: string, bytes: Buffer): string | undefined {
    const id = this.entry(file)?.id;
    return id && blobId(bytes, id) === id ? id : undefined;
  }

  realPath(file: string): string {
    const real = followLinks(file, (link) => {
      const entry = this.entry(link);
      return entry?.mode === symlinkMode ? this.blobs.read(entry).toString() : undefined;
    });
    return isWithin(this.repository.top, real) ? real : realPathOnDisk(real);
  }

  kind(file: string): Kind {
    if (this.entry(file)) return 'file';
    if (this.folders.has(file)) return 'folder';
    const kind = kindOnDisk(file);
    if (kind === 'missing') return kind;
    // What git can never hold comes from the disk; the guard lets it through only under --allow.
    return this.isOutsideGit(file) && realPathOnDisk(file) === file ? kind : 'unstaged';
  }

  read(file: string): Buffer {
    const entry = this.entry(file);
    if (!entry) return this.disk.read(file);
    const conversion = conversionIn(this, file);
    const working = kindOnDisk(file) === 'file' ? orNothing(() => this.disk.read(file)) : undefined;
    // Most files are the same on the disk, and unless git converts them the id proves it without a process.
    const isSame = (bytes: Buffer): boolean =>
      conversion?.filter === 'lfs'
        ? workingId(entry.repository, file) === entry.id
        : !conversion && this.holds(file, bytes) !== undefined;
    return working && isSame(working) ? working : this.blobs.read(entry, conversion);
  }

  blobOf(file: string): Buffer | undefined {
    const entry = this.entry(file);
    return entry && this.blobs.read(entry);
  }

  list(folder: string): string[] {
    this.openSubmodules((top) => isWithin(folder, top) || isWithin(top, folder));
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

  gaps(folder: string): string[] {
    return this.submoduleTops.filter(
      (top) => (isWithin(folder, top) || isWithin(top, folder)) && !hasDotGit(top),
    );
  }

  attributesIn(folder: string): Attributes | undefined {
    return this.disk.attributesIn(folder);
  }

  isInSubmodule(file: string): boolean {
    return this.submoduleTops.some((top) => isWithin(top, file));
  }

  isIgnored(file: string): boolean {
    if (this.entry(file) || this.folders.has(file)) return false;
    return this.disk.isIgnored(realPathOnDisk(file));
  }

  isOutsideGit(file: string): boolean {
    return !isWithin(this.repository.top, file) || this.isIgnored(file);
  }

  private leadsToFile(link: string): boolean {
    return orNothing(() => this.kind(this.realPath(link))) === 'file';
  }

  private addIndex(): void {
    const { repository } = this;
    this.add(repository, gitRecords(repository, ['ls-files', '--stage', '-t', '-z']));
    // `git add --intent-to-add` leaves an empty entry that will not be committed.
    const ids = [...this.entries.values()].map(({ id }) => id);
    if (!ids.includes(blobId(Buffer.alloc(0), ids[0] ?? ''))) return;
    for (const name of gitRecords(repository, ['diff-files', '-z', '--name-only', '--diff-filter=A'])) {
      this.entries.delete(path.resolve(repository.top, name));
    }
  }

  private add(repository: Repository, records: string[]): void {
    const above = (file: string): string => file.slice(0, file.lastIndexOf(path.sep));
    this.folders.add(repository.top);
    for (const entry of entriesOf(repository, records)) {
      const { file, mode, id } = entry;
      if (mode === submoduleMode) {
        this.submodules.set(file, id);
        this.submoduleTops.push(file);
      } else this.entries.set(file, entry);
      for (let folder = above(file); folder && !this.folders.has(folder); folder = above(folder)) {
        this.folders.add(folder);
      }
    }
  }

  private openSubmodules(isNeeded: (top: string) => boolean): void {
    for (const [top, commit] of this.submodules) {
      if (!isNeeded(top)) continue;
      const submodule = repositoryAt(top);
      if (submodule) this.add(submodule, gitRecords(submodule, ['ls-tree', '-r', '-z', commit]));
      this.submodules.delete(top);
    }
  }
}
