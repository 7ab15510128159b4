// This module implements `hook run`, which git calls before each commit.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { folderContainsPath, isMarkdownFile, relativePath } from '../../base/files/paths.js';
import { GitSnapshot } from '../../base/files/snapshot.js';
import { storeWithPendingWrites } from '../../base/files/store.js';
import { findEnclosingRepository } from '../../base/git/repository.js';
import { Project } from '../../pipeline/project/project.js';
import { resolveWorkingFolder, runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { checkChangesSinceBase } from '../check/changes.js';
import { SiteCopiedFilesManifest } from '../publish/copies.js';
import { filterToWritableOutputs } from '../publish/permitted.js';
import { buildInMemory } from '../publish/publish.js';
import type { CommitInProgress } from './deliver.js';
import { writeAndStage } from './deliver.js';
import { findDocumentsInSubfolders } from './documents.js';
import { requireRepository } from './install.js';
import { shouldHookSkipRepository } from './shared.js';

export interface HookOptions extends ProjectOptions {
  /**
   * This is true in the `pre-merge-commit` hook. Git has already chosen the commit's tree by then, so the hook
   * must stop the commit if any output changes.
   */
  merge?: boolean;
  force?: boolean;
  /**
   * This is the project's folder. It is needed when the working tree is larger than the project, as when a
   * dotfiles repository covers the whole home folder.
   */
  folder?: string;
}

export interface HookResult {
  staged: string[];
  diagnostics: Diagnostic[];
}

function documentsToBuild(project: Project, options: HookOptions): string[] {
  const chosen = project.chosenDocuments();
  if (project.config.documents || options.documents?.length) return chosen;
  if (options.folder !== undefined) return chosen.filter((file) => folderContainsPath(project.cwd, file));
  // A Markdown README with directives does not rule out a `config.org` in a subfolder, so search the subfolders
  // too.
  return chosen.every(isMarkdownFile) ? [...chosen, ...findDocumentsInSubfolders(project)] : chosen;
}

/**
 * Open the project as it is staged in git's index. Files that are added to `pending` are read as if they were
 * staged too.
 */
function openStagedProject(
  options: HookOptions,
  report: Report,
  pending: ReadonlyMap<string, Buffer>,
): { project: Project; staged: GitSnapshot } {
  let staged: GitSnapshot | undefined;
  const cwd = path.resolve(options.cwd ?? '.', options.folder ?? '.');
  const project = new Project({ ...options, cwd }, report, (_, repository) => {
    staged = new GitSnapshot(requireRepository(repository));
    return storeWithPendingWrites(staged, pending);
  });
  return { project, staged: staged as GitSnapshot };
}

/** Build the outputs from the staged files, and stage the results. */
export function runHook(options: HookOptions): Promise<HookResult> {
  return runCollectingDiagnostics<Pick<HookResult, 'staged'>>(options, { staged: [] }, async (report) => {
    const cwd = resolveWorkingFolder(options);
    const repository = findEnclosingRepository(cwd);
    if (repository && shouldHookSkipRepository(repository)) return { staged: [] };
    const pending = new Map<string, Buffer>();
    const { project, staged } = openStagedProject(options, report, pending);

    const tangled = project.config.tangle
      ? (await import('./tangling.js')).tangleStagedDocuments(project, staged.repository)
      : { writes: [], isTangled: () => false };
    for (const { path: file, bytes } of tangled.writes) pending.set(file, bytes);
    const publication = await buildInMemory(project, documentsToBuild(project, options), {});
    const { chosen, products, outDir } = publication;
    await checkChangesSinceBase(project, publication, { isStaged: true });
    const allowed = filterToWritableOutputs(project, products, chosen);
    const site = outDir === undefined ? undefined : new SiteCopiedFilesManifest(project.files, outDir);
    // Skip outputs inside a submodule, because they belong to the submodule's own commits.
    const outputs = [...tangled.writes, ...(site?.withUpdatedList(allowed) ?? allowed)].filter(
      ({ path: file }) => !staged.isInSubmodule(file),
    );
    if (report.failed || outputs.length === 0) return { staged: [] };

    const commit: CommitInProgress = {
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
