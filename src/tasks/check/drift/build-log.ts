// This module keeps the build log, a copy of the documents and sources as they were at the last build or
// `--fix`. The drift check needs to know what each directive showed before, and git has no record of an
// uncommitted directive. The built output is not enough either, because it has no line numbers.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import { storeWithPendingWrites } from '../../../base/files/store.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import {
  type BaseRevisions,
  readLinkedSourcesIfPresent,
  readSourceIfPresent,
  trySelectFromLinkedFile,
} from '../base.js';
import { findDirectiveInEarlierVersion, joinedDirectiveLinesOf } from '../directives.js';
import type { Revision } from '../history.js';
import type { Baseline } from './baseline.js';
import type { BuildLogEntry } from './log-file.js';

export class BuildLog {
  private readonly revisionsByEntry = new Map<BuildLogEntry, Revision>();
  private loaded: BuildLogEntry[] | undefined;

  constructor(
    private readonly files: Files,
    private readonly base: BaseRevisions,
  ) {}

  baselineOf(directive: Directive): Baseline | undefined {
    const holder = this.files.read(directive.line.file);
    const spelling = joinedDirectiveLinesOf(holder);
    for (const entry of this.entries.filter((each) => each.holder === holder.name && this.isValid(each))) {
      const revision = this.revisionOf(entry);
      const oldHolder = undefinedOnExpectedError(
        () => readSourceIfPresent(revision.files, holder.path),
        ignoreAnyFailure,
      );
      if (!oldHolder) continue;
      // The author has undone the uncommitted edits to the directives, so this log entry is obsolete. Skip it,
      // and let the drift check compare with the commit.
      if (spelling === entry.committed && spelling !== joinedDirectiveLinesOf(oldHolder)) continue;
      const line = findDirectiveInEarlierVersion(directive, oldHolder, holder);
      const selection =
        line && entry.lines.includes(line.number) && trySelectFromLinkedFile(revision.files, directive);
      if (selection) return { ...selection, when: revision.when, revision, foundIn: 'build log' };
    }
    return undefined;
  }

  /** Return the project as it was at each logged build, newest first. */
  revisions(): Revision[] {
    return this.entries.map((entry) => this.revisionOf(entry));
  }

  /**
   * Add the directives in `correct` to the build log, with copies of the files that they read. A document's new
   * entry replaces its older entries. An older entry is kept only if it holds the baseline of a directive in
   * `stillNeeded`.
   */
  record(correct: readonly Directive[], stillNeeded: readonly Directive[], files = this.files): void {
    const { history } = this.base;
    if (!history) return;
    const added = Array.from(
      groupBy(correct, ({ line }) => line.file),
      ([holder, directives]) => this.newEntry(holder, directives, files),
    );
    const neededRevisions = new Set(stillNeeded.map((directive) => this.baselineOf(directive)?.revision));
    const isReplaced = (entry: BuildLogEntry): boolean =>
      added.some(({ holder }) => holder === entry.holder) && !neededRevisions.has(this.revisionOf(entry));
    const kept = this.entries.filter((entry) => this.isValid(entry) && !isReplaced(entry));
    if (added.length > 0 || kept.length < this.entries.length) history.writeLog([...added, ...kept]);
  }

  private get entries(): BuildLogEntry[] {
    this.loaded ??= this.base.history?.readLog() ?? [];
    return this.loaded;
  }

  private newEntry(holder: string, directives: readonly Directive[], files: Files): BuildLogEntry {
    const sources = new Set([
      files.read(holder),
      ...directives.flatMap((each) => readLinkedSourcesIfPresent(files, each)),
    ]);
    const contents = Array.from(sources, ({ name, saved }) => [name, saved.bytes.toString('base64')]);
    return {
      holder: files.name(holder),
      committed: this.directivesAtHead(holder),
      lines: directives.map(({ line }) => line.number),
      contents: Object.fromEntries(contents),
    };
  }

  /** A build log entry expires once a commit changes the directives in the entry's document. */
  private isValid({ holder, committed }: BuildLogEntry): boolean {
    return committed === this.directivesAtHead(path.resolve(this.files.root, holder));
  }

  private directivesAtHead(holder: string): string {
    const head = this.base.open('HEAD');
    const source = head && readSourceIfPresent(head.files, holder);
    return source ? joinedDirectiveLinesOf(source) : '';
  }

  /**
   * Reconstruct the project as it was at a logged build. Files that the log entry saved are read from the
   * entry, and all others from `HEAD`.
   */
  private revisionOf(entry: BuildLogEntry): Revision {
    let revision = this.revisionsByEntry.get(entry);
    if (!revision) {
      const { files = this.files, commit } = this.base.open('HEAD') ?? {};
      const contents = Object.entries(entry.contents).map(
        ([name, content]) => [path.resolve(files.root, name), Buffer.from(content, 'base64')] as const,
      );
      revision = {
        when: 'when it was last built',
        commit,
        files: files.withStore(storeWithPendingWrites(files.store, new Map(contents))),
      };
      this.revisionsByEntry.set(entry, revision);
    }
    return revision;
  }
}
