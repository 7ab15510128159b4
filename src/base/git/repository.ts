// Finds the repository that a folder is in, also from inside a hook.

import { existsSync } from 'node:fs';
import path from 'node:path';
import { anyFailure, orNothing } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import { foldersUpFrom } from '../files/paths.js';
import { changeStamp, textOrNothing } from '../files/system.js';
import { hasDotGit, isFolder, isGitFolder, isSameFolder } from './folders.js';
import { type GitContext, git, gitRecords, type Repository } from './run.js';

type Location = Omit<Repository, 'env'>;

/** A folder, without the variables by which git would go to another repository. */
export function plainContext(top: string): GitContext {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, GIT_OBJECT_DIRECTORY, GIT_PREFIX, ...env } =
    process.env;
  return { top, env };
}

function locate(context: GitContext): Location {
  const flags = ['--show-toplevel', '--absolute-git-dir', '--git-common-dir'];
  const lines = git(context, ['rev-parse', ...flags]).split('\n');
  // A name may hold a line break itself.
  const answers = lines.length > flags.length ? flags.map((flag) => git(context, ['rev-parse', flag])) : lines;
  const [top = '', gitFolder = '', commonFolder = ''] = answers.map((each) => path.resolve(context.top, each));
  return { top, gitFolder, commonFolder };
}

/** The repository of a git folder and a work tree, which need not hold it. */
export function repositoryOver(top: string, GIT_DIR: string, inherited = plainContext(top).env): Repository {
  const env = { ...inherited, GIT_DIR, GIT_WORK_TREE: top };
  return { ...locate({ top, env }), env };
}

/** Git's answers, by the folder that holds `.git`. Each holds until that `.git` changes, or how far up git may look. */
const locations = new Map<string, { stamp: string; location: Location | undefined }>();

