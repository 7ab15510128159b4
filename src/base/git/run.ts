// Runs git, and finds the repository to run it in.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { Failure } from '../diagnostics/report.js';
import { foldersUpFrom, gitFolderOf, isFolder, isGitFolder, isSameFolder } from './folders.js';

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
  // A partial clone would fetch a missing blob. A git too old for the first is left with no protocol to fetch by.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
  GIT_LFS_SKIP_SMUDGE: '1',
};

function failureOf(words: string[], stderr: string, error: NodeJS.ErrnoException | undefined): Failure {
  if (error?.code === 'ENOENT') {
    return new Failure('git-failed', 'this is a git repository, but there is no git on PATH', {
      hint: 'install git, or add its folder to PATH; without it, ignored files cannot be told apart',
    });
  }
  const lines = stderr.trim().split('\n');
  const cause = lines.find((line) => line.startsWith('fatal:')) || lines[0] || error?.message;
  const command = words.find((word) => !word.startsWith('-') && !word.includes('='));
  const trust = /git config --global --add safe\.directory .*/.exec(stderr)?.[0];
  return new Failure('git-failed', `git ${command} failed: ${cause}`, {
    hint: trust && `another user owns it; if you trust it, run: ${trust}`,
  });
}

export function gitBytes(repository: Repository, words: string[], call: Call = {}): Buffer {
  const { status, stdout, stderr, error } = spawnSync('git', words, {
    cwd: repository.top,
    env: { ...repository.env, ...steadyEnvironment, ...call.env },
    input: call.input,
    maxBuffer: 1 << 30,
  });
  if (status === 0 || (status !== null && call.answers?.includes(status))) return stdout;
  throw failureOf(words, stderr?.toString() ?? '', error);
}

export function git(repository: Repository, words: string[], call?: Call): string {
  return gitBytes(repository, words, call).toString().replace(/\n$/, '');
}

/** The records of a command that was given `-z`. */
export function gitRecords(repository: Repository, words: string[], call?: Call): string[] {
  return gitBytes(repository, words, call).toString().split('\0').slice(0, -1);
}

/** A file's name as git spells it. */
export function nameIn({ top }: Repository, file: string): string {
  return path.relative(top, file).replaceAll(path.sep, '/');
}

export function repositoryAt(top: string): Repository {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, GIT_OBJECT_DIRECTORY, GIT_PREFIX, ...env } =
    process.env;
  return { top, env };
}

export function gitFolder({ top, env }: Repository): string {
  return env.GIT_DIR ?? gitFolderOf(top) ?? path.join(top, '.git');
}

/** Whether the work tree has no `.git`, as with a bare repository of dotfiles. */
export function isDetached({ top }: Repository): boolean {
  return gitFolderOf(top) === undefined;
}

const inWorkTree = (top: string, GIT_DIR: string): Repository => ({
  top,
  env: { ...process.env, GIT_DIR, GIT_WORK_TREE: top },
});

/** Of these folders, the one in which the most of a repository's files are found. */
function likeliestTop(folders: string[], GIT_DIR: string): string {
  const names = gitRecords(inWorkTree(process.cwd(), GIT_DIR), ['ls-files', '-z']).slice(0, 1000);
  const counts = folders.map((top) => names.filter((name) => existsSync(path.join(top, name))).length);
  return folders[counts.indexOf(Math.max(...counts))] ?? process.cwd();
}

/**
 * Git starts a hook at the top of the work tree, and leaves that top unsaid, or says ".".
 * A hook may then change folder, and git would take the new one for the top.
 */
function repositoryNamed(written: string): Repository {
  const { GIT_WORK_TREE, GIT_INDEX_FILE } = process.env;
  const folders = [...foldersUpFrom(process.cwd())];
  const start = folders.find((each) => isGitFolder(path.resolve(each, written))) ?? process.cwd();
  const GIT_DIR = path.resolve(start, written);
  const isDotInHook = GIT_WORK_TREE === '.' && GIT_INDEX_FILE !== undefined;
  const linked = folders.find((each) => isSameFolder(gitFolderOf(each), GIT_DIR));
  if (linked && (!GIT_WORK_TREE || isDotInHook)) return inWorkTree(linked, GIT_DIR);
  // A relative name for the git folder starts from the top too.
  if (isDotInHook && !path.isAbsolute(written)) return inWorkTree(start, GIT_DIR);
  if (isDotInHook) return inWorkTree(likeliestTop(folders, GIT_DIR), GIT_DIR);
  const asGiven = { top: process.cwd(), env: { ...process.env, GIT_DIR } };
  return inWorkTree(path.resolve(git(asGiven, ['rev-parse', '--show-toplevel'])), GIT_DIR);
}

let named: Repository | undefined;

/** The repository that the environment names, as for a bare dotfiles repository or a linked worktree's hook. */
function namedRepository(): Repository | undefined {
  const { GIT_DIR } = process.env;
  if (!GIT_DIR) return undefined;
  named ??= repositoryNamed(GIT_DIR);
  return named;
}

/** Whether the index that git gave a hook is this work tree's. One kept outside any git folder is the current one's. */
function isGivenIndexOf(top: string, own: string): boolean {
  const { GIT_INDEX_FILE } = process.env;
  if (!GIT_INDEX_FILE) return top === process.cwd();
  const folder = path.dirname(path.resolve(top, GIT_INDEX_FILE));
  if (isGitFolder(folder)) return isSameFolder(own, folder);
  return top === [...foldersUpFrom(process.cwd())].find(gitFolderOf) && isFolder(folder);
}

/** The nearest repository around a folder. Looking for `.git` spares a process on every run. */
export function repositoryAround(folder: string): Repository | undefined {
  const fromEnvironment = namedRepository();
  for (const top of foldersUpFrom(folder)) {
    if (top === fromEnvironment?.top) return fromEnvironment;
    const own = gitFolderOf(top);
    if (!own) continue;
    return !fromEnvironment && isGivenIndexOf(top, own) ? { top, env: process.env } : repositoryAt(top);
  }
  return undefined;
}

/** `repositoryAround`, for a project whose repository may be one that nothing on the way up shows. */
export function repositoryFor(folder: string, known: Repository | undefined): Repository | undefined {
  const isInKnown = known !== undefined && [...foldersUpFrom(folder)].includes(known.top);
  return repositoryAround(folder) ?? (isInKnown ? known : undefined);
}
