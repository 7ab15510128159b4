import { groupBy } from '../collections/group.js';
import type { Advice, Finding } from './diagnostic.js';
import { type Code, hasErrors, type Place, type Problem, severities } from './diagnostic.js';

/** Ends one piece of work. If it has no place, the code that catches it supplies one. */
export class Failure extends Error {
  readonly problem: Problem;
  readonly topic: string | undefined;
  place: Place | undefined;

  constructor(code: Code, message: string, details: Advice & { place?: Place; topic?: string } = {}) {
    super(message);
    this.problem = { code, message, ...(details.hint ? { hint: details.hint, fix: details.fix } : {}) };
    this.place = details.place;
    this.topic = details.topic;
  }
}

/** The topic of a cycle, the same wherever it is entered. The last step is one that came before. */
export function cycleTopic(steps: readonly string[]): string {
  const circle = new Set(steps.slice(steps.indexOf(steps.at(-1) ?? '')));
  return [...circle].sort().join('\0');
}

/** Gives a place to the failures of `work` that have none. */
export function withPlace<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) error.place ??= place;
    throw error;
  }
}

const byPlace = (a: Place, b: Place): number =>
  Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column;

/** The first, which says at how many places they all are. */
function counted(alike: Finding[]): Finding[] {
  const { size } = new Set(alike.map(({ file, line, column }) => `${file}:${line}:${column}`));
  return alike
    .slice(0, 1)
    .map((first) => (size > 1 ? { ...first, message: `${first.message} (${size} times)` } : first));
}

/** Collects diagnostics, each once, so that a run goes on and reports them all. */
export class Report {
  private readonly found = new Map<string, { diagnostic: Finding; topic: string | undefined }>();

  /** Problems with one code and one `topic` have one cause, so only the first is reported, with a count. */
  add(place: Place, problem: Problem, topic?: string): void {
    const key = [place.file, place.line, place.column, problem.code, problem.message].join('\0');
    const { code, ...details } = problem;
    const diagnostic = { severity: severities[code], code, ...place, ...details };
    this.found.set(key, { diagnostic, topic: topic && `${code}\0${topic}` });
  }

  include(other: Report): void {
    for (const [key, entry] of other.found) this.found.set(key, entry);
  }

  /** Records a failure. Any other error is a bug, and is rethrown. */
  caught(place: Place, error: unknown): void {
    if (!(error instanceof Failure)) throw error;
    this.add(error.place ?? place, error.problem, error.topic);
  }

  attempt<T>(place: Place, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.caught(place, error);
      return undefined;
    }
  }

  /** `attempt` for one of many like parts. `limit-exceeded` is rethrown, since each other part could take as long. */
  attemptPart<T>(place: Place, work: () => T): T | undefined {
    try {
      return withPlace(place, work);
    } catch (error) {
      if (error instanceof Failure && error.problem.code === 'limit-exceeded') throw error;
      this.caught(place, error);
      return undefined;
    }
  }

  get diagnostics(): Finding[] {
    const entries = [...this.found].sort(([, a], [, b]) => byPlace(a.diagnostic, b.diagnostic));
    const groups = groupBy(entries, ([key, { topic }]) => topic ?? key);
    return [...groups.values()].flatMap((group) => counted(group.map(([, { diagnostic }]) => diagnostic)));
  }

  get failed(): boolean {
    return hasErrors(Array.from(this.found.values(), ({ diagnostic }) => diagnostic));
  }
}
