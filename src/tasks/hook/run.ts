// `hook run`: what happens on each commit.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { isMarkdownFile, isWithin, relativePath } from '../../base/files/paths.js';
import { Snapshot } from '../../base/files/snapshot.js';
import { overlay } from '../../base/files/store.js';
import { repositoryAround } from '../../base/git/repository.js';
import { Project } from '../../pipeline/project/project.js';
import { collectDiagnostics, workingFolder } from '../../pipeline/project/run.js';
import { checkChanges } from '../check/changes.js';
import { Copies } from '../publish/copies.js';
import { permittedOutputs } from '../publish/permitted.js';
import { publish } from '../publish/publish.js';
import type { Commit } from './deliver.js';
import { writeAndStage } from './deliver.js';
import { documentsInSubfolders } from './documents.js';
import { requireRepository } from './install.js';
import { isHookUnwanted } from './shared.js';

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
  // A README with blocks does not take the place of the documents that a hook finds further down.
  return chosen.every(isMarkdownFile) ? [...chosen, ...documentsInSubfolders(project)] : chosen;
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

/** Builds from what is staged, and stages the outputs. */
export function runHook(options: HookOptions): Promise<HookResult> {
  return collectDiagnostics<Pick<HookResult, 'staged'>>(options, { staged: [] }, async (report) => {
    const cwd = workingFolder(options);
    const repository = repositoryAround(cwd);
    if (repository && isHookUnwanted(repository)) return { staged: [] };
    const pending = new Map<string, Buffer>();
    const { project, staged } = openStaged(options, report, pending);

    const tangled = project.config.tangle
      ? (await import('./tangling.js')).tangleStaged(project, staged.repository)
      : { writes: [], isTangled: () => false };
    for (const { path: file, bytes } of tangled.writes) pending.set(file, bytes);
    const publication = await publish(project, documentsOf(project, options), {});
    const { chosen, products, outDir } = publication;
    await checkChanges(project, publication, { isStaged: true });
    const allowed = permittedOutputs(project, products, chosen);
    const site = outDir === undefined ? undefined : new Copies(project.files, outDir);
    // A submodule's outputs belong to its own commits.
    const outputs = [...tangled.writes, ...(site?.withList(allowed) ?? allowed)].filter(
      ({ path: file }) => !staged.isInSubmodule(file),
    );
    if (report.failed || outputs.length === 0) return { staged: [] };

    const commit: Commit = {
      project,
      staged,
      isCleanMerge: Boolean(options.merge),
      force: Boolean(options.force),
      isTangled: tangled.isTangled,
      site,
    };
    return { staged: writeAndStage(commit, outputs).map((file) => relativePath(cwd, file)) };
  });
}
