import { expect, test } from 'vitest';
import { commitAll, committed, expectClean } from '../../support/hooked.js';
import { marked, repository, showing } from '../../support/sandbox.js';

test('a source in a submodule is read at the commit being recorded', () => {
  const library = repository({ 'a.el': marked('a', '(one)') }).commit();
  const project = repository({ 'config.org': `${showing('a', './lib/a.el')}#+transclude: [[./**/*.el]]` });
  project.git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.folder, 'lib');
  project.ok('hook', 'install');
  expectClean(commitAll(project));
  project.in('lib').edit('a.el', 'one', 'two').commit().edit('a.el', 'two', 'uncommitted');
  project.git('commit', '-am', 'Change');
  expect(committed(project).match(/^\(\w+\)$/gm)).toEqual(['(two)', '(two)']);
});
