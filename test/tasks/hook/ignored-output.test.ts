import { expect, test } from 'vitest';
import { hookRun, staged } from '../../support/hooked.js';
import { repository, starter } from '../../support/sandbox.js';

const tangling = (code) => ({ 'tools.org': `#+begin_src sh :tangle run.sh\n${code}\n#+end_src\n` });
const settings = { 'orgweave.json': '{"tangle": ["tools.org"]}', '.gitignore': 'run.sh' };

test('an output that git ignores is pointed out once', () => {
  const project = repository({ ...starter, '.gitignore': '*' });
  project.git('add', '-f', ...Object.keys(starter));
  expect(hookRun(project).stderr).toMatch(/warning\[ignored-output\].*git add -f README\.md/s);
  expect(hookRun(project).stderr).toBe('');
  project.git('add', '-f', 'README.md');
  project.edit('init.el', 'one', 'two').git('add', '-u');
  hookRun(project);
  expect(staged(project)).toContain('(two)');
});

test('an ignored target with content of its own is replaced only by force, and can be had back', () => {
  const project = repository({ ...settings, ...tangling('new'), 'run.sh': 'mine\n' });
  project.git('add', '.');
  expect(hookRun(project)).toMatchObject({ status: 1, stderr: expect.stringContaining('unsafe-output') });
  expect(project.read('run.sh')).toBe('mine\n');
  const [, id] = /replaced-file.*git show (\w+)/s.exec(hookRun(project, '--force').stderr);
  expect([project.read('run.sh'), project.git('show', id)]).toEqual(['new\n', 'mine\n']);
});

test('one that Emacs tangled is known by its content', () => {
  const project = repository({ ...settings, ...tangling('old'), 'run.sh': 'old\n' }).commit();
  project.write(tangling('staged')).git('add', '.');
  expect([hookRun(project).status, project.read('run.sh')]).toEqual([0, 'staged\n']);
  project.write({ ...tangling('unstaged'), 'run.sh': 'unstaged\n' });
  expect([hookRun(project).status, project.read('run.sh')]).toEqual([0, 'unstaged\n']);
});
