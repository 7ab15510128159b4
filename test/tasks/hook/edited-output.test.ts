import { expect, test } from 'vitest';
import { committed, expectClean, hooked, hookRun, tryCommit } from '../../support/hooked.js';
import { repository, starter } from '../../support/sandbox.js';

const editedByHand = () => hooked().edit('README.md', '# Start', '# Mine').edit('init.el', 'one', 'two');

test('an unstaged hand edit is kept, and the commit is still true', () => {
  const project = editedByHand();
  project.git('add', 'init.el');
  expect(tryCommit(project)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('warning[edited-output]'),
  });
  expect(project.read('README.md')).toContain('# Mine');
  expect(committed(project)).toMatch(/# Start.*\(two\)/s);
});

test('a staged hand edit gives way, and the message says how to get it back', () => {
  const project = editedByHand();
  const [, id] = /git show (\w+)/.exec(tryCommit(project, '-a').stderr);
  expect(project.git('show', id)).toContain('# Mine');
  expectClean(project);
});

test('a hand-written README that git does not hold stops the commit', () => {
  const project = repository({ ...starter, 'README.md': 'Mine.' });
  project.git('add', ...Object.keys(starter));
  expect(hookRun(project)).toMatchObject({ status: 1, stderr: expect.stringContaining('unsafe-output') });
  expect(project.read('README.md')).toBe('Mine.');
});

test.each([['-a'], ['init.el']])('an earlier build is no hand edit to commit %s', (word) => {
  const project = hooked().edit('init.el', 'one', 'two');
  project.ok('build');
  expect(tryCommit(project.edit('init.el', 'two', 'three'), word).stderr).toBe('orgweave: rebuilt README.md\n');
  expectClean(project);
});

test('nor is a build from before the hook was installed', () => {
  const project = repository(starter);
  project.ok('build');
  project.ok('hook', 'install');
  project.edit('init.el', 'one', 'two').git('add', '.');
  expect(hookRun(project)).toMatchObject({ status: 0, stderr: '' });
});
