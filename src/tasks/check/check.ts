// `check`: builds in memory, and reports every problem without writing.

import type { CheckOptions, CheckResult } from '../../api.js';
import { Project } from '../../pipeline/project/project.js';
import { collectDiagnostics } from '../../pipeline/project/run.js';
import { permittedOutputs } from '../publish/permitted.js';
import { type Publication, publish } from '../publish/publish.js';
import { checkChanges } from './changes.js';
import type { Pasts } from './drift/past.js';
import type { HistoryOf } from './history.js';
import { checkMarkers } from './markers.js';
import { checkFresh } from './stale.js';

/** Every check but that of the outputs on the disk. The products are those that are fit to be written. */
export async function diagnose(
  project: Project,
  options: CheckOptions,
  historyOf?: HistoryOf,
): Promise<Publication & { pasts: Pasts }> {
  const publication = await publish(project, project.required(), options);
  const { documents, chosen, products } = publication;
  const { drifts, pasts } = await checkChanges(project, publication, { ...options, historyOf });
  checkMarkers(project, chosen, documents.all());
  const drifted = new Set(drifts.map(({ directive }) => directive));
  const showsRightLines = permittedOutputs(project, products, chosen).filter(
    ({ document }) => !document?.woven.references.some(({ directive }) => drifted.has(directive)),
  );
  return { ...publication, products: showsRightLines, pasts };
}

export function checkWith(options: CheckOptions, historyOf?: HistoryOf): Promise<CheckResult> {
  return collectDiagnostics(options, {}, async (report) => {
    const project = new Project(options, report);
    const { files } = project;
    for (const product of (await diagnose(project, options, historyOf)).products) {
      // A fresh clone has no ignored outputs, and is not stale for that.
      const isLeftOut = files.kind(product.path) === 'missing' && files.store.isIgnored(product.path);
      if (!isLeftOut) checkFresh(project, product, 'build');
    }
    return {};
  });
}

export function check(options: CheckOptions = {}): Promise<CheckResult> {
  return checkWith(options);
}
