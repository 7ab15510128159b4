// This module runs a command and turns its failures into diagnostics.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { type Diagnostic, diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { relativePath } from '../../base/files/paths.js';
import { freeSyntaxTrees } from '../../syntax/code/facts.js';

/** Throw an `AlreadyReportedError` to end a run whose problems are already in its report. */
export class AlreadyReportedError extends Error {}

export function resolveWorkingFolder({ cwd = '.' }: ProjectOptions): string {
  return realPathOnDisk(path.resolve(cwd));
}

/**
 * Run a command, and return its result with its diagnostics. A problem with the user's files becomes a
 * diagnostic, never an exception. If `work` throws, `fallback` is used as the result.
 */
export async function runCollectingDiagnostics<Result extends object>(
  options: ProjectOptions,
  fallback: Result,
  work: (report: Report) => Result | Promise<Result>,
): Promise<Result & { diagnostics: Diagnostic[] }> {
  const cwd = resolveWorkingFolder(options);
  const report = new Report();
  let result = fallback;
  try {
    result = await work(report);
  } catch (error) {
    if (!(error instanceof AlreadyReportedError)) report.recordFailure(diagnosticPlaceAtLineStart(cwd), error);
  } finally {
    freeSyntaxTrees();
  }
  const diagnostics = report.diagnostics.map(({ fix: _, ...each }) => ({
    ...each,
    file: relativePath(cwd, each.file) || '.',
  }));
  return { ...result, diagnostics };
}
