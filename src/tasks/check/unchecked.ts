// This module reports a check that could not run, so that the user is never wrongly told that there are no
// problems.
import type { DiagnosticPlace } from '../../base/diagnostics/diagnostic.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';

/**
 * Run a check. If it throws a `Failure`, report a `not-checked` warning. With `isRequired`, a failure of git is
 * reported as an error instead.
 */
export function runCheckOrReportSkipped<T>(
  report: Report,
  place: DiagnosticPlace,
  what: string,
  check: () => T,
  isRequired = false,
): T | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { code, message, hint } = error.problem;
    report.add(place, {
      code: isRequired && code === 'git-failed' ? code : 'not-checked',
      message: `could not check ${what}: ${message}`,
      // Omit the hint of a `write-failed` error. That hint says "no file was changed", but the command may have
      // written other files.
      hint: code === 'write-failed' ? undefined : hint,
    });
    return undefined;
  }
}
