// This module reads file contents from git, for files that are missing from the working tree or differ there.
import path from 'node:path';
import { Failure } from '../diagnostics/report.js';
import { type GitContentConversion, isLfsPointer } from '../git/attributes.js';
import type { GitEntry } from '../git/entries.js';
import { symlinkMode } from '../git/entries.js';
import { lookUpBlobIdsAndSizes, readBlobAsCheckedOut, readBlobs } from '../git/objects.js';
import { pathRelativeToRepositoryTop } from '../git/run.js';
import { fileTooLargeFailure } from './store.js';

const maxPrefetchedBlobs = 200;

export class BlobReader {
  private readonly bytesById = new Map<string, Buffer>();

  constructor(private readonly entries: ReadonlyMap<string, GitEntry>) {}

  /** Return a file's content as a checkout would write it, except that line endings may be left unconverted. */
  read(entry: GitEntry, conversion?: GitContentConversion): Buffer {
    const { repository, file, id } = entry;
    const stored = this.readStoredBytes(entry);
    if (!conversion) return stored;
    const bytes = readBlobAsCheckedOut(repository, file, id);
    if (conversion.filter !== 'lfs' || !isLfsPointer(bytes)) return bytes;
    throw new Failure(
      'git-failed',
      `this version of ${pathRelativeToRepositoryTop(repository, file)} is in Git LFS, not here`,
      {
        hint: 'stage the file as it is in the work tree',
      },
    );
  }

  private readStoredBytes(entry: GitEntry): Buffer {
    const { repository, file, id } = entry;
    if (!this.bytesById.has(id)) {
      const ids = new Set([id, ...this.entriesToPrefetch(entry).map((other) => other.id)]);
      for (const [each, bytes] of readBlobs(repository, [...ids])) this.bytesById.set(each, bytes);
    }
    const bytes = this.bytesById.get(id);
    if (bytes) return bytes;
    if (lookUpBlobIdsAndSizes(repository, [id])[0]) throw fileTooLargeFailure(file);
    throw new Failure(
      'git-failed',
      `git does not have the content of ${pathRelativeToRepositoryTop(repository, file)}`,
      {
        hint: `orgweave never fetches; in a partial clone this does: git cat-file -e ${id}`,
      },
    );
  }

  /**
   * Choose other files to read from git in the same batch. A document that reads one file tends to read others
   * with the same extension, especially in the same folder.
   */
  private entriesToPrefetch({ repository, file, mode }: GitEntry): GitEntry[] {
    const [folder, extension] = [path.dirname(file) + path.sep, path.extname(file)];
    const [near, far]: [GitEntry[], GitEntry[]] = [[], []];
    for (const other of this.entries.values()) {
      const isAlike = mode === symlinkMode ? other.mode === mode : other.file.endsWith(extension);
      if (!isAlike || other.repository !== repository || this.bytesById.has(other.id)) continue;
      (other.file.startsWith(folder) ? near : far).push(other);
      if (near.length === maxPrefetchedBlobs) break;
    }
    return [...near, ...far].slice(0, maxPrefetchedBlobs);
  }
}
