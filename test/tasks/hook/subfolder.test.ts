import { expect, test } from 'vitest';
import { commitAll, committed, hooked } from '../../support/hooked.js';
import { marked, repository, showing, starter } from '../../support/sandbox.js';

test('a config.org in a subfolder is found, wherever git is run', () => {
  const project = hooked({ 'emacs/config.org': showing('a', '../init.el'), 'init.el': marked('a', '(one)') });
  project.edit('init.el', 'one', 'two').in('emacs').git('commit', '-am', 'Change');
  expect(committed(project, 'emacs/README.md')).toContain('(two)');
});

test('documents named at install are remembered', () => {
  const project = repository({ 'docs/notes.org': 'Text.' });
  project.in('docs').ok('hook', 'install', 'notes.org');
  expect(committed(project.commit(), 'docs/notes.md')).toContain('Text.');
});

test('installed from its folder, the hook follows a config.org that moves', () => {
  const project = repository({ 'a/config.org': starter['config.org'], 'a/init.el': starter['init.el'] });
  project.in('a').ok('hook', 'install');
  commitAll(project).git('mv', 'a', 'b');
  expect(committed(project.edit('b/init.el', 'one', 'two').commit(), 'b/README.md')).toContain('(two)');
});
