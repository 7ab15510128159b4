import { expect, test } from 'vitest';
import { marked, sandbox, showing } from './support/sandbox.js';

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
