// Finds the new text of directives that no longer show what they did. Nothing is written here.
import type { Code, Line } from '../../base/diagnostics/diagnostic.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Reference } from '../../pipeline/weave/woven.js';
import { respell } from '../../syntax/directive/directive.js';
import { Base } from './base.js';
import { checkDrift } from './drift.js';
import { relocated } from './relocate.js';

/** A directive's line as it is, and as it should be. */
export interface Mend extends Line {
  after: string;
  cause: Code;
}

export interface Mends {
  mends: Mend[];
  /** Whether some line numbers are wrong and have no mend. */
  hasDrift: boolean;
}

const mendableCodes: Code[] = ['missing-file', 'missing-begin', 'missing-end', 'line-range'];

/** The directives that have exactly one mend. The project's report says which of them have failed. */
export function mendsFor(project: Project, references: readonly Reference[], since?: string): Mends {
  const base = new Base(project, since);
  const mendable = project.report.diagnostics.filter(({ code }) => mendableCodes.includes(code));
  const failures = new Map(mendable.map(({ file, line, code }) => [`${file}:${line}`, code]));
  const drifts = new Map(checkDrift(project, references, base).map((drift) => [drift.directive, drift]));
  const mends = new Map<string, Mend>();
  let hasDrift = false;
  for (const { directive } of references) {
    const { line } = directive;
    const drift = drifts.get(directive);
    const cause = drift ? 'line-drift' : failures.get(`${line.file}:${line.number}`);
    if (!cause) continue;
    const after = drift?.mend ? respell(line, drift.mend) : relocated(project.files, base, directive, cause);
    if (after !== undefined) mends.set(`${line.file}:${line.number}`, { ...line, after, cause });
    else hasDrift ||= drift !== undefined;
  }
  return { mends: [...mends.values()], hasDrift };
}
