import { chmodSync, cpSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { committed, expectClean, tryCommit } from '../../support/hooked.js';
import { binary, repository, sandbox, starter } from '../../support/sandbox.js';

function withHook(script, folder = '.git/hooks') {
  const project = repository(starter).write({ [`${folder}/pre-commit`]: script });
  chmodSync(project.path(`${folder}/pre-commit`), 0o755);
  return project;
}

test('install is idempotent, and uninstall restores what was there', () => {
  const project = withHook('#!/bin/sh\nexit 0\n');
  const hooks = project.in('.git/hooks');
  const before = hooks.snapshot();
  project.ok('hook', 'install');
  const installed = hooks.snapshot();
  expect(project.ok('hook', 'install')).toContain('installed already');
  expect(hooks.snapshot()).toEqual(installed);
  project.ok('hook', 'uninstall');
  project.ok('hook', 'uninstall');
  expect(hooks.snapshot()).toEqual(before);
});

test.each([
  [
    'a script that stages a change and exits',
    '#!/bin/sh\nprintf ";a_begin\\n(formatted)\\n;a_end\\n" > init.el; git add init.el; exit 0',
  ],
  [
    'a script that goes by its own name',
    '#!/bin/sh\n[ "$(basename "$0")" = pre-commit ] && printf ";a_begin\\n(formatted)\\n;a_end\\n" > init.el; git add init.el',
  ],
  [
    'a program in another language',
    `#!${process.execPath}\nfs = require('fs'); fs.writeFileSync('init.el', ';a_begin\\n(formatted)\\n;a_end'); require('child_process').execSync('git add init.el')`,
  ],
])('%s still runs, and first', (_, script) => {
  const project = withHook(script);
  project.ok('hook', 'install');
  expect(committed(project.commit())).toContain('(formatted)');
});

test('an earlier hook can still refuse', () => {
  const project = withHook('#!/bin/sh\nexit 3\n');
  project.ok('hook', 'install');
  project.git('add', '.');
  expect(tryCommit(project).status).toBe(1);
});

test('core.hooksPath is honoured', () => {
  const project = repository(starter);
  project.git('config', 'core.hooksPath', 'my hooks');
  project.ok('hook', 'install');
  expect(readdirSync(project.path('my hooks'))).toEqual(['pre-commit', 'pre-merge-commit']);
  expectClean(project.commit());
});

test('the hook works with a bare PATH, and says how to mend it when orgweave has moved', () => {
  const project = repository(starter);
  const copy = sandbox();
  cpSync(path.dirname(binary), copy.path('cli'), { recursive: true });
  project.must(process.execPath, [copy.path(`cli/${path.basename(binary)}`), 'hook', 'install']);
  project.git('add', '.');
  const git = project.must('sh', ['-c', 'command -v git']).trim();
  const commit = () =>
    project.exec(git, ['commit', '--allow-empty', '-m', 'Change'], { env: { PATH: '/nonexistent' } });
  expect(commit().status).toBe(0);
  expectClean(project);
  copy.remove('cli');
  expect(commit()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Run "orgweave hook install" again'),
  });
});
