// This module implements `hook install` and `hook uninstall`, which add and remove orgweave's scripts in git's
// hooks folder. Existing hooks are preserved and still run.
import { existsSync, lstatSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { type Diagnostic, diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { folderContainsPath, relativePath } from '../../base/files/paths.js';
import { errorReasonOf, readTextOrEmpty } from '../../base/files/system.js';
import { wouldWriteChangeNothing, writeAllAtomically } from '../../base/files/write.js';
import { candidateDotfilesRepositories } from '../../base/git/dotfiles.js';
import { isFolder } from '../../base/git/folders.js';
import { hasExternalGitFolder } from '../../base/git/repository.js';
import { pathRelativeToRepositoryTop, type Repository } from '../../base/git/run.js';
import { Project } from '../../pipeline/project/project.js';
import { resolveFolderSymlinks } from '../../pipeline/project/root.js';
import { runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { WrittenOutputsLedger } from '../publish/ledger.js';
import { findDocumentsInSubfolders } from './documents.js';
import {
  backedUpHookSuffix,
  hookScriptForOneRepository,
  hookScriptSharedByRepositories,
  isOrgweaveHookScript,
  isPerRepositoryOrgweaveHook,
  legacyHookScriptSuffix,
  type NodeAndOrgweavePaths,
} from './script.js';
import { hooksFolderOf, repositoryHooksFolder } from './shared.js';

export interface InstallResult {
  hooks: { file: string; changed: boolean }[];
  /** This is the path of the hooks folder. It is set only if other repositories use the same folder. */
  sharedFolder?: string;
  diagnostics: Diagnostic[];
}

/** Two hooks are needed, because a merge without conflicts runs `pre-merge-commit` instead of `pre-commit`. */
const hooks = [
  { name: 'pre-commit', flags: [] },
  { name: 'pre-merge-commit', flags: ['--merge'] },
];

type Hook = (typeof hooks)[number];

/**
 * In a shared hooks folder, the file with this name lists the repositories that ran `hook install`. The scripts
 * are removed when the last of them uninstalls.
 */
const usersFileName = 'orgweave-repositories';

const exists = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false }) !== undefined;

export function requireRepository(repository: Repository | undefined): Repository {
  if (repository) return repository;
  throw new UsageError(
    'this folder is not in a git repository, so it has no hooks; name a bare one with GIT_DIR and GIT_WORK_TREE',
  );
}

interface HookLocation {
  project: Project;
  repository: Repository;
  folder: string;
  isShared: boolean;
}

function forEachHook(
  options: ProjectOptions,
  prepare: (location: HookLocation) => (file: string, hook: Hook) => boolean,
): Promise<InstallResult> {
  return runCollectingDiagnostics<Omit<InstallResult, 'diagnostics'>>(options, { hooks: [] }, (report) => {
    const project = new Project(options, report);
    // A project outside any git repository may belong to a bare dotfiles repository. If the user has exactly
    // one of those, use it, even if it tracks none of the project's files yet.
    const dotfiles = project.repository ? [] : candidateDotfilesRepositories(project.files.root);
    const repository = requireRepository(dotfiles.length === 1 ? dotfiles[0] : project.repository);
    const { folder, isShared } = hooksFolderOf(repository);
    if (existsSync(folder) && !isFolder(folder)) {
      throw new Failure('write-failed', `git looks for hooks in ${folder}, which is not a folder`, {
        hint: 'to switch hooks on again, run: git config --unset core.hooksPath',
      });
    }
    try {
      const change = prepare({ project, repository, folder, isShared });
      const changes = hooks.map((hook) => {
        const file = path.join(folder, hook.name);
        return { file: project.displayPath(file), changed: change(file, hook) };
      });
      return { hooks: changes, ...(isShared ? { sharedFolder: project.displayPath(folder) } : {}) };
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      throw new Failure('write-failed', `cannot change the hooks: ${errorReasonOf(error)}`, {
        place: diagnosticPlaceAtLineStart(folder),
      });
    }
  });
}

/**
 * Return the arguments that the installed script passes to `hook run`. Paths are normally relative to the top
 * of the working tree, where git runs hooks. For a bare dotfiles repository the arguments may include
 * `--folder`, and paths are then relative to that folder.
 */
function hookArgumentsFor({ project, repository }: HookLocation, options: ProjectOptions): string[] {
  const { cwd, config } = project;
  const named = options.documents ?? [];
  const needsFolderOption =
    hasExternalGitFolder(repository) && named.length === 0 && folderContainsPath(repository.top, cwd);
  const start = needsFolderOption ? cwd : repository.top;
  const relativeToStart = (file: string): string => relativePath(start, path.resolve(cwd, file));
  // Do not write a document's path into the script if the hook can find the document by itself. The hook then
  // keeps working if the document is moved, or is absent on another branch.
  const needsNaming = (file: string): boolean =>
    path.dirname(file) !== start && !findDocumentsInSubfolders(project).includes(file);
  const found = config.documents || named.length > 0 ? [] : project.chosenDocuments().filter(needsNaming);
  const documents = [...named.map((each) => resolveFolderSymlinks(cwd, each)), ...found];
  return [
    ...(start === repository.top ? [] : [`--folder=${pathRelativeToRepositoryTop(repository, start)}`]),
    ...(options.allow ?? []).map((each) => `--allow=${each.startsWith('~') ? each : relativeToStart(each)}`),
    ...documents.map((each) =>
      each.startsWith('!') ? `!${relativeToStart(each.slice(1))}` : `./${relativeToStart(each)}`,
    ),
  ];
}

/**
 * Write a hook script, and return whether the file changed. If `suffix` is given, first rename the existing
 * file by appending the suffix.
 */
function writeHook(file: string, script: string, suffix?: string): boolean {
  const write = { path: file, bytes: Buffer.from(script), mode: 0o755 };
  if (wouldWriteChangeNothing(write)) return false;
  if (suffix) renameSync(file, file + suffix);
  try {
    writeAllAtomically([write]);
  } catch (error) {
    if (suffix) renameSync(file + suffix, file);
    throw error;
  }
  return true;
}

function installScript(file: string, isShared: boolean, scriptAfter: (previous: string) => string): boolean {
  const previous = file + backedUpHookSuffix;
  const present = readTextOrEmpty(file);
  const isForeign = exists(file) && !isOrgweaveHookScript(present);
  if (isForeign && exists(previous)) {
    const message = `${path.basename(file)} was replaced after orgweave had set ${path.basename(previous)} aside`;
    throw new Failure('unsafe-output', message, {
      hint: 'merge the two, or delete one',
      place: diagnosticPlaceAtLineStart(file),
    });
  }
  if (isForeign) return writeHook(file, scriptAfter(present), backedUpHookSuffix);
  // A shared hooks folder may already hold an orgweave script that was written for one repository. Keep it
  // under another name, because other repositories may rely on it.
  const suffix = isShared && isPerRepositoryOrgweaveHook(present) ? legacyHookScriptSuffix : undefined;
  return writeHook(file, scriptAfter(readTextOrEmpty(previous)), suffix);
}

function uninstallScript(file: string): boolean {
  if (!isOrgweaveHookScript(readTextOrEmpty(file))) return false;
  if (exists(file + backedUpHookSuffix)) renameSync(file + backedUpHookSuffix, file);
  else rmSync(file);
  return true;
}

/**
 * Update the list of the repositories that use a shared hooks folder, by adding or removing this repository.
 * Return true if any repository remains on the list.
 */
function updateSharedFolderUsers({ folder, repository }: HookLocation, isUser: boolean): boolean {
  const [list, own] = [path.join(folder, usersFileName), repositoryHooksFolder(repository)];
  const others = readTextOrEmpty(list)
    .split('\n')
    .filter((each) => each && each !== own);
  const users = isUser ? [...others, own].sort() : others;
  if (users.length === 0) rmSync(list, { force: true });
  else writeAllAtomically([{ path: list, bytes: Buffer.from(`${users.join('\n')}\n`) }]);
  return users.length > 0;
}

export function installHooks(options: ProjectOptions, launcher: NodeAndOrgweavePaths): Promise<InstallResult> {
  return forEachHook(options, (location) => {
    const words = hookArgumentsFor(location, options);
    new WrittenOutputsLedger(location.repository).ensureExists();
    if (location.isShared) updateSharedFolderUsers(location, true);
    return (file, { name, flags }) => {
      const own = (previous: string): string =>
        hookScriptForOneRepository(launcher, ['hook', 'run', ...flags, ...words], previous);
      if (!location.isShared) return installScript(file, false, own);
      const isSharedNew = installScript(file, true, (previous) =>
        hookScriptSharedByRepositories(name, previous),
      );
      return writeHook(path.join(repositoryHooksFolder(location.repository), name), own('')) || isSharedNew;
    };
  });
}

export function uninstallHooks(options: ProjectOptions): Promise<InstallResult> {
  return forEachHook(options, (location) => {
    new WrittenOutputsLedger(location.repository).discard();
    const hasOtherUsers = location.isShared && updateSharedFolderUsers(location, false);
    return (file, { name }) => {
      // Remove the repository's own script, but keep the empty `.git/orgweave-hooks` folder. The folder tells
      // the script in a shared hooks folder not to fall back to an older orgweave hook.
      const hadOwn = uninstallScript(path.join(repositoryHooksFolder(location.repository), name));
      const isStillNeeded = hasOtherUsers || (hadOwn && existsSync(file + legacyHookScriptSuffix));
      if (isStillNeeded) return hadOwn;
      rmSync(file + legacyHookScriptSuffix, { force: true });
      return uninstallScript(file) || hadOwn;
    };
  });
}
