import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { Failure } from '../diagnostics/report.js';

export interface Repository {
  top: string;
  /** What git set for a hook applies to that repository alone, not to its submodules. */
  env: NodeJS.ProcessEnv;
}

interface Call {
  input?: string | Buffer;
  /** Exit codes that are answers and not faults. */
  answers?: number[];
  env?: NodeJS.ProcessEnv;
}

const steadyEnvironment = {
  // Magit sets the first for all that it runs, hooks included, and `check-ignore` refuses to work under any.
  GIT_LITERAL_PATHSPECS: undefined,
  GIT_GLOB_PATHSPECS: undefined,
  GIT_NOGLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
  // A partial clone would fetch a missing blob from the network.
  GIT_NO_LAZY_FETCH: '1',
};

export function gitBytes(repository: Repository, words: string[], call: Call = {}): Buffer {
  const { status, stdout, stderr, error } = spawnSync('git', words, {
    cwd: repository.top,
    env: { ...repository.env, ...steadyEnvironment, ...call.env },
    input: call.input,
    maxBuffer: 1 << 30,
  });
  if (status === 0 || (status !== null && call.answers?.includes(status))) return stdout;
  const cause = stderr?.toString().trim().split('\n')[0] || error?.message;
  throw new Failure('git-failed', `git ${words.find((word) => !word.startsWith('-'))} failed: ${cause}`);
}

export function git(repository: Repository, words: string[], call?: Call): string {
  return gitBytes(repository, words, call).toString().replace(/\n$/, '');
}

/** The records of a command that was given `-z`. */
export function gitRecords(repository: Repository, words: string[], call?: Call): string[] {
  return gitBytes(repository, words, call).toString().split('\0').slice(0, -1);
}

export function repositoryAt(top: string): Repository {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, GIT_OBJECT_DIRECTORY, GIT_PREFIX, ...env } =
    process.env;
  return { top, env };
}

function isTopLevel(folder: string): boolean {
  const entry = path.join(folder, '.git');
  return existsSync(entry) && (statSync(entry).isFile() || existsSync(path.join(entry, 'HEAD')));
}

/** In a linked worktree or a submodule, `.git` is a file that names the folder. */
export function gitFolder({ top, env }: Repository): string {
  const entry = path.resolve(top, env.GIT_DIR ?? '.git');
  return statSync(entry).isFile()
    ? path.resolve(top, readFileSync(entry, 'utf8').replace('gitdir:', '').trim())
    : entry;
}

let named: Repository | undefined;

/** The repository that the environment names, as for a bare dotfiles repository or a linked worktree's hook. */
function namedRepository(): Repository | undefined {
  const { GIT_DIR } = process.env;
  if (!GIT_DIR) return undefined;
  if (!named) {
    const top = path.resolve(git({ top: process.cwd(), env: process.env }, ['rev-parse', '--show-toplevel']));
    named = { top, env: { ...process.env, GIT_DIR: path.resolve(GIT_DIR), GIT_WORK_TREE: top } };
  }
  return named;
}

/** The nearest repository around a folder. Looking for `.git` spares a process on every run. */
export function repositoryAround(folder: string): Repository | undefined {
  const fromEnvironment = namedRepository();
  if (folder === fromEnvironment?.top) return fromEnvironment;
  if (isTopLevel(folder)) {
    return !fromEnvironment && folder === process.cwd()
      ? { top: folder, env: process.env }
      : repositoryAt(folder);
  }
  return folder === path.dirname(folder) ? undefined : repositoryAround(path.dirname(folder));
}
