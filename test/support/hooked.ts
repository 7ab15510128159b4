import { expect } from 'vitest';
import { repository, starter } from './sandbox.js';

/** A repository with the hook installed and a first commit made through it. */
export function hooked(files = starter, place = undefined) {
  const project = repository(files, place);
  project.ok('hook', 'install');
  return project.commit();
}

export const committed = (project, file = 'README.md') => project.git('show', `HEAD:${file}`);

export function expectClean(project) {
  expect(project.git('status', '--porcelain')).toBe('');
  project.ok('check');
}

export const tryCommit = (project, ...words) => project.exec('git', ['commit', '-m', 'Change', ...words]);
