import { expect, test } from 'vitest';
import { marked, sandbox, showing } from '../../support/sandbox.js';

const files = {
  'config.org': `${showing('a')}${showing('hidden').trim()} :rest ":exports none"\n`,
  'init.el': `;; comment\n${marked('a', '(a)\n\n(b)')}(defun f ()\n  "Doc\n; not a comment")\n;; comment\n${marked('hidden', '(c)')}`,
  'lisp/tool.py': '# comment\nimport os\n',
};

test('counts the code lines that reach the page, and names what is left out', () => {
  expect(sandbox(files).ok('coverage')).toBe(
    'init.el   33.3%  2 of 6 code lines\n  7-12        (defun f\ntotal     33.3%  2 of 6 code lines\n',
  );
});

test('globs add files that nothing mentions', () => {
  const { files: each, total } = JSON.parse(sandbox(files).ok('coverage', 'lisp/*', '--reporter', 'json'));
  expect(each[1]).toEqual({
    file: 'lisp/tool.py',
    codeLines: 1,
    shownLines: 0,
    percent: 0,
    missing: [{ first: 2, last: 2, name: 'import os' }],
  });
  expect(total).toEqual({ codeLines: 7, shownLines: 2, percent: 28.5 });
});

test('fails below the minimum, from the flag or from orgweave.json', () => {
  const project = sandbox(files);
  expect(['33', '34'].map((min) => project.run('coverage', '--min', min).status)).toEqual([0, 1]);
  project.write({ 'orgweave.json': '{"coverage": {"include": ["lisp/*"], "min": 30}}' });
  expect(project.run('coverage').stderr).toContain('error[low-coverage]: the documents show 28.5%');
});

test(':prose covers a file, and :index does not', () => {
  const percent = (property) =>
    JSON.parse(
      sandbox({ ...files, 'config.org': `#+transclude: [[./init.el]] ${property}` }).ok(
        'coverage',
        '--reporter',
        'json',
      ),
    ).total.percent;
  expect([percent(':prose'), percent(':index packages')]).toEqual([100, 0]);
});

const shares = (project, ...words) => {
  const { files: each, total } = JSON.parse(project.run('coverage', '--reporter', 'json', ...words).stdout);
  return Object.fromEntries([...each, { ...total, file: 'total' }].map(({ file, percent }) => [file, percent]));
};

test('the gap between two ranges is not shown', () => {
  const project = sandbox({
    'config.org': '#+transclude: [[./a.el]] :lines 1,3-4 :src elisp',
    'a.el': '(a)\n(b)\n(c)\n(d)\n',
  });
  expect(project.ok('coverage')).toContain('a.el    75.0%  3 of 4 code lines\n  2           (b)\n');
});

const modular = {
  'config.org': showing('a'),
  'init.el': marked('a', "(require 'ui)"),
  'lisp/ui.el': "(provide 'ui)\n",
  'elpa/x-1/x.el': '(x)\n',
  'custom.el': '(custom-set-variables)\n',
};

test('modules that no document shows count, unless they are taken out', () => {
  const project = sandbox(modular);
  expect(shares(project)).toEqual({ 'init.el': 100, 'lisp/ui.el': 0, total: 50 });
  expect(shares(project, '!lisp/*')).toEqual({ 'init.el': 100, total: 100 });
  project.write({ 'orgweave.json': '{"coverage": {"include": ["!lisp/ui.el"]}}' });
  expect(shares(project)).toEqual({ 'init.el': 100, total: 100 });
});

test('it can be told a document, and leaves out what is another’s business', () => {
  const project = sandbox({ ...modular, 'UI.md': '#+transclude: [[./lisp/ui.el]] :src elisp\n' });
  expect(shares(project, 'UI.md')).toEqual({ 'init.el': 0, 'lisp/ui.el': 100, total: 50 });
  project.write({ 'orgweave.json': '{"documents": ["config.org", "UI.md"]}' });
  expect(shares(project, 'config.org')).toEqual({ 'init.el': 100, total: 100 });
});

test('nothing to count is not 100%', () => {
  const project = sandbox({
    'config.org': '#+begin_src elisp :tangle init.el\n(a)\n#+end_src',
    'init.el': '(a)',
  });
  expect(project.run('coverage')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('warning[not-checked]: there is no code to count'),
  });
  expect(project.run('coverage', '--min', '1').status).toBe(1);
  expect(shares(project)).toEqual({ total: 0 });
  expect(shares(project.write({ 'config.org': 'Words.' }))).toEqual({ 'init.el': 0, total: 0 });
});

test('transcluded Markdown is prose, and does not lift the total', () => {
  const project = sandbox({ ...files, 'a.md': 'One.\n\nTwo.\n' });
  const without = project.ok('coverage');
  project.write({ 'config.org': `#+transclude: [[./a.md]]\n${files['config.org']}` });
  expect(project.ok('coverage')).toBe(without);
});
