import { quietly, Report } from '../diagnostics/report.js';
import { UsageError } from '../diagnostics/usage.js';
import type { Directive } from '../directive/directive.js';
import { isDirective, parseDirective } from '../directive/parse.js';
import type { Files } from '../files/files.js';
import { Snapshot } from '../files/snapshot.js';
import { perSource, type Source } from '../files/source.js';
import { commitId } from '../git/objects.js';
import { orgOf } from '../org/parse.js';
import type { Project } from '../project/project.js';
import { select } from '../select/select.js';
import type { Selection } from '../select/selection.js';
import { hasGlob, sourcesOf } from '../select/sources.js';

/** What a directive chooses in one file, if it works there. */
export function selectionIn(files: Files, directive: Directive, report = new Report()): Selection | undefined {
  if (hasGlob(directive, files)) return undefined;
  return quietly(() => sourcesOf(directive, files).map((source) => select(directive, source, report))[0]);
}

/** A file's directive lines, by the file that they point at. */
const directivesOf = perSource((source: Source): Map<string, Directive['line'][]> => {
  const byTarget = new Map<string, Directive['line'][]>();
  for (const { element } of orgOf(source).elements) {
    const target = isDirective(element) ? quietly(() => parseDirective(element))?.target.value : undefined;
    if (target !== undefined && !byTarget.get(target)?.push(element.line)) byTarget.set(target, [element.line]);
  }
  return byTarget;
});

/** The project as it was at the base revision. Git is not asked until something needs it. */
export class Base {
  readonly name: string;
  private commit: string | undefined;
  private opened: Files | undefined | null = null;

  constructor(
    private readonly project: Project,
    since: string | undefined,
  ) {
    this.name = since ?? 'HEAD';
    if (since === undefined || !project.repository) return;
    this.commit = commitId(project.repository, since);
    if (!this.commit)
      throw new UsageError(`git knows no revision "${since}"; in a shallow clone, fetch it first`);
  }

  /** Nothing outside git, and before the first commit. */
  get files(): Files | undefined {
    if (this.opened === null) {
      const { repository, files } = this.project;
      const commit = repository && (this.commit ?? commitId(repository, 'HEAD'));
      this.opened = repository && commit ? files.over(new Snapshot(repository, commit)) : undefined;
    }
    return this.opened;
  }

  /** What the directive showed then, if it has not been edited since. */
  selectionOf(directive: Directive): Selection | undefined {
    const { files } = this;
    return files && this.isUnchanged(files, directive) ? selectionIn(files, directive) : undefined;
  }

  private isUnchanged(files: Files, { line, target }: Directive): boolean {
    if (quietly(() => files.read(line.file))?.text === this.project.files.read(line.file).text) return true;
    const linesIn = (from: Files): Directive['line'][] =>
      quietly(() => directivesOf(from.read(line.file)).get(target.value)) ?? [];
    const [then, now] = [linesIn(files), linesIn(this.project.files)];
    const oldTexts = new Set(then.map(({ text }) => text.trim()));
    // When ranges were renumbered, one may now be spelled as its neighbour was; then only their order tells them apart.
    const wasEditedInPlace = then.length === now.length && now.some(({ text }) => !oldTexts.has(text.trim()));
    if (!wasEditedInPlace) return oldTexts.has(line.text.trim());
    return then[now.findIndex(({ number }) => number === line.number)]?.text.trim() === line.text.trim();
  }
}
