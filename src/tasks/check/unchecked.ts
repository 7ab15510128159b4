import type { Place } from '../../base/diagnostics/diagnostic.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';

/** Runs a check. If it cannot run, that is a warning: neither "no problems" nor a reason to stop a commit. */
export function checking<T>(report: Report, place: Place, what: string, check: () => T): T | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { code, message } = error.problem;
    // That "no file was changed" would be true only of the check's own.
    const hint = code === 'write-failed' ? undefined : error.problem.hint;
    report.add(place, { code: 'not-checked', message: `could not check ${what}: ${message}`, hint });
    return undefined;
  }
}
