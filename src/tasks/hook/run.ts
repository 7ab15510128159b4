import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { isWithin, relativePath } from '../../base/files/paths.js';
import { Snapshot } from '../../base/files/snapshot.js';
import { overlay } from '../../base/files/store.js';
import { type Write, writeAll } from '../../base/files/write.js';
import { repositoryAround } from '../../base/git/run.js';
import { shellWord } from '../../base/git/shell.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting, workingFolder } from '../../pipeline/project/run.js';
import { checkChanges } from '../check/changes.js';
import { Ledger } from '../publish/ledger.js';
import { isSameText, permitted, withAcceptedLineEnds } from '../publish/overwrite.js';
import { publish } from '../publish/publish.js';
import { documentsInSubfolders } from './documents.js';
import { requireRepository } from './install.js';
import { isUnasked } from './shared.js';
import { changedEntries, stage } from './stage.js';
import { type Commit, mayReplace } from './working-copy.js';

export interface HookOptions extends ProjectOptions {
  /** In a merge git has fixed the tree before it runs the hook, so a change must stop that commit. */
  merge?: boolean;
  force?: boolean;
  /** The project's folder, in a work tree that holds more than the project. */
  folder?: string;
}

export interface HookResult {
  staged: string[];
  diagnostics: Diagnostic[];
}

function documentsOf(project: Project, options: HookOptions): string[] {
  const chosen = project.chosen();
  if (project.config.documents || options.documents?.length) return chosen;
  if (options.folder !== undefined) return chosen.filter((file) => isWithin(project.cwd, file));
  return chosen.length > 0 ? chosen : documentsInSubfolders(project);
}

/** The project as it is staged. What is put into `pending` is read as if it were staged too. */
function openStaged(
  options: HookOptions,
  report: Report,
  pending: ReadonlyMap<string, Buffer>,
): { project: Project; staged: Snapshot } {
  let staged: Snapshot | undefined;
  const cwd = path.resolve(options.cwd ?? '.', options.folder ?? '.');
  const project = new Project({ ...options, cwd }, report, (_, repository) => {
    staged = new Snapshot(requireRepository(repository));
    return overlay(staged, pending);
  });
  return { project, staged: staged as Snapshot };
}

function reportIgnored({ project, staged, ledger }: Commit, outputs: readonly Write[]): void {
  for (const { path: file } of outputs) {
    if (!staged.isIgnored(file) || !ledger.isNews(`${file} is ignored`)) continue;
    project.report.add(atFile(file), {
      code: 'ignored-output',
      message: `git ignores ${project.files.name(file)}, so no commit holds it`,
      hint: `to publish it, run: git add -f ${shellWord(project.files.name(file))}`,
    });
  }
}

/** Stops a commit that cannot take the new outputs with it. */
function reportStale(project: Project, file: string, message: string, hint: string): void {
  project.report.add(atFile(file), {
    code: 'stale-output',
    message: `${project.files.name(file)} ${message}`,
    hint,
  });
}

/** Brings the work tree and the commit up to date with the outputs, and gives those that it staged. */
function deliver(commit: Commit, outputs: readonly Write[]): string[] {
  const { project, staged, ledger } = commit;
  const { files, report } = project;
  const isStale = ({ path: file, bytes }: Write): boolean =>
    !staged.entry(file) || !isSameText(staged.read(file), bytes);
  const beyondGit = outputs.filter((write) => staged.isBeyondGit(write.path));
  const stale = changedEntries(
    staged,
    outputs.filter((write) => !beyondGit.includes(write) && isStale(write)),
  );
  const toWrite = [...stale, ...beyondGit]
    .filter((write) => mayReplace(commit, write))
    .map((write) => withAcceptedLineEnds(files, write));
  if (report.failed) return [];
  writeAll(toWrite);
  report.include(commit.notices);
  ledger.start();
  ledger.record(toWrite);
  reportIgnored(commit, beyondGit);

  // The pre-commit framework sets unstaged work aside as a patch, which may not apply to a changed index.
  if (process.env.PRE_COMMIT) {
    for (const { path: file } of stale) {
      const hint = `run "git add ${shellWord(files.name(file))}", and commit again`;
      reportStale(project, file, 'is not what its staged sources say', hint);
    }
    return [];
  }
  stage(staged, stale);
  for (const { path: file } of commit.isCleanMerge ? stale : []) {
    const hint = 'run "git commit" to finish the merge with it';
    reportStale(project, file, 'was rebuilt for the merged sources, and is staged', hint);
  }
  return stale.map(({ path: file }) => file);
}

/** Builds from what is staged, and stages the outputs. */
export function runHook(options: HookOptions): Promise<HookResult> {
  return collecting<Pick<HookResult, 'staged'>>(options, { staged: [] }, async (report) => {
    const cwd = workingFolder(options);
    const repository = repositoryAround(cwd);
    if (repository && isUnasked(repository)) return { staged: [] };
    const pending = new Map<string, Buffer>();
    const { project, staged } = openStaged(options, report, pending);

    const tangled = project.config.tangle
      ? (await import('./tangling.js')).tangleStaged(project, staged.repository)
      : { writes: [], isTangled: () => false };
    for (const { path: file, bytes } of tangled.writes) pending.set(file, bytes);
    const { chosen, products } = await publish(project, documentsOf(project, options), {});
    await checkChanges(project, chosen, { isStaged: true });
    // A submodule's outputs belong to its own commits.
    const outputs = [...tangled.writes, ...permitted(project, products, chosen)].filter(
      ({ path: file }) => !staged.isInSubmodule(file),
    );
    if (report.failed || outputs.length === 0) return { staged: [] };

    const commit: Commit = {
      project,
      staged,
      ledger: new Ledger(staged.repository),
      notices: new Report(),
      isCleanMerge: Boolean(options.merge),
      force: Boolean(options.force),
      isTangled: tangled.isTangled,
    };
    return { staged: deliver(commit, outputs).map((file) => relativePath(cwd, file)) };
  });
}
