// This module implements `check --fix`, which rewrites broken directives, rebuilds the outputs, and then
// reports the problems that remain.

import type { CheckOptions, Output } from '../../api.js';
import { groupBy } from '../../base/collections/group.js';
import { atFile, type Code, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Files } from '../../base/files/files.js';
import { edited } from '../../base/files/source.js';
import { overlay } from '../../base/files/store.js';
import { type Write, writeAll } from '../../base/files/write.js';
import { Project } from '../../pipeline/project/project.js';
import { collectDiagnostics } from '../../pipeline/project/run.js';
import { build } from '../publish/build.js';
import { publish, referencesOf } from '../publish/publish.js';
import { checkWith } from './check.js';
import { checkDrift } from './drift/drift.js';
import { createBaselineFinder } from './drift/find-baseline.js';
import { directiveKey } from './drift/output-reader.js';
import { type HistoryOf, keptHistory } from './history.js';
import { type Mend, mendsFor } from './mend.js';
import { runCheck } from './unchecked.js';

export interface FixedLine {
  file: string;
  line: number;
  before: string;
  after: string;
}

export interface FixResult {
  fixes: FixedLine[];
  outputs: Output[];
  diagnostics: Diagnostic[];
}

/**
 * The fix and build steps can report these codes when the final check does not, so diagnostics with these codes
 * are copied into the result.
 */
const carriedOverCodes: Code[] = [
  'write-failed',
  'unsafe-output',
  'bad-encoding',
  'git-failed',
  'not-checked',
  'replaced-file',
  'edited-output',
];

function writesForFixes(files: Files, all: readonly Mend[]): Write[] {
  return [...groupBy(all, ({ problem }) => problem.file)].map(([file, mends]) => {
    const edits = mends.map(({ problem, after }) => ({ line: problem.line, count: 1, lines: [after] }));
    return { path: file, bytes: edited(files.read(file), edits) };
  });
}

/**
 * Rewrite each broken directive that has exactly one possible fix. In the result, `hasDrift` is true if some
 * line numbers are still wrong.
 */
export async function mendDirectives(
  project: Project,
  options: CheckOptions,
  historyOf: HistoryOf,
  write: (writes: readonly Write[]) => void,
): Promise<{ fixes: FixedLine[]; hasDrift: boolean }> {
  const { files, report } = project;
  const publication = await publish(project, project.required(), options);
  const references = referencesOf(publication);
  const baselines = await createBaselineFinder(project, publication, options, historyOf);
  const drifted = new Set(
    checkDrift(project, references, baselines).drifts.map(({ directive }) => directiveKey(directive)),
  );
  const mends = mendsFor(project, report.diagnostics, references, baselines);
  const hasDrift = mends.filter(({ mended }) => drifted.has(directiveKey(mended))).length < drifted.size;
  const writes = writesForFixes(files, mends);
  write(writes);
  const after = files.over(overlay(files.store, new Map(writes.map(({ path, bytes }) => [path, bytes]))));
  const [mended, all] = [mends.map((mend) => mend.mended), references.map(({ directive }) => directive)];
  runCheck(report, atFile(files.root), 'these mends for a second drift', () =>
    baselines.log.record(mended, all, after),
  );
  const fixes = mends.map(({ problem: { file, line }, before, after }) => ({
    file: project.display(file),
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
export async function fix(options: CheckOptions): Promise<FixResult> {
  const historyOf = keptHistory();
  const mended = await collectDiagnostics(options, { fixes: [] as FixedLine[], hasDrift: true }, (report) =>
    mendDirectives(new Project(options, report), options, historyOf, writeAll),
  );
  const built = mended.hasDrift ? { outputs: [], diagnostics: [] } : await build(options);
  const { diagnostics } = await checkWith(options, historyOf);
  const refusals = [...mended.diagnostics, ...built.diagnostics].filter(
    ({ code, message }) =>
      carriedOverCodes.includes(code) && !diagnostics.some((each) => each.message === message),
  );
  return { fixes: mended.fixes, outputs: built.outputs, diagnostics: [...refusals, ...diagnostics] };
}
