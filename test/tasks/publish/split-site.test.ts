import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repository, sandbox } from '../../support/sandbox.js';
import { siteFiles, splitSite } from '../../support/site.js';

const split = ['--out-dir', 'site', '--split'];
const pages = (project) => readdirSync(project.path('site')).filter((name) => name.endsWith('.html'));
const nameLinks = (html) =>
  Array.from(
    html.matchAll(/<a class="name" href="([^"]*)">(.*?)<\/a>/g),
    ([, href, inner]) => `${inner.replace(/<[^>]*>/g, '')} ${href}`,
  );

describe('names are links', () => {
  const linksOf = (files) => {
    const project = sandbox(files);
    project.ok('build', 'config.org', '--format', 'html');
    return nameLinks(project.read('README.html'));
  };

  test('from prose and code, but not from strings and comments, nor to a name that is defined twice', () => {
    expect(linksOf(siteFiles)).toEqual([
      'my-save #def.my-save',
      'my-save #def.my-save',
      'my-save-all #def.my-save-all',
      'my-save #def.my-save',
    ]);
  });

  test('a package is not a variable of its name, and a definition that is not shown gets no link', () => {
    const files = {
      'config.org': '#+transclude: [[./a.el]] :lines 1-2 :src elisp\n',
      'a.el': "(use-package window)\n(lambda (window) (require 'window) (hidden))\n(defun hidden ())\n",
    };
    expect(linksOf(files)).toEqual(['window #def.window']);
  });

  test('in Lua, a name belongs to its file', () => {
    const files = {
      'config.org': '=M.go()=\n#+transclude: [[./*.lua]]\n',
      'a.lua': 'function M.go() end\nM.go("M.go") -- M.go\n',
      'b.lua': 'M.go()\n',
    };
    expect(linksOf(files)).toEqual(['M.go() #def.M.go', 'M.go #def.M.go']);
  });

  test('in a block of the document itself', () => {
    expect(
      linksOf({ 'config.org': '#+begin_src sh\nup() { cd ..; }\nup; echo "up" up.txt\n#+end_src\n' }),
    ).toEqual(['up #def.up']);
  });
});

