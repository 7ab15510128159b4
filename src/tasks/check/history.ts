// What the checks know of a project's past. Git gives it, and a test may give another.

import { Disk } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import { isWithin } from '../../base/files/paths.js';
import { Snapshot } from '../../base/files/snapshot.js';
import type { Store } from '../../base/files/store.js';
import { commitId } from '../../base/git/objects.js';
import { mergeHeads } from '../../base/git/repository.js';
import { git, nameIn } from '../../base/git/run.js';
import type { Project } from '../../pipeline/project/project.js';
import { Ledger } from '../publish/ledger.js';
import { type LogEntry, readLog, writeLog } from './drift/build-log.js';

export interface Revision {
  /** For messages: `at HEAD`. */
  when: string;
  /** Undefined for a state that was never committed. */
  commit?: string;
  files: Files;
}

export interface Search {
  /** A commit with its ancestors, or a range of them. By default, every commit of any branch or reflog. */
  among?: string;
  /** Only the commits that change one of these count. */
  files: string[];
  /** How many of the newest are given. */
  most: number;
}

export interface History {
  /** The names of the next commit's parents. */
  parents(): string[];
  has(name: string): boolean;
  /** Undefined if no commit has this name. */
  open(name: string): Revision | undefined;
  /** The ids of the commits, the newest first. */
  search(search: Search): string[];
  /** What is staged, and what is saved. A project's own store may be neither, as in an editor. */
  index(): Store;
  workTree(): Store;
  /** Whether the files are as a build of ours left them. */
  areAsBuilt(files: readonly string[]): boolean;
  readLog(): LogEntry[];
  writeLog(entries: LogEntry[]): void;
}

/** Undefined for a project that has no past. */
export type HistoryOf = (project: Project) => History | undefined;

export const gitHistory: HistoryOf = ({ repository, files }) => {
  if (!repository) return undefined;
  const opened = new Map<string, Revision | undefined>();
  const revisionAt = (name: string): Revision | undefined => {
    const isId = /^[\da-f]{40,}$/.test(name);
    const commit = isId ? name : commitId(repository, name);
    if (commit === undefined) return undefined;
    const when = `at ${isId ? name.slice(0, 7) : name}`;
    return { when, commit, files: files.over(new Snapshot(repository, commit, files.store)) };
  };
  return {
    parents: () => ['HEAD', ...mergeHeads(repository)],
    has: (name) => commitId(repository, name) !== undefined,
    open(name) {
      if (!opened.has(name)) opened.set(name, revisionAt(name));
      return opened.get(name);
    },
    search({ among, files: paths, most }) {
      const names = paths
        .filter((file) => isWithin(repository.top, file))
        .map((file) => nameIn(repository, file));
      const words = [`--max-count=${most}`, ...(among ? [among] : ['--all', '--reflog'])];
      return git(repository, ['--literal-pathspecs', 'rev-list', ...words, '--', ...names]).match(/\w+/g) ?? [];
    },
    index: () => new Snapshot(repository, undefined, files.store),
    workTree: () => new Disk(files.root, repository, files.store),
    areAsBuilt(outputs) {
      const ledger = new Ledger(repository);
      return outputs.every((file) => ledger.isUntouched(file));
    },
    readLog: () => readLog(repository),
    writeLog: (entries) => writeLog(repository, entries),
  };
};

/** Keeps the commits that it has read from one run to the next, for a caller that knows when git has changed. */
export function keptHistory(): HistoryOf {
  let history: History | undefined;
  return (project) => {
    history ??= gitHistory(project);
    return history;
  };
}
