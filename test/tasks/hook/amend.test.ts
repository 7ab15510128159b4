import { expect, test } from 'vitest';
import { committed, expectClean, hooked } from '../../support/hooked.js';

test('--amend rebuilds into the same commit', () => {
  const project = hooked().edit('init.el', 'one', 'two');
  project.git('commit', '-a', '--amend', '--no-edit');
  expect(committed(project)).toContain('(two)');
  expect(project.git('rev-list', '--count', 'HEAD')).toBe('1\n');
  expectClean(project);
});
