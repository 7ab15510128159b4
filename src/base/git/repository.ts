// This module finds the git repository that contains a folder. It also works inside a git hook, where
// environment variables point to the repository.

import { existsSync } from 'node:fs';
import path from 'node:path';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import { folderAndAncestors } from '../files/paths.js';
import { fileStatFingerprint, readTextOrEmpty } from '../files/system.js';
import { hasDotGit, isFolder, isGitFolder, isSameFolder } from './folders.js';
import { type GitContext, type Repository, runGit, runGitAndSplitOnNul } from './run.js';

type RepositoryPaths = Omit<Repository, 'env'>;

/**
 * Return a context for running git in a folder, without inherited variables such as `GIT_DIR` that could point
 * git at a different repository.
 */
export function gitContextWithoutInheritedEnv(top: string): GitContext {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, GIT_OBJECT_DIRECTORY, GIT_PREFIX, ...env } =
    process.env;
  return { top, env };
}

function queryRepositoryPaths(context: GitContext): RepositoryPaths {
  const flags = ['--show-toplevel', '--absolute-git-dir', '--git-common-dir'];
  const lines = runGit(context, ['rev-parse', ...flags]).split('\n');
  // Git prints one path on each line, so extra lines mean that a path contains a line break. In that case, ask
  // git for each path separately.
  const answers =
    lines.length > flags.length ? flags.map((flag) => runGit(context, ['rev-parse', flag])) : lines;
  const [top = '', gitFolder = '', commonFolder = ''] = answers.map((each) => path.resolve(context.top, each));
  return { top, gitFolder, commonFolder };
}

/**
 * Open a repository from its working tree and its git folder. The git folder may be outside the working tree.
 */
export function openRepository(
  top: string,
  GIT_DIR: string,
  inherited = gitContextWithoutInheritedEnv(top).env,
): Repository {
  const env = { ...inherited, GIT_DIR, GIT_WORK_TREE: top };
  return { ...queryRepositoryPaths({ top, env }), env };
}

/**
 * This cache saves asking git twice where a repository is. The key is the folder that contains `.git`. An entry
 * expires when that `.git` or the variable `GIT_CEILING_DIRECTORIES` changes.
 */
const locationCache = new Map<string, { stamp: string; location: RepositoryPaths | undefined }>();

