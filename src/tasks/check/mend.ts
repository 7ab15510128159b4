// This module finds the unambiguous fixes for broken directives, for `check --fix` and the editor. It writes
// nothing.

import type { DiagnosticCode, DiagnosticWithFix } from '../../base/diagnostics/diagnostic.js';
import type { Project } from '../../pipeline/project/project.js';
import type { DirectiveWithSelections } from '../../pipeline/weave/woven.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { reparseDirective } from './directives.js';
import type { BaselineFinder } from './drift/find-baseline.js';
import { directiveLocationKey } from './drift/output-reader.js';
import { findFixesForMovedCode } from './relocate.js';

export interface DirectiveFix {
  problem: DiagnosticWithFix;
  /** `before` is the directive's whole line as the file has it, and `after` is the corrected line. */
  before: string;
  after: string;
  fixedDirective: Directive;
}

const fixableCodes: DiagnosticCode[] = [
  'missing-file',
  'missing-begin',
  'missing-end',
  'line-range',
  'line-drift',
];

const attachedFixOf = ({ fix }: DiagnosticWithFix): string | undefined =>
  fix?.kind === 'directive' ? fix.text : undefined;

/**
 * Create the fix that replaces a directive with its corrected text. In Markdown, the line may start with a list
 * or quote marker such as `- ` or `> `, and the fix keeps that marker.
 */
function createFix(problem: DiagnosticWithFix, directive: Directive, mended: string): DirectiveFix {
  const { text, written: before = text } = directive.line;
  const after = before.replace(text.trim(), () => mended.trim());
  return { problem, before, after, fixedDirective: reparseDirective(directive, mended) ?? directive };
}

/**
 * Find a fix for each broken directive. Use the fix that its diagnostic carries, if there is one. Otherwise
 * search the project for the moved code, which is too slow to do on every check.
 */
export function findDirectiveFixes(
  project: Project,
  problems: readonly DiagnosticWithFix[],
  references: readonly DirectiveWithSelections[],
  baselines: BaselineFinder,
): DirectiveFix[] {
  const fixable = problems.filter(({ code }) => fixableCodes.includes(code));
  const problemAt = new Map(fixable.map((each) => [`${each.file}:${each.line}`, each]));
  // If a file is transcluded twice, its directives are listed twice, so remove the duplicates.
  const byPlace = new Map(references.map(({ directive }) => [directiveLocationKey(directive), directive]));
  const broken = [...byPlace].flatMap(([place, directive]) => {
    const problem = problemAt.get(place);
    return problem ? [{ directive, problem, cause: problem.code }] : [];
  });
  const relocated = findFixesForMovedCode(
    project,
    baselines,
    broken.filter(({ problem }) => attachedFixOf(problem) === undefined),
  );
  return broken.flatMap(({ directive, problem }) => {
    const mended = attachedFixOf(problem) ?? relocated.get(directive);
    return mended === undefined ? [] : [createFix(problem, directive, mended)];
  });
}
