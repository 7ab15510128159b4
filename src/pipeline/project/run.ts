// Runs a command, and turns its failures into diagnostics.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { relativePath } from '../../base/files/paths.js';
import { releaseTrees } from '../../syntax/code/facts.js';

/** Ends a run whose problems are already in its report. */
export class Stop extends Error {}

export function workingFolder({ cwd = '.' }: ProjectOptions): string {
  return realPathOnDisk(path.resolve(cwd));
}

/** Runs a command: whatever goes wrong with the user's files ends as a diagnostic, never as an exception. */
export async function collectDiagnostics<Result extends object>(
  options: ProjectOptions,
  nothing: Result,
  work: (report: Report) => Result | Promise<Result>,
): Promise<Result & { diagnostics: Diagnostic[] }> {
  const cwd = workingFolder(options);
  const report = new Report();
  let result = nothing;
  try {
    result = await work(report);
  } catch (error) {
    if (!(error instanceof Stop)) report.caught(atFile(cwd), error);
  } finally {
    releaseTrees();
  }
  const diagnostics = report.diagnostics.map(({ fix: _, ...each }) => ({
    ...each,
    file: relativePath(cwd, each.file) || '.',
  }));
  return { ...result, diagnostics };
}
