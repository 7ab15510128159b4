// An output is a record of what each directive showed when it was built. A `DirectiveOutputExtractor` reads
// that record back.

import type { Files } from '../../../base/files/files.js';
import { isShownAsCode } from '../../../pipeline/weave/present.js';
import type { Directive } from '../../../syntax/directive/directive.js';

/** Each document has one `DirectiveOutputExtractor`, which can read any version of that document's output. */
export interface DirectiveOutputExtractor {
  /**
   * This is the output's path. For a site built with `--split`, it is the folder that holds the chapter pages.
   */
  readonly file: string;
  /** `fresh` is the text that a build would write to the output now. It is undefined if the build fails. */
  readonly fresh: string | undefined;
  /**
   * Return the output's text in one version of the project, such as a commit. An output that git ignores is
   * read too. Return undefined if orgweave did not write the file.
   */
  savedIn(files: Files): string | undefined;
  /** Return the paths of the files that make up the output in one version of the project. */
  filesIn(files: Files): string[];
  /**
   * Return the part of an output's text that came from a directive, or undefined if it cannot be identified.
   */
  shownBy(directive: Directive, output: string | undefined): string | undefined;
}

/** Replace each merge conflict in a text by its incoming side, which git calls "theirs". */
export const resolveConflictsAsTheirs = (text: string): string =>
  text.replace(/^<{7} .*?^={7}\n(.*?)^>{7} [^\n]*\n/gms, '$1');

export const directiveShowsCode = (directive: Directive): boolean =>
  !directive.prose && isShownAsCode(directive, '', false);

/** Identify a directive by its file and line, since each parse of a document makes new `Directive` objects. */
export const directiveLocationKey = ({ line }: Directive): string => `${line.file}:${line.number}`;
