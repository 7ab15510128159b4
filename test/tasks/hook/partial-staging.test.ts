import { expect, test } from 'vitest';
import { commitStaged, committed, hooked, hookRun } from '../../support/hooked.js';
import { marked, showing, starter } from '../../support/sandbox.js';

test('unstaged edits are neither published nor touched', () => {
  const project = hooked().edit('init.el', 'one', 'staged');
  project.git('add', 'init.el');
  project.edit('init.el', 'staged', 'unstaged').edit('config.org', 'Start', 'Draft');
  project.git('commit', '-m', 'Change');
  expect(committed(project)).toMatch(/# Start.*\(staged\)/s);
  expect(project.git('status', '--porcelain')).toBe(' M config.org\n M init.el\n');
  expect(project.git('stash', 'list')).toBe('');
});

test('a staged error stops the commit, though the working tree is sound', () => {
  const project = hooked().edit('init.el', ';a_end', '');
  project.git('add', 'init.el');
  expect(hookRun(project.write(starter))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error[missing-end]'),
  });
});

test.each([[['status']], [['add', '--intent-to-add', 'new.el']]])(
  'a source that is not staged says git add (after git %j)',
  (words) => {
    const project = hooked().write({ 'config.org': showing('b', './new.el'), 'new.el': marked('b', '(b)') });
    project.git('add', 'config.org');
    project.git(...words);
    expect(hookRun(project)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('hint: run: git add new.el'),
    });
  },
);

test('a glob takes the files that are staged', () => {
  const project = hooked({ 'config.org': '#+transclude: [[./lisp/*.el]]', 'lisp/a.el': '(a)' }).write({
    'lisp/b.el': '(b)',
    'lisp/c.el': '(c)',
  });
  project.git('add', 'lisp/b.el');
  expect(committed(commitStaged(project)).match(/^\(.\)$/gm)).toEqual(['(a)', '(b)']);
});

test('blobs are read in a batch', () => {
  const names = Array.from({ length: 30 }, (_, index) => `d${index}/a.el`);
  const contents = (word) => Object.fromEntries(names.map((name) => [name, `(${word} "${name}")`]));
  const project = hooked({
    'config.org': names.map((name) => `#+transclude: [[./${name}]] :src c\n`).join(''),
    ...contents('old'),
  });
  project.write(contents('staged')).git('add', '.');
  project
    .write(contents('unstaged'))
    .must('git', ['commit', '-m', 'Change'], { env: { GIT_TRACE: project.path('.git/trace') } });
  expect(committed(project).match(/\(staged /g)).toHaveLength(30);
  expect(project.read('.git/trace').match(/built-in: git /g).length).toBeLessThan(12);
});
