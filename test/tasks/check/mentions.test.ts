import { expect, test } from 'vitest';
import { hooked, tryCommit } from '../../support/hooked.js';
import { repository } from '../../support/sandbox.js';

const whole = (file = 'init.el') => `#+transclude: [[./${file}]] :src text\n`;

const stale = (project, ...words) =>
  project.diagnostics(...words).filter(({ code }) => code !== 'stale-output');

/**
 * For each row of the table, create a document that mentions a name, edit its source, and run `check`. The
 * row's result is `silent` if nothing is reported, the new name if one is suggested, and otherwise `stale`.
 */
function verdicts(table) {
  const rows = Object.values(table).map(([before, after, mention, , extension = 'el'], index) => ({
    before: [`${index}.${extension}`, `${before}\n`],
    after: [`${index}.${extension}`, `${after}\n`],
    document: [`${index}.org`, `See ~${mention}~.\n${whole(`${index}.${extension}`)}`],
  }));
  const all = (key) => Object.fromEntries(rows.map((row) => row[key]));
  const project = repository({ ...all('document'), ...all('before') }).commit();
  const found = stale(project.write(all('after')), '*.org');
  const verdict = (index) => {
    const { code, hint } = found.find(({ file }) => file === `${index}.org`) ?? {};
    if (code !== 'stale-mention') return code ?? 'silent';
    return hint?.split('"')[1] ?? 'stale';
  };
  return Object.fromEntries(Object.keys(table).map((name, index) => [name, verdict(index)]));
}

test('a name that was defined, declared or set, and is gone, is stale', () => {
  const greet = (name) => `(defun ${name} ()\n  "Say hello."\n  (message "hi"))`;
  const table = {
    'a function': [greet('my/greet'), '(x)', 'my/greet', 'stale'],
    'one commented out': ['(defvar my-size 1)', ';; (defvar my-size 1)', 'my-size', 'stale'],
    'one left in a docstring': ['(defvar my-size 1)', '(defun f () "See `my-size\'.")', 'my-size', 'stale'],
    'one left in a longer name': ['(use-package org)', '(org-mode)', 'org', 'stale'],
    'a feature': ["(require 'dired-x)", '(x)', 'dired-x', 'stale'],
    'a later pair of setq': ['(setq a 1\n      b 2)', '(setq a 1)', 'b', 'stale'],
    'an option under :custom': ['(use-package p :custom (p-a 1) (p-b 2))', '(use-package p)', 'p-b', 'stale'],
    'a saved option': ["(custom-set-variables '(tab-width 2))", '(x)', 'tab-width', 'stale'],
    'a quoted name': ["(customize-set-variable 'tab-width 2)", '(x)', 'tab-width', 'stale'],
    'a mention as a command': [greet('greet'), '(x)', 'M-x greet', 'stale'],
    'a mention as a call': [greet('greet'), '(x)', "(funcall #'greet)", 'stale'],
    'a plain word among others': ['(use-package git)', '(x)', 'git status', 'silent'],
    'a name only called': ['(column-number-mode 1)', '(x)', 'column-number-mode', 'silent'],
    'a hook only added to': ["(add-hook 'a-hook #'f)", '(x)', 'a-hook', 'silent'],
    'a function only advised': ['(define-advice yank (:after ()) 1)', '(x)', 'yank', 'silent'],
    'a local variable': ['(defun f (n) (let (sum) (setq sum n)))', '(x)', 'sum', 'silent'],
    'a variable of a loop': ['(cl-loop with sum = 0 do (setq sum 1))', '(x)', 'sum', 'silent'],
    'a caught error': ['(condition-case err (x) (error (setq err 1)))', '(x)', 'err', 'silent'],
    'a table only added to': ['(define-abbrev a-table "a" "b")', '(x)', 'a-table', 'silent'],
    'a variable of the environment': ['(setenv "PAGER" "cat")', '(x)', '$PAGER', 'stale'],
    'a field': ['vim.g.mapleader = " "', 'x()', 'vim.g.mapleader', 'stale', 'lua'],
    'a file that ends like a field': ['local lua = 1', 'x()', 'init.lua', 'silent', 'lua'],
    'quoted data': ["(list '(setq a 1))", '(x)', 'a', 'silent'],
    'a name that is still called': [greet('greet'), '(greet)', 'greet', 'silent'],
    'a rename': [greet('my/greet'), greet('hello'), 'my/greet', 'hello'],
    'a rename that moved': [`${greet('a')}\n(setq b 1)`, `(setq b 1)\n${greet('c')}`, 'a', 'c'],
    'a rename with an edit': [greet('my/greet'), greet('my-greet').replace('hi', 'ho'), 'my/greet', 'my-greet'],
    'a renamed option': ['(setq org-old-name t)', '(setq org-new-name t)', 'org-old-name', 'org-new-name'],
    'another option in its place': [
      '(setq visible-bell t)',
      '(setq debug-on-error t)',
      'visible-bell',
      'stale',
    ],
    'another package in its place': [
      '(use-package ivy :ensure t)',
      '(use-package corfu :ensure t)',
      'ivy',
      'stale',
    ],
    'another function in its place': [greet('my-a'), '(defun my-b (n) (1+ n))', 'my-a', 'stale'],
    'two that it could be': [greet('a'), `${greet('b')}\n${greet('c')}`, 'a', 'stale'],
    'code that is being written': ['(setq a 1)', '(setq a (', 'a', 'silent'],
    'old code that cannot be read': ['(setq a (', '(x)', 'a', 'not-checked'],
    'a Python function': ['def old(x):\n  return x + 1', 'def new(x):\n  return x + 1', 'old()', 'new', 'py'],
    'a Python call': ['print(1)', 'x = 1', 'print', 'silent', 'py'],
    'a shell variable': ['export PAGER=less', 'true # no PAGER', '$PAGER', 'stale', 'sh'],
    'a block comment': ['const a = 1;\nb();', '/*\nconst a = 1;\n*/\nb();', 'a', 'stale', 'js'],
    'a setting': ['a:\n  font-size: 1', 'a: 1', 'font-size', 'stale', 'yml'],
  };
  expect(verdicts(table)).toEqual(
    Object.fromEntries(Object.entries(table).map(([name, row]) => [name, row[3]])),
  );
});

