// Finds the new text of directives that no longer show what they did. Nothing is written here.

import type { Code, Line } from '../../base/diagnostics/diagnostic.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Reference } from '../../pipeline/weave/woven.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { reparsed } from './directives.js';
import { checkDrift } from './drift/drift.js';
import { placeOf } from './drift/pages.js';
import type { Pasts } from './drift/past.js';
import { type Lost, relocate } from './relocate.js';

/** A directive's line as it is, and as it should be. */
export interface Mend extends Line {
  after: string;
  cause: Code;
  mended: Directive;
}

export interface Mends {
  mends: Mend[];
  /** Whether some line numbers are wrong and have no mend. */
  hasDrift: boolean;
}

const mendableCodes: Code[] = ['missing-file', 'missing-begin', 'missing-end', 'line-range'];

/** In Markdown, the file's line may start with the marks of a list or a quote, which the directive does not see. */
function mendOf(directive: Directive, mended: string, cause: Code): Mend {
  const { text, written = text } = directive.line;
  const after = written.replace(text.trim(), () => mended.trim());
  return { ...directive.line, text: written, after, cause, mended: reparsed(directive, mended) ?? directive };
}

/** The directives that have exactly one mend. The project's report says which of them have failed. */
export function mendsFor(project: Project, references: readonly Reference[], pasts: Pasts): Mends {
  const mendable = project.report.diagnostics.filter(({ code }) => mendableCodes.includes(code));
  const failures = new Map(mendable.map(({ file, line, code }) => [`${file}:${line}`, code]));
  // A file that is transcluded twice has its directives followed twice.
  const byPlace = new Map(references.map((each) => [placeOf(each.directive), each]));
  const drifts = new Map(
    checkDrift(project, [...byPlace.values()], pasts).drifts.map((each) => [each.directive, each]),
  );
  const broken = [...byPlace].flatMap(([place, { directive }]): Lost[] => {
    const cause = drifts.has(directive) ? 'line-drift' : failures.get(place);
    return cause ? [{ directive, cause }] : [];
  });
  const relocated = relocate(
    project,
    pasts,
    broken.filter(({ directive }) => drifts.get(directive)?.mended === undefined),
  );
  const mends = broken.flatMap(({ directive, cause }) => {
    const after = drifts.get(directive)?.mended ?? relocated.get(directive);
    return after === undefined ? [] : [mendOf(directive, after, cause)];
  });
  return { mends, hasDrift: mends.filter(({ cause }) => cause === 'line-drift').length < drifts.size };
}
