// The project as it was at the base revision, and at other commits.

import path from 'node:path';
import { atFile, type Code } from '../../base/diagnostics/diagnostic.js';
import { anyFailure, orNothing } from '../../base/diagnostics/or-nothing.js';
import { Failure, Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import type { Files } from '../../base/files/files.js';
import { resolveFrom } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';
import { select } from '../../pipeline/select/select.js';
import type { Selection } from '../../pipeline/select/selection.js';
import { hasGlob, sourcesOf } from '../../pipeline/select/sources.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { History, Revision, Search } from './history.js';

/** With these codes, the file could not be examined. Any other means that it is absent or guarded. */
const obstacles: Code[] = ['git-failed', 'unreadable-file', 'bad-encoding', 'limit-exceeded'];

const isAbsence = (error: unknown): boolean =>
  error instanceof Failure && !obstacles.includes(error.problem.code);

/** Checks that the file exists first, since the error for a missing file searches the project for a hint. */
export function sourceIn(files: Files, file: string): Source | undefined {
  return orNothing(
    () => (files.store.kind(files.confine(file)) === 'file' ? files.read(file) : undefined),
    isAbsence,
  );
}

/** The files that a directive's link names, if there are any. */
export function sourcesIn(files: Files, directive: Directive): Source[] {
  const { line, target, byId } = directive;
  if (byId || !target.value || hasGlob(directive, files))
    return orNothing(() => sourcesOf(directive, files), isAbsence) ?? [];
  const source = sourceIn(files, resolveFrom(line.file, target.value));
  return source ? [source] : [];
}

export function selectionOf(files: Files, directive: Directive, report = new Report()): Selection | undefined {
  const [source] = hasGlob(directive, files) ? [] : sourcesIn(files, directive);
  return source && orNothing(() => select(directive, source, report), isAbsence);
}

/** What a directive chooses in one file, if it works there. */
export function selectionIn(files: Files, directive: Directive, report?: Report): Selection | undefined {
  return orNothing(() => selectionOf(files, directive, report), anyFailure);
}

/** What the directive chooses in a source; undefined where it fails, which the build reports. */
export const selectionFrom = (source: Source, directive: Directive): Selection | undefined =>
  orNothing(() => select(directive, source, new Report()));

/**
 * The base is `--since`, or else each parent of the next commit. Git is asked only when needed.
 * Where a revision exists but cannot be read, as in a partial clone, the methods throw: call them within `runCheck`.
 */
export class Base {
  private readonly listed = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    readonly history: History | undefined,
    readonly since?: string,
  ) {
    if (since === undefined) return;
    const { report, cwd } = project;
    if (!history) {
      const message = `could not check what changed since ${since}: this is no git repository`;
      report.add(atFile(cwd), { code: 'not-checked', message });
    } else if (!history.has(since)) {
      throw new UsageError(`git knows no revision "${since}"; in a shallow clone, fetch it first`);
    }
  }

  revisions(): Revision[] {
    const names = this.since === undefined ? (this.history?.parents() ?? []) : [this.since];
    return names.flatMap((name) => this.open(name) ?? []);
  }

  /** The file itself; or, if it is new, those of its kind that are gone, since it may be one of them renamed. */
  formerSelves(file: string, { files: then }: Revision): Source[] {
    const same = sourceIn(then, file);
    if (same) return [same];
    const isGone = (other: string): boolean =>
      path.extname(other) === path.extname(file) && this.project.files.kind(other) !== 'file';
    return then.sites
      .withoutCopies(then.store.list(then.root))
      .filter(isGone)
      .flatMap((each) => sourceIn(then, each) ?? []);
  }

  /** The commits that a search finds, the newest first unless reversed. Each is opened only when it is reached. */
  *commits(search: Search, { isReversed = false } = {}): Iterable<Revision> {
    const key = JSON.stringify(search);
    const ids = this.listed.get(key) ?? this.history?.search(search) ?? [];
    this.listed.set(key, ids);
    for (const id of isReversed ? ids.toReversed() : ids) yield this.open(id) as Revision;
  }

  open(name: string): Revision | undefined {
    return this.history?.open(name);
  }
}
