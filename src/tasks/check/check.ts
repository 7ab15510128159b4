import type { CheckOptions, CheckResult } from '../../api.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { permitted } from '../publish/overwrite.js';
import { publish } from '../publish/publish.js';
import { Base } from './base.js';
import { checkDrift } from './drift.js';
import { checkMarkers } from './markers.js';
import { checkFresh } from './stale.js';

async function checkProject(project: Project, options: CheckOptions): Promise<void> {
  const { files } = project;
  const base = new Base(project, options.since);
  const { documents, chosen, products } = await publish(project, project.required(), options);
  const drifted = checkDrift(
    project,
    chosen.flatMap(({ woven }) => woven.references),
    base,
  ).map(({ directive }) => directive);
  checkMarkers(project, chosen, documents.all());
  for (const product of permitted(project, products, chosen)) {
    // Building would publish the wrong lines, so that is no advice to give.
    const hasDrift = product.document?.woven.references.some(({ directive }) => drifted.includes(directive));
    // A fresh clone has no ignored outputs, and is not stale for that.
    const isLeftOut = files.kind(product.path) === 'missing' && files.store.isIgnored(product.path);
    if (!hasDrift && !isLeftOut) checkFresh(project, product, 'build');
  }
}

export function check(options: CheckOptions = {}): Promise<CheckResult> {
  return collecting(options, {}, async (report) => {
    await checkProject(new Project(options, report), options);
    return {};
  });
}
