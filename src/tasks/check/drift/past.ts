// Finds the baseline of a directive: the text that it showed when it was committed, merged or last built.
//
// The output that came with a directive has the text. A version of the sources that gives this text adds the code
// around it; if only another directive gives it, the numbers were changed by hand. Where no output is kept, the
// sources that came with the directive answer alone.

import path from 'node:path';
import type { CheckOptions } from '../../../api.js';
import { groupBy } from '../../../base/collections/group.js';
import { anyFailure, orNothing } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import type { Source } from '../../../base/files/source.js';
import { overlay } from '../../../base/files/store.js';
import type { Project } from '../../../pipeline/project/project.js';
import type { Selection } from '../../../pipeline/select/selection.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import type { Publication } from '../../publish/publish.js';
import { Base, selectionIn, selectionOf, sourceIn, sourcesIn } from '../base.js';
import { directivesIn, formerLine, spellingOfDirectives } from '../directives.js';
import { gitHistory, type HistoryOf, type Revision } from '../history.js';
import type { LogEntry } from './build-log.js';
import type { Page } from './page.js';
import { pagesOf, placeOf } from './pages.js';
import { ShownText } from './shown-text.js';

export interface Past extends Selection {
  /** For messages: `at HEAD`, `in README.md`. */
  when: string;
  /** Undefined if only the text is known, and not the file around it. */
  revision?: Revision;
  /** Where the baseline comes from. One from an output is lost when that output is replaced. */
  keptBy: 'commit' | 'log' | 'committed output' | 'output';
}

/** How many commits are searched for the sources of an output. */
const mostSearched = 30;

export class Pasts {
  private readonly logged = new Map<LogEntry, Revision>();
  private entries: LogEntry[] | undefined;
  private index: Files | undefined;
  private workTree: Files | undefined;

  constructor(
    private readonly project: Project,
    readonly base: Base,
    private readonly pages: ReadonlyMap<string, Page>,
  ) {}

  /** Undefined if the directive is new, or has been edited by hand. Throws where git lacks what it needs. */
  of(directive: Directive): Past | undefined {
    const holder = this.project.files.read(directive.line.file);
    const logged = this.inLog(directive, holder);
    if (logged) return logged;
    for (const revision of this.commitsFor(holder)) {
      const former = this.formerSelf(directive, revision);
      if (!former) continue;
      const selection = selectionOf(revision.files, former);
      const bySources = selection && { ...selection, when: revision.when, revision, keptBy: 'commit' as const };
      const shown = this.shownIn(revision.files, directive);
      const past =
        shown && !shown.isFrom(selection) ? (this.traced(directive, shown, revision) ?? bySources) : bySources;
      if (past) return past;
    }
    const committed = this.base.open('HEAD');
    const before = committed && this.shownIn(committed.files, directive);
    const shown = this.uncommittedOutputs(directive)
      .map((files) => this.shownIn(files, directive))
      .find((each) => each && each.text !== before?.text);
    return shown && this.traced(directive, shown);
  }

  /** Logs that these directives show the right text in `files`. For those in `kept`, the log stays as it is. */
  writeLog(directives: readonly Directive[], kept: readonly Directive[], files = this.project.files): void {
    const { history } = this.base;
    if (!history) return;
    const fresh = Array.from(
      groupBy(directives, ({ line }) => line.file),
      ([file, own]): LogEntry => {
        const sources = new Set([files.read(file), ...own.flatMap((directive) => sourcesIn(files, directive))]);
        const contents = Array.from(sources, ({ name, saved }) => [name, saved.bytes.toString('base64')]);
        const lines = own.map(({ line }) => line.number);
        return {
          holder: files.name(file),
          committed: this.committedDirectives(file),
          lines,
          contents: Object.fromEntries(contents),
        };
      },
    );
    const needed = new Set(
      kept.map((directive) => this.inLog(directive, this.project.files.read(directive.line.file))?.revision),
    );
    const isNeeded = (entry: LogEntry): boolean =>
      this.isCurrent(entry) &&
      (needed.has(this.revisionOf(entry)) || !fresh.some(({ holder }) => holder === entry.holder));
    if (fresh.length > 0 || !this.log.every(isNeeded))
      history.writeLog([...fresh, ...this.log.filter(isNeeded)]);
  }

  private get log(): LogEntry[] {
    this.entries ??= this.base.history?.readLog() ?? [];
    return this.entries;
  }

  /** Under `--since`, a directive that is newer than the base is followed from the commit that brought it. */
  private *commitsFor(holder: Source): Iterable<Revision> {
    const { base } = this;
    const revisions = base.revisions();
    yield* revisions;
    if (base.since === undefined || !revisions[0] || !base.open('HEAD')) return;
    const among = `${revisions[0].commit}..HEAD`;
    yield* base.commits({ among, files: [holder.path], most: mostSearched }, { isReversed: true });
  }

