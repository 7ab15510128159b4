import { expect, test } from 'vitest';
import { commitAll, committed, expectClean, hooked } from '../../support/hooked.js';
import { starter } from '../../support/sandbox.js';

const tangling = '#+begin_src sh :tangle run.sh :shebang "#!/bin/sh"\necho one\n#+end_src\n';

test('every configured format is built; an ignored one is written but not committed', () => {
  const project = hooked({
    ...starter,
    'orgweave.json': '{"formats": ["md", "txt", "org"]}',
    '.gitignore': 'README.org',
  });
  expect(project.git('ls-files', 'README.*')).toBe('README.md\nREADME.txt\n');
  expect(project.read('README.org')).toContain('(one)');
  expectClean(project);
});

test.each([
  [{ 'orgweave.json': '{"tangle": ["tools.org"]}' }],
  [{ '.env': 'ORG_GIT_TANGLE=tools.org', '.gitignore': '.env' }],
])('%j tangles first, then builds', (settings) => {
  const project = hooked({
    ...settings,
    'tools.org': tangling,
    'config.org': '#+transclude: [[./run.sh]] :src sh',
  });
  commitAll(project.edit('tools.org', 'one', 'two'));
  expect(project.git('ls-files', '--stage', 'run.sh')).toMatch(/^100755/);
  expect([committed(project, 'run.sh'), committed(project)]).toEqual([
    '#!/bin/sh\necho two\n',
    expect.stringContaining('echo two'),
  ]);
  expectClean(project);
});