test('it points at each published mention, wherever that is written', () => {
  const org = [
    '* About =gone=',
    'Plain gone, =gone-too=, and then',
    'here: ~gone~.',
    '| =gone= |',
    '# =gone=',
    '#+begin_src elisp\n(gone) ; =gone=\n#+end_src',
    '#+transclude: [[./notes.md]]',
    '#+transclude: [[./init.el]] :prose',
    '* Hidden :noexport:',
    '=gone=',
  ];
  const code = ";; Use `gone'.\n\n(defun gone ())\n";
  const project = repository({
    'config.org': org.join('\n'),
    'notes.md': 'One\n`gone`\n',
    'page.md': `    \`gone\`\n\n- \`gone\`\n\n${whole()}`,
    'init.el': code,
  })
    .commit()
    .edit('init.el', '(defun gone ())', '(x)');
  const places = (...words) =>
    stale(project, ...words).map(({ file, line, column }) => `${file}:${line}:${column}`);
  expect(places()).toEqual([
    'config.org:1:10',
    'config.org:3:8',
    'config.org:4:4',
    'init.el:1:9',
    'notes.md:2:2',
  ]);
  expect(places('page.md', '-o', 'out.md')).toEqual(['page.md:3:4']);
});

test('the code is all of the document’s sources, and its own blocks', () => {
  const block = '#+begin_src emacs-lisp\n(setq inline 1)\n#+end_src\n';
  const project = repository({
    'config.org': `=moved= =deleted= =unshown= =inline=\n${whole('lisp/*.el')}${whole('b.el')}${block}`,
    'lisp/a.el': '(setq moved 1)\n(setq deleted 1)\n',
    'b.el': '(setq unshown 1)\n',
  }).commit();
  project.write({ 'lisp/c.el': '(setq moved 1)\n' }).remove('lisp/a.el');
  project.edit('config.org', whole('b.el') + block, '');
  const names = (...words) => stale(project, ...words).map(({ message }) => message);
  expect(names()).toEqual([
    '"deleted" was in lisp/a.el at HEAD, but the code no longer has it',
    '"inline" was in config.org at HEAD, but the code no longer has it',
  ]);
  project.commit();
  expect([names().length, names('--since', 'HEAD~').length]).toEqual([0, 2]);
});

test('the hook warns of what is staged, and lets the commit through', () => {
  const project = hooked({ 'config.org': `=a= and =b=\n${whole()}`, 'init.el': '(setq a 1)\n(setq b 2)\n' });
  project.write({ 'init.el': '(setq b 2)\n' }).git('add', 'init.el');
  const { status, stderr } = tryCommit(project.write({ 'init.el': '(setq a 1)\n' }));
  expect([status, stderr.match(/warning\[stale-mention\]: "\w+"/g)]).toEqual([
    0,
    ['warning[stale-mention]: "a"'],
  ]);
});
