import { expect, test } from 'vitest';
import { committed } from '../../support/hooked.js';
import { marked, repository, sandbox, showing } from '../../support/sandbox.js';

test('spaces, quotes and accents in paths are only names', () => {
  const document = "mes docs/l'été $(x).org";
  const project = repository(
    { [document]: showing('a', './日本 語.el'), 'mes docs/日本 語.el': marked('a', '(one)') },
    sandbox({ 'a "b"/x': '' }).in('a "b"'),
  );
  project.ok('hook', 'install', document);
  project.git('add', '.');
  project.edit('mes docs/日本 語.el', 'one', 'two').git('commit', '-am', 'Change');
  expect(committed(project, document.replace('.org', '.md'))).toContain('(two)');
  expect(project.git('status', '--porcelain')).toBe('');
});
