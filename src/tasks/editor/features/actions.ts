// This module provides the code actions: quick fixes, and the action "Show this in config.org".
import type { DiagnosticWithFix } from '../../../base/diagnostics/diagnostic.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { type Source, sourceLineAt } from '../../../base/files/source.js';
import type { DirectiveWithSelections } from '../../../pipeline/weave/woven.js';
import { findDirectiveFixes } from '../../check/mend.js';
import { createReplacementForLineSpan, type EditorCodeAction, type EditorCursor } from '../cursor.js';
import { mayHoldDirectives } from '../directives.js';
import {
  type CheckRunResult,
  mergeCheckDiagnostics,
  wereDirectivesInFileChecked,
} from '../workspace/checked.js';
import { codeActionsToTranscludeSelection } from './show.js';
import { codeActionsForSuggestedFixes } from './suggestions.js';

/** Return quick fixes that make the same edits as `check --fix`, for the given problems of one file. */
function automaticFixActions(
  { project, references, baselines }: CheckRunResult,
  problems: DiagnosticWithFix[],
  { source }: EditorCursor,
): EditorCodeAction[] {
  const mends =
    project && baselines
      ? undefinedOnExpectedError(
          () => findDirectiveFixes(project, problems, references, baselines),
          ignoreAnyFailure,
        )
      : [];
  return (mends ?? []).map(({ problem, after }) => {
    const line = sourceLineAt(source, problem.line);
    return {
      title: `Mend: ${after.replace(/^.*?#\+\w+:|-->\s*$/g, '').trim()}`,
      changes: [createReplacementForLineSpan(line, { start: 0, end: line.text.length }, after)],
      fixedDiagnostic: problem,
      isCertain: true,
    };
  });
}

/**
 * Return the documents for which to offer "Show this in …": the project's first document, and every document
 * that already shows a part of the source.
 */
function documentsFor(
  source: Source,
  checks: readonly CheckRunResult[],
  references: readonly DirectiveWithSelections[],
): string[] {
  const showingDocuments = references
    .filter(({ selections }) => selections.some(({ region }) => region.source.path === source.path))
    .map(({ directive }) => directive.line.file);
  return [...new Set([...(checks[0]?.documents.slice(0, 1) ?? []), ...showingDocuments])];
}

/** Return the code actions for the lines from the cursor to `lastLine`. */
export function codeActionsAt(
  cursor: EditorCursor,
  lastLine: number,
  checks: readonly CheckRunResult[],
): EditorCodeAction[] {
  const { source } = cursor;
  const problems = mergeCheckDiagnostics(checks).filter(
    ({ file, line }) => file === source.path && cursor.line <= line && line <= lastLine,
  );
  const checkOfDocument = checks.find((checked) => wereDirectivesInFileChecked(checked, source.path));
  const references = checks.flatMap((checked) => checked.references);
  const documents =
    checkOfDocument || mayHoldDirectives(source.path) ? [] : documentsFor(source, checks, references);
  const unused = problems.find(({ code }) => code === 'unused-marker');
  return [
    ...(checkOfDocument ? automaticFixActions(checkOfDocument, problems, cursor) : []),
    ...problems.flatMap((problem) => codeActionsForSuggestedFixes(problem, cursor)),
    ...codeActionsToTranscludeSelection(cursor, lastLine, documents, references, unused),
  ];
}
