import { expect, test } from 'vitest';
import { committed } from '../../support/hooked.js';
import { repository, starter } from '../../support/sandbox.js';

test('a commit under --literal-pathspecs, as Magit makes it, is rebuilt', () => {
  const project = repository(starter);
  project.ok('hook', 'install');
  project.git('add', '.');
  project.git('--literal-pathspecs', 'commit', '-m', 'Change');
  expect(committed(project)).toContain('(one)');
});
