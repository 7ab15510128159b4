import { lstatSync, readFileSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { relativePath } from '../../base/files/paths.js';
import { causeOf, orNothing } from '../../base/files/store.js';
import { isWritten, writeAll } from '../../base/files/write.js';
import { git, type Repository } from '../../base/git/run.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { Ledger } from '../publish/ledger.js';
import { documentsInSubfolders } from './documents.js';
import { hookScript, isOurs, type Launcher, previousSuffix } from './script.js';

export interface InstallResult {
  hooks: { file: string; changed: boolean }[];
  diagnostics: Diagnostic[];
}

/** A merge without conflicts runs only the second. */
const hooks = [
  { name: 'pre-commit', flags: [] },
  { name: 'pre-merge-commit', flags: ['--merge'] },
];

const exists = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false }) !== undefined;
const textOf = (file: string): string => orNothing(() => readFileSync(file, 'utf8')) ?? '';

export function requireRepository(repository: Repository | undefined): Repository {
  if (!repository) throw new UsageError('this folder is not in a git repository, so it has no hooks');
  return repository;
}

function forEachHook(
  options: ProjectOptions,
  prepare: (project: Project, ledger: Ledger) => (file: string, flags: string[]) => boolean,
): Promise<InstallResult> {
  return collecting<Pick<InstallResult, 'hooks'>>(options, { hooks: [] }, (report) => {
    const project = new Project(options, report);
    const repository = requireRepository(project.repository);
    const folder = path.resolve(repository.top, git(repository, ['rev-parse', '--git-path', 'hooks']));
    const change = prepare(project, new Ledger(repository));
    const changeOne = ({ name, flags }: (typeof hooks)[number]): InstallResult['hooks'][number] => {
      const file = path.join(folder, name);
      try {
        return { file: project.display(file), changed: change(file, flags) };
      } catch (error) {
        if (!(error instanceof Error && 'syscall' in error)) throw error;
        throw new Failure('write-failed', `cannot change the ${name} hook: ${causeOf(error)}`, {
          place: atFile(file),
        });
      }
    };
    return { hooks: hooks.map(changeOne) };
  });
}

/** Git runs hooks at the top level, so what was named here is respelled from there. */
function wordsFor(project: Project, options: ProjectOptions): string[] {
  const { cwd, files, config } = project;
  const fromTop = (file: string): string => relativePath(files.root, path.resolve(cwd, file));
  // What the hook finds by itself is not written down, so that it may move, or be absent on another branch.
  const needsNaming = (file: string): boolean =>
    path.dirname(file) !== files.root && !documentsInSubfolders(project).includes(file);
  const found = config.documents ? [] : project.chosen().filter(needsNaming);
  const documents = options.documents?.length ? options.documents : found;
  return [
    ...(options.allow ?? []).map((each) => `--allow=${each.startsWith('~') ? each : fromTop(each)}`),
    ...documents.map((each) => (each.startsWith('!') ? `!${fromTop(each.slice(1))}` : `./${fromTop(each)}`)),
  ];
}

function installOne(file: string, launcher: Launcher, words: string[]): boolean {
  const previous = file + previousSuffix;
  const isForeign = exists(file) && !isOurs(textOf(file));
  if (isForeign && exists(previous)) {
    const message = `${path.basename(file)} was replaced after orgweave had set ${path.basename(previous)} aside`;
    throw new Failure('unsafe-output', message, { hint: 'merge the two, or delete one', place: atFile(file) });
  }
  const script = hookScript(launcher, words, textOf(isForeign ? file : previous));
  const write = { path: file, bytes: Buffer.from(script), mode: 0o755 };
  if (isWritten(write)) return false;
  if (isForeign) renameSync(file, previous);
  try {
    writeAll([write]);
  } catch (error) {
    if (isForeign) renameSync(previous, file);
    throw error;
  }
  return true;
}

function uninstallOne(file: string): boolean {
  if (!isOurs(textOf(file))) return false;
  if (exists(file + previousSuffix)) renameSync(file + previousSuffix, file);
  else rmSync(file);
  return true;
}

export function install(options: ProjectOptions, launcher: Launcher): Promise<InstallResult> {
  return forEachHook(options, (project, ledger) => {
    const words = wordsFor(project, options);
    ledger.start();
    return (file, flags) => installOne(file, launcher, ['hook', 'run', ...flags, ...words]);
  });
}

export function uninstall(options: ProjectOptions): Promise<InstallResult> {
  return forEachHook(options, (_, ledger) => {
    ledger.discard();
    return uninstallOne;
  });
}
