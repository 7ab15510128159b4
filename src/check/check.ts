import { type PublishOptions, permitted, publish } from '../build/publish.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { collecting, Project, type ProjectOptions } from '../project/project.js';
import { Base } from './base.js';
import { checkDrift } from './drift.js';
import { checkMarkers } from './markers.js';
import { checkFresh } from './stale.js';

export interface CheckOptions extends ProjectOptions, PublishOptions {
  /** The git revision that line numbers are compared with. By default `HEAD`. */
  since?: string;
}

export interface CheckResult {
  diagnostics: Diagnostic[];
}

async function checkProject(project: Project, options: CheckOptions): Promise<void> {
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
    if (!hasDrift) checkFresh(project, product, 'build');
  }
}

/** Finds every problem that a build would have, and what is stale. Writes nothing. */
export function check(options: CheckOptions = {}): Promise<CheckResult> {
  return collecting(options, {}, async (report) => {
    await checkProject(new Project(options, report), options);
    return {};
  });
}
