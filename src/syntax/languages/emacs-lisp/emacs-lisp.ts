import type { Language } from '../../code/language.js';
import { lispNamed } from '../lisp/lisp.js';
import { lispProse } from '../lisp/prose.js';
import { emacsConfig } from './config.js';
import { documentationOf } from './docstrings.js';
import { headerLines } from './headers.js';
import { emacsLispTokens } from './highlight.js';
import { installersIn, installsIn } from './installs.js';
import { emacsBindings } from './keys/bindings.js';
import { describeKeys, parseKeys } from './keys/notation.js';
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
  keys: { among: emacsBindings, isSame: (written, key) => key === describeKeys(parseKeys(written) ?? []) },
  installsAmong(sources) {
    const installers = installersIn(sources);
    return (source) => installsIn(source, installers);
  },
  config: emacsConfig,
  highlight: emacsLispTokens,
};
