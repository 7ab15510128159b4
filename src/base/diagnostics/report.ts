import { groupBy } from '../collections/group.js';
import type { DiagnosticWithFix, HintAndFix } from './diagnostic.js';
import {
  type DiagnosticCode,
  type DiagnosticPlace,
  hasErrors,
  type Problem,
  severityByCode,
} from './diagnostic.js';

/**
 * A `Failure` is an expected error that aborts one piece of work, such as one directive. If it is thrown
 * without a position in a file, the code that catches it supplies one.
 */
export class Failure extends Error {
  readonly problem: Problem;
  readonly topic: string | undefined;
  place: DiagnosticPlace | undefined;

  constructor(
    code: DiagnosticCode,
    message: string,
    details: HintAndFix & { place?: DiagnosticPlace; topic?: string } = {},
  ) {
    super(message);
    this.problem = { code, message, ...(details.hint ? { hint: details.hint, fix: details.fix } : {}) };
    this.place = details.place;
    this.topic = details.topic;
  }
}

/**
 * Return a key that identifies a cycle, so that the cycle is reported only once. For example, the paths
 * `a, b, a` and `b, a, b` get the same key. A path must end with an item that it has already visited.
 */
export function circularReferenceId(steps: readonly string[]): string {
  const cycle = new Set(steps.slice(steps.indexOf(steps.at(-1) ?? '')));
  return [...cycle].sort().join('\0');
}

/** Run `work`, and if it throws a `Failure` that has no position in a file, set the position to `place`. */
export function runWithDefaultErrorLocation<T>(place: DiagnosticPlace, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) error.place ??= place;
    throw error;
  }
}

const comparePlaces = (a: DiagnosticPlace, b: DiagnosticPlace): number =>
  Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column;

/** Merge diagnostics that have the same cause into the first one, and add a count such as "(3 times)" to it. */
function mergeRepeats(alike: DiagnosticWithFix[]): DiagnosticWithFix[] {
  const { size } = new Set(alike.map(({ file, line, column }) => `${file}:${line}:${column}`));
  return alike
    .slice(0, 1)
    .map((first) => (size > 1 ? { ...first, message: `${first.message} (${size} times)` } : first));
}

/**
 * A `Report` collects diagnostics and drops duplicates, so that a run can continue and report every problem.
 */
export class Report {
  private readonly found = new Map<string, { diagnostic: DiagnosticWithFix; topic: string | undefined }>();

  /**
   * Record a problem. The optional `topic` names the problem's cause. Problems with the same code and topic are
   * reported as one, with a count.
   */
  add(place: DiagnosticPlace, problem: Problem, topic?: string): void {
    const key = [place.file, place.line, place.column, problem.code, problem.message].join('\0');
    const { code, ...details } = problem;
    const diagnostic = { severity: severityByCode[code], code, ...place, ...details };
    this.found.set(key, { diagnostic, topic: topic && `${code}\0${topic}` });
  }

  include(other: Report): void {
    for (const [key, entry] of other.found) this.found.set(key, entry);
  }

  /** Record a caught `Failure` as a diagnostic. Rethrow any other error, because it is a bug. */
  recordFailure(place: DiagnosticPlace, error: unknown): void {
    if (!(error instanceof Failure)) throw error;
    this.add(error.place ?? place, error.problem, error.topic);
  }

  attempt<T>(place: DiagnosticPlace, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.recordFailure(place, error);
      return undefined;
    }
  }

  /**
   * Run one of many similar pieces of work. If it throws a `Failure`, record that and return undefined. A
   * `limit-exceeded` failure is rethrown instead, because each remaining piece could take just as long.
   */
  attemptPart<T>(place: DiagnosticPlace, work: () => T): T | undefined {
    try {
      return runWithDefaultErrorLocation(place, work);
    } catch (error) {
      if (error instanceof Failure && error.problem.code === 'limit-exceeded') throw error;
      this.recordFailure(place, error);
      return undefined;
    }
  }

  get diagnostics(): DiagnosticWithFix[] {
    const entries = [...this.found].sort(([, a], [, b]) => comparePlaces(a.diagnostic, b.diagnostic));
    const groups = groupBy(entries, ([key, { topic }]) => topic ?? key);
    return [...groups.values()].flatMap((group) => mergeRepeats(group.map(([, { diagnostic }]) => diagnostic)));
  }

  get failed(): boolean {
    return hasErrors(Array.from(this.found.values(), ({ diagnostic }) => diagnostic));
  }
}