const noRepository = /not a git repository \(or any|must be run in a work tree/;

/** Asks git from `start`, of which `holder` is the nearest folder with a `.git`. */
function discover(start: string, holder: string): Repository | undefined {
  const stamp = `${changeStamp(path.join(holder, '.git'))} ${process.env.GIT_CEILING_DIRECTORIES}`;
  const context = plainContext([...foldersUpFrom(start)].find(isFolder) ?? holder);
  if (locations.get(holder)?.stamp !== stamp) {
    try {
      locations.set(holder, { stamp, location: locate(context) });
    } catch (error) {
      if (!(error instanceof Failure && noRepository.test(error.message))) throw error;
      locations.set(holder, { stamp, location: undefined });
    }
  }
  const location = locations.get(holder)?.location;
  // `core.worktree` may put the work tree elsewhere.
  if (!location || ![...foldersUpFrom(start)].includes(location.top)) return undefined;
  const variables = hasDotGit(location.top) ? {} : { GIT_DIR: location.gitFolder, GIT_WORK_TREE: location.top };
  return { ...location, env: { ...context.env, ...variables } };
}

/** The repository whose work tree starts at this very folder, such as a submodule that is checked out. */
export function repositoryAt(top: string): Repository | undefined {
  const repository = hasDotGit(top) ? discover(top, top) : undefined;
  return repository?.top === top ? repository : undefined;
}

/** Whether the work tree has no `.git`, as with a bare repository of dotfiles. */
export const isDetached = ({ top }: Repository): boolean => !hasDotGit(top);

/** The commits being merged into `HEAD`. `git rev-parse MERGE_HEAD` gives only the first of an octopus merge. */
export function mergeHeads({ gitFolder }: Repository): string[] {
  return textOrNothing(path.join(gitFolder, 'MERGE_HEAD')).match(/\w+/g) ?? [];
}

/** Of these folders, the one in which the most of a repository's files are found. */
function likeliestTop(folders: string[], GIT_DIR: string): string {
  const context = { top: process.cwd(), env: { ...process.env, GIT_DIR, GIT_WORK_TREE: process.cwd() } };
  const names = gitRecords(context, ['ls-files', '-z']).slice(0, 1000);
  const counts = folders.map((top) => names.filter((name) => existsSync(path.join(top, name))).length);
  return folders[counts.indexOf(Math.max(...counts))] ?? process.cwd();
}

/**
 * Git starts a hook at the top of the work tree, with `GIT_WORK_TREE` unset or ".".
 * A hook may then change folder, and git would take the new one for the top.
 */
function repositoryNamed(written: string): Repository {
  const { GIT_WORK_TREE, GIT_INDEX_FILE } = process.env;
  const folders = [...foldersUpFrom(process.cwd())];
  const start = folders.find((each) => isGitFolder(path.resolve(each, written))) ?? process.cwd();
  const GIT_DIR = path.resolve(start, written);
  const over = (top: string): Repository => repositoryOver(top, GIT_DIR, process.env);
  const isDotInHook = GIT_WORK_TREE === '.' && GIT_INDEX_FILE !== undefined;
  const linked = folders.find((each) =>
    isSameFolder(orNothing(() => repositoryAt(each), anyFailure)?.gitFolder, GIT_DIR),
  );
  if (linked && (!GIT_WORK_TREE || isDotInHook)) return over(linked);
  // A relative name for the git folder starts from the top too.
  if (isDotInHook) return over(path.isAbsolute(written) ? likeliestTop(folders, GIT_DIR) : start);
  return over(locate({ top: process.cwd(), env: { ...process.env, GIT_DIR } }).top);
}

/** Git's answer, for the environment that it was asked in. */
const named = new WeakMap<NodeJS.ProcessEnv, Repository>();

/** The repository that the environment names, as for a bare dotfiles repository or a linked worktree's hook. */
function namedRepository(): Repository | undefined {
  const { GIT_DIR } = process.env;
  if (!GIT_DIR) return undefined;
  if (!named.has(process.env)) named.set(process.env, repositoryNamed(GIT_DIR));
  return named.get(process.env);
}

/** Whether the index that git gave a hook is this work tree's. One kept outside any git folder is the current one's. */
function isGivenIndexOf({ top, gitFolder }: Repository): boolean {
  const { GIT_INDEX_FILE } = process.env;
  if (!GIT_INDEX_FILE) return top === process.cwd();
  const folder = path.dirname(path.resolve(top, GIT_INDEX_FILE));
  if (isGitFolder(folder)) return isSameFolder(gitFolder, folder);
  return top === [...foldersUpFrom(process.cwd())].find(hasDotGit) && isFolder(folder);
}

/** The nearest repository around a folder. Git is not started where no `.git` and no variable points to one. */
export function repositoryAround(folder: string): Repository | undefined {
  const fromEnvironment = namedRepository();
  const holder = [...foldersUpFrom(folder)].find((each) => each === fromEnvironment?.top || hasDotGit(each));
  if (holder === undefined) return undefined;
  if (holder === fromEnvironment?.top) return fromEnvironment;
  const found = discover(folder, holder);
  const isOwn = found && !fromEnvironment && isGivenIndexOf(found);
  return isOwn ? { ...found, env: { ...process.env, ...found.env } } : found;
}

/** `repositoryAround`, for a project whose repository may be one that nothing on the way up shows. */
export function repositoryFor(folder: string, known: Repository | undefined): Repository | undefined {
  const isInKnown = known !== undefined && [...foldersUpFrom(folder)].includes(known.top);
  return repositoryAround(folder) ?? (isInKnown ? known : undefined);
}

/** The files that change with a commit, a checkout, or the repository's own settings and rules. */
export function gitStateFiles({ gitFolder, commonFolder }: Repository): string[] {
  return [
    ...['HEAD', 'MERGE_HEAD', 'index', 'logs/HEAD'].map((name) => path.join(gitFolder, name)),
    ...['config', 'info/exclude', 'info/attributes'].map((name) => path.join(commonFolder, name)),
  ];
}
