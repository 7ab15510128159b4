import path from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  folderContainsPath,
  isInGitFolder,
  relativePath,
  resolveRelativeToFile,
} from '../../src/base/files/paths.js';
import { attribute, elements } from '../support/dom.js';
import { imageOf } from '../support/image.js';
import { prepared } from '../support/prepared.js';
import { repository, sandbox, starter, woven } from '../support/sandbox.js';

/**
 * Create a repository with secrets that must never be published: files outside its root, symbolic links to
 * those files, and files that git ignores.
 */
const repositoryWithSecrets = prepared(() => {
  const outer = sandbox({
    'secret.org': '#+title: SECRET\n* SECRET\n:PROPERTIES:\n:ID: s\n:END:\n[fn:1] SECRET',
    'secret.png': 'SECRET',
    'project/config.org': '',
  });
  const project = repository(
    {
      '.gitignore': 'private.*\nvendor/\n',
      'private.el': '(SECRET)',
      'private.png': 'SECRET',
      'vendor/lib/a.el': '(SECRET)',
    },
    outer.in('project'),
  );
  project.in('vendor/lib').git('init');
  project.git('config', 'user.name', 'SECRET');
  project.link('link.org', '../secret.org');
  project.link('link.png', '../secret.png');
  project.link('alias.el', 'private.el');
  project.link('up', '..');
  project.link('inner', '.git');
  project.link('dangling.md', '../new.md');
  return outer;
});

function besideSecrets(org) {
  const outer = repositoryWithSecrets();
  return { outer, project: outer.in('project').write({ 'config.org': org }) };
}

describe('a hostile document', () => {
  test.each([
    ['#+transclude: [[../secret.org]]', 'outside-root'],
    ['#+transclude: [[./link.org]]', 'outside-root'],
    ['#+transclude: [[./up/secret.org]]', 'outside-root'],
    ['#+transclude: [[../*.org]]', 'outside-root'],
    ['#+transclude: [[./up/*.org]]', 'outside-root'],
    ['#+transclude: [[./l*.org]]', 'outside-root'],
    ['#+transclude: [[./.git/config]] :src conf', 'outside-root'],
    ['#+transclude: [[./inner/config]] :src conf', 'outside-root'],
    ['#+transclude: [[id:s]]', 'missing-begin'],
    ['#+include: "../secret.org"', 'outside-root'],
    ['#+setupfile: ../secret.org', 'outside-root'],
    ['#+transclude: [[./private.el]] :src emacs-lisp', 'ignored-file'],
    ['#+transclude: [[./alias.el]] :src emacs-lisp', 'ignored-file'],
    ['#+transclude: [[./vendor/lib/a.el]]', 'ignored-file'],
    ['#+transclude: [[./priv*.el]]', 'missing-file'],
    ['#+export_file_name: ../new.md', 'outside-root'],
    ['#+export_file_name: up/new.md', 'outside-root'],
    ['#+export_file_name: dangling.md', 'outside-root'],
    ['#+export_file_name: .git/hooks/x', 'outside-root'],
    ['#+export_file_name: sub/.GIT/x', 'outside-root'],
  ])('%s is %s', (org, code) => {
    const { outer, project } = besideSecrets(org);
    const before = imageOf(outer.folder);
    const { status, output } = project.run('build');
    expect([status, /error\[(.*?)\]/.exec(output)?.[1]]).toEqual([1, code]);
    expect(output).not.toContain('SECRET');
    expect(imageOf(outer.folder)).toEqual(before);
  });

  test.each(['../new.sh', 'up/new.sh', 'dangling.md', '.git/hooks/pre-commit', 'inner/hooks/pre-commit'])(
    'cannot tangle to %s',
    (target) => {
      const { project } = besideSecrets(`#+begin_src sh :tangle ${target} :mkdirp yes\nx\n#+end_src`);
      expect(project.run('tangle').stderr).toContain('error[outside-root]');
      expect(project.has(target)).toBe(false);
    },
  );

  test('cannot embed or copy an image that it may not read', () => {
    const images = ['../secret.png', './link.png', './private.png'];
    const { project } = besideSecrets(
      images.map((image) => `[[${image}]]\n#+html: <img src="${image}">\n`).join(''),
    );
    expect(project.run('build', '-f', 'html').stderr.match(/broken-link/g)).toHaveLength(6);
    expect(project.read('README.html')).not.toContain('data:image');
    project.ok('build', '--out-dir', 'site');
    expect(Object.keys(project.in('site').snapshot()).sort()).toEqual(['.nojekyll', 'index.html']);
  });

  test.each([
    '[[javascript:alert(1)][x]]',
    '[[JaVa\tScript:alert(1)][x]]',
    '#+link: a javascript:%s\n[[a:alert(1)][x]]',
    '[[data:text/html,x][x]]',
    '#+html: <a href="jav&#x61;script&colon;alert(1)">x</a>',
    '#+html: <img src=x onerror=alert(1)>',
    '#+html: <script>alert(1)</script>',
    '#+html: <iframe srcdoc="alert(1)"></iframe>',
    '#+html: <!--><a href="javascript:alert(1)">x</a>-->',
    '@@html:<a href="java@@@@html:script:alert(1)">@@x',
  ])('%j puts no script into any page', async (org) => {
    for (const format of ['md', 'html']) {
      const { text, codes } = await woven(org, {}, { formats: [format] });
      expect(codes).toContain('unsafe-content');
      const body = /<main[^>]*>.*<\/main>/s.exec(text)?.[0] ?? text;
      expect(elements(body, /^(?:script|iframe)$/)).toEqual([]);
      expect(
        elements(body, /./)
          .flatMap((node) => [attribute(node, 'href'), attribute(node, 'onerror')])
          .filter(Boolean),
      ).toEqual([]);
      expect(body).not.toMatch(/\]\(\W*(?:javascript|data):/i);
    }
  });

  test('a file named like a scheme stays a file', async () => {
    expect((await woven('[[file:javascript:alert(1)][x]]', { 'javascript:alert(1)': '' })).text).toBe(
      '[x](javascript%3Aalert\\(1\\))',
    );
  });

  test.each(['text', 'json', 'github'])('puts no control character into the %s report', (reporter) => {
    const project = sandbox({
      'a\x1b\n::b.org': '#+transclude: [[./\x1b]0;x\x07\x9b\u202e.el]]'.replace(']0', '0'),
      'c.org': '\x1b[2J',
    });
    const { output } = project.run('check', 'a\x1b\n::b.org', 'c.org', '--reporter', reporter);
    expect(output).toContain('missing-file');
    expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(output).not.toMatch(/^::b/m);
  });
});

