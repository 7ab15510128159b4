// Finds the repository that a folder is in, also from inside a hook.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { foldersUpFrom, gitFolderOf, isFolder, isGitFolder, isSameFolder } from './folders.js';
import { git, gitRecords, type Repository } from './run.js';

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
