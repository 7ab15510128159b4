import { expect, test } from 'vitest';
import { committed, expectClean, hooked, tryCommit } from '../support/hooked.js';
import { starter } from '../support/sandbox.js';

test('with core.autocrlf, the commit has LF and nothing looks changed', () => {
  const project = hooked();
  project.git('config', 'core.autocrlf', 'true');
  for (const file of ['README.md', ...Object.keys(starter)]) project.remove(file);
  project.git('checkout', '.');
  expect(project.read('README.md')).toContain('\r\n');
  expectClean(project);
  expect(tryCommit(project.edit('init.el', 'one', 'two'), '-a').stderr).not.toContain('edited-output');
  expect(committed(project)).toContain('```emacs-lisp\n(two)\n```\n');
  expectClean(project);
});
