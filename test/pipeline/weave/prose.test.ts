import { expect, test } from 'vitest';
import { fence, markdown, sandbox, woven } from '../../support/sandbox.js';

const prose = (code, name = 'a.el', more = '') =>
  markdown(`#+transclude: [[./${name}]] :prose ${more}`, { [name]: code });

test('a library reads as a document', async () => {
  const library = `;;; a.el --- Small helpers  -*- lexical-binding: t -*-

;; Copyright (C) 2020 The maintainers

;; This program is free software; you can redistribute it and/or modify it under the terms of the
;; GNU General Public License as published by the Free Software Foundation, version 3.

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
      '(defun a-run ()\n;; Not prose.\n\n;;; Not a heading.\n  t)\n\n;; (setq old 1)\n;; (use-package gone\n;;   :defer t)\n(next) ; trailing\n       ; goes on',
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

test(':index options has each default and its summary', async () => {
  const code = '(defcustom a-b \'("x|y"\n  2)\n  "Uses `c\' | \\"d\\".\nMore."\n  :type \'sexp)';
  expect((await markdown('#+transclude: [[./a.el]] :index options', { 'a.el': code })).split('\n')[2]).toBe(
    '| `a-b` | `\'("x\\|y" 2)` | Uses `c` \\| "d". |',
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

test.each([
  ['a.el', '(a)\n\n;;;###autoload\n(defun b ())\n\n\f\n\n;c_begin\n(c)\n;c_end', '(a)\n\n(defun b ())\n\n(c)'],
  [
    'a.py',
    'class A:\n    a = 1\n    # b_begin\n    b = 2\n# b_end\n    c = 3',
    'class A:\n    a = 1\n    b = 2\n    c = 3',
  ],
  ['a.yml', 'a:\n# Why.\n\n# b_begin\n  b: 1\n# b_end', 'a:\n# Why.\n\n  b: 1'],
  ['a.el', ';; (defun a ()\n;;   (one)\n\n;;   two)\n;;\n;; (setq b 1)'],
  ['a.py', '# def a():\n#     one()\n#\n#     return two\n\n#     pass'],
])('%s is one block: %j', async (name, code, expected = code) => {
  const language = { 'a.el': 'emacs-lisp', 'a.py': 'python', 'a.yml': 'yaml' }[name];
  expect(await prose(code, name)).toBe(fence(expected, language));
});

test.each([
  [
    ';; Author: A\n;;\tB\n;; Package-Requires: (\n;;   (emacs "27"))\n;; Hello.\n(a)\n;; Version: two',
    `Hello.\n\n${fence('(a)')}\n\nVersion: two`,
  ],
  [';; See <https://example.org/a>.', 'See <https://example.org/a>.'],
  [';;; One\n;;; _\n(a)\n;;;_ + Two', `# One\n\n${fence('(a)')}\n\n## Two`],
  [';;; Footnotes\n;; Kept.', '# Footnotes\n\nKept.'],
  [
    ';; Keys:\n;; C-a     start\n;; C-c C-e end\n;;         of line\n;; That is all.',
    `Keys:\n\n${fence('C-a     start\nC-c C-e end\n        of line', '')}\n\nThat is all.`,
  ],
  [';; C-a\tstart\n;; C-e\tend', fence('C-a  start\nC-e  end', '')],
  [';; C-a - start\n;; C-e - end', fence('C-a - start\nC-e - end', '')],
  [';; Run:\n;;   make\n;;   make install', `Run:\n\n${fence('make\nmake install', '')}`],
  [';; One.  Two\n;; Six.  Ten', 'One.  Two\nSix.  Ten'],
])('the comments %j', async (code, expected) => {
  expect(await prose(code)).toBe(expected);
});

test('the heading of a file can be left out, and a link to it put in', async () => {
  const files = { 'm/a.el': ';;; a.el --- Summary\n;;; Part\n', 'm/b #1.el': ';;; b.el --- Summary' };
  expect(await markdown('#+transclude: [[./m/a.el]] :prose :no-first-heading', files)).toBe('# Part');
  expect(await markdown('#+transclude: [[./m/b*.el]] :prose :link-file', files)).toBe(
    '# Summary\n\n[`m/b #1.el`](m/b%20%231.el)',
  );
});

test('a page names its files alike wherever the root is', async () => {
  const files = { 'e/config.org': '#+transclude: [[./m/*.el]]', 'e/m/a.el': '(a)', 'orgweave.json': '{}' };
  expect(await markdown('', files, { documents: ['e/config.org'] })).toContain('\n# m/a.el\n');
});

test.each([
  ["(unless (package-installed-p 'a) (package-install 'a))", ['a']],
  ['(package-vc-install "https://example.org/u/a.el.git")\n(package-vc-install \'(b :url "x"))', ['a', 'b']],
  ["(setq x 1 package-selected-packages '(a b))\n(add-to-list 'package-selected-packages 'c)", ['a', 'b', 'c']],
  ["(custom-set-variables '(package-selected-packages (quote (a b))))", ['a', 'b']],
  [
    "(require-package 'a)\n(when (maybe-require-package 'b))\n(prelude-require-packages '(c d))",
    ['a', 'b', 'c', 'd'],
  ],
  [
    "(defvar mine '(a b))\n(dolist (p mine) (package-install p))\n(mapc #'package-install '(c))",
    ['a', 'b', 'c'],
  ],
  ["(let ((all '(a b))) (mapc (lambda (p) (want p)) all))", ['a', 'b']],
  ["(want 'a)\n(wish b)\n(use-package a)", ['a', 'b']],
  [
    "(use-package a)\n(dolist (m '(b)) (require m))\n(package-install name)\n(defun f (x) (package-install 'c))\n(f 'd)",
    ['a', 'c'],
  ],
  ["(cl-loop for p in '(a b) do (package-install p))", ['a', 'b']],
  ["(defvar l (list 'a 'b)) (seq-each #'package-install l)", ['a', 'b']],
  ["(setq package-selected-packages (append package-selected-packages '(a) (list 'b)))", ['a', 'b']],
  ['(package-vc-install "https://example.org/emacs-a" nil nil \'a)', ['a']],
])(':index packages reads %j', async (code, names) => {
  const wrappers = "(defun want (p) (package-install p))\n(defmacro wish (p) `(want ',p))";
  const text = await markdown('#+transclude: [[./*.el]] :index packages', { 'a.el': code, 'b.el': wrappers });
  expect([...text.matchAll(/^\| `(.*?)`/gm)].map(([, name]) => name)).toEqual(names);
});

test.each([
  ['nil "Use e.g. `a\' when\nthere is none.  More."', '`nil` | Use e.g. `a` when there is none.'],
  ['nil "*Run \\\\[b].  Then stop.\nMore."', '`nil` | Run `M-x b`.  Then stop.'],
  ['\'(a ; why\n  "b;\n") "No full stop\n\nMore."', '`\'(a "b;\\n")` | No full stop'],
  ['1 "Either `a|b\' or `|\'."', '`1` | Either `a\\|b` or `\\|`.'],
])('an option with %j', async (rest, cells) => {
  const text = await markdown('#+transclude: [[./a.el]] :index options', { 'a.el': `(defcustom o ${rest})` });
  expect(text.split('\n')[2]).toBe(`| \`o\` | ${cells} |`);
});

test('definitions are marked for an index, which the Org output does not show', async () => {
  const code =
    '(defun f ())\n(defvar declared)\n(defcustom v 1 "V.")\n(define-minor-mode m "M.")\n(defface c nil "C.")';
  const project = sandbox({
    'a.el': code,
    'config.org': '#+transclude: [[./a.el]] :index options\n#+transclude: [[./a.el]] :prose',
  });
  project.ok('build', '-o', 'out.org');
  expect(project.read('out.org')).not.toContain('index');
  project.ok('build', '-o', 'out.texi');
  expect(project.read('out.texi').match(/^@[fv]index .*/gm)).toEqual([
    '@vindex v',
    '@findex f',
    '@vindex v',
    '@findex m',
    '@vindex c',
  ]);
});

test.each([
  ['a.sh', '# Copyright 2020 Nobody.\n# Warning: this wipes the disk.\n', 'Warning: this wipes the disk.'],
  ['a.sh', '# Copyright 2020 Nobody. It wipes the disk.\n', 'Copyright 2020 Nobody. It wipes the disk.'],
  [
    'a.el',
    '(a)\n;; Taken from foo.el, which is free software.\n;; Unlike foo, mine deletes files.\n',
    `${fence('(a)')}\n\nTaken from foo.el, which is free software.\nUnlike foo, mine deletes files.`,
  ],
  ['a.sh', '#!/bin/sh\n# Requires: fzf 0.40\n', 'Requires: fzf 0.40'],
  [
    'a.el',
    ';; Version: 1.0\n;; Created: because the other one crashes\n',
    'Created: because the other one crashes',
  ],
  ['a.rs', '//! Reads the config.\n', 'Reads the config.'],
  ['a.el', ';; ! Load this last.\n', '! Load this last.'],
  ['a.el', ';; The story ends here\n(a)\n', `The story ends here\n\n${fence('(a)')}`],
  ['a.el', ';; 1. install\n;; 2. restart\n;;\n;; - needs git\n', '1. install\n2. restart\n\n- needs git'],
  ['a.el', ';; - needs git\n;; 1. install\n', '- needs git\n\n1. install'],
  [
    'a.sh',
    '#clockctl set --hidden\n#clockctl restart\n',
    fence('#clockctl set --hidden\n#clockctl restart', 'sh'),
  ],
  [
    'a.el',
    ';; {{{ Fonts\n;; {{ Size\n(a)\n;; }}\n;; }}}\n;; Keys {{{\n',
    `# Fonts\n\n## Size\n\n${fence('(a)')}\n\n# Keys`,
  ],
  ['a.lua', '-- My keys\n-- https://example.org/keys.html\n', 'My keys\n<https://example.org/keys.html>'],
  ['a.el', ';;; C#\n', '# C\\#'],
])('in doubt, a comment is shown: %s, %j', async (file, text, expected) => {
  expect(await markdown(`#+transclude: [[./${file}]] :prose`, { [file]: text })).toBe(expected);
});
