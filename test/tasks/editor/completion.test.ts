import { expect, test } from 'vitest';
import { editing } from '../../support/editor.js';
import { marked } from '../../support/sandbox.js';

const files = {
  'config.org': '',
  'init.el': `${marked('dark-mode', '(use-package dark)')};; mode_begin\n${marked('my-mode', '(defun f ())')};; mode_end\n`,
  'lisp/a [1].el': '(defvar a 1)\n(defun a ())\n',
  'notes.org': '* Plans [soon]\n:PROPERTIES:\n:ID: 7f3a\n:END:\ntext\n* Rest\n',
  'run.sh': '# hello_begin\necho\n# hello_end\n#region two words\nls\n#endregion\n',
};
const theMode = '[[./init.el::;; mode_begin]] :lines 2- :src emacs-lisp :end ";; mode_end"';
const dark = (search) => `[[./init.el::${search}]] :lines 2- :src emacs-lisp :end "dark-mode_end"`;

test.each([
  ['[[./init.el::$0', ';dark-mode_begin', dark(';dark-mode_begin')],
  ['[[./init.el::;da$0]]', ';dark-mode_begin', dark(';dark-mode_begin')],
  ['[[./init.el::da$0', 'dark-mode_begin', dark('dark-mode_begin')],
  // The completion must include the `;; ` prefix. Without it, org-transclusion would find `mode_begin` inside
  // `dark-mode_begin`, and `mode_end` inside `my-mode_end`.
  ['[[./init.el::mo$0', ';; mode_begin', theMode],
  ['[[./init.el::;$0old_begin]] :end "old end" :rest "-n" :lines 2-', ';; mode_begin', `${theMode} :rest "-n"`],
  ['[[./init.el::$0 :rest "-n"', ';; mode_begin', `${theMode} :rest "-n"`],
  [
    '[[file:init.el::$0][😀]] :prose',
    ';my-mode_begin',
    '[[file:init.el::;my-mode_begin][😀]] :lines 2- :end "my-mode_end" :prose',
  ],
  ['[[./run.sh::$0', 'hello_begin', '[[./run.sh::hello_begin]] :lines 2- :src sh :end "hello_end"'],
  ['[[./run.sh::$0', 'two words', '[[./run.sh]] :region "two words" :src sh'],
  [
    '[[./init.el::(u$0',
    '(use-package dark',
    '[[./init.el::(use-package dark]] :thing-at-point sexp :src emacs-lisp',
  ],
  ['[[./notes.org::*$0]] :level 2', '*Plans [soon]', '[[./notes.org::*Plans \\[soon\\]]] :level 2'],
  ['[[id:$0]]', 'id:7f3a', '[[id:7f3a]]'],
  ['[[./lisp/$0]] :src elisp', './lisp/a \\[1\\].el', '[[./lisp/a \\[1\\].el]] :src elisp'],
  ['[[file:no$0x::*Rest]]', 'file:notes.org', '[[file:notes.org::*Rest]]'],
  ['[[./init.el]] :region $0', 'mode', '[[./init.el]] :region mode'],
  ['[[./*.sh]] :region t$0 :src sh', 'two words', '[[./*.sh]] :region "two words" :src sh'],
  ['[[./init.el]] :form $0', 'f', '[[./init.el]] :form f'],
  ['[[./lisp/*.el]] :form $0', 'defun a', '[[./lisp/*.el]] :form "defun a"'],
  ['[[./init.el]] :src e$0', 'emacs-lisp', '[[./init.el]] :src emacs-lisp'],
  ['[[./init.el]] :pr$0', ':prose', '[[./init.el]] :prose'],
  ['[[./init.el]] :index $0', 'packages', '[[./init.el]] :index packages'],
  [
    '[[./run.sh::hello_begin]] :end "h$0 :src sh',
    'hello_end',
    '[[./run.sh::hello_begin]] :end "hello_end" :src sh',
  ],
  [
    '[[./notes.org]] :exclude-elements "drawer k$0"',
    'keyword',
    '[[./notes.org]] :exclude-elements "drawer keyword"',
  ],
])('%s, choosing %s, is a directive that works', async (typed, label, expected) => {
  const editor = await editing(files);
  await editor.type('config.org', `- 😀\r\n  #+transclude: ${typed}\r\n\r\nend`).choose(label);
  expect(editor.text()).toBe(`- 😀\r\n  #+transclude: ${expected}\r\n\r\nend`);
  expect(await editor.problems()).toEqual([]);
});

test.each([
  ['#+transclude: $0', ['[[./config.org', '[[./init.el', '[[./lisp/', '[[./notes.org', '[[./run.sh']],
  ['#+transclude: [[./init.$0', ['./init.el']],
  ['#+include: "l$0', ['config.org', 'init.el', 'lisp/', 'notes.org', 'run.sh']],
  ['#+include: "notes.org::$0"', ['*Plans [soon]', '*Rest']],
  ['#+include: "notes.org" :coding x $0', [':lines', ':minlevel', ':only-contents']],
  ['* Here\n#+transclude: [[*$0', ['*Here']],
  ['#+transclude: [[./init.el::;my-mode_begin]] :end $0', ['my-mode_end', ';; mode_end']],
  ['#+transclude: [[./gone.el::$0', []],
  ['#+begin_example\n#+transclude: [[./$0\n#+end_example', []],
  ['See [[./$0', []],
])('%j offers %j', async (text, labels) => {
  expect(await (await editing(files)).type('config.org', text).labels()).toEqual(labels);
});

test('names come from unsaved buffers, and paths start at the document', async () => {
  const editor = (await editing(files)).type('init.el', marked('fresh', '1'));
  expect(await editor.type('config.org', '#+transclude: [[./init.el::$0').labels()).toEqual([';fresh_begin']);
  editor.project.write({ 'orgweave.json': '{}' });
  editor.type('lisp/new.org', '#+transclude: [[$0');
  expect(await editor.labels()).toEqual(['./a \\[1\\].el', './new.org', '../']);
});

test('every property has a line that says what it is for', async () => {
  const editor = await editing(files);
  for (const text of ['#+transclude: [[./init.el]] :$0', '#+include: "init.el" :$0']) {
    const { items } = await editor.type('config.org', text).ask('completion');
    expect(items.length).toBeGreaterThan(3);
    expect(items.filter(({ detail }) => !detail)).toEqual([]);
  }
});
