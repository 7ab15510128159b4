import { expect, test } from 'vitest';
import { committed, expectClean, hooked } from '../../support/hooked.js';

test('commit -a holds the rebuilt README', () => {
  const project = hooked().edit('init.el', 'one', 'two');
  project.git('commit', '-am', 'Change');
  expect(committed(project)).toContain('(two)');
  expectClean(project);
});

test('a commit that was given up after the hook does not get in the way of the next', () => {
  const project = hooked().edit('init.el', 'one', 'two');
  expect(project.exec('git', ['commit', '-am', '']).status).toBe(1);
  project.edit('init.el', 'two', 'three').git('add', 'init.el');
  project.git('commit', '-m', 'Change');
  expectClean(project);
});
