import path from 'node:path';
import { memoize } from '../../../base/collections/memoized.js';
import { DiskStore, walkFolder } from '../../../base/files/disk.js';
import { folderAndAncestors, folderContainsPath } from '../../../base/files/paths.js';
import { type Store, storeWithPendingWrites } from '../../../base/files/store.js';
import { fileStatFingerprint } from '../../../base/files/system.js';
import { listFilesHoldingGitState } from '../../../base/git/repository.js';
import type { Repository } from '../../../base/git/run.js';
import { cachedHistoryProvider } from '../../check/history.js';

/** A `DiskCache` caches reads of the disk and of git, and detects when they are out of date. */
export class DiskCache {
  readonly createdAt = Date.now();
  /** Return the cached git history that `check` compares with, for the project at a given root. */
  readonly historyAt = memoize(cachedHistoryProvider);
  private readonly stamps = new Map<string, string>();
  private readonly stores = new Map<string, Store>();

  /**
   * Record the current state of a path. Call this before reading the path, so that a change during the read is
   * detected.
   */
  watch(file: string): void {
    if (!this.stamps.has(file)) this.stamps.set(file, fileStatFingerprint(file));
  }

  get isOutdated(): boolean {
    return [...this.stamps].some(([file, stamp]) => fileStatFingerprint(file) !== stamp);
  }

  storeAt(root: string, repository: Repository | undefined): Store {
    const store = this.stores.get(root) ?? this.newStore(root, repository);
    this.stores.set(root, store);
    return store;
  }

  private newStore(root: string, repository: Repository | undefined): Store {
    const disk = new DiskStore(root, repository);
    if (repository) for (const file of listFilesHoldingGitState(repository)) this.watch(file);
    const watched = <T>(ask: (file: string) => T): ((file: string) => T) =>
      memoize((file) => {
        this.watch(file);
        return ask(file);
      });
    const watchIgnoreFiles = memoize((folder): void => {
      for (const each of folderAndAncestors(folder)) {
        if (folderContainsPath(root, each)) this.watch(path.join(each, '.gitignore'));
      }
    });
    return {
      ...storeWithPendingWrites(disk, new Map()),
      realPath: watched((file) => disk.realPath(file)),
      kind: watched((file) => disk.kind(file)),
      read: watched((file) => disk.read(file)),
      list: watched((folder) => this.watchFolders(folder, disk.list(folder))),
      isIgnored(file) {
        watchIgnoreFiles(path.dirname(file));
        return disk.isIgnored(file);
      },
    };
  }

  /**
   * Watch the timestamps of the folders below `top`, to detect files that are added or removed. Do not descend
   * into a folder that holds none of the listed `files`, such as an ignored `elpa/`.
   */
  private watchFolders(top: string, files: string[]): string[] {
    const inUse = new Set([top, ...files.flatMap((file) => [...folderAndAncestors(path.dirname(file))])]);
    const { folders } = walkFolder(top, (folder) => !inUse.has(path.dirname(folder)));
    for (const folder of folders) this.watch(folder);
    return files;
  }
}
