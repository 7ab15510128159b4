import { expect, test } from 'vitest';
import { committed, expectClean, hooked } from '../../support/hooked.js';

test('commit PATH holds the README, and leaves git status clean', () => {
  const project = hooked().edit('init.el', 'one', 'two');
  project.git('commit', '-m', 'Change', 'init.el');
  expect(committed(project)).toContain('(two)');
  expectClean(project);
});

test('what is staged but not named stays out, and stays staged', () => {
  const project = hooked().edit('init.el', 'one', 'two').edit('config.org', 'Start', 'Later');
  project.git('add', 'config.org');
  project.git('commit', '-m', 'Change', 'init.el');
  expect(committed(project)).toMatch(/# Start.*\(two\)/s);
  expect(project.git('status', '--porcelain')).toBe('M  config.org\n');
});
