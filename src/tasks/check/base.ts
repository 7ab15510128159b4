// This module reads the project as it was at the base revision, or at any other commit.

import path from 'node:path';
import { type DiagnosticCode, diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Failure, Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import type { Files } from '../../base/files/files.js';
import { resolveRelativeToFile } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';
import { selectFromSource } from '../../pipeline/select/select.js';
import type { SelectedSourceLines } from '../../pipeline/select/selection.js';
import { isLinkTargetGlob, readLinkedSources } from '../../pipeline/select/sources.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { CommitSearchCriteria, RepositoryAndBuildHistory, Revision } from './history.js';

/**
 * These diagnostic codes mean that reading a file failed. All other codes are treated as "not found", including
 * the codes for a forbidden path.
 */
const unreadableCodes: DiagnosticCode[] = ['git-failed', 'unreadable-file', 'bad-encoding', 'limit-exceeded'];

const isAbsence = (error: unknown): boolean =>
  error instanceof Failure && !unreadableCodes.includes(error.problem.code);

/**
 * Read a file, or return undefined if it is missing or forbidden. Existence is checked first for speed: the
 * error for a missing file searches the whole project for a hint.
 */
export function readSourceIfPresent(files: Files, file: string): Source | undefined {
  return undefinedOnExpectedError(
    () => (files.store.kind(files.resolveInProject(file)) === 'file' ? files.read(file) : undefined),
    isAbsence,
  );
}

/** Read the files that a directive links to. Return an empty list if none exists. */
export function readLinkedSourcesIfPresent(files: Files, directive: Directive): Source[] {
  const { line, target, byId } = directive;
  if (byId || !target.value || isLinkTargetGlob(directive, files))
    return undefinedOnExpectedError(() => readLinkedSources(directive, files), isAbsence) ?? [];
  const source = readSourceIfPresent(files, resolveRelativeToFile(line.file, target.value));
  return source ? [source] : [];
}

/**
 * Return the lines that a directive selects from the file it links to. Return undefined for a glob, a missing
 * file or a missing region. Throw if the file exists but cannot be read.
 */
export function selectFromLinkedFile(
  files: Files,
  directive: Directive,
  report = new Report(),
): SelectedSourceLines | undefined {
  const [source] = isLinkTargetGlob(directive, files) ? [] : readLinkedSourcesIfPresent(files, directive);
  return source && undefinedOnExpectedError(() => selectFromSource(directive, source, report), isAbsence);
}

/**
 * Return the lines that a directive selects from the file it links to. Return undefined on any failure, even if
 * git itself fails.
 */
export function trySelectFromLinkedFile(
  files: Files,
  directive: Directive,
  report?: Report,
): SelectedSourceLines | undefined {
  return undefinedOnExpectedError(() => selectFromLinkedFile(files, directive, report), ignoreAnyFailure);
}

/**
 * Return what a directive selects from the given source, or undefined if the selection fails. The failure is
 * not reported here, because the build reports it.
 */
export const trySelectLinesFromSource = (
  source: Source,
  directive: Directive,
): SelectedSourceLines | undefined =>
  undefinedOnExpectedError(() => selectFromSource(directive, source, new Report()));

/**
 * `BaseRevisions` opens the commits that the checks compare with: the one named by `--since`, or by default
 * `HEAD` and any commits being merged. Git runs only when needed. In a partial clone a commit may be
 * unreadable, and the methods then throw, so call them inside `runCheckOrReportSkipped`.
 */
export class BaseRevisions {
  private readonly searchCache = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    readonly history: RepositoryAndBuildHistory | undefined,
    readonly since?: string,
  ) {
    if (since === undefined) return;
    const { report, cwd } = project;
    if (!history) {
      const message = `could not check what changed since ${since}: this is no git repository`;
      report.add(diagnosticPlaceAtLineStart(cwd), { code: 'not-checked', message });
    } else if (!history.has(since)) {
      throw new UsageError(`git knows no revision "${since}"; in a shallow clone, fetch it first`);
    }
  }

  revisions(): Revision[] {
    const names = this.since === undefined ? (this.history?.parents() ?? []) : [this.since];
    return names.flatMap((name) => this.open(name) ?? []);
  }

  /**
   * Return a file as it was at a revision. If the file did not exist yet, it may have had another name. In that
   * case return all the candidates: the files with the same extension that have since been removed.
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
  *commits(search: CommitSearchCriteria, { isReversed = false } = {}): Iterable<Revision> {
    const key = JSON.stringify(search);
    const ids = this.searchCache.get(key) ?? this.history?.search(search) ?? [];
    this.searchCache.set(key, ids);
    for (const id of isReversed ? ids.toReversed() : ids) yield this.open(id) as Revision;
  }

  open(name: string): Revision | undefined {
    return this.history?.open(name);
  }
}
