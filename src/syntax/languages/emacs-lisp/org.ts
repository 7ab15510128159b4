// Org itself depends on Emacs Lisp, so tangling and `eject` need to know about that language. This module is
// the only one in the Emacs Lisp folder that they may import.

import path from 'node:path';
import type { Source } from '../../../base/files/source.js';
import { flattenForms } from '../../code/reader.js';
import { headSymbolOf, lispParseResultOf, sexpTextOf } from '../../code/readers/sexp.js';
import { emacsLisp } from './emacs-lisp.js';
import { lispStringsIn } from './loads.js';

export { parseLispForms, type Sexp, sexpTextOf } from '../../code/readers/sexp.js';
export { emacsConfigKind } from './config.js';

/** Tell whether the language name of a source block means Emacs Lisp: `emacs-lisp` or `elisp`. */
export const isEmacsLisp = (language: string): boolean =>
  language === emacsLisp.name || Boolean(emacsLisp.aliases?.includes(language));

/** Return the base name of every string in an Emacs Lisp source, since any string may be a file's path. */
export const baseNamesOfLispStrings = (source: Source): string[] =>
  lispStringsIn(source, lispParseResultOf(source).forms).map((text) => path.posix.basename(text));

/**
 * Tell whether a source makes Emacs tangle an Org document and load the result, as `org-babel-load-file` does.
 */
export function doesElispLoadOrgDocument(source: Source, document: string): boolean {
  const { forms } = lispParseResultOf(source);
  const name = path.basename(document);
  const hasSymbol = (symbol: string, within = forms): boolean =>
    flattenForms(within).some((form) => form.kind === 'atom' && sexpTextOf(source.text, form) === symbol);
  const mentionsDocument = baseNamesOfLispStrings(source).includes(name);
  if (mentionsDocument && hasSymbol('org-babel-load-file')) return true;
  // Doom's "literate" module tangles and loads config.org without a call to `org-babel-load-file`.
  const doomModules = forms.filter((form) => headSymbolOf(source.text, form) === 'doom!');
  return name === 'config.org' && hasSymbol('literate', doomModules);
}
