import { describe, expect, test } from 'vitest';
import { codeBlocks, markdownToHtml } from '../../support/dom.js';
import { marked, repository, sandbox } from '../../support/sandbox.js';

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
  'overlapping markers': { 'init.el': ';a_begin\n(a)\n;b_begin\n(b)\n;a_end\n(c)\n;b_end\n' },
  'several files': { 'early-init.el': '(a)\n', 'init.el': marked('b', '(b)') },
};

const shownCode = (project) => codeBlocks(markdownToHtml(project.read('README.md')));
const codeLines = (texts) =>
  texts.flatMap((text) => text.split('\n')).filter((line) => /^\s*[^\s;]/.test(line));

/** Assert that the README is up to date, and that it shows each line of code exactly once. */
function expectClean(project, files) {
  expect(project.run('build')).toMatchObject({ status: 0, stdout: 'README.md is up to date\n', stderr: '' });
  expect(codeLines(shownCode(project))).toEqual(codeLines(Object.values(files)));
  expect(project.diagnostics().filter(({ message }) => !message.includes('"empty"'))).toEqual([]);
  expect(JSON.parse(project.ok('coverage', '*.el', '--reporter', 'json')).total.percent).toBe(100);
}

describe.each(Object.keys(configs))('a config with %s', (name) => {
  test('init shows all of it, with no warning, and changes no source', () => {
    const project = sandbox(configs[name]);
    project.ok('init');
    expectClean(project, configs[name]);
    expect(project.snapshot()).toMatchObject(configs[name]);
  });

  test("init --mark does too, in org-transclusion's terms, and only adds marker lines", () => {
    const project = sandbox(configs[name]);
    project.ok('init', '--mark');
    expectClean(project, configs[name]);
    expect(project.read('config.org')).not.toMatch(/:prose|:region|:index/);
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
  const project = sandbox({ 'init.el': `;; About.\n${marked('dark-mode', '(a)')}(setq bar 1)\n` });
  project.ok('init', 'init.el');
  expect(project.read('config.org').split('\n').slice(-7)).toEqual([
    '* Dark mode',
    '#+transclude: [[./init.el]] :prose :end "dark-mode_begin"',
    '#+transclude: [[./init.el]] :region dark-mode',
    '',
    '* bar',
    '#+transclude: [[./init.el::dark-mode_end]] :prose :level 1',
    '',
  ]);
});

test('--mark goes by package where there is no outline', () => {
  const project = sandbox(configs['packages alone']);
  project.ok('init', '--mark');
  expect(shownCode(project)).toEqual(['(a)', ';; Why.\n(use-package x)', '(use-package dark-x)', '(b)']);
});

test('a glob stays a glob, so that later files appear', () => {
  const project = sandbox({ 'init.el': '(a)', 'lisp/b.el': '(b)' });
  project.ok('init', 'init.el', 'lisp/*.el');
  project.write({ 'lisp/c.el': '(c)' }).ok('build');
  expect(shownCode(project)).toEqual(['(a)', '(b)', '(c)']);
  expect(project.read('README.md')).toContain('](lisp/c.el)');
});

test.each([
  [{ 'init.el': '(a)', 'config.org': 'Mine.' }, 1],
  [{ 'early-init.el': '(a)', 'init.el': '(b' }, 1],
  [{ 'init.el': '(a)', 'README.org': '#+transclude: [[./init.el]] :src elisp' }, 1],
  [{ 'init.el': '(load "b")', 'README.md': 'Mine.', 'b.el': '(b' }, 1],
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

test('--mark leaves out a licence between the commentary and the code', () => {
  const project = sandbox({
    'init.el': ';;; Commentary:\n;; Intro.\n;;; License:\n;; This program is free software.\n;;; Code:\n(a)\n',
  });
  project.ok('init', '--mark');
  expect(shownCode(project)).toEqual([';; Intro.', '(a)']);
});

test('--mark names sections in the words of the file, and cuts no word', () => {
  const project = sandbox({
    'init.el': ";;; init.el --- Mine\n(require 'keys)\n",
    'lisp/keys.el':
      ';;; keys.el --- Bindings for navigation between windows everywhere\n(a)\n(use-package x)\n\n;; Last words.\n(b)\n',
  });
  project.ok('init', '--mark');
  expect(project.read('config.org').match(/^\*.*/gm)).toEqual([
    '* Packages',
    '* Mine',
    '* Bindings for navigation between windows everywhere',
    '** x',
    '** Last words',
  ]);
  expect(project.read('lisp/keys.el')).toContain('\n;; bindings-for-navigation-between-windows_begin\n(a)');
  expect(project.read('README.md')).toMatch(/\| Package.*\n.*\n.*`x`/);
});

describe('bare init', () => {
  const sections = (project) => project.read('README.md').match(/(?<=^\[`)[^`]+(?=`\]\(.*\)$)/gm);
  const modules = (folder) =>
    Object.fromEntries(['my-a', 'my-b'].map((name) => [`${folder}/${name}.el`, '(x)\n']));

  test.each([
    "(require 'my-b) (when x (require 'my-a nil t))",
    '(load "~/.emacs.d/parts/my-b") (load-file (expand-file-name "parts/my-a.el" here))',
    "(with-eval-after-load 'my-a) ; (require 'my-a)\n(use-package my-b :after my-a) (use-package my-a)",
    "(mapc #'require '(my-b my-a))",
    '(defvar parts \'("b" "a")) (dolist (part parts) (load (format "my-%s" part)))',
    "(defun part (name) (require name)) (part 'my-b) (part 'my-a)",
    '(defvar dir "parts") (load "my-b") (mapc \'load (directory-files dir t))',
    '(setq dir "parts") (add-to-list \'load-path dir) (require \'my-b)',
  ])('follows %j', (code) => {
    const project = sandbox({ 'init.el': code, ...modules('parts') });
    project.ok('init');
    expect(sections(project)).toEqual(['init.el', 'parts/my-b.el', 'parts/my-a.el']);
  });

  test('takes the modules in the order of loading, and says what it left out', () => {
    const project = repository({
      '.gitignore': 'local.el',
      'early-init.el': '(x)',
      'init.el':
        '(setq custom-file "lisp/saved.el") (require \'z) (require \'my-a) (load "local") (load "secrets") (require \'dash)',
      'modules/z.el': "(require 'my-b) (require 'z)",
      ...modules('lisp'),
      'lisp/unused.el': '(x)',
      ...Object.fromEntries(
        [
          'custom.el',
          'local.el',
          'secrets.el',
          'scratch.el',
          'lisp/saved.el',
          'elpa/a/a.el',
          'straight/b.el',
        ].map((name) => [name, '(hidden)']),
      ),
      'lisp/my-autoloads.el': ';;; my-autoloads.el --- automatically extracted autoloads\n(hidden)',
      'site-lisp/dash.el': ';; Version: 2\n(hidden)',
    });
    expect(project.ok('init').split('\n')).toEqual([
      'left out elpa/, straight/: installed packages',
      'left out local.el: ignored by git',
      'left out secrets.el: private, by its name',
      'left out site-lisp/dash.el: a copy of a package',
      'left out lisp/my-autoloads.el: generated',
      'left out lisp/saved.el, custom.el: written by Customize',
      'left out scratch.el: git does not track it',
      'wrote config.org',
      'wrote README.md',
      'next, run "orgweave hook install", and commit these files',
      '',
    ]);
    expect(sections(project)).toEqual([
      'early-init.el',
      'init.el',
      'modules/z.el',
      'lisp/my-b.el',
      'lisp/my-a.el',
      'lisp/unused.el',
    ]);
    expect(project.read('README.md')).not.toContain('hidden');
  });

  test('finds the config in a repository of dotfiles', () => {
    const project = sandbox({
      'emacs/.config/emacs/init.el': '(use-package a)',
      'emacs/.config/emacs/lisp/b.el': '(use-package b)',
    });
    project.ok('init');
    expect(sections(project)).toEqual(['emacs/.config/emacs/init.el', 'emacs/.config/emacs/lisp/b.el']);
    expect(project.read('README.md')).toMatch(/\| \[`a`.*\n\| \[`b`/);
  });

  test('knows what Doom loads', () => {
    const project = sandbox({
      'init.el': '(doom! :ui)',
      'config.el': '(load! "+keys")',
      '+keys.el': '(use-package! a)',
      'autoload/b.el': '(b)',
    });
    project.ok('init');
    expect(sections(project)).toEqual(['init.el', 'config.el', '+keys.el', 'autoload/b.el']);
    expect(project.read('README.md')).toContain('| [`a`]');
  });

  test("starts a package's page with its main file", () => {
    const project = sandbox({
      'tool-a.el': '(a)',
      'tool.el': ';;; tool.el --- Does it\n(b)',
      'tool-tests.el': '(c)',
    });
    project.ok('init');
    expect(sections(project)).toEqual(['tool.el', 'tool-a.el']);
    expect(project.read('README.md')).toMatch(/^# tool\n+.*Does it/m);
  });

  const tangling = (header) => `#+begin_src emacs-lisp${header}\n(a)\n#+end_src\n`;

  test.each([
    [{ 'My Emacs.org': tangling(' :tangle init.el') }, "orgweave eject 'My Emacs.org'"],
    [
      { 'config.org': tangling(' :tangle init.el'), '.gitignore': '*.el' },
      'orgweave eject config.org --unignore',
    ],
    [
      { 'README.org': tangling(''), 'init.el': '(org-babel-load-file "~/README.org")' },
      'orgweave eject README.org',
    ],
  ])('in the tangled config %j gives the command that works', (files, command) => {
    const project = repository(files).commit();
    expect(project.run('init')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`run: ${command}\n`),
    });
    expect(project.snapshot()).toEqual(files);
    project.ok(...command.match(/(?<=')[^' ].*(?=')|(?<!'.*)[^' ]+/g).slice(1));
  });

  test('takes no tutorial for the config', () => {
    sandbox({ 'init.el': '(a)', 'notes.org': tangling(' :tangle example.el') }).ok('init');
  });
});

describe('the first screen', () => {
  test('has the summary and the commentary of init.el, above a folded contents list', () => {
    const project = sandbox({
      'early-init.el': '(early)',
      'init.el': ';;; init.el --- For writing\n;;; Commentary:\n;; Small and quiet.\n;;; Code:\n(a)\n',
      ...Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`lisp/m${index}.el`, '(x)'])),
    });
    project.ok('init');
    const page = project.read('README.md');
    expect(page.slice(0, page.indexOf('<details>'))).toMatch(
      /# Emacs configuration.*For writing.*Small and quiet/s,
    );
    expect(page.indexOf('<details>')).toBeLessThan(page.indexOf('\n- ['));
    expect(page.match(/Small and quiet/g)).toHaveLength(1);
  });

  test('keeps a hand-written README.md, through the first commit and with no edit', () => {
    const readme = '# My *own* setup\n\nSome **bold** words.\n';
    const project = repository({ 'README.md': readme, 'intro.md': 'Other.', 'init.el': '(a)' }).commit();
    expect(project.run('init').stderr).toMatch(/warning\[replaced-file\].*cp intro-2\.md README\.md/s);
    expect(project.read('intro-2.md')).toBe(readme);
    project.ok('hook', 'install');
    expect(project.commit().git('show', 'HEAD:README.md')).toMatch(
      /My \*own\* setup.*Some \*\*bold\*\* words.*\(a\)/s,
    );
    expect(project.git('status', '--porcelain')).toBe('');
  });

  test('takes the place of the README in .github, which GitHub would else go on showing', () => {
    const project = sandbox({ '.github/README.md': 'See [it](../init.el).\n', 'init.el': '(a)' });
    project.ok('init');
    expect(project.read('.github/README.md')).toMatch(/See \[it\]\(\.\.\/init\.el\).*\(a\)/s);
    expect(project.read('.github/intro.md')).toBe('See [it](../init.el).\n');
  });

  test.each([
    ['README.md', '# Mine\n\nSome words.\n\n## Install\n', 'Mine'],
    ['README.org', '#+title: Mine\nSome words.\n* Install\n', 'Mine'],
    ['README', 'Some words.\n', 'Emacs configuration'],
  ])('takes its title and introduction from %s', (name, text, title) => {
    const project = sandbox({ [name]: text, 'init.el': '(a)' });
    project.ok('init');
    expect(project.read('README.md')).toContain(`\n# ${title}\n\nSome words.\n`);
    expect(project.read('README.md').includes('\n## Install\n')).toBe(text.includes('Install'));
  });
});

test('a README that is only a title gives the title, and no warning later', () => {
  const project = sandbox({ 'README.md': '# dots\n', 'init.el': '(a)' });
  expect(project.run('init').stderr).toContain('its only line: # dots');
  expect(project.read('README.md')).toContain('\n# dots\n');
  expect(project.codes()).toEqual([]);
});

test('the document joins those that orgweave.json lists', () => {
  const project = sandbox({ 'orgweave.json': '{"documents": ["a.org"]}', 'a.org': '', 'init.el': '(a)' });
  project.ok('init');
  expect(project.ok('build')).toContain('README.md is up to date');
});
