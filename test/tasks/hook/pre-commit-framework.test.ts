import { expect, test } from 'vitest';
import { repository, starter } from '../../support/sandbox.js';

test('under the pre-commit framework, the index is left alone and a change fails the commit', () => {
  const project = repository(starter);
  const hook = () => project.runWith({ PRE_COMMIT: '1' }, 'hook', 'run');
  project.git('add', '.');
  expect(hook()).toMatchObject({ status: 1, stderr: expect.stringContaining('git add README.md') });
  expect(project.git('status', '--porcelain', 'README.md')).toBe('?? README.md\n');
  project.git('add', 'README.md');
  expect(hook()).toMatchObject({ status: 0, output: '' });
});
