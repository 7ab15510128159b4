import { expect, test } from 'vitest';
import { commitAll, commitStaged, committed, hookRun, staged, tryCommit } from '../../support/hooked.js';
import { repository, sandbox, starter } from '../../support/sandbox.js';

test('a source behind symlinks is read as staged', () => {
  const project = repository({ 'config.org': starter['config.org'], 'real/init.el': starter['init.el'] });
  project.link('folder', 'real');
  project.link('init.el', 'folder/init.el');
  commitAll(project).edit('real/init.el', 'one', 'two').git('add', '.');
  commitStaged(project.edit('real/init.el', 'two', 'unstaged'));
  expect(committed(project)).toContain('(two)');
});

test('a link out of the project needs --allow, given at install', () => {
  const outer = sandbox({ 'init.el': starter['init.el'], 'project/config.org': starter['config.org'] });
  const project = repository({}, outer.in('project'));
  project.link('init.el', '../init.el');
  project.ok('hook', 'install');
  project.git('add', '.');
  expect(tryCommit(project).stderr).toContain('outside-root');
  project.ok('hook', 'install', '--allow', '../init.el');
  expect(committed(project.commit())).toContain('(one)');
});

test('a link that core.symlinks=false has made a plain file is followed by the hook and by build', () => {
  const project = repository({ 'config.org': '#+transclude: [[./init.el]] :src c', 'real.el': '(real)\n' });
  project.link('init.el', 'real.el');
  project.commit().git('config', 'core.symlinks', 'false');
  project.remove('init.el');
  project.git('checkout', '.');
  expect(project.read('init.el')).toBe('real.el');
  hookRun(project);
  expect(staged(project)).toContain('(real)');
  project.ok('check');
});
