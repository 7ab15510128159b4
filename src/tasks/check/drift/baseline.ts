// A directive's baseline is the text that it showed when it was last committed, merged or built.

import type { Source } from '../../../base/files/source.js';
import type { SourceSelection } from '../../../pipeline/select/selection.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import type { BaseRevisions } from '../base.js';
import { findEarlierDirectiveLine } from '../directives.js';
import type { Revision } from '../history.js';

export interface Baseline extends SourceSelection {
  /** Messages date the baseline with this phrase, such as `at HEAD` or `in README.md`. */
  when: string;
  /** The revision has the old source file. It is undefined if only an output's text is known. */
  revision?: Revision;
  /** This says where the baseline was found. A baseline in an output is lost when a build replaces that output. */
  foundIn: 'build log' | 'commit' | 'committed output' | 'uncommitted output';
}

/** A search through the history looks at no more than this many commits. */
export const maxSearchedCommits = 30;

/**
 * Return the directive as a revision has it, or undefined if it is missing there or spelled differently. `holder` is
 * the file that holds the directive today. That file may have had another name in the revision.
 */
export function sameDirectiveAt(
  base: BaseRevisions,
  revision: Revision,
  directive: Directive,
  holder: Source,
): Directive | undefined {
  const oldHolder = base
    .earlierVersionsOf(holder.path, revision)
    .find((each) => findEarlierDirectiveLine(directive, each, holder));
  return oldHolder && { ...directive, line: { ...directive.line, file: oldHolder.path } };
}
