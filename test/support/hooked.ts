import { chmodSync } from 'node:fs';
import { expect } from 'vitest';
import { prepared } from './prepared.js';
import { binary, repository, starter } from './sandbox.js';

/**
 * Stage and commit everything. The hook's command is run directly before the commit, which avoids the cost of
 * the process that git would start for it.
 */
export function commitAll(project) {
  project.git('add', '-A');
  return commitStaged(project);
}

export function commitStaged(project) {
  const { status, output } = hookRun(project);
  expect(status, output).toBe(0);
  project.git('commit', '--no-verify', '-m', 'Change');
  return project;
}

/** Create a repository that has the hook installed, and a first commit that includes the built outputs. */
export const hooked = prepared((files = starter) => {
  const project = repository(files);
  project.ok('hook', 'install');
  return commitAll(project);
});

export const committed = (project, file = 'README.md') => project.git('show', `HEAD:${file}`);

export function expectClean(project) {
  project.git('diff-index', '--quiet', 'HEAD');
  expect(project.git('status', '--porcelain')).toBe('');
  project.ok('check');
}

export const tryCommit = (project, ...words) => project.exec('git', ['commit', '-m', 'Change', ...words]);

/** Run the hook as `git commit` would, but in the long-lived process of resident.js instead of a new one. */
export function hookRun(project, ...words) {
  return project.runWith({ GIT_INDEX_FILE: '.git/index' }, 'hook', 'run', ...words);
}

export const staged = (project, file = 'README.md') => project.git('show', `:${file}`);

/** Write a hook script as a user might write it by hand. The script can call `orgweave` by name. */
export function writeHook(project, file, commands) {
  project.write({ [file]: `#!/bin/sh\norgweave() { '${process.execPath}' '${binary}' "$@"; }\n${commands}\n` });
  chmodSync(project.path(file), 0o755);
}
