import { expect, test } from 'vitest';
import { committed, expectClean, hooked } from '../../support/hooked.js';
import { sandbox } from '../../support/sandbox.js';

test.each([[['-a']], [['init.el']]])('in a linked worktree, commit %j builds that tree', (words) => {
  const [main, linked] = [hooked(), sandbox()];
  main.git('worktree', 'add', '--detach', linked.folder);
  linked.edit('init.el', 'one', 'two').git('commit', '-m', 'Change', ...words);
  expect([committed(linked), main.read('README.md')]).toEqual([
    expect.stringContaining('(two)'),
    expect.stringContaining('(one)'),
  ]);
  expectClean(linked);
});
