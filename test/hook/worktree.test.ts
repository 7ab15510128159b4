import { expect, test } from 'vitest';
import { committed, expectClean, hooked } from '../support/hooked.js';
import { sandbox, starter } from '../support/sandbox.js';

test.each([[['-a']], [['init.el']]])('in a linked worktree, commit %j builds that tree', (words) => {
  const outer = sandbox({ 'main/x': '' });
  const main = hooked(starter, outer.in('main'));
  main.git('worktree', 'add', '../linked');
  const linked = outer.in('linked').edit('init.el', 'one', 'two');
  linked.git('commit', '-m', 'Change', ...words);
  expect([committed(linked), main.read('README.md')]).toEqual([
    expect.stringContaining('(two)'),
    expect.stringContaining('(one)'),
  ]);
  expectClean(linked);
});
