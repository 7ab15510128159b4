import path from 'node:path';
import { addTo } from '../../base/collections/group.js';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { quietly, Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import type { Files } from '../../base/files/files.js';
import { Snapshot } from '../../base/files/snapshot.js';
import { perSource, type Source } from '../../base/files/source.js';
import { commitId } from '../../base/git/objects.js';
import type { Project } from '../../pipeline/project/project.js';
import { select } from '../../pipeline/select/select.js';
import type { Selection } from '../../pipeline/select/selection.js';
import { hasGlob, sourcesOf } from '../../pipeline/select/sources.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';
import { orgOf } from '../../syntax/org/parse.js';

/** What a directive chooses in one file, if it works there. */
export function selectionIn(files: Files, directive: Directive, report = new Report()): Selection | undefined {
  if (hasGlob(directive, files)) return undefined;
  return quietly(() => sourcesOf(directive, files).map((source) => select(directive, source, report))[0]);
}

/** A file's directive lines, by the file that they point at. */
const directivesOf = perSource((source: Source): Map<string, Line[]> => {
  const byTarget = new Map<string, Line[]>();
  for (const { element } of orgOf(source).elements) {
    const target = isDirective(element) ? quietly(() => parseDirective(element))?.target.value : undefined;
    if (target !== undefined) addTo(byTarget, target, element.line);
  }
  return byTarget;
});

function isUnchanged({ line, target }: Directive, before: Source, after: Source): boolean {
  if (before.text === after.text) return true;
  const [then = [], now = []] = [before, after].map((source) => directivesOf(source).get(target.value));
  const oldTexts = new Set(then.map(({ text }) => text.trim()));
  // When ranges were renumbered, one may now be spelled as its neighbour was; then only their order tells them apart.
  const wasEditedInPlace = then.length === now.length && now.some(({ text }) => !oldTexts.has(text.trim()));
  if (!wasEditedInPlace) return oldTexts.has(line.text.trim());
  return then[now.findIndex(({ number }) => number === line.number)]?.text.trim() === line.text.trim();
}

/** What a directive showed at a revision, and the project then. */
export interface Past extends Selection {
  revision: string;
  files: Files;
}

/** The project as it was: at `--since`, or else at each parent of the next commit. Git is asked only when needed. */
export class Base {
  private readonly revisions: string[];
  private readonly opened = new Map<string, Files | undefined>();

  constructor(
    private readonly project: Project,
    since: string | undefined,
  ) {
    this.revisions = since === undefined ? ['HEAD', 'MERGE_HEAD'] : [since];
    if (since !== undefined && project.repository && !commitId(project.repository, since)) {
      throw new UsageError(`git knows no revision "${since}"; in a shallow clone, fetch it first`);
    }
  }

  /** Nothing if the directive is new, or has been edited since. */
  pastOf(directive: Directive): Past | undefined {
    const holder = this.project.files.read(directive.line.file);
    for (const revision of this.revisions) {
      const files = this.open(revision);
      const before =
        files && this.formerSelves(holder, files).find((source) => isUnchanged(directive, source, holder));
      const selection =
        before && selectionIn(files, { ...directive, line: { ...directive.line, file: before.path } });
      if (selection) return { ...selection, revision, files };
    }
    return undefined;
  }

  /** The file itself; or, if it is new, those of its kind that are gone, since it may be one of them renamed. */
  private formerSelves({ path: file }: Source, then: Files): Source[] {
    const isGone = (other: string): boolean =>
      path.extname(other) === path.extname(file) && this.project.files.kind(other) !== 'file';
    const candidates = then.kind(file) === 'file' ? [file] : then.list().filter(isGone);
    return candidates.flatMap((each) => quietly(() => then.read(each)) ?? []);
  }

  private open(revision: string): Files | undefined {
    const { repository, files } = this.project;
    if (repository && !this.opened.has(revision)) {
      const commit = commitId(repository, revision);
      this.opened.set(
        revision,
        commit === undefined ? undefined : files.over(new Snapshot(repository, commit)),
      );
    }
    return this.opened.get(revision);
  }
}
