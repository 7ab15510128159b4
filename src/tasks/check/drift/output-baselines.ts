// This module recovers what a directive used to show from a built output, such as `README.md`. An output has
// only the shown text, so the module also searches the history for the source file that the text came from.

import { ignoreAnyFailure, undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import {
  type BaseRevisions,
  readLinkedSourcesIfPresent,
  readSourceIfPresent,
  trySelectFromLinkedFile,
} from '../base.js';
import { directivesIn } from '../directives.js';
import type { Revision } from '../history.js';
import { type Baseline, findSameDirectiveInRevision, maxSearchedCommits } from './baseline.js';
import type { BuildLog } from './build-log.js';
import { type DirectiveOutputExtractor, directiveLocationKey } from './output-reader.js';
import { TextShownByDirective } from './shown-text.js';

export class OutputBaselineFinder {
  private index: Files | undefined;
  private workTree: Files | undefined;

  constructor(
    private readonly files: Files,
    private readonly base: BaseRevisions,
    private readonly log: BuildLog,
    private readonly readers: ReadonlyMap<string, DirectiveOutputExtractor>,
  ) {}

  /**
   * Read the output from one version of the project, such as a commit, and return the text that the directive
   * produced there.
   */
  private textShownIn(version: Files, directive: Directive): TextShownByDirective | undefined {
    const reader = this.readers.get(directiveLocationKey(directive));
    const text = reader?.shownBy(directive, reader.savedIn(version));
    if (!reader || text === undefined) return undefined;
    const present = trySelectFromLinkedFile(this.files, directive);
    return new TextShownByDirective(text, reader.file, reader.shownBy(directive, reader.fresh), present);
  }

  /**
   * Return the text that a directive has in a commit's output. An output that is ignored, or outside the
   * repository, does not count. No commit has that file, and the copy on disk may be built from any sources.
   */
  committedTextOf(directive: Directive, { files }: Revision): TextShownByDirective | undefined {
    const outputFiles = this.readers.get(directiveLocationKey(directive))?.filesIn(files) ?? [];
    const isFromDisk = outputFiles.some((file) => files.store.isOutsideGit?.(file));
    return isFromDisk ? undefined : this.textShownIn(files, directive);
  }

  /**
   * Return the text that a directive produced in an uncommitted output, either staged or on disk. Return
   * undefined if the output at `HEAD` has the same text.
   */
  uncommittedTextOf(directive: Directive): TextShownByDirective | undefined {
    // `HEAD` reads an ignored output from the disk, so such an output never differs, and is never a baseline.
    const head = this.base.open('HEAD');
    const committed = head && this.textShownIn(head.files, directive);
    return this.versionsWrittenByGit(directive)
      .map((version) => this.textShownIn(version, directive))
      .find((shown) => shown && shown.text !== committed?.text);
  }

  /**
   * Given the text that a directive produced in an output, find the old source lines that the text came from.
   * Return undefined if the directive has been edited since that output was built. `commit` is the commit that
   * contains the output, if any.
   */
  trace(directive: Directive, shown: TextShownByDirective, commit?: Revision): Baseline | undefined {
    const [source] = readLinkedSourcesIfPresent(this.files, directive);
    const origin = {
      when: `in ${this.files.name(shown.file)}`,
      foundIn: commit ? 'committed output' : 'uncommitted output',
    } as const;
    if (shown.isUpToDate) return shown.present && { ...shown.present, ...origin };

    let isFromOtherDirective = false;
    for (const revision of this.earlierVersions(directive, shown)) {
      const oldDirective = this.sameDirectiveAt(revision, directive);
      const selection = oldDirective && trySelectFromLinkedFile(revision.files, oldDirective);
      if (selection && shown.matches(selection)) return { ...selection, ...origin, revision };
      isFromOtherDirective ||= this.anyDirectiveShows(shown, revision, directive.line.file);
    }
    if (!source || isFromOtherDirective || (commit && this.wasEditedAfterBuild(directive, shown, commit)))
      return undefined;

    // The output's text was not found in any earlier version of the source. Make a dummy source file from that
    // text, and use it as the old version.
    const textAlone = shown.asSelection(directive, source);
    return textAlone && { ...textAlone, ...origin };
  }

  /**
   * A git command such as `stash pop` can leave an uncommitted output in the index or the working tree, so
   * return those two places to look. Return an empty list if orgweave wrote the output itself, because the
   * build log covers that case.
   */
  private versionsWrittenByGit(directive: Directive): Files[] {
    const { history } = this.base;
    const reader = this.readers.get(directiveLocationKey(directive));
    if (!history || !reader) return [];
    this.workTree ??= this.files.withStore(history.workTree());
    const saved = reader.filesIn(this.workTree);
    if (saved.length > 0 && history.areAsBuilt(saved)) return [];
    this.index ??= this.files.withStore(history.index());
    return [this.index, this.workTree];
  }

  /**
   * Yield the versions of the project that an output may have been built from: first the builds in the build
   * log, then the latest commits that changed the directive's file or the output.
   */
  private *earlierVersions(directive: Directive, shown: TextShownByDirective): Iterable<Revision> {
    yield* this.log.revisions();
    yield* this.base.commits({ files: [directive.line.file, shown.file], maxCount: maxSearchedCommits });
  }

  private anyDirectiveShows(shown: TextShownByDirective, { files }: Revision, directiveFile: string): boolean {
    const oldFile = undefinedOnExpectedError(() => readSourceIfPresent(files, directiveFile), ignoreAnyFailure);
    return (oldFile ? directivesIn(oldFile) : []).some((each) =>
      shown.matches(trySelectFromLinkedFile(files, each)),
    );
  }

  /** Tell whether a directive was added or edited after the last commit that changed the output. */
  private wasEditedAfterBuild(
    directive: Directive,
    shown: TextShownByDirective,
    { commit }: Revision,
  ): boolean {
    if (!commit) return false;
    const [lastBuilt] = this.base.commits({ revisionRange: commit, files: [shown.file], maxCount: 1 });
    return lastBuilt !== undefined && !this.sameDirectiveAt(lastBuilt, directive);
  }

  private sameDirectiveAt(revision: Revision, directive: Directive): Directive | undefined {
    return findSameDirectiveInRevision(this.base, revision, directive, this.files.read(directive.line.file));
  }
}
