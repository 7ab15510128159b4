// Reads the files that git has and the work tree has not, or not as git has them.
import path from 'node:path';
import { Failure } from '../diagnostics/report.js';
import { type Conversion, isLfsPointer } from '../git/attributes.js';
import type { Entry } from '../git/entries.js';
import { symlinkMode } from '../git/entries.js';
import { checkedOut, lookUp, readBlobs } from '../git/objects.js';
import { nameIn } from '../git/run.js';
import { tooLarge } from './store.js';

const mostReadAhead = 200;

export class Blobs {
  private readonly known = new Map<string, Buffer>();

  constructor(private readonly entries: ReadonlyMap<string, Entry>) {}

  /** The content as a checkout would write it, line ends aside. */
  read(entry: Entry, conversion?: Conversion): Buffer {
    const { repository, file, id } = entry;
    const stored = this.stored(entry);
    if (!conversion) return stored;
    const bytes = checkedOut(repository, file, id);
    if (conversion.filter !== 'lfs' || !isLfsPointer(bytes)) return bytes;
    throw new Failure('git-failed', `this version of ${nameIn(repository, file)} is in Git LFS, not here`, {
      hint: 'stage the file as it is in the work tree',
    });
  }

  private stored(entry: Entry): Buffer {
    const { repository, file, id } = entry;
    if (!this.known.has(id)) {
      const ids = new Set([id, ...this.likelyNext(entry).map((other) => other.id)]);
      for (const [each, bytes] of readBlobs(repository, [...ids])) this.known.set(each, bytes);
    }
    const bytes = this.known.get(id);
    if (bytes) return bytes;
    if (lookUp(repository, [id])[0]) throw tooLarge(file);
    throw new Failure('git-failed', `git does not have the content of ${nameIn(repository, file)}`, {
      hint: `orgweave never fetches; in a partial clone this does: git cat-file -e ${id}`,
    });
  }

  /** A document that reads one file of a kind tends to read the others, those in the same folder above all. */
  private likelyNext({ repository, file, mode }: Entry): Entry[] {
    const [folder, extension] = [path.dirname(file) + path.sep, path.extname(file)];
    const [near, far]: [Entry[], Entry[]] = [[], []];
    for (const other of this.entries.values()) {
      const isAlike = mode === symlinkMode ? other.mode === mode : other.file.endsWith(extension);
      if (!isAlike || other.repository !== repository || this.known.has(other.id)) continue;
      (other.file.startsWith(folder) ? near : far).push(other);
      if (near.length === mostReadAhead) break;
    }
    return [...near, ...far].slice(0, mostReadAhead);
  }
}