test('--allow lifts the guards for its path alone', () => {
  const { project } = besideSecrets(
    '#+transclude: [[../secret.org]]\n#+transclude: [[./private.el]] :src emacs-lisp',
  );
  expect(project.run('build', '--allow', '../secret.org').stderr).toContain('ignored-file');
  expect(
    project.run('build', '--allow', '../secret.org', '--allow', 'private.el', '-o', '../out.md').stderr,
  ).toContain('outside-root');
  project.ok('build', '--allow', '..', '-o', '../out.md');
  expect(project.read('../out.md')).toContain('(SECRET)');
});

test("outside git, the root is the document's folder", () => {
  const project = sandbox({ 'docs/config.org': '#+transclude: [[../init.el]]', 'init.el': '' });
  expect(project.codes('docs/config.org')).toEqual(['outside-root']);
});

describe('an output', () => {
  test.each([
    [starter, ['-o', 'init.el']],
    [starter, ['-o', 'config.org']],
    [{ 'README.org': 'a' }, ['-f', 'org']],
    [{ 'config.org': '#+transclude: [[./README.md]] :src markdown', 'README.md': 'a' }, []],
    [{ 'config.org': '#+setupfile: README.org', 'README.org': '#+title: a' }, ['-f', 'org']],
    [{ 'config.org': 'a', 'README.org': 'b' }, ['config.org', 'README.org']],
  ])('never replaces an input or another output: %j %j', (files, words) => {
    const project = repository(files).commit();
    expect(project.run('build', '--force', ...words).stderr).toContain('unsafe-output');
    expect(project.snapshot()).toEqual(files);
  });

  test('replaces a hand-written file only once git holds it, or with --force', () => {
    const project = repository({ ...starter, 'README.md': 'Mine.' });
    expect(project.run('build').stderr).toContain('unsafe-output');
    project.commit().write({ 'README.md': 'Mine, edited.' });
    expect(project.run('build').status).toBe(1);
    expect(project.read('README.md')).toBe('Mine, edited.');
    project.commit().ok('build');
    expect(sandbox({ ...starter, 'README.md': 'Mine.' }).ok('build', '--force')).toBe('wrote README.md\n');
  });
});

test('paths work the Windows way too', () => {
  const { win32 } = path;
  expect(resolveRelativeToFile('C:\\emacs\\config.org', './lisp/a.el', win32)).toBe('C:\\emacs\\lisp\\a.el');
  expect(relativePath('C:\\emacs', 'C:\\emacs\\lisp\\a.el', win32)).toBe('lisp/a.el');
  const inside = ['c:\\EMACS\\a.el', 'C:\\emacs\\..a'];
  const outside = ['D:\\emacs\\a.el', 'C:\\emacs2\\a.el', 'C:\\emacs\\..\\a.el', '\\\\server\\share\\a.el'];
  expect([...inside, ...outside].filter((file) => folderContainsPath('C:\\emacs', file, win32))).toEqual(
    inside,
  );
  expect(
    ['.git\\config', 'a/GIT~1/x', '.git. /x', '.git::$INDEX_ALLOCATION/x', '.gitignore', 'a.git/x'].map(
      isInGitFolder,
    ),
  ).toEqual([true, true, true, true, false, false]);
});
