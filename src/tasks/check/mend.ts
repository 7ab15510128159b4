// The fixes that are certain, for `check --fix` and the editor. Nothing is written here.

import type { Code, Finding } from '../../base/diagnostics/diagnostic.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Reference } from '../../pipeline/weave/woven.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { reparsed } from './directives.js';
import { placeOf } from './drift/pages.js';
import type { Pasts } from './drift/past.js';
import { relocate } from './relocate.js';

export interface Mend {
  problem: Finding;
  /** The file's line as it is, and as it should be. */
  before: string;
  after: string;
  mended: Directive;
}

const mendableCodes: Code[] = ['missing-file', 'missing-begin', 'missing-end', 'line-range', 'line-drift'];

const ownFix = ({ fix }: Finding): string | undefined => (fix?.kind === 'directive' ? fix.text : undefined);

/** In Markdown, the file's line may start with the marks of a list or a quote, which the directive does not see. */
function mendOf(problem: Finding, directive: Directive, mended: string): Mend {
  const { text, written: before = text } = directive.line;
  const after = before.replace(text.trim(), () => mended.trim());
  return { problem, before, after, mended: reparsed(directive, mended) ?? directive };
}

/** For each broken directive, its problem's own fix. Without one, the project is searched, which is too slow for every check. */
export function mendsFor(
  project: Project,
  problems: readonly Finding[],
  references: readonly Reference[],
  pasts: Pasts,
): Mend[] {
  const mendable = problems.filter(({ code }) => mendableCodes.includes(code));
  const problemAt = new Map(mendable.map((each) => [`${each.file}:${each.line}`, each]));
  // A file that is transcluded twice has its directives followed twice.
  const byPlace = new Map(references.map(({ directive }) => [placeOf(directive), directive]));
  const broken = [...byPlace].flatMap(([place, directive]) => {
    const problem = problemAt.get(place);
    return problem ? [{ directive, problem, cause: problem.code }] : [];
  });
  const relocated = relocate(
    project,
    pasts,
    broken.filter(({ problem }) => ownFix(problem) === undefined),
  );
  return broken.flatMap(({ directive, problem }) => {
    const mended = ownFix(problem) ?? relocated.get(directive);
    return mended === undefined ? [] : [mendOf(problem, directive, mended)];
  });
}
