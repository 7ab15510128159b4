import { expect, test } from 'vitest';
import { committed, writeHook } from '../../support/hooked.js';
import { repository, sandbox, starter } from '../../support/sandbox.js';

const byHand = { 'README.org': 'Org.', 'README.md': 'Mine.' };

function withGlobalHooks() {
  const home = sandbox();
  home.write({ config: `[core]\nhooksPath = ${home.path('hooks')}\n` });
  const env = { GIT_CONFIG_GLOBAL: home.path('config') };
  const commit = (project) => {
    project.git('add', '.');
    project.must('git', ['commit', '-m', 'Change'], { env });
    return project;
  };
  return { home, commit, hook: (project, ...words) => project.runWith(env, 'hook', ...words).output };
}

test('with a global core.hooksPath, only a repository that asked is built, each in its own way', () => {
  const { home, commit, hook } = withGlobalHooks();
  const [first, second] = [repository(starter), repository({ 'notes.org': 'Notes.' })];
  expect(hook(first, 'install')).toContain('serves other repositories too');
  hook(second, 'install', 'notes.org');
  expect(committed(commit(first))).toContain('(one)');
  expect(committed(commit(repository(byHand)))).toBe('Mine.');

  hook(first, 'uninstall');
  expect(committed(commit(first.edit('init.el', 'one', 'two')))).toContain('(one)');
  expect(committed(commit(second), 'notes.md')).toContain('Notes.');
  hook(second, 'uninstall');
  expect(home.in('hooks').snapshot()).toEqual({});
});

test("a script of format 1 there serves orgweave's projects alone, also after a new install", () => {
  const { home, commit, hook } = withGlobalHooks();
  writeHook(home, 'hooks/pre-commit', 'orgweave hook run');
  home.edit('hooks/pre-commit', '\n', '\n# orgweave hook, format 1. Remove it with: orgweave hook uninstall\n');
  const transcluding = { ...byHand, 'README.org': '#+transclude: [[./a.txt]]', 'a.txt': 'Text.' };
  expect(committed(commit(repository(transcluding)))).toBe('Mine.');
  hook(repository(starter), 'install');
  expect(committed(commit(repository(starter)))).toContain('(one)');
});