const noRepositoryMessage = /not a git repository \(or any|must be run in a work tree/;

/**
 * Ask git which repository contains `start`. `dotGitParent` is the nearest folder at or above `start` that
 * contains a `.git`.
 */
function discoverRepository(start: string, dotGitParent: string): Repository | undefined {
  const stamp = `${fileStatFingerprint(path.join(dotGitParent, '.git'))} ${process.env.GIT_CEILING_DIRECTORIES}`;
  const context = gitContextWithoutInheritedEnv([...folderAndAncestors(start)].find(isFolder) ?? dotGitParent);
  if (locationCache.get(dotGitParent)?.stamp !== stamp) {
    try {
      locationCache.set(dotGitParent, { stamp, location: queryRepositoryPaths(context) });
    } catch (error) {
      if (!(error instanceof Failure && noRepositoryMessage.test(error.message))) throw error;
      locationCache.set(dotGitParent, { stamp, location: undefined });
    }
  }
  const location = locationCache.get(dotGitParent)?.location;
  // The setting `core.worktree` can move the working tree elsewhere, so check that the tree really contains the
  // folder that was asked about.
  if (!location || ![...folderAndAncestors(start)].includes(location.top)) return undefined;
  const variables = hasDotGit(location.top) ? {} : { GIT_DIR: location.gitFolder, GIT_WORK_TREE: location.top };
  return { ...location, env: { ...context.env, ...variables } };
}

/**
 * Return the repository whose working tree starts exactly at the given folder, such as a checked-out submodule.
 */
export function repositoryRootedAt(top: string): Repository | undefined {
  const repository = hasDotGit(top) ? discoverRepository(top, top) : undefined;
  return repository?.top === top ? repository : undefined;
}

/** Return true if the top of the working tree has no `.git`, as with a bare repository of dotfiles. */
export const hasExternalGitFolder = ({ top }: Repository): boolean => !hasDotGit(top);

/**
 * Return the commits that are being merged into `HEAD`. Read the file `.git/MERGE_HEAD` directly, because
 * `git rev-parse MERGE_HEAD` gives only the first commit of an octopus merge.
 */
export function readCommitsBeingMerged({ gitFolder }: Repository): string[] {
  return readTextOrEmpty(path.join(gitFolder, 'MERGE_HEAD')).match(/\w+/g) ?? [];
}

/** Guess the top of the working tree by picking the folder in which the most tracked files exist. */
function guessWorkingTreeTop(folders: string[], GIT_DIR: string): string {
  const context = { top: process.cwd(), env: { ...process.env, GIT_DIR, GIT_WORK_TREE: process.cwd() } };
  const names = runGitAndSplitOnNul(context, ['ls-files', '-z']).slice(0, 1000);
  const counts = folders.map((top) => names.filter((name) => existsSync(path.join(top, name))).length);
  return folders[counts.indexOf(Math.max(...counts))] ?? process.cwd();
}

/**
 * Open the repository that `GIT_DIR` names, and find the top folder of its working tree.
 *
 * Inside a hook, git cannot be trusted to name that folder. `GIT_WORK_TREE` is unset or "." there, so git
 * simply answers with the current folder. That is wrong if the hook script has run `cd`.
 */
function repositoryForGitDir(gitDirValue: string): Repository {
  const { GIT_WORK_TREE, GIT_INDEX_FILE } = process.env;
  const folders = [...folderAndAncestors(process.cwd())];
  const start = folders.find((each) => isGitFolder(path.resolve(each, gitDirValue))) ?? process.cwd();
  const GIT_DIR = path.resolve(start, gitDirValue);
  const openAt = (top: string): Repository => openRepository(top, GIT_DIR, process.env);
  const isDotInHook = GIT_WORK_TREE === '.' && GIT_INDEX_FILE !== undefined;
  const linked = folders.find((each) =>
    isSameFolder(
      undefinedOnExpectedError(() => repositoryRootedAt(each), ignoreAnyFailure)?.gitFolder,
      GIT_DIR,
    ),
  );
  if (linked && (!GIT_WORK_TREE || isDotInHook)) return openAt(linked);
  // In a hook, a relative `GIT_DIR` such as `.cfg` starts at the top of the working tree. So the top is the
  // folder that contains `.cfg`. An absolute `GIT_DIR` gives no such clue, so the top has to be guessed.
  if (isDotInHook) return openAt(path.isAbsolute(gitDirValue) ? guessWorkingTreeTop(folders, GIT_DIR) : start);
  return openAt(queryRepositoryPaths({ top: process.cwd(), env: { ...process.env, GIT_DIR } }).top);
}

/**
 * This cache holds the repository that `GIT_DIR` names. It is keyed by `process.env`, so replacing that object
 * forces a new lookup.
 */
const repositoryByEnvironment = new WeakMap<NodeJS.ProcessEnv, Repository>();

/**
 * Return the repository that `GIT_DIR` names, if the variable is set. It is set for a bare dotfiles repository,
 * and in the hooks of a linked worktree.
 */
function repositoryFromEnvironment(): Repository | undefined {
  const { GIT_DIR } = process.env;
  if (!GIT_DIR) return undefined;
  if (!repositoryByEnvironment.has(process.env))
    repositoryByEnvironment.set(process.env, repositoryForGitDir(GIT_DIR));
  return repositoryByEnvironment.get(process.env);
}

/**
 * Return true if the index file that `GIT_INDEX_FILE` names belongs to the given repository. Git sets that
 * variable for hooks. An index file outside every git folder is assumed to belong to the repository of the
 * current folder.
 */
function ownsInheritedIndex({ top, gitFolder }: Repository): boolean {
  const { GIT_INDEX_FILE } = process.env;
  if (!GIT_INDEX_FILE) return top === process.cwd();
  const folder = path.dirname(path.resolve(top, GIT_INDEX_FILE));
  if (isGitFolder(folder)) return isSameFolder(gitFolder, folder);
  return top === [...folderAndAncestors(process.cwd())].find(hasDotGit) && isFolder(folder);
}

/**
 * Return the nearest repository that contains a folder. Git is run only if a `.git` or the variable `GIT_DIR`
 * suggests that there is a repository.
 */
export function findEnclosingRepository(folder: string): Repository | undefined {
  const fromEnvironment = repositoryFromEnvironment();
  const dotGitParent = [...folderAndAncestors(folder)].find(
    (each) => each === fromEnvironment?.top || hasDotGit(each),
  );
  if (dotGitParent === undefined) return undefined;
  if (dotGitParent === fromEnvironment?.top) return fromEnvironment;
  const found = discoverRepository(folder, dotGitParent);
  const inheritsEnvironment = found && !fromEnvironment && ownsInheritedIndex(found);
  return inheritsEnvironment ? { ...found, env: { ...process.env, ...found.env } } : found;
}

/**
 * Return the nearest repository that contains a folder. The search looks for `.git`, so it misses a bare
 * dotfiles repository. The caller can pass such a repository as `known`, to be used if the search finds nothing
 * and the folder is in its working tree.
 */
export function findEnclosingOrDotfilesRepository(
  folder: string,
  known: Repository | undefined,
): Repository | undefined {
  const isInKnown = known !== undefined && [...folderAndAncestors(folder)].includes(known.top);
  return findEnclosingRepository(folder) ?? (isInKnown ? known : undefined);
}

/**
 * Return the files in the git folder that change on a commit or a checkout, or when the repository's settings,
 * ignore rules or attributes are edited.
 */
export function listFilesHoldingGitState({ gitFolder, commonFolder }: Repository): string[] {
  return [
    ...['HEAD', 'MERGE_HEAD', 'index', 'logs/HEAD'].map((name) => path.join(gitFolder, name)),
    ...['config', 'info/exclude', 'info/attributes'].map((name) => path.join(commonFolder, name)),
  ];
}
