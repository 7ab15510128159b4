import { expect, test } from 'vitest';
import { committed, expectClean, hookRun } from '../../support/hooked.js';
import { repository, starter } from '../../support/sandbox.js';

test('the first commit holds the README', () => {
  const project = repository(starter);
  project.ok('hook', 'install');
  expect(committed(project.commit())).toContain('(one)');
  expect(project.git('rev-list', '--count', 'HEAD')).toBe('1\n');
  expectClean(project);
});

test('a commit with no document in it goes through', () => {
  const project = repository({ 'a.txt': '' });
  project.ok('hook', 'install');
  project.write(starter).git('add', 'a.txt');
  expect(hookRun(project).status).toBe(0);
  expect(project.has('README.md')).toBe(false);
});
