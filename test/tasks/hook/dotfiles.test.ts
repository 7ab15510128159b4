import { expect, test } from 'vitest';
import { sandbox } from '../../support/sandbox.js';

const config = {
  '.emacs.d/config.org': '#+transclude: [[./lisp/*.el]]\n',
  '.emacs.d/lisp/a.el': '(a)\n',
  '.emacs.d/lisp/private.el': '(secret)\n',
};

function dotfiles(files, store) {
  const home = sandbox({ ...config, ...files });
  const GIT_DIR = store ?? home.path('.cfg');
  home.git('init', '--bare', GIT_DIR);
  const git = (...words) => home.git(`--git-dir=${GIT_DIR}`, `--work-tree=${home.folder}`, ...words);
  const run = (env, ...words) => home.in('.emacs.d').runWith({ HOME: home.folder, ...env }, ...words);
  return { home, git, run };
}

test('a bare repository in the home folder is found, so that what it added by force is what is shown', () => {
  const { git, run } = dotfiles({ '.gitignore': '*', 'README.org': 'About my dotfiles.' });
  git('add', '-f', 'README.org', '.emacs.d/config.org', '.emacs.d/lisp/a.el');
  expect(run({}, 'hook', 'install').stdout).toContain('.cfg/hooks/pre-commit');
  run({}, 'build');
  git('add', '-f', '.emacs.d/README.md');
  git('commit', '-m', 'Change');
  expect(git('ls-files', '*.md')).toBe('.emacs.d/README.md\n');
  expect(git('show', 'HEAD:.emacs.d/README.md').match(/^\(.*/gm)).toEqual(['(a)']);
  expect(run({}, 'check').status).toBe(0);
});

test('install finds a new one, before anything is added to it', () => {
  const { home, run } = dotfiles({});
  home.git('init', '--bare', 'served.git');
  expect(run({}, 'hook', 'install').stdout).toContain('.cfg/hooks/pre-commit');
});

test('where it cannot be found, the hook, the command and a clone agree all the same', () => {
  const store = sandbox().folder;
  const { home, git, run } = dotfiles(
    { '.gitignore': 'private.el', '.emacs.d/orgweave.json': '{"formats": ["md", "html"]}' },
    store,
  );
  expect(run({}, 'hook', 'install').stderr).toContain('GIT_DIR');
  run({ GIT_DIR: store, GIT_WORK_TREE: home.folder }, 'hook', 'install');
  git('add', '.');
  git('commit', '-m', 'Change');
  expect(git('ls-files', '*README*')).toBe('.emacs.d/README.html\n.emacs.d/README.md\n');
  expect(run({}, 'check')).toMatchObject({ status: 0, stdout: expect.not.stringContaining('stale') });
  const clone = sandbox();
  clone.git('clone', store, '.');
  clone.ok('check', '.emacs.d/config.org', '-f', 'md,html');
});
