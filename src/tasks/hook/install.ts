// `hook install` and `hook uninstall`: put the scripts into git's hooks folder, around any that were there.
import { existsSync, lstatSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { isWithin, relativePath } from '../../base/files/paths.js';
import { causeOf, textOrNothing } from '../../base/files/system.js';
import { isWritten, writeAll } from '../../base/files/write.js';
import { dotfilesRepositories } from '../../base/git/dotfiles.js';
import { isFolder } from '../../base/git/folders.js';
import { isDetached } from '../../base/git/repository.js';
import { nameIn, type Repository } from '../../base/git/run.js';
import { Project } from '../../pipeline/project/project.js';
import { withRealFolder } from '../../pipeline/project/root.js';
import { collectDiagnostics } from '../../pipeline/project/run.js';
import { Ledger } from '../publish/ledger.js';
import { documentsInSubfolders } from './documents.js';
import {
  earlierSuffix,
  hookScript,
  isOurs,
  isOwnScript,
  type Launcher,
  previousSuffix,
  sharedScript,
} from './script.js';
import { hooksFolderOf, ownHooksFolder } from './shared.js';

export interface InstallResult {
  hooks: { file: string; changed: boolean }[];
  /** The hooks folder, if other repositories use it too. */
  sharedFolder?: string;
  diagnostics: Diagnostic[];
}

/** A merge without conflicts runs only the second. */
const hooks = [
  { name: 'pre-commit', flags: [] },
  { name: 'pre-merge-commit', flags: ['--merge'] },
];

type Hook = (typeof hooks)[number];

/** In a shared folder: the folders of the repositories that ran `hook install`, so that the last uninstall can remove the scripts. */
const usersName = 'orgweave-repositories';

const exists = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false }) !== undefined;

export function requireRepository(repository: Repository | undefined): Repository {
  if (repository) return repository;
  throw new UsageError(
    'this folder is not in a git repository, so it has no hooks; name a bare one with GIT_DIR and GIT_WORK_TREE',
  );
}

interface Site {
  project: Project;
  repository: Repository;
  folder: string;
  isShared: boolean;
}

function forEachHook(
  options: ProjectOptions,
  prepare: (site: Site) => (file: string, hook: Hook) => boolean,
): Promise<InstallResult> {
  return collectDiagnostics<Omit<InstallResult, 'diagnostics'>>(options, { hooks: [] }, (report) => {
    const project = new Project(options, report);
    // Dotfiles that track nothing in this folder yet are still the only repository that it can be meant for.
    const dotfiles = project.repository ? [] : dotfilesRepositories(project.files.root);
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
        return { file: project.display(file), changed: change(file, hook) };
      });
      return { hooks: changes, ...(isShared ? { sharedFolder: project.display(folder) } : {}) };
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      throw new Failure('write-failed', `cannot change the hooks: ${causeOf(error)}`, {
        place: atFile(folder),
      });
    }
  });
}

/** Git runs hooks at the top level, so what was named here is respelled from there, or from the project's folder in a home. */
function wordsFor({ project, repository }: Site, options: ProjectOptions): string[] {
  const { cwd, config } = project;
  const named = options.documents ?? [];
  const isOneOfMany = isDetached(repository) && named.length === 0 && isWithin(repository.top, cwd);
  const start = isOneOfMany ? cwd : repository.top;
  const respelled = (file: string): string => relativePath(start, path.resolve(cwd, file));
  // What the hook finds by itself is not written down, so that it may move, or be absent on another branch.
  const needsNaming = (file: string): boolean =>
    path.dirname(file) !== start && !documentsInSubfolders(project).includes(file);
  const found = config.documents || named.length > 0 ? [] : project.chosen().filter(needsNaming);
  const documents = [...named.map((each) => withRealFolder(cwd, each)), ...found];
  return [
    ...(start === repository.top ? [] : [`--folder=${nameIn(repository, start)}`]),
    ...(options.allow ?? []).map((each) => `--allow=${each.startsWith('~') ? each : respelled(each)}`),
    ...documents.map((each) =>
      each.startsWith('!') ? `!${respelled(each.slice(1))}` : `./${respelled(each)}`,
    ),
  ];
}

/** Writes a hook, and keeps what was there under the name with `suffix`, if there is one. */
function writeHook(file: string, script: string, suffix?: string): boolean {
  const write = { path: file, bytes: Buffer.from(script), mode: 0o755 };
  if (isWritten(write)) return false;
  if (suffix) renameSync(file, file + suffix);
  try {
    writeAll([write]);
  } catch (error) {
    if (suffix) renameSync(file + suffix, file);
    throw error;
  }
  return true;
}

function installOne(file: string, isShared: boolean, scriptAfter: (previous: string) => string): boolean {
  const previous = file + previousSuffix;
  const present = textOrNothing(file);
  const isForeign = exists(file) && !isOurs(present);
  if (isForeign && exists(previous)) {
    const message = `${path.basename(file)} was replaced after orgweave had set ${path.basename(previous)} aside`;
    throw new Failure('unsafe-output', message, { hint: 'merge the two, or delete one', place: atFile(file) });
  }
  if (isForeign) return writeHook(file, scriptAfter(present), previousSuffix);
  // Other repositories may rely on a script of format 1.
  const suffix = isShared && isOwnScript(present) ? earlierSuffix : undefined;
  return writeHook(file, scriptAfter(textOrNothing(previous)), suffix);
}

function uninstallOne(file: string): boolean {
  if (!isOurs(textOrNothing(file))) return false;
  if (exists(file + previousSuffix)) renameSync(file + previousSuffix, file);
  else rmSync(file);
  return true;
}

/** Puts this repository on a shared folder's list, or takes it off, and says whether any is left. */
function enlist({ folder, repository }: Site, isUser: boolean): boolean {
  const [list, own] = [path.join(folder, usersName), ownHooksFolder(repository)];
  const others = textOrNothing(list)
    .split('\n')
    .filter((each) => each && each !== own);
  const users = isUser ? [...others, own].sort() : others;
  if (users.length === 0) rmSync(list, { force: true });
  else writeAll([{ path: list, bytes: Buffer.from(`${users.join('\n')}\n`) }]);
  return users.length > 0;
}

export function install(options: ProjectOptions, launcher: Launcher): Promise<InstallResult> {
  return forEachHook(options, (site) => {
    const words = wordsFor(site, options);
    new Ledger(site.repository).start();
    if (site.isShared) enlist(site, true);
    return (file, { name, flags }) => {
      const own = (previous: string): string =>
        hookScript(launcher, ['hook', 'run', ...flags, ...words], previous);
      if (!site.isShared) return installOne(file, false, own);
      const isSharedNew = installOne(file, true, (previous) => sharedScript(name, previous));
      return writeHook(path.join(ownHooksFolder(site.repository), name), own('')) || isSharedNew;
    };
  });
}

export function uninstall(options: ProjectOptions): Promise<InstallResult> {
  return forEachHook(options, (site) => {
    new Ledger(site.repository).discard();
    const hasOtherUsers = site.isShared && enlist(site, false);
    return (file, { name }) => {
      // Keep the empty folder: it tells a shared script of format 1 to skip this repository.
      const hadOwn = uninstallOne(path.join(ownHooksFolder(site.repository), name));
      const isStillNeeded = hasOtherUsers || (hadOwn && existsSync(file + earlierSuffix));
      if (isStillNeeded) return hadOwn;
      rmSync(file + earlierSuffix, { force: true });
      return uninstallOne(file) || hadOwn;
    };
  });
}
