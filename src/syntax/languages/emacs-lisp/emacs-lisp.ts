import type { Language } from '../../code/language.js';
import { lispNamed } from '../lisp/lisp.js';
import { lispProse } from '../lisp/prose.js';
import { emacsConfig } from './config.js';
import { documentationOf } from './docstrings.js';
import { headerLines } from './headers.js';
import { emacsLispTokens } from './highlight.js';
import { installersIn, installsIn } from './installs.js';
import { emacsEditor } from './setup.js';

export const emacsLisp: Language = {
  ...lispNamed('emacs-lisp', 'emacs', ['.el', '.eld', '.emacs', '_emacs', '.spacemacs', '.gnus']),
  aliases: ['elisp'],
  textPattern: /^\s*[(;]/,
  prose: {
    ...lispProse,
    boilerplate: (run, position) => [
      ...lispProse.boilerplate(run, position),
      ...(position.isBeforeCode ? headerLines(run) : []),
    ],
  },
  hasNamesByLine: true,
  documentationOf,
  editor: emacsEditor,
  installs: (source) => installsIn(source, installersIn([source])),
  config: emacsConfig,
  highlight: emacsLispTokens,
};
