// Code actions: quick fixes, and "Show this in …".
import type { Finding } from '../../../base/diagnostics/diagnostic.js';
import { anyFailure, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { lineOf, type Source } from '../../../base/files/source.js';
import type { Reference } from '../../../pipeline/weave/woven.js';
import { mendsFor } from '../../check/mend.js';
import { type Action, type Cursor, change } from '../cursor.js';
import { mayHoldDirectives } from '../directives.js';
import { type Checked, follows, mergedDiagnostics } from '../workspace/checked.js';
import { showActions } from './show.js';
import { suggestionsFor } from './suggestions.js';

/** What `check --fix` would do about these problems of one file. */
function mendActions(
  { project, references, pasts }: Checked,
  problems: Finding[],
  { source }: Cursor,
): Action[] {
  const mends =
    project && pasts ? orNothing(() => mendsFor(project, problems, references, pasts), anyFailure) : [];
  return (mends ?? []).map(({ problem, after }) => {
    const line = lineOf(source, problem.line);
    return {
      title: `Mend: ${after.replace(/^.*?#\+\w+:|-->\s*$/g, '').trim()}`,
      changes: [change(line, { start: 0, end: line.text.length }, after)],
      mends: problem,
      isCertain: true,
    };
  });
}

/** The project's first document, and those that show a part of the source already. */
function documentsFor(source: Source, checks: readonly Checked[], references: readonly Reference[]): string[] {
  const holders = references
    .filter(({ selections }) => selections.some(({ region }) => region.source.path === source.path))
    .map(({ directive }) => directive.line.file);
  return [...new Set([...(checks[0]?.documents.slice(0, 1) ?? []), ...holders])];
}

/** What can be done for the lines from the cursor's to `lastLine`. */
export function actions(cursor: Cursor, lastLine: number, checks: readonly Checked[]): Action[] {
  const { source } = cursor;
  const problems = mergedDiagnostics(checks).filter(
    ({ file, line }) => file === source.path && cursor.line <= line && line <= lastLine,
  );
  const follower = checks.find((checked) => follows(checked, source.path));
  const references = checks.flatMap((checked) => checked.references);
  const documents = follower || mayHoldDirectives(source.path) ? [] : documentsFor(source, checks, references);
  const unused = problems.find(({ code }) => code === 'unused-marker');
  return [
    ...(follower ? mendActions(follower, problems, cursor) : []),
    ...problems.flatMap((problem) => suggestionsFor(problem, cursor)),
    ...showActions(cursor, lastLine, documents, references, unused),
  ];
}
