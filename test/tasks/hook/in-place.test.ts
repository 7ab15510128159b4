import { expect, test } from 'vitest';
import { app, block } from '../../support/blocks.js';
import {
  commitAll,
  commitStaged,
  committed,
  expectClean,
  hooked,
  hookRun,
  staged,
  tryCommit,
} from '../../support/hooked.js';

const files = { 'README.md': `Old prose.\n\n${block('[[./app.py]] :form main')}`, 'app.py': app };

test('the blocks are renewed from what is staged, and unstaged prose stays in the file and out of the commit', () => {
  const project = hooked(files);
  expectClean(project);
  project.edit('app.py', 'return 1', 'return 3').git('add', 'app.py');
  project.edit('app.py', 'return 3', 'return 4').edit('README.md', 'Old', 'New');
  expect(hookRun(project).stderr).toBe('');
  expect(committed(commitStaged(project))).toMatch(/^Old prose.*return 3/s);
  expect(project.read('README.md')).toBe(committed(project).replace('Old', 'New'));
});

test('a block that is not staged yet keeps what it holds', () => {
  const project = hooked(files);
  const more = block('[[./app.py]] :form other', ['Mine.']);
  project.edit('app.py', 'return 1', 'return 3').git('add', 'app.py');
  commitStaged(project.write({ 'README.md': project.read('README.md') + more }));
  expect(project.read('README.md')).toBe(committed(project) + more);
  expect(project.run('build').stderr).toContain('edited-output');
});

test('an unstaged edit in a block is left alone, and a staged one is replaced with a warning', () => {
  const project = hooked(files).edit('README.md', 'return 1', 'return mine');
  project.edit('app.py', 'return 1', 'return 3').git('add', 'app.py');
  expect(hookRun(project).stderr).toContain('is left alone');
  expect([staged(project), project.read('README.md')]).toEqual([
    expect.stringContaining('return 3'),
    expect.stringContaining('mine'),
  ]);
  project.git('add', 'README.md');
  expect(hookRun(project).stderr).toMatch(/edited-output.*git show/s);
  expectClean(commitAll(project));
});

test('git commit PATH leaves prose that is staged for later in the index', () => {
  const project = hooked(files).edit('README.md', 'Old', 'Later');
  project.git('add', 'README.md');
  expect(tryCommit(project.edit('app.py', 'return 1', 'return 3'), 'app.py').status).toBe(0);
  expect(committed(project)).toMatch(/^Old prose.*return 3/s);
  expect([staged(project), project.read('README.md')]).toEqual(
    Array(2).fill(committed(project).replace('Old', 'Later')),
  );
});

test('under core.autocrlf, the work tree keeps its CRLF and the commit its LF', () => {
  const project = hooked(files);
  project.git('config', 'core.autocrlf', 'true');
  project.remove('README.md');
  project.git('checkout', 'README.md');
  commitAll(project.edit('app.py', 'return 1', 'return 3'));
  expect(project.read('README.md')).toBe(committed(project).replaceAll('\n', '\r\n'));
  expect(committed(project)).toContain('return 3\n');
});

test('a block with no end stops the commit', () => {
  const project = hooked(files).edit('README.md', '#+end_transclude', '');
  project.git('add', '-A');
  expect(hookRun(project)).toMatchObject({ status: 1, stderr: expect.stringContaining('no end') });
});
