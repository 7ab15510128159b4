import { expect, test } from 'vitest';
import { fence, markdown, woven } from '../../support/sandbox.js';

test.each([
  ['a.py', 'python', '# Not this.\n\n', '# One.\n# Two.\n@cached\ndef f():\n    pass'],
  ['a.ts', 'typescript', 'let x; // Not this.\n', '/**\n * One.\n\n */\nexport function f() {}'],
  ['a.rs', 'rust', '//! Not this.\n\n', '/// One.\n#[inline]\nfn f() {}'],
  ['a.go', 'go', 'package a\n', '// f is one.\n//\n//go:noinline\nfunc f() {}'],
  ['a.sh', 'sh', '#!/bin/sh\n', '# One.\nf() { :; }'],
  ['a.el', 'emacs-lisp', ';f_begin\n', ';; One.\n;;;###autoload\n(defun f ())'],
  ['b.py', 'python', 'def g():\n    pass\n    # Not this.\n', 'def f(): pass'],
  ['b.rs', 'rust', '//! Not this.\n', 'fn f() {}'],
  ['b.el', 'emacs-lisp', ';;; Code:\n', '(defun f ())'],
  ['a.lua', 'lua', '', 'function f() end'],
])(':with-comment shows the comment directly above, in %s', async (name, language, above, shown) => {
  const { text } = await woven(`#+transclude: [[./${name}]] :form f :with-comment`, {
    [name]: `${above}${shown}\n`,
  });
  expect(text).toBe(fence(shown, language));
});

test("a method's comment loses its indentation with it", async () => {
  const files = { 'a.py': 'class A:\n    # One.\n    def f(self):\n        pass\n' };
  expect(await markdown('#+transclude: [[./a.py]] :form A.f :with-comment', files)).toBe(
    fence('# One.\ndef f(self):\n    pass', 'python'),
  );
});

test('it needs :form', async () => {
  expect((await woven('#+transclude: [[./a.py]] :with-comment', { 'a.py': '' })).codes).toEqual([
    'bad-directive',
  ]);
});
