import { describe, expect, test } from 'vitest';
import { codeBlocks, markdownToHtml } from './support/dom.js';
import { marked, sandbox } from './support/sandbox.js';

const configs = {
  'outline headings': {
    'init.el':
      ';;; init.el --- Mine -*- lexical-binding: t -*-\n;; About.\n(a)\n\n;;; Looks\n;;;; Fonts\n;; Why.\n(b "\n;;; no")\n\n;;; Looks\n(c) (d\n e)\n;;; init.el ends here\n',
  },
  'packages alone': {
    'init.el': ';; -*- lexical-binding: t -*-\n(a)\n;; Why.\n(use-package x)\n(use-package dark-x)\n\n(b)',
  },
  'markers, nested and inside a form': {
    'init.el': `(a)\n;; About b.\n${marked('b', marked('inner', '(b)'))}(c)\n(progn\n${marked('d', '(d)')})\n${marked('empty', '')}`,
  },
  'several files': { 'early-init.el': '(a)\n', 'init.el': marked('b', '(b)') },
};

function expectClean(project) {
  expect(project.run('build')).toMatchObject({ status: 0, stderr: '' });
  expect(project.diagnostics().filter(({ message }) => !message.includes('"empty"'))).toEqual([]);
  expect(JSON.parse(project.ok('coverage', '*.el', '--reporter', 'json')).total.percent).toBe(100);
}

describe.each(Object.keys(configs))('a config with %s', (name) => {
  test('init shows all of it, with no warning, and changes no source', () => {
    const project = sandbox(configs[name]);
    project.ok('init');
    expectClean(project);
    expect(project.snapshot()).toMatchObject(configs[name]);
  });

  test("init --mark does too, in org-transclusion's terms, and only adds marker lines", () => {
    const project = sandbox(configs[name]);
    project.ok('init', '--mark');
    expectClean(project);
    expect(project.read('config.org')).not.toMatch(/:prose|:region/);
    for (const [file, text] of Object.entries(configs[name])) {
      expect(
        project
          .read(file)
          .split('\n')
          .filter((line) => !/^;; \S+_(?:begin|end)$/.test(line))
          .join('\n'),
      ).toBe(text);
      if (text.includes('-*-')) expect(project.read(file).split('\n')[0]).toContain('lexical-binding');
    }
  });
});

test('each marker pair gets a section, with the comment above it', () => {
  const project = sandbox({ 'init.el': `;; About.\n${marked('dark-mode', '(a)')}(b)\n` });
  project.ok('init');
  expect(project.read('config.org').split('\n').slice(2)).toEqual([
    '',
    '* Dark mode',
    '#+transclude: [[./init.el]] :prose :end "dark-mode_begin"',
    '#+transclude: [[./init.el]] :region dark-mode',
    '',
    '* More',
    '#+transclude: [[./init.el::dark-mode_end]] :prose',
    '',
  ]);
});

test('--mark goes by package where there is no outline', () => {
  const project = sandbox(configs['packages alone']);
  project.ok('init', '--mark');
  project.ok('build');
  expect(codeBlocks(markdownToHtml(project.read('README.md')))).toEqual([
    '(a)',
    ';; Why.\n(use-package x)',
    '(use-package dark-x)',
    '(b)',
  ]);
});

test('a glob stays a glob, so that later files appear', () => {
  const project = sandbox({ 'init.el': '(a)', 'lisp/b.el': '(b)' });
  project.ok('init', 'init.el', 'lisp/*.el');
  project.write({ 'lisp/c.el': '(c)' }).ok('build');
  expect(codeBlocks(markdownToHtml(project.read('README.md')))).toEqual(['(a)', '(b)', '(c)']);
});

test.each([
  [{ 'init.el': '(a)', 'config.org': 'Mine.' }, 1],
  [{ 'early-init.el': '(a)', 'init.el': '(b' }, 1],
  [{}, 2],
])('%j is left as it is', (files, status) => {
  const project = sandbox(files);
  expect(project.run('init', '--mark').status).toBe(status);
  expect(project.snapshot()).toEqual(files);
});

test('--mark leaves no comment off the page', () => {
  const project = sandbox({
    'init.el': ';;; Commentary:\n;; Intro.\n;;; Code:\n\n;;; A\n(a)\n;; After.\n\n;;; B\n;; Only a note.\n',
  });
  project.ok('init', '--mark');
  expect(codeBlocks(markdownToHtml(project.ok('build', '-o', '-')))).toEqual([
    ';; Intro.',
    '(a)\n;; After.',
    ';; Only a note.',
  ]);
});
