import { expect, test } from 'vitest';
import { commitAll, expectClean, hooked, tryCommit } from '../../support/hooked.js';

test('drifted line numbers stop the commit until they are mended', () => {
  const project = hooked({
    'config.org': '#+transclude: [[./a.el]] :lines 2-2 :src c',
    'a.el': '(a)\n(b)\n',
  }).edit('a.el', '(a)', '(z)\n(a)');
  expect(tryCommit(project, '-a')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error[line-drift]'),
  });
  project.ok('check', '--fix');
  expectClean(commitAll(project));
});
