// Emacs Lisp as Org's own language. Tangling and `eject` have to know it, so this file is the one that they may import.

import path from 'node:path';
import type { Source } from '../../../base/files/source.js';
import { descend } from '../../code/reader.js';
import { headOf, readingOf, textOf } from '../../code/readers/sexp.js';
import { emacsLisp } from './emacs-lisp.js';
import { stringsIn } from './loads.js';

export { readForms, type Sexp, textOf } from '../../code/readers/sexp.js';
export { emacsConfig } from './config.js';

/** Whether a source block's language is Org's own. */
export const isEmacsLisp = (language: string): boolean =>
  language === emacsLisp.name || Boolean(emacsLisp.aliases?.includes(language));

/** The base names of the files that a source may name. */
export const fileNamesIn = (source: Source): string[] =>
  stringsIn(source, readingOf(source).forms).map((text) => path.posix.basename(text));

/** Whether the source has Emacs tangle the document's Emacs Lisp and load it. */
export function loadsDocument(source: Source, document: string): boolean {
  const { forms } = readingOf(source);
  const name = path.basename(document);
  const hasSymbol = (symbol: string, within = forms): boolean =>
    descend(within).some((form) => form.kind === 'atom' && textOf(source.text, form) === symbol);
  const isNamed = fileNamesIn(source).includes(name);
  if (isNamed && hasSymbol('org-babel-load-file')) return true;
  // Doom's "literate" module does the same for config.org.
  const doomModules = forms.filter((form) => headOf(source.text, form) === 'doom!');
  return name === 'config.org' && hasSymbol('literate', doomModules);
}
