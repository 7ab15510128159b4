import { expect, test } from 'vitest';
import { committed, writeHook } from '../../support/hooked.js';
import { repository, sandbox, starter } from '../../support/sandbox.js';

const inEmacs = { 'emacs/config.org': starter['config.org'], 'emacs/init.el': starter['init.el'] };

function expectRebuilt(project, code, ...words) {
  project.write({ 'emacs/init.el': starter['init.el'].replace('one', code) });
  project.git('commit', '-m', 'Change', ...words);
  expect(committed(project, 'emacs/README.md')).toContain(`(${code})`);
  expect(project.git('status', '--porcelain')).toBe('');
}

test('a hook that changes folder serves each way to commit, in a linked worktree too', () => {
  const outer = sandbox({ 'main/.gitignore': '' });
  const main = repository(inEmacs, outer.in('main')).commit();
  writeHook(main, '.git/hooks/pre-commit', 'cd emacs && orgweave hook run');
  expectRebuilt(main, 'all', '-a');
  expectRebuilt(main, 'named', 'emacs/init.el');
  main.git('worktree', 'add', '../linked');
  expectRebuilt(outer.in('linked'), 'linked', '-a');
});

test.each([
  ['relative', () => '.cfg'],
  ['absolute', (home) => home.path('.cfg')],
])('so does that of a bare repository (%s), to which git gives "." for its work tree', (_, folderIn) => {
  const home = sandbox(inEmacs);
  const git = (...words) => home.git(`--git-dir=${folderIn(home)}`, '--work-tree=.', ...words);
  home.git('init', '--bare', '.cfg');
  writeHook(home, '.cfg/hooks/pre-commit', 'cd emacs && orgweave hook run');
  git('add', 'emacs');
  git('commit', '-m', 'Change');
  expect(git('ls-tree', '-r', '--name-only', 'HEAD')).toBe(
    'emacs/README.md\nemacs/config.org\nemacs/init.el\n',
  );
});
