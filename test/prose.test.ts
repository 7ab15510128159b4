import { expect, test } from 'vitest';
import { fence, markdown, woven } from './support/sandbox.js';

const prose = (code, name = 'a.el', more = '') =>
  markdown(`#+transclude: [[./${name}]] :prose ${more}`, { [name]: code });

test('a library reads as a document', async () => {
  const library = `;;; a.el --- Small helpers  -*- lexical-binding: t -*-

;; Copyright (C) 2020 The maintainers

;; This program is free software; you can redistribute it
;; as the licence says.

;;; Commentary:

;; Call \`a-run' or ‘a-stop’; *nothing* is /markup/ -- see https://example.org/a_b.
;;
;; - one
;;   more
;; - two
;;
;;     M-x a-run

;;; Code:

;;; Commands
\f
;;;###autoload
(defun a-run ()
;; Not prose.

;;; Not a heading.
  ;inner_begin
  t)
  ;inner_end

;; (setq old 1)
;; (use-package gone
;;   :defer t)
(next) ; trailing
       ; goes on

;;;; Details
;; (see the manual for more)
(provide 'a)
;;; a.el ends here
`;
  expect((await prose(library)).split(/\n\n(?=[^;])/)).toEqual([
    '# Small helpers',
    'Call `a-run` or `a-stop`; \\*nothing\\* is /markup/ -- see <https://example.org/a_b>.',
    '- one\n  more\n- two',
    fence('M-x a-run', ''),
    '## Commands',
    fence(
      '(defun a-run ()\n;; Not prose.\n\n;;; Not a heading.\n  t)' +
        '\n\n;; (setq old 1)\n;; (use-package gone\n;;   :defer t)\n(next) ; trailing\n       ; goes on',
    ),
    '### Details',
    '(see the manual for more)',
    fence("(provide 'a)"),
  ]);
});

test.each([
  [
    ';; * Not a heading :noexport:\n;; #+title: nor this {{{m}}} [[x]]',
    '- Not a heading :noexport:\n  \\#+title: nor this {{{m}}} \\[\\[x]]',
  ],
  [';;; a.el --- COMMENT this :noexport:\n(a)', `# COMMENT this :noexport:\n\n${fence('(a)')}`],
  [';;;;;;;;;;;;\n;; Banner\n;;;;;;;;;;;;\n(a)', `# Banner\n\n${fence('(a)')}`],
  ['(a "\n;; in a string\n")', fence('(a "\n;; in a string\n")')],
  [
    ';; Copyright notices are updated.\n;; Local variables:\n;; all trusted.',
    'Copyright notices are updated.\nLocal variables:\nall trusted.',
  ],
  [';; - one\n;;   - http://example.org/a_(b)\n;; - two', '- one\n  - <http://example.org/a_(b)>\n- two'],
  ['(a)\n;; Local Variables:\n;; eval: (b)\n;; End:', fence('(a)')],
])('%j', async (code, expected) => {
  expect(await prose(code)).toBe(expected);
});

test('in other languages, unindented comments between definitions are prose', async () => {
  const definition = 'def f():\n    """Doc.\n# in a string\n"""\n# in the body\n    # indented\n    return 1';
  expect(
    await prose(`#!/usr/bin/env python\n# Says hello.\n${definition}\n\n# x = f()\n\n# The end.\n`, 'a.py'),
  ).toBe(`Says hello.\n\n${fence(`${definition}\n\n# x = f()`, 'python')}\n\nThe end.`);
  expect(await prose('# Note.\ncat <<EOF\n# kept\nEOF\n', 'a.sh')).toBe(
    `Note.\n\n${fence('cat <<EOF\n# kept\nEOF', 'sh')}`,
  );
});

test('under a glob, each file has a heading, at the level asked for', async () => {
  const files = { 'm/a.el': ';;; a.el --- First\n(a)', 'm/b.el': ';;; Part\n(b)' };
  expect(await markdown('* Top\n#+transclude: [[./m/*.el]] :prose :level 1', files)).toBe(
    `# Top\n\n# First\n\n${fence('(a)')}\n\n# m/b.el\n\n## Part\n\n${fence('(b)')}`,
  );
});

test('a file whose forms do not close is an error, not a guess', async () => {
  expect(
    (await woven('#+transclude: [[./a.el]] :prose', { 'a.el': '(a)\n(b\n;; c' })).diagnostics,
  ).toMatchObject([{ message: expect.stringContaining('on line 2') }]);
});

test(':index packages links each package to where it is shown', async () => {
  const code = "(use-package a)\n(elpaca (b :host x))\n(straight-use-package 'c)\n;; (use-package d)\n";
  const text = await markdown(
    '#+transclude: [[./a.el]] :index packages\n#+transclude: [[./a.el]] :form a\n* Bee\n#+transclude: [[./a.el]] :form b',
    { 'a.el': code },
  );
  expect(text.split('\n').slice(2, 7)).toEqual([
    '| [`a`](#code) | `use-package` | a.el |',
    '| [`b`](#bee) | `elpaca` | a.el |',
    '| `c` | `straight-use-package` | a.el |',
    '',
    '<a id="code"></a>',
  ]);
});

test(':index options has each default and the first line of its docstring', async () => {
  const code = '(defcustom a-b \'("x|y"\n  2)\n  "Uses `c\' | \\"d\\".\nMore."\n  :type \'sexp)';
  expect((await markdown('#+transclude: [[./a.el]] :index options', { 'a.el': code })).split('\n')[2]).toBe(
    '| `a-b` | `\'("x`\\|`y" 2)` | Uses `c` \\| "d". |',
  );
});

test.each([
  ['a.lua', 'lua', '--[[\nblock\n-- inner\n]]\nf()'],
  ['a.scm', 'scheme', '#| block\n;; inner\n|#\n(f)'],
  ['a.py', 'python', '@cache\n# why\ndef f(): pass'],
  ['a.sh', 'sh', 'case $a in\n# why\nb) c ;;\n# why\nd) e ;;\nesac'],
])('%s is not cut inside a comment or a construct', async (name, language, code) => {
  expect(await prose(code, name)).toBe(fence(code, language));
});
