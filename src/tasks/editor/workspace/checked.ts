// This module runs `check` for the editor, and tracks which files each result depends on.

import { memoize } from '../../../base/collections/memoized.js';
import type { DiagnosticWithFix } from '../../../base/diagnostics/diagnostic.js';
import { type Diagnostic, diagnosticPlaceAtLineStart } from '../../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { Failure, Report } from '../../../base/diagnostics/report.js';
import { UsageError } from '../../../base/diagnostics/usage.js';
import { realPathOnDisk } from '../../../base/files/disk.js';
import { isMarkdownFile } from '../../../base/files/paths.js';
import type { Project } from '../../../pipeline/project/project.js';
import { AlreadyReportedError } from '../../../pipeline/project/run.js';
import type { DirectiveWithSelections } from '../../../pipeline/weave/woven.js';
import { freeSyntaxTrees } from '../../../syntax/code/facts.js';
import { diagnoseProject } from '../../check/check.js';
import type { BaselineFinder } from '../../check/drift/find-baseline.js';
import { directivesInBuild } from '../../publish/publish.js';
import type { DiskCache } from './disk-memory.js';
import type { CheckCommandScope } from './scopes.js';

/** A `CheckRunResult` holds what one run of `check` found for the editor. */
export interface CheckRunResult {
  /** The project is undefined if its settings cannot be read. */
  project?: Project;
  /** The checked documents are listed by their real paths. */
  documents: string[];
  references: DirectiveWithSelections[];
  baselines?: BaselineFinder;
  diagnostics: DiagnosticWithFix[];
}

export interface EditorCheckContext {
  open(report: Report): Project;
  memory: DiskCache;
  /**
   * This callback receives an unexpected error from a run of `check`. The error is not thrown, so that the
   * remaining runs still happen.
   */
  onFault(error: unknown): void;
}

/**
 * Run `check` once, with the folder and document from `scope`. A problem with no location is reported in
 * `requestingFile`, the file that the editor asked about.
 */
export async function runCheckForEditor(
  scope: CheckCommandScope,
  requestingFile: string,
  { open, memory, onFault }: EditorCheckContext,
): Promise<CheckRunResult> {
  const report = new Report();
  const checked: Omit<CheckRunResult, 'diagnostics'> = { documents: [], references: [] };
  try {
    const project = open(report);
    checked.project = project;
    checked.documents = project.chosenDocuments().map(realPathOnDisk);
    if (checked.documents.length > 0) {
      // A Markdown document can only be built as Markdown, whatever formats the project asks for.
      const formats = isMarkdownFile(scope.document ?? '') ? (['md'] as const) : undefined;
      const diagnosed = await diagnoseProject(project, { formats }, memory.historyAt(project.files.root));
      checked.references = directivesInBuild(diagnosed);
      checked.baselines = diagnosed.baselines;
    }
  } catch (error) {
    if (error instanceof UsageError) {
      report.add(diagnosticPlaceAtLineStart(checked.project?.config.file ?? requestingFile), {
        code: 'bad-config',
        message: error.message,
      });
    } else if (error instanceof Failure)
      report.recordFailure(diagnosticPlaceAtLineStart(requestingFile), error);
    else if (!(error instanceof AlreadyReportedError)) onFault(error);
  }
  freeSyntaxTrees();
  const realPath = memoize((file) => undefinedOnExpectedError(() => realPathOnDisk(file)) ?? file);
  return {
    ...checked,
    diagnostics: report.diagnostics.map((each) => ({ ...each, file: realPath(each.file) })),
  };
}

/** Check whether a change to the file could change the result of a check. */
export function isFileUsedByCheck({ project }: CheckRunResult, file: string): boolean {
  return !project || project.files.consulted.has(file);
}

/** Check whether a run of `check` processed the directives in the file. */
export function wereDirectivesInFileChecked(
  { project, documents, references }: CheckRunResult,
  file: string,
): boolean {
  return (
    !project || documents.includes(file) || references.some(({ directive }) => directive.line.file === file)
  );
}

/**
 * Merge the diagnostics of several runs of `check`, without duplicates. A marker may be unused in one run but
 * used in another. So keep an `unused-marker` diagnostic only if all the runs that show the marker's file
 * agree.
 */
export function mergeCheckDiagnostics(all: readonly CheckRunResult[]): DiagnosticWithFix[] {
  const keyOf = ({ file, line, column, message }: Diagnostic): string => [file, line, column, message].join();
  const found = all.map((checked) => ({
    checked,
    byKey: new Map(checked.diagnostics.map((each) => [keyOf(each), each])),
  }));
  const shows = ({ references }: CheckRunResult, file: string): boolean =>
    references.some(({ selections }) => selections.some(({ region }) => region.source.path === file));
  const isAgreed = ([key, { code, file }]: [string, Diagnostic]): boolean =>
    code !== 'unused-marker' || found.every(({ checked, byKey }) => byKey.has(key) || !shows(checked, file));
  return [...new Map(found.flatMap(({ byKey }) => [...byKey].filter(isAgreed))).values()];
}
