// This module finds a directive's baseline: the text that it showed before, which the drift check compares with
// today's. See "Line drift" in docs/architecture.md.

import type { CheckOptions } from '../../../api.js';
import type { Source } from '../../../base/files/source.js';
import type { Project } from '../../../pipeline/project/project.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import type { InMemoryBuild } from '../../publish/publish.js';
import { BaseRevisions, selectFromLinkedFile } from '../base.js';
import { gitHistoryOf, type HistoryProvider, type Revision } from '../history.js';
import { type Baseline, findSameDirectiveInRevision, maxSearchedCommits } from './baseline.js';
import { BuildLog } from './build-log.js';
import { OutputBaselineFinder } from './output-baselines.js';
import type { DirectiveOutputExtractor } from './output-reader.js';
import { outputExtractorsByDirective } from './rendered-output.js';

export class BaselineFinder {
  readonly log: BuildLog;
  private readonly outputs: OutputBaselineFinder;

  constructor(
    private readonly project: Project,
    readonly base: BaseRevisions,
    readers: ReadonlyMap<string, DirectiveOutputExtractor>,
  ) {
    this.log = new BuildLog(project.files, base);
    this.outputs = new OutputBaselineFinder(project.files, base, this.log, readers);
  }

  /**
   * Return what a directive showed before, or undefined if the directive is new or its author has edited it.
   * Throw a `Failure` if git lacks an object that is needed, as in a partial clone.
   */
  baselineOf(directive: Directive): Baseline | undefined {
    return this.fromBuildLog(directive) ?? this.fromCommit(directive) ?? this.fromUncommittedOutput(directive);
  }

  /**
   * Look for the baseline in the build log, which covers directives that were built or fixed since the last
   * commit.
   */
  private fromBuildLog(directive: Directive): Baseline | undefined {
    return this.log.baselineOf(directive);
  }

  /**
   * Look for a base commit that contains the directive unchanged, and return what the directive showed there.
   */
  private fromCommit(directive: Directive): Baseline | undefined {
    const directiveFile = this.project.files.read(directive.line.file);
    for (const revision of this.baseCommitsFor(directiveFile)) {
      const oldDirective = findSameDirectiveInRevision(this.base, revision, directive, directiveFile);
      if (!oldDirective) continue;
      const selection = selectFromLinkedFile(revision.files, oldDirective);
      // A rebase or `--no-verify` can commit a source whose lines have moved, without rebuilding the output. If
      // the committed source and output disagree, trust the output, which still has the text that the author
      // meant.
      const output = this.outputs.committedTextOf(directive, revision);
      const fromOutput =
        output && !output.matches(selection) && this.outputs.trace(directive, output, revision);
      if (fromOutput) return fromOutput;
      if (selection) return { ...selection, when: revision.when, revision, foundIn: 'commit' };
    }
    return undefined;
  }

  /**
   * Look for the baseline in an uncommitted output, either staged or on disk. `git merge --squash` and
   * `git stash pop` bring in such outputs, together with new directives.
   */
  private fromUncommittedOutput(directive: Directive): Baseline | undefined {
    const output = this.outputs.uncommittedTextOf(directive);
    return output && this.outputs.trace(directive, output);
  }

  /**
   * Yield the commits in which to look for a directive, starting with the base. The directive may be newer than
   * the commit named by `--since`. So also yield the later commits that changed its document, oldest first.
   */
  private *baseCommitsFor(directiveFile: Source): Iterable<Revision> {
    const { base } = this;
    const revisions = base.revisions();
    yield* revisions;
    if (base.since === undefined || !revisions[0] || !base.open('HEAD')) return;
    const revisionRange = `${revisions[0].commit}..HEAD`;
    yield* base.commits(
      { revisionRange, files: [directiveFile.path], maxCount: maxSearchedCommits },
      { isReversed: true },
    );
  }
}

export async function createBaselineFinder(
  project: Project,
  publication: InMemoryBuild,
  options: CheckOptions,
  historyOf: HistoryProvider = gitHistoryOf,
): Promise<BaselineFinder> {
  const base = new BaseRevisions(project, historyOf(project), options.since);
  return new BaselineFinder(
    project,
    base,
    await outputExtractorsByDirective(project, publication, options, base),
  );
}
