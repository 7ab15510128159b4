// This module implements `check --fix`, which rewrites broken directives, rebuilds the outputs, and then
// reports the problems that remain.

import type { CheckOptions, Output } from '../../api.js';
import { groupBy } from '../../base/collections/group.js';
import {
  type Diagnostic,
  type DiagnosticCode,
  diagnosticPlaceAtLineStart,
} from '../../base/diagnostics/diagnostic.js';
import type { Files } from '../../base/files/files.js';
import { applyLineEdits } from '../../base/files/source.js';
import { storeWithPendingWrites } from '../../base/files/store.js';
import { type FileWrite, writeAllAtomically } from '../../base/files/write.js';
import { Project } from '../../pipeline/project/project.js';
import { runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { runBuildCommand } from '../publish/build.js';
import { buildInMemory, directivesInBuild } from '../publish/publish.js';
import { checkUsingHistoryProvider } from './check.js';
import { checkDrift } from './drift/drift.js';
import { createBaselineFinder } from './drift/find-baseline.js';
import { directiveLocationKey } from './drift/output-reader.js';
import { cachedHistoryProvider, type HistoryProvider } from './history.js';
import { type DirectiveFix, findDirectiveFixes } from './mend.js';
import { runCheckOrReportSkipped } from './unchecked.js';

export interface DirectiveLineCorrection {
  file: string;
  line: number;
  before: string;
  after: string;
}

export interface FixResult {
  fixes: DirectiveLineCorrection[];
  outputs: Output[];
  diagnostics: Diagnostic[];
}

/**
 * `check --fix` ends with a fresh check, which cannot see problems from the earlier steps, such as a failed
 * write. Diagnostics with these codes are therefore copied from those steps into the result.
 */
const carriedOverCodes: DiagnosticCode[] = [
  'write-failed',
  'unsafe-output',
  'bad-encoding',
  'git-failed',
  'not-checked',
  'replaced-file',
  'edited-output',
];

function writesForFixes(files: Files, all: readonly DirectiveFix[]): FileWrite[] {
  return [...groupBy(all, ({ problem }) => problem.file)].map(([file, mends]) => {
    const edits = mends.map(({ problem, after }) => ({ line: problem.line, count: 1, lines: [after] }));
    return { path: file, bytes: applyLineEdits(files.read(file), edits) };
  });
}

/**
 * Rewrite each broken directive that has exactly one possible fix. In the result, `hasDrift` is true if some
 * line numbers are still wrong.
 */
export async function fixDirectives(
  project: Project,
  options: CheckOptions,
  historyOf: HistoryProvider,
  write: (writes: readonly FileWrite[]) => void,
): Promise<{ fixes: DirectiveLineCorrection[]; hasDrift: boolean }> {
  const { files, report } = project;
  const publication = await buildInMemory(project, project.requireDocuments(), options);
  const references = directivesInBuild(publication);
  const baselines = await createBaselineFinder(project, publication, options, historyOf);
  const drifted = new Set(
    checkDrift(project, references, baselines).drifts.map(({ directive }) => directiveLocationKey(directive)),
  );
  const mends = findDirectiveFixes(project, report.diagnostics, references, baselines);
  const hasDrift =
    mends.filter(({ fixedDirective }) => drifted.has(directiveLocationKey(fixedDirective))).length <
    drifted.size;
  const writes = writesForFixes(files, mends);
  write(writes);
  const after = files.withStore(
    storeWithPendingWrites(files.store, new Map(writes.map(({ path, bytes }) => [path, bytes]))),
  );
  const [mended, all] = [
    mends.map((mend) => mend.fixedDirective),
    references.map(({ directive }) => directive),
  ];
  runCheckOrReportSkipped(
    report,
    diagnosticPlaceAtLineStart(files.root),
    'these mends for a second drift',
    () => baselines.log.record(mended, all, after),
  );
  const fixes = mends.map(({ problem: { file, line }, before, after }) => ({
    file: project.displayPath(file),
    line,
    before,
    after,
  }));
  return { fixes, hasDrift };
}

/**
 * Fix the directives, rebuild, and check again. Each step reads the files afresh, because the previous step may
 * have changed them. Git revisions are cached across the steps.
 */
export async function checkAndFix(options: CheckOptions): Promise<FixResult> {
  const historyOf = cachedHistoryProvider();
  const mended = await runCollectingDiagnostics(
    options,
    { fixes: [] as DirectiveLineCorrection[], hasDrift: true },
    (report) => fixDirectives(new Project(options, report), options, historyOf, writeAllAtomically),
  );
  const built = mended.hasDrift ? { outputs: [], diagnostics: [] } : await runBuildCommand(options);
  const { diagnostics } = await checkUsingHistoryProvider(options, historyOf);
  const refusals = [...mended.diagnostics, ...built.diagnostics].filter(
    ({ code, message }) =>
      carriedOverCodes.includes(code) && !diagnostics.some((each) => each.message === message),
  );
  return { fixes: mended.fixes, outputs: built.outputs, diagnostics: [...refusals, ...diagnostics] };
}
