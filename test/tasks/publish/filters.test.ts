import { expect, test } from 'vitest';
import { password, withPasswordFilter } from '../../support/filter.js';
import { commitAll, hookRun } from '../../support/hooked.js';
import { repository } from '../../support/sandbox.js';

const filesWithPassword = (project) =>
  Object.entries(project.snapshot()).flatMap(([name, text]) => (String(text).includes(password) ? name : []));
const isCommitted = (project) => project.git('log', '-p', '--text').includes(password);

test('no page, image or copy has what a clean filter keeps out of git', () => {
  const sources = {
    'a.el': `(login "${password}")\n`,
    'a.svg': `<svg>${password}</svg>`,
    'config.org': `Mine is ${password}.\n[[./a.svg]] [[./a.el]]\n#+transclude: [[./a.el]] :src elisp\n`,
  };
  const settings = { formats: ['md', 'html', 'txt', 'org', 'texi'], outDir: 'site', split: true };
  const project = withPasswordFilter(
    repository({ ...sources, 'orgweave.json': JSON.stringify(settings) }),
    '*',
  );
  project.ok('build');
  expect(filesWithPassword(project).sort()).toEqual(Object.keys(sources));
  expect(project.read('README.md')).toContain('(login "@PW@")');
  expect(project.read('README.html')).toContain(Buffer.from('<svg>@PW@</svg>').toString('base64'));
  expect(isCommitted(commitAll(project))).toBe(false);

  // On checkout, git's smudge filter also puts the password into the outputs. The next build must remove it
  // again.
  for (const name of ['site', 'README.md']) project.remove(name);
  project.git('checkout', '.');
  project.ok('check', '--strict');
  expect(project.run('build').stderr).toBe('');
  expect(filesWithPassword(project).sort()).toEqual(Object.keys(sources));
});

test('a filter that fails stops the build', () => {
  const project = withPasswordFilter(repository({ 'config.org': `Mine is ${password}.` }), '*.org');
  project.git('config', 'filter.pw.clean', 'false');
  expect(project.run('build')).toMatchObject({ status: 1, stderr: expect.stringContaining('git-failed') });
});

test('init moves a README to intro.md as git stores it', () => {
  const project = withPasswordFilter(repository({ 'init.el': '(a)', 'README.md': password }), 'README.md');
  project.ok('init');
  expect(filesWithPassword(project)).toEqual([]);
});

const tangled = { 'config.org': `#+begin_src elisp :tangle init.el\n(login "${password}")\n#+end_src\n` };

test('tangled code keeps the password, and the hook does not commit it', () => {
  const project = withPasswordFilter(
    repository({ ...tangled, 'orgweave.json': '{"tangle": ["config.org"]}' }),
    '*.org',
  );
  project.git('add', '.');
  expect(hookRun(project)).toMatchObject({ status: 1, stderr: expect.stringContaining('init.el filter=pw') });
  project.ok('tangle');
  expect(project.read('init.el')).toContain(password);
  expect(isCommitted(commitAll(withPasswordFilter(project, '*')))).toBe(false);
});

test('eject moves the password only to a file that has the filter too', () => {
  const project = withPasswordFilter(repository(tangled), '*.org').commit();
  const { status, output } = project.run('eject');
  expect([status, output.includes('config.org:2'), output.includes(password)]).toEqual([1, true, false]);
  project.write({ '.gitattributes': '*.org filter=pw\n*.el filter=pw\n' }).ok('eject');
  expect(isCommitted(commitAll(project))).toBe(false);
  expect(filesWithPassword(project)).toEqual(['init.el']);
});

test('a link does not bring an encrypted file into a site', () => {
  const project = repository({
    'config.org': '[[./a.el][mine]]',
    'a.el': '(a)',
    '.gitattributes': '*.el filter=crypt',
  });
  expect(project.run('build', '--out-dir', 'site').stderr).toContain('a.el is encrypted in git');
  expect(project.has('site/a.el')).toBe(false);
});