test('each top-level heading gets a page, and links lead to the page that has their target', () => {
  const project = splitSite();
  expect(pages(project)).toEqual([
    'files.html',
    'index-1.html',
    'index.html',
    'looks.html',
    'notes-later.html',
    'notes.html',
    'scriptscriptdocument-titlerun-script.html',
  ]);
  const looks = project.read('site/looks.html');
  for (const part of [
    '<a href="files.html#saving">raw',
    'href="notes-later.html#later"',
    'href="files.html#def.my-save"',
    'src="dot.svg"',
    '"index.html" rel="prev"',
    '"files.html" rel="next"',
  ])
    expect(looks).toContain(part);
  expect(project.read('site/index-1.html')).toContain('<a href="looks.html#key.C-c_s"><code>my-save');
  expect(looks.match(/<li id="fn[^>]*>/g)).toEqual(['<li id="fn.1">']);
  expect(project.read('site/files.html').match(/<li id="fn[^>]*>/g)).toEqual([
    '<li id="fn.1">',
    '<li id="fn.2">',
  ]);
  expect(project.diagnostics(...split)).toEqual([]);
});

test('a page whose heading has gone is removed, and no file of anyone else', () => {
  const project = splitSite();
  project.write({ 'site/kept.html': project.read('site/looks.html'), 'site/mine.html': '<p>Mine' });
  project.edit('config.org', '* Looks', '* Colours');
  expect(project.diagnostics(...split)).toContainEqual(
    expect.objectContaining({ code: 'stale-output', message: 'site/looks.html is no longer part of the site' }),
  );
  expect(project.ok('build', ...split)).toContain('removed site/looks.html\n');
  expect(pages(project)).toEqual(expect.arrayContaining(['colours.html', 'kept.html', 'mine.html']));
  project.ok('build', '--out-dir', 'site');
  expect(pages(project)).toEqual(['index.html', 'kept.html', 'mine.html', 'notes.html']);
  expect(readdirSync(project.path('site/orgweave-assets'))).toEqual([]);
});

test('a page is never removed through a symlink', () => {
  const project = splitSite();
  project.write({ 'archive/looks.html': project.read('site/looks.html') }).remove('site/looks.html');
  project.link('site/looks.html', '../archive/looks.html');
  expect(project.edit('config.org', '* Looks', '* Colours').ok('build', ...split)).not.toContain('removed');
  expect(project.has('archive/looks.html')).toBe(true);
});

test('a failed build removes nothing', () => {
  const project = splitSite();
  project.edit('config.org', '* Looks', '* Colours\n#+transclude: [[./gone.el]]\n* More');
  const before = project.snapshot();
  expect(project.run('build', ...split).status).toBe(1);
  expect(project.snapshot()).toEqual(before);
});

test('--split needs a site in HTML', () => {
  expect(sandbox(siteFiles).run('build', '--split')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--out-dir'),
  });
});

test.each([false, true])(
  'the hook keeps the site of orgweave.json, and the README (built first: %s)',
  (builds) => {
    const project = repository({
      ...siteFiles,
      'orgweave.json': '{ "documents": ["config.org", "notes.org"], "outDir": "site", "split": true }',
    });
    project.ok('hook', 'install');
    project.git('add', '-A');
    project.git('commit', '-qm', 'a', '--allow-empty');
    project.edit('config.org', '* Looks', '* Colours');
    project.edit('dot.svg', '"8"', '"9"');
    if (builds) project.ok('build');
    project.git('commit', '-qm', 'b', 'config.org', 'dot.svg');
    const committed = project.git('ls-tree', '-r', '--name-only', 'HEAD');
    expect(committed).toMatch(/README.md\n[\s\S]*site\/colours.html\n/);
    expect(committed).not.toContain('looks.html');
    expect(project.git('status', '--porcelain')).toBe('');
    expect(project.diagnostics()).toEqual([]);
  },
);

test('ten times the chapters is at most ten times the bytes', () => {
  const bytes = (count) => {
    const chapters = Array.from({ length: count }, (_, index) => `* Chapter ${1000 + index}\n** Part\nText.\n`);
    const project = sandbox({ 'config.org': chapters.join('') });
    project.ok('build', ...split);
    return pages(project).reduce((sum, name) => sum + project.read(`site/${name}`).length, 0);
  };
  expect(bytes(200) / bytes(20)).toBeLessThan(10.5);
});

test('pages and images from .github get another folder, which GitHub Pages publishes', () => {
  const project = sandbox({
    'config.org': '#+export_file_name: .github/README.md\n* Looks\n[[./.github/dot.svg]]\n',
    '.github/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  });
  project.ok('build', '--out-dir', 'site', '--split');
  expect(project.read('site/index.html')).toContain('url=_github/index.html');
  expect(project.read('site/_github/looks.html')).toContain('src="dot.svg"');
  expect([project.has('site/_github/dot.svg'), project.has('site/.github')]).toEqual([true, false]);
});

test('naming one document does not reorder the site, so it stays up to date', () => {
  const project = splitSite();
  expect(project.codes('notes.org', '--out-dir', 'site', '--split')).not.toContain('stale-output');
});

test("a site passes over the project's Markdown documents, unless one is asked for by name", () => {
  const project = splitSite({
    'orgweave.json': '{ "documents": ["config.org", "notes.org", "NOTES.md"] }',
    'NOTES.md': '<!-- #+transclude: [[./init.el]] :region looks -->\n<!-- #+end_transclude -->\n',
  });
  expect(project.has('site/index.html')).toBe(true);
  const { status, stderr } = project.run('build', 'NOTES.md', '--out-dir', 'site');
  expect([status, stderr]).toEqual([2, expect.stringContaining('NOTES.md is one')]);
});

describe.each([
  ['the flags', {}, ['--out-dir', 'site', '--split']],
  ['orgweave.json', { outDir: 'site', split: true }, []],
])('with a split site from %s, a build of one document', (_, settings, flags) => {
  function siteShowing(selector) {
    const project = repository({
      'orgweave.json': JSON.stringify({ documents: ['config.org', 'notes.org'], ...settings }),
      'config.org': `* Code\n#+transclude: [[./init.el]] ${selector}\n`,
      'notes.org': '* Notes\nText.\n',
      'init.el': '(defun one ())\n',
    });
    project.ok('build', ...flags);
    return project.commit();
  }

  test.each([
    ['missing-begin', ':form one', '(defun two ())\n'],
    ['line-drift', ':lines 1-1 :src emacs-lisp', '(require (quote other))\n(defun one ())\n'],
  ])('stops at %s in another, whose pages it would rewrite', (code, selector, changed) => {
    const project = siteShowing(selector).write({ 'init.el': changed }).commit();
    const before = project.snapshot();
    const { status, stderr } = project.run('build', 'notes.org', ...flags);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`error[${code}]`)]);
    expect(project.snapshot()).toEqual(before);
    expect(project.codes('notes.org', ...flags)).toContain(code);
  });
});

test("a site's copy of a Markdown document has fresh blocks, and a broken block stops the site", () => {
  const blocks = '<!-- #+transclude: [[./init.el]] :form one -->\n<!-- #+end_transclude -->\n';
  const project = splitSite({
    'orgweave.json': '{ "documents": ["config.org", "NOTES.md"] }',
    'config.org': '* Code\nSee [[./NOTES.md]].\n',
    'NOTES.md': blocks,
    'init.el': '(defun one ())\n',
  });
  expect(project.read('site/NOTES.md')).toContain('(defun one ())');
  expect(project.read('NOTES.md')).toBe(blocks);
  expect(project.codes('--out-dir', 'site', '--split')).toEqual([]);
  const { status, stderr } = project.edit('init.el', 'one', 'two').run('build', '--out-dir', 'site', '--split');
  expect([status, stderr]).toEqual([1, expect.stringContaining('error[missing-begin]')]);
});

test('drift in a Markdown document that a site copies is found', () => {
  const project = repository({
    'orgweave.json': '{ "documents": ["config.org", "NOTES.md"] }',
    'config.org': '* Code\nSee [[./NOTES.md]].\n',
    'NOTES.md': '<!-- #+transclude: [[./init.el]] :lines 1 :src emacs-lisp -->\n<!-- #+end_transclude -->\n',
    'init.el': '(defun one ())\n',
  });
  project.ok('build');
  project.commit().write({ 'init.el': '(require (quote other))\n(defun one ())\n' });
  expect(project.codes('--out-dir', 'site', '--split')).toContain('line-drift');
});
