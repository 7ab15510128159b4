// This module implements the `check` command, which builds in memory and reports every problem without writing
// any output.

import type { CheckOptions, CheckResult } from '../../api.js';
import { Project } from '../../pipeline/project/project.js';
import { runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { filterToWritableOutputs } from '../publish/permitted.js';
import { buildInMemory, type InMemoryBuild } from '../publish/publish.js';
import { checkChangesSinceBase } from './changes.js';
import type { BaselineFinder } from './drift/find-baseline.js';
import type { HistoryProvider } from './history.js';
import { checkMarkers } from './markers.js';
import { checkOutputIsFresh } from './stale.js';

/**
 * Build in memory and run every check except `stale-output`. The result lists only the outputs that are safe to
 * write, which excludes those with a forbidden path or with line drift.
 */
export async function diagnoseProject(
  project: Project,
  options: CheckOptions,
  historyOf?: HistoryProvider,
): Promise<InMemoryBuild & { baselines: BaselineFinder }> {
  const publication = await buildInMemory(project, project.requireDocuments(), options);
  const { documents, chosen, products } = publication;
  const { drifts, baselines } = await checkChangesSinceBase(project, publication, { ...options, historyOf });
  checkMarkers(project, chosen, documents.all());
  const drifted = new Set(drifts.map(({ directive }) => directive));
  const writableProducts = filterToWritableOutputs(project, products, chosen).filter(
    ({ document }) => !document?.woven.references.some(({ directive }) => drifted.has(directive)),
  );
  return { ...publication, products: writableProducts, baselines };
}

export function checkUsingHistoryProvider(
  options: CheckOptions,
  historyOf?: HistoryProvider,
): Promise<CheckResult> {
  return runCollectingDiagnostics(options, {}, async (report) => {
    const project = new Project(options, report);
    const { files } = project;
    for (const product of (await diagnoseProject(project, options, historyOf)).products) {
      // A fresh clone lacks the outputs that git ignores, so do not report a missing ignored output as stale.
      const isIgnoredAndMissing = files.kind(product.path) === 'missing' && files.store.isIgnored(product.path);
      if (!isIgnoredAndMissing) checkOutputIsFresh(project, product, 'build');
    }
    return {};
  });
}

export function runCheckCommand(options: CheckOptions = {}): Promise<CheckResult> {
  return checkUsingHistoryProvider(options);
}
