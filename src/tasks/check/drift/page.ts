// An output, as a record of what each directive showed in it.

import type { Files } from '../../../base/files/files.js';
import { isShownAsCode } from '../../../pipeline/weave/present.js';
import type { Directive } from '../../../syntax/directive/directive.js';

/** One document's output. */
export interface Page {
  /** The output, or the folder that holds the chapters of a split site. */
  readonly file: string;
  /** What a build would write now, unless it fails. */
  readonly fresh: string | undefined;
  /** The output as a store has it, ignored by git or not, if orgweave wrote it. */
  savedIn(files: Files): string | undefined;
  /** The files that make up the output in a store. */
  filesIn(files: Files): string[];
  /** What the directive shows in one version of the output, if that can be told. */
  shownBy(directive: Directive, output: string | undefined): string | undefined;
}

/** Of a merge conflict, the side that came in. */
export const incoming = (text: string): string => text.replace(/^<{7} .*?^={7}\n(.*?)^>{7} [^\n]*\n/gms, '$1');

export const showsCode = (directive: Directive): boolean =>
  !directive.prose && isShownAsCode(directive, '', false);
