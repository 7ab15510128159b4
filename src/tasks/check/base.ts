// This module reads the project as it was at the base revision, or at any other commit.

import path from 'node:path';
import { type DiagnosticCode, placeInFile } from '../../base/diagnostics/diagnostic.js';
import { ignoreAnyFailure, orNothing } from '../../base/diagnostics/or-nothing.js';
import { Failure, Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import type { Files } from '../../base/files/files.js';
import { resolveRelativeToFile } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';
import { selectFromSource } from '../../pipeline/select/select.js';
import type { SourceSelection } from '../../pipeline/select/selection.js';
import { linksToGlob, readLinkedSources } from '../../pipeline/select/sources.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { CommitSearch, History, Revision } from './history.js';

/**
 * These diagnostic codes mean that a file could not be examined. Any other code means that the file or region
 * is absent, or that access to it is not allowed.
 */
const unreadableCodes: DiagnosticCode[] = ['git-failed', 'unreadable-file', 'bad-encoding', 'limit-exceeded'];

const isAbsence = (error: unknown): boolean =>
  error instanceof Failure && !unreadableCodes.includes(error.problem.code);

/**
 * Read a file, or return undefined if it is absent or not allowed. Check that it exists first, because building
 * the error for a missing file is slow: it searches the whole project for a hint.
 */
export function readSourceIfPresent(files: Files, file: string): Source | undefined {
  return orNothing(
    () => (files.store.kind(files.resolveInProject(file)) === 'file' ? files.read(file) : undefined),
    isAbsence,
  );
}

/** Read the files that a directive links to. Return an empty list if none exists. */
export function readLinkedSourcesIfPresent(files: Files, directive: Directive): Source[] {
  const { line, target, byId } = directive;
  if (byId || !target.value || linksToGlob(directive, files))
    return orNothing(() => readLinkedSources(directive, files), isAbsence) ?? [];
  const source = readSourceIfPresent(files, resolveRelativeToFile(line.file, target.value));
  return source ? [source] : [];
}

/**
 * Return what a directive selects from its file. Return undefined if the link is a glob, or if the file or
 * region is absent. Throw if the file cannot be examined.
 */
export function selectFromLinkedFile(
  files: Files,
  directive: Directive,
  report = new Report(),
): SourceSelection | undefined {
  const [source] = linksToGlob(directive, files) ? [] : readLinkedSourcesIfPresent(files, directive);
  return source && orNothing(() => selectFromSource(directive, source, report), isAbsence);
}

/** Return what a directive selects from its file, or undefined after any failure, even a failure of git. */
export function trySelectFromLinkedFile(
  files: Files,
  directive: Directive,
  report?: Report,
): SourceSelection | undefined {
  return orNothing(() => selectFromLinkedFile(files, directive, report), ignoreAnyFailure);
}

/**
 * Return what a directive selects from the given source, or undefined if the selection fails. The failure is
 * not reported here, because the build reports it.
 */
export const trySelectInSource = (source: Source, directive: Directive): SourceSelection | undefined =>
  orNothing(() => selectFromSource(directive, source, new Report()));

/**
 * `BaseRevisions` opens the revisions that the checks compare with: the one named by `--since`, or otherwise
 * each parent of the next commit. It runs git only when needed. Its methods throw if a revision exists but
 * cannot be read, as in a partial clone, so call them inside `attemptCheck`.
 */
export class BaseRevisions {
  private readonly searchCache = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    readonly history: History | undefined,
    readonly since?: string,
  ) {
    if (since === undefined) return;
    const { report, cwd } = project;
    if (!history) {
      const message = `could not check what changed since ${since}: this is no git repository`;
      report.add(placeInFile(cwd), { code: 'not-checked', message });
    } else if (!history.has(since)) {
      throw new UsageError(`git knows no revision "${since}"; in a shallow clone, fetch it first`);
    }
  }

  revisions(): Revision[] {
    const names = this.since === undefined ? (this.history?.parents() ?? []) : [this.since];
    return names.flatMap((name) => this.open(name) ?? []);
  }

  /**
   * Return a file's version at a revision. If the file did not exist then, it may have been renamed, so return
   * every file of that revision that has the same extension and has since been removed.
   */
  earlierVersionsOf(file: string, { files: then }: Revision): Source[] {
    const same = readSourceIfPresent(then, file);
    if (same) return [same];
    const isGone = (other: string): boolean =>
      path.extname(other) === path.extname(file) && this.project.files.kind(other) !== 'file';
    return then.sites
      .withoutCopies(then.store.list(then.root))
      .filter(isGone)
      .flatMap((each) => readSourceIfPresent(then, each) ?? []);
  }

  /**
   * Yield the commits that match a search, newest first unless `isReversed` is set. Each commit is opened only
   * when the iteration reaches it.
   */
  *commits(search: CommitSearch, { isReversed = false } = {}): Iterable<Revision> {
    const key = JSON.stringify(search);
    const ids = this.searchCache.get(key) ?? this.history?.search(search) ?? [];
    this.searchCache.set(key, ids);
    for (const id of isReversed ? ids.toReversed() : ids) yield this.open(id) as Revision;
  }

  open(name: string): Revision | undefined {
    return this.history?.open(name);
  }
}
