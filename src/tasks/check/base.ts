// The project as it was at the base revision, and what each directive showed then.

import path from 'node:path';
import { atFile, type Code } from '../../base/diagnostics/diagnostic.js';
import { Failure, quietly, Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import type { Files } from '../../base/files/files.js';
import { resolveFrom } from '../../base/files/paths.js';
import { Snapshot } from '../../base/files/snapshot.js';
import type { Source } from '../../base/files/source.js';
import { overlay } from '../../base/files/store.js';
import { commitId } from '../../base/git/objects.js';
import { mergeHeads } from '../../base/git/repository.js';
import type { Project } from '../../pipeline/project/project.js';
import { select } from '../../pipeline/select/select.js';
import type { Selection } from '../../pipeline/select/selection.js';
import { hasGlob, sourcesOf } from '../../pipeline/select/sources.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { formerLine, spellingOfDirectives } from './directives.js';
import { type LogEntry, readLog } from './mend-log.js';
import { checking } from './unchecked.js';

/** These mean "cannot tell". Any other failure is an answer: the thing is not there, or may not be shown. */
const obstacles: Code[] = ['git-failed', 'unreadable-file', 'bad-encoding', 'limit-exceeded'];

function ifThere<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure && !obstacles.includes(error.problem.code)) return undefined;
    throw error;
  }
}

/** Asks before it reads, since the error for a missing file searches the project for a hint. */
export function sourceIn(files: Files, file: string): Source | undefined {
  return ifThere(() => (files.store.kind(files.confine(file)) === 'file' ? files.read(file) : undefined));
}

/** The files that a directive's link names, if there are any. */
export function sourcesIn(files: Files, directive: Directive): Source[] {
  const { line, target, byId } = directive;
  if (byId || !target.value || hasGlob(directive, files))
    return ifThere(() => sourcesOf(directive, files)) ?? [];
  const source = sourceIn(files, resolveFrom(line.file, target.value));
  return source ? [source] : [];
}

function selectionOf(files: Files, directive: Directive, report = new Report()): Selection | undefined {
  const [source] = hasGlob(directive, files) ? [] : sourcesIn(files, directive);
  return source && ifThere(() => select(directive, source, report));
}

/** What a directive chooses in one file, if it works there. */
export function selectionIn(files: Files, directive: Directive, report?: Report): Selection | undefined {
  return quietly(() => selectionOf(files, directive, report));
}

/** What the directive chooses in a source; nothing where it fails, which the build reports. */
export const selectionFrom = (source: Source, directive: Directive): Selection | undefined =>
  quietly(() => select(directive, source, new Report()));

export interface Revision {
  /** For messages: `at HEAD`. */
  when: string;
  commit: string;
  files: Files;
}

/** By name. A caller that knows when git has changed may keep them from one run to the next. */
export type Revisions = Map<string, Revision | undefined>;

/** What a directive showed at a revision. */
export type Past = Selection & Revision;

/**
 * The base is `--since`, or else each parent of the next commit. Git is asked only when needed.
 * Where the past is there but cannot be read, as in a partial clone, the methods throw: call them within `checking`.
 */
export class Base {
  private readonly mended = new Map<LogEntry, Revision>();
  private log: LogEntry[] | undefined;

  constructor(
    private readonly project: Project,
    readonly since?: string,
    private readonly opened: Revisions = new Map(),
  ) {
    if (since === undefined) return;
    const { repository, report, cwd } = project;
    if (!repository) {
      const message = `could not check what changed since ${since}: this is no git repository`;
      report.add(atFile(cwd), { code: 'not-checked', message });
    } else if (!commitId(repository, since)) {
      throw new UsageError(`git knows no revision "${since}"; in a shallow clone, fetch it first`);
    }
  }

  revisions(): Revision[] {
    const { repository } = this.project;
    const parents = ['HEAD', ...(repository ? mergeHeads(repository) : [])];
    const names = this.since === undefined ? parents : [this.since];
    return names.flatMap((name) => this.open(name) ?? []);
  }

  /** Nothing if the directive is new, or has been edited by hand since. */
  pastOf(directive: Directive): Past | undefined {
    const holder = this.project.files.read(directive.line.file);
    for (const revision of [...this.mendsOf(directive, holder), ...this.revisions()]) {
      const before = this.formerSelves(holder.path, revision).find((each) =>
        formerLine(directive, each, holder),
      );
      const selection =
        before && selectionOf(revision.files, { ...directive, line: { ...directive.line, file: before.path } });
      if (selection) return { ...selection, ...revision };
    }
    return undefined;
  }

  /** The file itself; or, if it is new, those of its kind that are gone, since it may be one of them renamed. */
  formerSelves(file: string, { files: then }: Revision): Source[] {
    const same = sourceIn(then, file);
    if (same) return [same];
    const isGone = (other: string): boolean =>
      path.extname(other) === path.extname(file) && this.project.files.kind(other) !== 'file';
    return then.store
      .list(then.root)
      .filter(isGone)
      .flatMap((each) => sourceIn(then, each) ?? []);
  }

  /** The log of `--fix`, less what has been committed since. */
  uncommittedMends(): LogEntry[] {
    const { repository, report, files } = this.project;
    const isUncommitted = ({ holder, committed }: LogEntry): boolean =>
      committed === this.committedDirectives(path.resolve(files.root, holder));
    const read = (): LogEntry[] => (repository ? readLog(repository).filter(isUncommitted) : []);
    this.log ??= checking(report, atFile(files.root), 'the mends that are not committed', read) ?? [];
    return this.log;
  }

  committedDirectives(file: string): string {
    const head = this.open('HEAD');
    const source = head && sourceIn(head.files, file);
    return source ? spellingOfDirectives(source) : '';
  }

  /** The project after each `--fix` that wrote this very directive, the latest first. */
  private mendsOf(directive: Directive, holder: Source): Revision[] {
    const entries = this.uncommittedMends().filter((entry) => entry.holder === holder.name);
    return entries.flatMap((entry) => {
      const revision = this.afterMend(entry);
      const then = revision && sourceIn(revision.files, holder.path);
      if (!then) return [];
      const now = spellingOfDirectives(holder);
      const wasUndone = now === entry.committed && now !== spellingOfDirectives(then);
      const line = wasUndone ? undefined : formerLine(directive, then, holder);
      return line && entry.lines.includes(line.number) ? [revision] : [];
    });
  }

  private afterMend(entry: LogEntry): Revision | undefined {
    const head = this.open('HEAD');
    if (head && !this.mended.has(entry)) {
      const { root, store } = head.files;
      const contents = Object.entries(entry.contents).map(
        ([name, content]) => [path.resolve(root, name), Buffer.from(content, 'base64')] as const,
      );
      const files = head.files.over(overlay(store, new Map(contents)));
      this.mended.set(entry, { ...head, when: 'after --fix', files });
    }
    return this.mended.get(entry);
  }

  private open(name: string): Revision | undefined {
    const { repository, files } = this.project;
    if (repository && !this.opened.has(name)) {
      const commit = commitId(repository, name);
      const revision =
        commit === undefined
          ? undefined
          : { when: `at ${name}`, commit, files: files.over(new Snapshot(repository, commit)) };
      this.opened.set(name, revision);
    }
    return this.opened.get(name);
  }
}
