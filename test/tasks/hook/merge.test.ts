import { expect, test } from 'vitest';
import { commitAll, committed, expectClean, hooked } from '../../support/hooked.js';
import { marked, starter } from '../../support/sandbox.js';

function diverged(theirs, ours) {
  const project = hooked({ ...starter, 'b.el': '(b)\n' });
  project.git('switch', '-c', 'side');
  commitAll(project.write(theirs)).git('switch', 'main');
  return commitAll(project.write(ours));
}

test('a clean merge whose README would be stale stops, and git commit finishes it', () => {
  const project = diverged(
    { 'config.org': `${starter['config.org']}#+transclude: [[./b.el]] :src c\n` },
    { 'b.el': '(changed)\n' },
  );
  expect(project.exec('git', ['merge', 'side', '--no-edit'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('run "git commit"'),
  });
  project.git('commit', '--no-edit');
  expect(committed(project)).toContain('(changed)');
  expect(project.git('rev-list', '--merges', '--count', 'HEAD')).toBe('1\n');
  expectClean(project);
});

test('a merge whose README is right goes through', () => {
  const project = diverged({ 'init.el': marked('a', '(side)') }, { 'b.el': '(changed)\n' });
  project.git('merge', 'side', '--no-edit');
  expectClean(project);
});

test('after a conflict, only the source needs resolving', () => {
  const project = diverged({ 'init.el': marked('a', '(side)') }, { 'init.el': marked('a', '(main)') });
  expect(project.exec('git', ['merge', 'side']).status).toBe(1);
  project.write({ 'init.el': marked('a', '(both)') }).commit();
  expect(committed(project)).toContain('```emacs-lisp\n(both)\n```');
  expectClean(project);
});

test("line numbers from one branch are held against the other's edits", () => {
  const project = diverged(
    { 'config.org': '#+transclude: [[./b.el]] :lines 1-1 :src c\n' },
    { 'b.el': '(new)\n(b)\n' },
  );
  expect(project.exec('git', ['merge', 'side', '--no-edit']).status).toBe(1);
  expect(project.exec('git', ['commit', '--no-edit']).stderr).toContain('error[line-drift]');
  project.ok('check', '--fix');
  expect(committed(commitAll(project))).toContain('```c\n(b)\n```');
});
