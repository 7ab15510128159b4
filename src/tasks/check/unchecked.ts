// Reports a check that cannot run, so that the result is never "no problems".
import type { Place } from '../../base/diagnostics/diagnostic.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';

/** Runs a check. If it cannot run, that is a warning; for a required one that git cannot serve, an error. */
export function runCheck<T>(
  report: Report,
  place: Place,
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
      // The hint "no file was changed" would be wrong here: other steps may have written files.
      hint: code === 'write-failed' ? undefined : hint,
    });
    return undefined;
  }
}
