import { chmodSync } from 'node:fs';
import { expect } from 'vitest';
import { binary, repository, starter } from './sandbox.js';

/** A repository with the hook installed and a first commit made through it. */
export function hooked(files = starter, place = undefined) {
  const project = repository(files, place);
  project.ok('hook', 'install');
  return project.commit();
}

export const committed = (project, file = 'README.md') => project.git('show', `HEAD:${file}`);

export function expectClean(project) {
  project.git('diff-index', '--quiet', 'HEAD');
  expect(project.git('status', '--porcelain')).toBe('');
  project.ok('check');
}

export const tryCommit = (project, ...words) => project.exec('git', ['commit', '-m', 'Change', ...words]);

/** Runs the hook as `git commit` would, but in the tests' own process. */
export function hookRun(project, ...words) {
  return project.runWith({ GIT_INDEX_FILE: '.git/index' }, 'hook', 'run', ...words);
}

export const staged = (project, file = 'README.md') => project.git('show', `:${file}`);

/** A hook of the user's own, which has orgweave on its PATH. */
export function writeHook(project, file, commands) {
  project.write({ [file]: `#!/bin/sh\norgweave() { '${process.execPath}' '${binary}' "$@"; }\n${commands}\n` });
  chmodSync(project.path(file), 0o755);
}
