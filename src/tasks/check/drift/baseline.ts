// A directive's baseline is the text that it showed when it was last committed, merged or built.

import type { Source } from '../../../base/files/source.js';
import type { SelectedSourceLines } from '../../../pipeline/select/selection.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import type { BaseRevisions } from '../base.js';
import { findDirectiveInEarlierVersion } from '../directives.js';
import type { Revision } from '../history.js';

export interface Baseline extends SelectedSourceLines {
  /**
   * Messages use this phrase to say when the directive showed the old text, such as `at HEAD` or
   * `in README.md`.
   */
  when: string;
  /**
   * This is the revision that contains the old source file. It is undefined if the old text was found only in
   * an output, such as `README.md`.
   */
  revision?: Revision;
  /**
   * This says where the baseline was found. A baseline in an output is lost when a build replaces that output.
   */
  foundIn: 'build log' | 'commit' | 'committed output' | 'uncommitted output';
}

/** A search through the history looks at no more than this many commits. */
export const maxSearchedCommits = 30;

/**
 * Find a directive in an earlier revision, or return undefined if it has been added or edited since. Pass the
 * file that contains the directive today as `directiveFile`. The search allows for a rename of that file.
 */
export function findSameDirectiveInRevision(
  base: BaseRevisions,
  revision: Revision,
  directive: Directive,
  directiveFile: Source,
): Directive | undefined {
  const oldFile = base
    .earlierVersionsOf(directiveFile.path, revision)
    .find((each) => findDirectiveInEarlierVersion(directive, each, directiveFile));
  return oldFile && { ...directive, line: { ...directive.line, file: oldFile.path } };
}
