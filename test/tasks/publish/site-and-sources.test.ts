import { describe, expect, test } from 'vitest';
import { commitAll, committed, hookRun } from '../../support/hooked.js';
import { repository, sandbox } from '../../support/sandbox.js';

const site = ['--out-dir', 'site', '--split'];

describe('a site is never an input', () => {
  const dotfiles = {
    '.zshrc': '. ~/.zsh/a.zsh',
    '.zsh/a.zsh': 'a=1',
    'nvim/init.lua': 'b()',
    'x.org': '* X\n:PROPERTIES:\n:ID: x\n:END:\n',
  };

  test.each([
    ['#+transclude: [[./**]] :modules'],
    ['#+transclude: [[./**/*.{lua,js,css}]] :link-file'],
    ['#+transclude: [[./**/.{zshrc,nojekyll}]]'],
    ['[[./x.org]]\n#+transclude: [[id:x]]'],
  ])('to %j', (document) => {
    const project = repository({ ...dotfiles, 'config.org': document });
    project.ok('build', ...site);
    const first = project.snapshot();
    project.ok('build', ...site);
    expect(project.snapshot()).toEqual(first);
  });

  test('in a clone that has its copies and not their list', () => {
    const project = repository({ 'init.el': '(a)', 'lisp/b.el': '(b)', '.gitignore': '.nojekyll' });
    project.write({
      'config.org': '#+transclude: [[./**/*.el]] :link-file',
      'orgweave.json': '{"outDir": "site"}',
    });
    const clone = sandbox();
    clone.git('clone', commitAll(project).folder, '.');
    clone.ok('check', '--strict');
  });

  test('to the search for a region that has moved', () => {
    const region = ';a_begin\n(a)\n;a_end\n';
    const project = repository({
      'a.el': region,
      'config.org': '[[./b.el]]\n#+transclude: [[./a.el]] :region a',
      'b.el': '(b)',
    });
    commitAll(project)
      .write({ 'b.el': region })
      .ok('build', ...site);
    expect(project.write({ 'a.el': '' }).ok('check', '--fix')).toContain(
      '+ #+transclude: [[./b.el]] :region a',
    );
  });
});

test('a site loses the copy of a file that has left it, unless the copy was edited or another page may use it', () => {
  const project = repository({
    'config.org': '[[./a]] [[./b]] [[./c]]',
    'other.org': '[[./c]]',
    a: 'a',
    b: 'b',
    c: 'c',
  });
  for (const document of ['other.org', 'config.org']) project.ok('build', document, ...site);
  project.write({ 'config.org': 'None.', 'site/b': 'edited' }).ok('build', ...site);
  expect(project.has('site/c')).toBe(true);
  project.remove('site/other.html');
  expect(project.ok('build', ...site)).toContain('removed site/c\nremoved site/a');
  expect(project.read('site/b')).toBe('edited');
});

test.each([
  ['a.el', '(setq erc-password "opensesame")', '', 'seems to hold a password or a token on line 1'],
  ['a.el', '(opensesame)', '#+transclude: [[./a.el]] :disable-auto', 'is switched off in the document'],
  [
    'a.org',
    '* A\n* B :noexport:\nopensesame',
    '#+transclude: [[./a.org]]',
    'has a subtree that is not exported',
  ],
  ['a.el', '(opensesame)', '* B :noexport:\n#+transclude: [[./b.org]]', 'is switched off in the document'],
  ['a.org', '* A :export:\n* B\nopensesame', '', 'has a subtree that is not exported'],
  [
    'a.org',
    '#+begin_src sh :exports none\nopensesame\n#+end_src',
    '',
    'has a source block that is not exported',
  ],
  [
    'a.el',
    '(opensesame)',
    '#+transclude: [[./a.el]] :src elisp :rest ":exports none"',
    'is switched off in the document',
  ],
  [
    'a.el',
    '(defun a ())\n(defun b () opensesame)',
    '#+transclude: [[./a.el]] :form a\n#+transclude: [[./a.el]] :form b :disable-auto',
    'is switched off in the document',
  ],
  ['a.org', '* B :mine:\nopensesame', '#+exclude_tags: mine', 'has a subtree that is not exported'],
])('a link to %s with %j gets no copy', (file, text, more, reason) => {
  const project = sandbox({
    'config.org': `[[./${file}::1][A link]]\n${more}\n`,
    [file]: text,
    'b.org': '#+transclude: [[./a.el]]',
  });
  expect(project.run('build', ...site).stderr).toContain(`${file} ${reason}, so the site gets no copy`);
  expect(JSON.stringify(project.in('site').snapshot())).not.toContain('opensesame');
});

test('a linked Org file that hides nothing is copied', () => {
  const text = '#+title: A\n* A[fn:1]\n**** Deep\n#+begin_src sh\nls\n#+end_src\n* Footnotes\n[fn:1] A note.\n';
  const project = sandbox({ 'config.org': '[[./a.org::1][A link]]\n', 'a.org': text });
  project.ok('build', ...site);
  expect(project.read('site/a.org')).toBe(text);
});

test('the copy of an output is that of this build', () => {
  const project = sandbox({ 'config.org': '[[./README.md]] One.', 'orgweave.json': '{"outDir": "site"}' });
  project.ok('build');
  project.edit('config.org', 'One', 'Two').ok('build');
  expect(project.read('site/README.md')).toContain('Two');
});

test('the hook names the files of a committed site that git ignores', () => {
  const files = { 'config.org': '[[./a.el]]', 'a.el': '(a)\n', '.gitignore': 'site/*.el\n' };
  const project = repository({ ...files, 'orgweave.json': '{"outDir": "site"}' });
  project.git('add', '-A');
  expect(hookRun(project).stderr).toContain('git ignores site/a.el, so no commit holds it');
});

describe('drift that was committed without the hook', () => {
  const files = {
    'config.org': '* One\nWords.\n* Two\n#+transclude: [[./a.el]] :lines 2-2 :src elisp\n* Three\n',
    'a.el': '(first)\n(chosen)\n(last)\n',
  };
  const drifted = (project) => project.commit().edit('a.el', '(first)', '(new)\n(first)').commit();

  test.each([[site], [['--out-dir', 'site']], [['-f', 'html']], [['-o', 'other.md']]])(
    'stops build %j, since the README proves it',
    (words) => {
      const project = repository(files);
      project.ok('build');
      const clone = sandbox();
      clone.git('clone', '--depth=1', `file://${drifted(project).folder}`, '.');
      expect(clone.run('build', ...words)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('line-drift'),
      });
    },
  );

  test.each([
    [site, {}],
    [[], { 'orgweave.json': '{"outDir": "site", "split": true}', '.gitignore': 'README.md' }],
  ])('is found and mended where only a split site is kept: %j', (words, settings) => {
    const project = repository({ ...files, ...settings });
    project.ok('build', ...words);
    drifted(project);
    expect(project.diagnostics(...words)).toContainEqual(
      expect.objectContaining({ code: 'line-drift', message: expect.stringContaining('are lines 3-3 now') }),
    );
    project.ok('check', '--fix', ...words);
    expect(project.read('site/two.html')).toContain('chosen');
  });
});

test.each(['README.org', 'config.org'])(
  'eject --unignore lets git see the page of a document that %s links to',
  (name) => {
    const project = repository({
      '.gitignore': '*\n',
      'init.org': '#+begin_src elisp :tangle init.el\n(a)\n#+end_src\n',
    });
    project.link(name, 'init.org');
    project.git('add', '-f', 'init.org');
    project.commit().ok('eject', 'init.org', '--unignore');
    expect(committed(commitAll(project))).toContain('(a)');
  },
);