  /** The directive as it stands in a revision, if it is there unchanged. */
  private formerSelf(directive: Directive, revision: Revision): Directive | undefined {
    const holder = this.project.files.read(directive.line.file);
    const before = this.base
      .formerSelves(holder.path, revision)
      .find((each) => formerLine(directive, each, holder));
    return before && { ...directive, line: { ...directive.line, file: before.path } };
  }

  private shownIn(files: Files, directive: Directive): ShownText | undefined {
    const page = this.pages.get(placeOf(directive));
    const text = page?.shownBy(directive, page.savedIn(files));
    if (!page || text === undefined) return undefined;
    const present = selectionIn(this.project.files, directive);
    return new ShownText(text, page.file, page.shownBy(directive, page.fresh), present);
  }

  /** The index and the work tree, where git may have put an output. For an output that a build wrote, the build log is used. */
  private uncommittedOutputs(directive: Directive): Files[] {
    const { files } = this.project;
    const { history } = this.base;
    const page = this.pages.get(placeOf(directive));
    if (!history || !page) return [];
    this.workTree ??= files.over(history.workTree());
    const saved = page.filesIn(this.workTree);
    if (saved.length > 0 && history.areAsBuilt(saved)) return [];
    this.index ??= files.over(history.index());
    return [this.index, this.workTree];
  }

  /** Finds where an output's text came from. `committed` is the commit that has this output, if one does. */
  private traced(directive: Directive, shown: ShownText, committed?: Revision): Past | undefined {
    const { files } = this.project;
    const source = sourcesIn(files, directive)[0];
    const found = {
      when: `in ${files.name(shown.file)}`,
      keptBy: committed ? 'committed output' : 'output',
    } as const;
    if (shown.isPresent) return shown.present && { ...shown.present, ...found };

    const holder = directive.line.file;
    let isFromOther = false;
    for (const versions of [
      this.log.map((entry) => this.revisionOf(entry)),
      this.base.commits({ files: [holder, shown.file], most: mostSearched }),
    ]) {
      for (const revision of versions) {
        const former = this.formerSelf(directive, revision);
        const selection = former && selectionIn(revision.files, former);
        if (selection && shown.isFrom(selection)) return { ...selection, ...found, revision };
        const then = orNothing(() => sourceIn(revision.files, holder), anyFailure);
        isFromOther ||= Boolean(
          then && directivesIn(then).some((other) => shown.isFrom(selectionIn(revision.files, other))),
        );
      }
    }
    const [lastBuilt] = committed?.commit
      ? this.base.commits({ among: committed.commit, files: [shown.file], most: 1 })
      : [];
    if (!source || isFromOther || (lastBuilt && !this.formerSelf(directive, lastBuilt))) return undefined;
    const alone = shown.asSelection(directive, source);
    return alone && { ...alone, ...found };
  }

  private committedDirectives(file: string): string {
    const head = this.base.open('HEAD');
    const source = head && sourceIn(head.files, file);
    return source ? spellingOfDirectives(source) : '';
  }

  private isCurrent({ holder, committed }: LogEntry): boolean {
    return committed === this.committedDirectives(path.resolve(this.project.files.root, holder));
  }

  private revisionOf(entry: LogEntry): Revision {
    let revision = this.logged.get(entry);
    if (!revision) {
      const { files = this.project.files, commit } = this.base.open('HEAD') ?? {};
      const contents = Object.entries(entry.contents).map(
        ([name, content]) => [path.resolve(files.root, name), Buffer.from(content, 'base64')] as const,
      );
      revision = {
        when: 'when it was last built',
        commit,
        files: files.over(overlay(files.store, new Map(contents))),
      };
      this.logged.set(entry, revision);
    }
    return revision;
  }

  private inLog(directive: Directive, holder: Source): Past | undefined {
    const now = spellingOfDirectives(holder);
    for (const entry of this.log.filter((each) => each.holder === holder.name && this.isCurrent(each))) {
      const revision = this.revisionOf(entry);
      const then = orNothing(() => sourceIn(revision.files, holder.path), anyFailure);
      const wasUndone = then && now === entry.committed && now !== spellingOfDirectives(then);
      const line = then && !wasUndone ? formerLine(directive, then, holder) : undefined;
      const selection = line && entry.lines.includes(line.number) && selectionIn(revision.files, directive);
      if (selection) return { ...selection, when: revision.when, revision, keptBy: 'log' };
    }
    return undefined;
  }
}

export async function pastsOf(
  project: Project,
  publication: Publication,
  options: CheckOptions,
  historyOf: HistoryOf = gitHistory,
): Promise<Pasts> {
  const base = new Base(project, historyOf(project), options.since);
  return new Pasts(project, base, await pagesOf(project, publication, options, base));
}
