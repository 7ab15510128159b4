import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { hookRun, staged } from '../../support/hooked.js';
import { repository } from '../../support/sandbox.js';

const document = { 'config.org': '#+transclude: [[./a.el]] :src emacs-lisp\n' };
const encoded = (encoding, addBOM) => (text) => iconv.encode(text, encoding, { addBOM });
const plain = (text) => text;

test.each([
  ['*.el working-tree-encoding=ISO-8859-1', encoded('latin1'), ';; -*- coding: latin-1 -*-\n(René)', '(René)'],
  ['*.el working-tree-encoding=CP1251', encoded('cp1251'), '(Юрий)', '(Юрий)'],
  ['[aR]* working-tree-encoding=ISO-8859-1', encoded('latin1'), '(René)', '(René)'],
  ['[aR]* working-tree-encoding=UTF-16', encoded('utf-16le', true), '(René)', '(René)'],
  ['* ident', plain, `($Id: ${'0'.repeat(40)} $)`, '($Id$)'],
  ['*.el filter=crypt', plain, '(in the clear)', '(in the clear)'],
  ['*.el filter=redact', plain, '(token SECRET)', '(token hidden)'],
])('under "%s", the hook and build agree with a new checkout', (attributes, save, code, shown) => {
  const project = repository({ ...document, '.gitattributes': attributes, 'a.el': save(`${code}\n`) });
  const filters =
    '[filter "crypt"]\nclean = tr ae ea\nsmudge = tr ae ea\n[filter "redact"]\nclean = sed s/SECRET/hidden/';
  project.write({ '.git/config': `${project.read('.git/config')}${filters}\n` }).git('add', '.');
  project.write({ 'a.el': save('(unstaged)\n') });
  expect(hookRun(project)).toMatchObject({ status: 0, stderr: expect.not.stringContaining('warning') });
  expect(staged(project)).toContain(`\n${shown}\n`);

  const byHook = readFileSync(project.path('README.md'));
  project.write({ 'a.el': save(`${code}\n`) }).remove('README.md');
  project.ok('build');
  expect(readFileSync(project.path('README.md'))).toEqual(byHook);
  for (const file of ['a.el', 'README.md']) project.remove(file);
  project.git('checkout', '.');
  project.ok('check');
});

test('an attributes file counts wherever the setting that names it is made', () => {
  const project = repository({
    ...document,
    'a.el': encoded('latin1')('(René)\n'),
    rules: '*.el working-tree-encoding=ISO-8859-1',
  });
  const config = `[core]\nattributesFile = ${project.path('rules')}\n`;
  const built = (env) => project.runWith(env, 'build', '-o', '-').output;
  expect(built({})).toContain('bad-encoding');
  const setting = { GIT_CONFIG_KEY_0: 'core.attributesFile', GIT_CONFIG_VALUE_0: project.path('rules') };
  expect(built({ GIT_CONFIG_COUNT: '1', ...setting })).toContain('(René)');
  expect(built({ GIT_CONFIG_PARAMETERS: `'core.attributesFile=${project.path('rules')}'` })).toContain(
    '(René)',
  );
  project.write({ system: config });
  expect(built({ GIT_CONFIG_NOSYSTEM: undefined, GIT_CONFIG_SYSTEM: project.path('system') })).toContain(
    '(René)',
  );
  project.write({ '.git/config.worktree': config }).git('config', 'extensions.worktreeConfig', 'true');
  expect(built({})).toContain('(René)');
});
