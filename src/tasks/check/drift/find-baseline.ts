// This module finds a directive's baseline. It is step 1 of the diagram under "Line drift" in docs/architecture.md.

import type { CheckOptions } from '../../../api.js';
import type { Source } from '../../../base/files/source.js';
import type { Project } from '../../../pipeline/project/project.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import type { Publication } from '../../publish/publish.js';
import { BaseRevisions, selectInFiles } from '../base.js';
import { gitHistoryOf, type HistoryProvider, type Revision } from '../history.js';
import { type Baseline, maxSearchedCommits, sameDirectiveAt } from './baseline.js';
import { BuildLog } from './build-log.js';
import { OutputBaselines } from './output-baselines.js';
import type { OutputReader } from './output-reader.js';
import { outputReadersOf } from './rendered-output.js';

export class BaselineFinder {
  readonly log: BuildLog;
  private readonly outputs: OutputBaselines;

  constructor(
    private readonly project: Project,
    readonly base: BaseRevisions,
    readers: ReadonlyMap<string, OutputReader>,
  ) {
    this.log = new BuildLog(project.files, base);
    this.outputs = new OutputBaselines(project.files, base, this.log, readers);
  }

  /**
   * Return what a directive showed before, or undefined if the directive is new or its author has edited it.
   * Throw a `Failure` if git lacks an object that is needed, as in a partial clone.
   */
  baselineOf(directive: Directive): Baseline | undefined {
    return this.fromBuildLog(directive) ?? this.fromCommit(directive) ?? this.fromUncommittedOutput(directive);
  }

  /** The build log knows the directives that were built or fixed after the last commit. */
  private fromBuildLog(directive: Directive): Baseline | undefined {
    return this.log.baselineOf(directive);
  }

  /** A commit knows the directives that it has with today's spelling. */
  private fromCommit(directive: Directive): Baseline | undefined {
    const holder = this.project.files.read(directive.line.file);
    for (const revision of this.baseCommitsFor(holder)) {
      const oldDirective = sameDirectiveAt(this.base, revision, directive, holder);
      if (!oldDirective) continue;
      const selection = selectInFiles(revision.files, oldDirective);
      // A rebase or `--no-verify` can commit sources whose lines have already moved. The commit's output then still
      // has the text that the author meant, so the output wins where the two disagree.
      const output = this.outputs.textShownIn(revision.files, directive);
      const fromOutput =
        output && !output.matches(selection) && this.outputs.trace(directive, output, revision);
      if (fromOutput) return fromOutput;
      if (selection) return { ...selection, when: revision.when, revision, foundIn: 'commit' };
    }
    return undefined;
  }

  /** An uncommitted output knows the directives that git has just brought in, as a squash or `stash pop` does. */
  private fromUncommittedOutput(directive: Directive): Baseline | undefined {
    const output = this.outputs.uncommittedTextOf(directive);
    return output && this.outputs.trace(directive, output);
  }

  /** Under `--since`, the commits after the base follow it, oldest first, since one of them may add the directive. */
  private *baseCommitsFor(holder: Source): Iterable<Revision> {
    const { base } = this;
    const revisions = base.revisions();
    yield* revisions;
    if (base.since === undefined || !revisions[0] || !base.open('HEAD')) return;
    const among = `${revisions[0].commit}..HEAD`;
    yield* base.commits(
      { revisionRange: among, files: [holder.path], maxCount: maxSearchedCommits },
      { isReversed: true },
    );
  }
}

export async function createBaselineFinder(
  project: Project,
  publication: Publication,
  options: CheckOptions,
  historyOf: HistoryProvider = gitHistoryOf,
): Promise<BaselineFinder> {
  const base = new BaseRevisions(project, historyOf(project), options.since);
  return new BaselineFinder(project, base, await outputReadersOf(project, publication, options, base));
}
