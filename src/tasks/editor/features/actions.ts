// This module provides the code actions: quick fixes, and the action "Show this in config.org".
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

/** Return quick fixes that make the same edits as `check --fix`, for the given problems of one file. */
function automaticFixActions(
  { project, references, baselines }: Checked,
  problems: Finding[],
  { source }: Cursor,
): Action[] {
  const mends =
    project && baselines ? orNothing(() => mendsFor(project, problems, references, baselines), anyFailure) : [];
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

/**
 * Return the documents for which to offer "Show this in …": the project's first document, and every document
 * that already shows a part of the source.
 */
function documentsFor(source: Source, checks: readonly Checked[], references: readonly Reference[]): string[] {
  const showingDocuments = references
    .filter(({ selections }) => selections.some(({ region }) => region.source.path === source.path))
    .map(({ directive }) => directive.line.file);
  return [...new Set([...(checks[0]?.documents.slice(0, 1) ?? []), ...showingDocuments])];
}

/** Return the code actions for the lines from the cursor to `lastLine`. */
export function actions(cursor: Cursor, lastLine: number, checks: readonly Checked[]): Action[] {
  const { source } = cursor;
  const problems = mergedDiagnostics(checks).filter(
    ({ file, line }) => file === source.path && cursor.line <= line && line <= lastLine,
  );
  const checkOfDocument = checks.find((checked) => follows(checked, source.path));
  const references = checks.flatMap((checked) => checked.references);
  const documents =
    checkOfDocument || mayHoldDirectives(source.path) ? [] : documentsFor(source, checks, references);
  const unused = problems.find(({ code }) => code === 'unused-marker');
  return [
    ...(checkOfDocument ? automaticFixActions(checkOfDocument, problems, cursor) : []),
    ...problems.flatMap((problem) => suggestionsFor(problem, cursor)),
    ...showActions(cursor, lastLine, documents, references, unused),
  ];
}
