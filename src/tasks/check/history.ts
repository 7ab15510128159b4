// This module defines `RepositoryAndBuildHistory`, through which the checks read earlier versions of a project.
// Git implements it, and tests can supply their own implementation.

import { DiskStore } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import { folderContainsPath } from '../../base/files/paths.js';
import { GitSnapshot } from '../../base/files/snapshot.js';
import type { Store } from '../../base/files/store.js';
import { resolveCommitId } from '../../base/git/objects.js';
import { readCommitsBeingMerged } from '../../base/git/repository.js';
import { pathRelativeToRepositoryTop, runGit } from '../../base/git/run.js';
import type { Project } from '../../pipeline/project/project.js';
import { WrittenOutputsLedger } from '../publish/ledger.js';
import { type BuildLogEntry, readBuildLog, writeBuildLog } from './drift/log-file.js';

export interface Revision {
  /** Messages use this phrase to name the revision, for example `at HEAD`. */
  when: string;
  /** The commit id is undefined for a state that was never committed. */
  commit?: string;
  files: Files;
}

export interface CommitSearchCriteria {
  /**
   * This limits the search to a commit and its ancestors, or to a range such as `A..B`. By default, the search
   * covers all refs and reflogs.
   */
  revisionRange?: string;
  /** A commit matches only if it changes one of these files. */
  files: string[];
  /** The search returns at most this many commits, and keeps the newest. */
  maxCount: number;
}

export interface RepositoryAndBuildHistory {
  /** Return the names of the next commit's parents: `HEAD`, and any commits that are being merged. */
  parents(): string[];
  has(name: string): boolean;
  /** Open the commit with the given name, or return undefined if there is none. */
  open(name: string): Revision | undefined;
  /** Return the ids of the matching commits, newest first. */
  search(search: CommitSearchCriteria): string[];
  /** Return a store of the staged files. */
  index(): Store;
  /**
   * Return a store of the files as saved on disk. The project's own store cannot be used for this, because it
   * may hold something else, such as an editor's unsaved buffers.
   */
  workTree(): Store;
  /** Return true if all the files are untouched since orgweave wrote them. */
  areAsBuilt(files: readonly string[]): boolean;
  readLog(): BuildLogEntry[];
  writeLog(entries: BuildLogEntry[]): void;
}

/** A `HistoryProvider` returns a project's history, or undefined if the project is not in a git repository. */
export type HistoryProvider = (project: Project) => RepositoryAndBuildHistory | undefined;

export const gitHistoryOf: HistoryProvider = ({ repository, files }) => {
  if (!repository) return undefined;
  const opened = new Map<string, Revision | undefined>();
  const revisionAt = (name: string): Revision | undefined => {
    const isId = /^[\da-f]{40,}$/.test(name);
    const commit = isId ? name : resolveCommitId(repository, name);
    if (commit === undefined) return undefined;
    const when = `at ${isId ? name.slice(0, 7) : name}`;
    return { when, commit, files: files.withStore(new GitSnapshot(repository, commit, files.store)) };
  };
  return {
    parents: () => ['HEAD', ...readCommitsBeingMerged(repository)],
    has: (name) => resolveCommitId(repository, name) !== undefined,
    open(name) {
      if (!opened.has(name)) opened.set(name, revisionAt(name));
      return opened.get(name);
    },
    search({ revisionRange, files: paths, maxCount }) {
      const names = paths
        .filter((file) => folderContainsPath(repository.top, file))
        .map((file) => pathRelativeToRepositoryTop(repository, file));
      const words = [`--max-count=${maxCount}`, ...(revisionRange ? [revisionRange] : ['--all', '--reflog'])];
      return (
        runGit(repository, ['--literal-pathspecs', 'rev-list', ...words, '--', ...names]).match(/\w+/g) ?? []
      );
    },
    index: () => new GitSnapshot(repository, undefined, files.store),
    workTree: () => new DiskStore(files.root, repository, files.store),
    areAsBuilt(outputs) {
      const ledger = new WrittenOutputsLedger(repository);
      return outputs.every((file) => ledger.isUntouched(file));
    },
    readLog: () => readBuildLog(repository),
    writeLog: (entries) => writeBuildLog(repository, entries),
  };
};

/**
 * Create a history provider that keeps the commits it has read, so that later checks can reuse them. The caller
 * must create a new provider when the repository changes.
 */
export function cachedHistoryProvider(): HistoryProvider {
  let history: RepositoryAndBuildHistory | undefined;
  return (project) => {
    history ??= gitHistoryOf(project);
    return history;
  };
}
