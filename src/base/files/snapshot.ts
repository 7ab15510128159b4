import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { Failure, quietly } from '../diagnostics/report.js';
import { lookUp, readBlobs } from '../git/objects.js';
import { gitRecords, type Repository, repositoryAt } from '../git/run.js';
import { Disk, tooLarge } from './disk.js';
import { foldersUpFrom, isWithin, relativePath } from './paths.js';
import { followLinks, type Kind, type Store } from './store.js';

export interface Entry {
  repository: Repository;
  mode: string;
  id: string;
}

const symlinkMode = '120000';
const submoduleMode = '160000';

/** Git's id for these bytes, by the hash function that `like` was made with. */
function blobId(bytes: Buffer, like: string): string {
  const hash = createHash(like.length === 40 ? 'sha1' : 'sha256');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** The files of git's index or of a commit, submodules at the commit that it records. */
export class Snapshot implements Store {
  private readonly entries = new Map<string, Entry>();
  private readonly folders = new Set<string>();
  private readonly submodules = new Map<string, string>();
  private readonly blobs = new Map<string, Buffer>();
  private readonly disk: Disk;

  /** Without a commit, the index. */
  constructor(
    readonly repository: Repository,
    commit?: string,
  ) {
    this.disk = new Disk(repository.top);
    if (commit) this.add(repository, gitRecords(repository, ['ls-tree', '-r', '-z', commit]));
    else this.addIndex();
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
      return entry?.mode === symlinkMode ? this.blob(link, entry).toString() : undefined;
    });
    return isWithin(this.repository.top, real) ? real : this.disk.realPath(real);
  }

  kind(file: string): Kind {
    if (this.entry(file)) return 'file';
    if (this.folders.has(file)) return 'folder';
    const kind = this.disk.kind(file);
    if (kind === 'missing') return kind;
    // What git can never hold comes from the disk; the guard lets it through only under --allow.
    return this.isBeyondGit(file) && this.disk.realPath(file) === file ? kind : 'unstaged';
  }

  read(file: string): Buffer {
    const entry = this.entry(file);
    if (!entry) return this.disk.read(file);
    // Most files are the same on the disk, and the id proves it without a process.
    const working = this.disk.kind(file) === 'file' ? quietly(() => this.disk.read(file)) : undefined;
    return working && this.holds(file, working) ? working : this.blob(file, entry);
  }

  list(folder: string): string[] {
    this.openSubmodules((top) => isWithin(folder, top) || isWithin(top, folder));
    if (!this.folders.has(folder)) return this.kind(folder) === 'folder' ? this.disk.list(folder) : [];
    const prefix = path.join(folder, path.sep);
    return [...this.entries]
      .filter(([file, { mode }]) => file.startsWith(prefix) && (mode !== symlinkMode || this.leadsToFile(file)))
      .map(([file]) => file);
  }

  isIgnored(file: string): boolean {
    if (this.entry(file) || this.folders.has(file)) return false;
    return this.disk.isIgnored(this.disk.realPath(file));
  }

  isBeyondGit(file: string): boolean {
    return !isWithin(this.repository.top, file) || this.isIgnored(file);
  }

  private leadsToFile(link: string): boolean {
    return quietly(() => this.kind(this.realPath(link))) === 'file';
  }

  private addIndex(): void {
    const { repository } = this;
    this.add(repository, gitRecords(repository, ['ls-files', '--stage', '-z']));
    // `git add --intent-to-add` leaves an empty entry that will not be committed.
    const ids = [...this.entries.values()].map(({ id }) => id);
    if (!ids.includes(blobId(Buffer.alloc(0), ids[0] ?? ''))) return;
    for (const name of gitRecords(repository, ['diff-files', '-z', '--name-only', '--diff-filter=A'])) {
      this.entries.delete(path.resolve(repository.top, name));
    }
  }

  private add(repository: Repository, records: string[]): void {
    for (const record of records) {
      const [, mode = '', id = '', name = ''] =
        /^(\d+) (?:blob |commit )?(\w+)(?: \d)?\t(.*)$/s.exec(record) ?? [];
      const file = path.resolve(repository.top, name);
      if (mode === submoduleMode) this.submodules.set(file, id);
      else this.entries.set(file, { repository, mode, id });
      for (const folder of foldersUpFrom(path.dirname(file))) {
        if (this.folders.has(folder) || !isWithin(this.repository.top, folder)) break;
        this.folders.add(folder);
      }
    }
  }

  private openSubmodules(isNeeded: (top: string) => boolean): void {
    for (const [top, commit] of this.submodules) {
      if (!isNeeded(top)) continue;
      this.submodules.delete(top);
      if (!existsSync(path.join(top, '.git'))) continue;
      const submodule = repositoryAt(top);
      this.add(submodule, gitRecords(submodule, ['ls-tree', '-r', '-z', commit]));
    }
  }

  /** A document that reads one file of a kind tends to read the others, so they come in the same batch. */
  private blob(file: string, { repository, id, mode }: Entry): Buffer {
    if (!this.blobs.has(id)) {
      const isAlike = (other: string, entry: Entry): boolean =>
        mode === symlinkMode ? entry.mode === mode : path.extname(other) === path.extname(file);
      const others = [...this.entries]
        .filter(
          ([other, entry]) =>
            entry.repository === repository && !this.blobs.has(entry.id) && isAlike(other, entry),
        )
        .map(([, entry]) => entry.id);
      for (const [each, bytes] of readBlobs(repository, [...new Set([id, ...others])])) {
        this.blobs.set(each, bytes);
      }
    }
    const bytes = this.blobs.get(id);
    if (bytes) return bytes;
    if (lookUp(repository, [id])[0]) throw tooLarge(file);
    throw new Failure(
      'git-failed',
      `git does not have the content of ${relativePath(this.repository.top, file)}`,
    );
  }
}
