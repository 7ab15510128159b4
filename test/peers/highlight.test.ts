import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { highlightEmacsLisp } from '../../src/syntax/languages/emacs-lisp/highlight.js';
import { emacs, emacsValue } from '../support/peers.js';
import { sandbox } from '../support/sandbox.js';

test.each(['subr', 'lisp-mode', 'rx', 'cc-engine'])(
  'strings and comments in %s.el are where Emacs sees them',
  (name) => {
    const code = gunzipSync(readFileSync(emacsValue(`(locate-library "${name}.el")`))).toString();
    const theirs = emacs(
      `(with-temp-buffer (insert-file-contents "a.el") (emacs-lisp-mode) (syntax-propertize (point-max))
       (let (state)
         (while (not (eobp))
           (setq state (parse-partial-sexp (point) (point-max) nil nil state 'syntax-table))
           (when (nth 8 state)
             (let ((start (nth 8 state)))
               (setq state (parse-partial-sexp (point) (point-max) nil nil state 'syntax-table))
               (princ (string-trim-right (buffer-substring start (point)) "\\n"))
               (princ "\\0"))))))`,
      sandbox({ 'a.el': code }).folder,
    );
    const ours = highlightEmacsLisp(code).filter(({ role }) => role === 'string' || role === 'comment');
    expect(ours.length).toBeGreaterThan(100);
    expect(ours.map(({ text }) => text)).toEqual(theirs.split('\0').slice(0, -1));
  },
);
