// These tests combine two branches with various git commands, and check that the resulting drift is found. One
// branch adds a directive that shows `(setq b 2)` by line number, while `main` inserts a line above that code.
import { expect, test } from 'vitest';
import { commitAll, committed, hooked, hookRun } from '../../support/hooked.js';
import { prepared } from '../../support/prepared.js';
import { sandbox } from '../../support/sandbox.js';

const code = '(setq a 1)\n(setq b 2)\n(setq c 3)\n';
const org = (lines, how = ':src emacs-lisp') =>
  `* Start\nText.\n\n#+transclude: [[./init.el]] :lines ${lines} ${how}\n`;

const divergedRepository = prepared((directive = org('2-2')) => {
  const project = hooked({ 'config.org': '* Start\nText.\n', 'init.el': code });
  project.git('switch', '-c', 'third');
  commitAll(project.write({ notes: 'Notes.' })).git('switch', '-c', 'side', 'main');
  commitAll(project.write({ 'config.org': directive })).git('switch', 'main');
  return commitAll(project.write({ 'init.el': `(new)\n${code}` }));
});

const routes = {
  rebase: (project) => project.git('rebase', 'main', 'side'),
  'cherry-pick': (project) => project.git('cherry-pick', 'side'),
  'cherry-pick -n': (project) => project.git('cherry-pick', '-n', 'side'),
  'merge --squash': (project) => project.git('merge', '--squash', 'side'),
  'an octopus merge': (project) => project.git('merge', '--no-commit', 'third', 'side'),
  'stash pop': (project) => {
    project.git('switch', '--detach', 'main~1');
    project.write({ 'config.org': org('2-2') }).ok('build');
    project.git('stash');
    project.git('switch', 'main');
    project.git('stash', 'pop');
  },
};

const repositoryAfterRoute = prepared((route, ...setUp) => {
  const project = divergedRepository(...setUp);
  routes[route](project);
  return project;
});

function expectStoppedAndMended(project, shown = '(setq b 2)') {
  expect(project.codes()).toEqual(['line-drift']);
  project.git('add', '-A');
  expect(hookRun(project)).toMatchObject({ status: 1, stderr: expect.stringContaining('error[line-drift]') });
  project.ok('check', '--fix');
  expect(project.read('config.org')).toContain(':lines 3-3');
  expect(committed(commitAll(project))).toContain(shown);
}

test.each(Object.keys(routes))('after %s, a build does not hide the drift, and --fix mends it', (route) => {
  const project = repositoryAfterRoute(route);
  expect(project.run('build').stderr).toContain('[line-drift]');
  expectStoppedAndMended(project);
});

test.each(Object.keys(routes))('after %s, numbers changed by hand are taken as meant', (route) => {
  expect(committed(commitAll(repositoryAfterRoute(route).edit('config.org', '2-2', '4-4')))).toContain(
    '(setq c 3)',
  );
});

test.each([
  [':src emacs-lisp', () => {}],
  [':src emacs-lisp', (project) => project.edit('init.el', 'b 2', 'b 2 ').git('commit', '-nam', 'Edit')],
  ['', () => {}],
])('a clone that never had the old sources goes by the output alone (%s)', (how, edit) => {
  const origin = repositoryAfterRoute('rebase', org('2-2', how));
  edit(origin);
  const clone = sandbox();
  clone.git('clone', `file://${origin.folder}`, '.');
  expect(clone.codes('--since', 'origin/main')).toEqual(['line-drift']);
  expectStoppedAndMended(clone, '(setq b 2');
});

test('the same mend on two branches is one too few', () => {
  const project = hooked({ 'config.org': org('1-1'), 'init.el': '(setq b 2)\n' });
  project.git('branch', 'side');
  commitAll(project.write({ 'config.org': org('2-2'), 'init.el': '(x)\n(setq b 2)\n' })).git('switch', 'side');
  commitAll(project.write({ 'config.org': org('2-2'), 'init.el': '(y)\n(setq b 2)\n' }));
  project.exec('git', ['rebase', 'main']);
  project.write({ 'init.el': '(x)\n(y)\n(setq b 2)\n' }).git('commit', '-nam', 'Both');
  expectStoppedAndMended(project);
});

test('a conflict in the output keeps the old text', () => {
  const project = divergedRepository();
  project.write({ 'README.md': `${project.read('README.md')}\nMore.\n` }).git('commit', '-nam', 'More');
  expect(project.exec('git', ['rebase', 'main', 'side']).status).toBe(1);
  expect(project.run('build')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error[line-drift]'),
  });
});
