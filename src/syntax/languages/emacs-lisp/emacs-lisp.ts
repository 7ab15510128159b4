import type { Language } from '../../code/language.js';
import { createLispLanguage } from '../lisp/lisp.js';
import { lispCommentProseRules } from '../lisp/prose.js';
import { emacsConfigKind } from './config.js';
import { emacsLispDocumentationOf } from './docstrings.js';
import { findLibraryHeaderLines } from './headers.js';
import { highlightEmacsLisp } from './highlight.js';
import { findPackageInstallers, packageInstallsIn } from './installs.js';
import { emacsConfigReader } from './setup.js';

export const emacsLisp: Language = {
  ...createLispLanguage('emacs-lisp', 'emacs', ['.el', '.eld', '.emacs', '_emacs', '.spacemacs', '.gnus']),
  aliases: ['elisp'],
  textPattern: /^\s*[(;]/,
  prose: {
    ...lispCommentProseRules,
    boilerplate: (run, position) => [
      ...lispCommentProseRules.boilerplate(run, position),
      ...(position.isBeforeCode ? findLibraryHeaderLines(run) : []),
    ],
  },
  hasNamesByLine: true,
  documentationOf: emacsLispDocumentationOf,
  editor: emacsConfigReader,
  installs: (source) => packageInstallsIn(source, findPackageInstallers([source])),
  config: emacsConfigKind,
  highlight: highlightEmacsLisp,
};
