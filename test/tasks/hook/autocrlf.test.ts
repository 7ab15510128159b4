import { expect, test } from 'vitest';
import { committed, expectClean, hooked, tryCommit } from '../../support/hooked.js';
import { starter } from '../../support/sandbox.js';

test('with core.autocrlf, the commit has LF and nothing looks changed', () => {
  const project = hooked();
  project.git('config', 'core.autocrlf', 'true');
  project.git('config', 'core.safecrlf', 'true');
  for (const file of ['README.md', ...Object.keys(starter)]) project.remove(file);
  project.git('checkout', '.');
  expect(project.read('README.md')).toContain('\r\n');
  expectClean(project);
  expect(tryCommit(project.edit('init.el', 'one', 'two'), '-a').stderr).not.toContain('edited-output');
  expect(committed(project)).toContain('```emacs-lisp\n(two)\n```\n');
  expectClean(project);
  project.remove('README.md');
  project.ok('build');
  project.git('add', 'README.md');
});
