import { type Code, type Diagnostic, hasErrors, type Place, type Problem, severities } from './diagnostic.js';

/** Ends one piece of work. Whoever catches it supplies the place, unless the thrower knew better. */
export class Failure extends Error {
  readonly problem: Problem;
  place: Place | undefined;

  constructor(code: Code, message: string, details: { hint?: string; place?: Place } = {}) {
    super(message);
    this.problem = { code, message, ...(details.hint ? { hint: details.hint } : {}) };
    this.place = details.place;
  }
}

/** The value of `work`, or nothing where it fails. */
export function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** Gives a place to the failures of `work` that have none. */
export function locating<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) error.place ??= place;
    throw error;
  }
}

/** Collects diagnostics, each once, so that a run goes on and reports them all. */
export class Report {
  private readonly found = new Map<string, Diagnostic>();

  add(place: Place, problem: Problem): void {
    const key = [place.file, place.line, place.column, problem.code, problem.message].join('\0');
    const { code, ...details } = problem;
    this.found.set(key, { severity: severities[code], code, ...place, ...details });
  }

  include(other: Report): void {
    for (const [key, diagnostic] of other.found) this.found.set(key, diagnostic);
  }

  /** Records a failure. Anything else is a fault of ours and travels on. */
  caught(place: Place, error: unknown): void {
    if (!(error instanceof Failure)) throw error;
    this.add(error.place ?? place, error.problem);
  }

  attempt<T>(place: Place, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.caught(place, error);
      return undefined;
    }
  }

  /** `attempt` for one of many like parts. Past a limit, trying the others would only take as long again. */
  attemptPart<T>(place: Place, work: () => T): T | undefined {
    try {
      return locating(place, work);
    } catch (error) {
      if (error instanceof Failure && error.problem.code === 'limit-exceeded') throw error;
      this.caught(place, error);
      return undefined;
    }
  }

  get diagnostics(): Diagnostic[] {
    return [...this.found.values()].sort(
      (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column,
    );
  }

  get failed(): boolean {
    return hasErrors([...this.found.values()]);
  }
}
