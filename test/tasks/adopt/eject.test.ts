import { describe, expect, test } from 'vitest';
import { codeBlocks, markdownToHtml } from '../../support/dom.js';
import { repository, sandbox } from '../../support/sandbox.js';

const block = (header, code) => `#+begin_src ${header}\n${code}\n#+end_src\n`;
const lisp = (code, more = '') => block(`emacs-lisp :tangle init.el${more}`, code);

/**
 * Run `eject` on a document, and return the project. The folder is not a git repository, which keeps the tests
 * fast.
 */
function ejectedProject(org, files = {}) {
  const project = sandbox({ 'config.org': org, ...files });
  const { status, stderr } = project.run('eject', '--force');
  expect(status, stderr).toBe(0);
  return Object.assign(project, { stderr });
}

const shownCode = (project) => codeBlocks(markdownToHtml(project.ok('build', '-o', '-')));

test('moves the code out, and leaves all else byte for byte', () => {
  const document = (first, second) =>
    `Prose  a_b \n${first}* Keys\n#+name: keys\n${second}${block('sh', '  ,* kept')}`;
  const project = repository({
    'config.org': document(lisp(';; -*- lexical-binding: t -*-\n(a)'), lisp('(b)', ' :exports none')),
  }).commit();
  const before = shownCode(project);
  project.ok('eject');
  expect(project.read('init.el')).toBe(
    ';; -*- lexical-binding: t -*-\n(a)\n;; end of code\n\n;; keys_begin\n(b)\n;; keys_end\n',
  );
  expect(project.read('config.org')).toBe(
    document(
      '#+transclude: [[./init.el]] :src emacs-lisp :end ";; end of code"\n',
      '#+transclude: [[./init.el::;; keys_begin]] :lines 2- :src emacs-lisp :end ";; keys_end" :rest ":exports none"\n',
    ),
  );
  expect(shownCode(project)).toEqual(before);
  project.ok('build');
  expect(project.codes()).toEqual([]);
});

test.each([
  ['a Lisp string', 'emacs-lisp', 'init.el', '(a "one', 'two")'],
  ['a here-document', 'sh', 'a.sh', 'cat <<EOF', 'EOF'],
  ['a here-document of Docker', 'dockerfile', 'Dockerfile', 'COPY <<EOF /a', 'EOF'],
  ['Lua inside Vim script', 'vimrc', '.vimrc', 'lua << EOF', 'EOF'],
  ["a variable of make's", 'makefile', 'Makefile', 'define A', 'endef'],
  ['verbatim text', 'latex', 'a.tex', '\\begin{verbatim}', '\\end{verbatim}'],
  ['an XML tag', 'xml', 'a.xml', '<a', 'b="1"/>'],
  ['a JSX element', 'js', 'a.jsx', 'a = <p>', '</p>'],
  ['JSON from js blocks', 'js', 'a.json', '[1,', '2]'],
  ['a file of an unknown kind', 'sh', 'rc', 'a', 'b'],
  ['a comment', 'css', 'a.css', '/* a', 'b */'],
  ['a continued line', 'sh', 'a.sh', 'a \\', 'b'],
  ['a continued line of Vim script', 'vimrc', '.vimrc', 'let a = [', '\\ 1]'],
])('puts no marker into %s, and says so', (_, language, file, first, second) => {
  const header = `${language} :tangle ${file} :padline no`;
  const project = ejectedProject(block(header, first) + block(header, second));
  expect(project.stderr).toContain('warning[partly-converted]');
  expect(project.read(file)).toBe(`${first}\n${second}\n`);
  expect(shownCode(project)).toEqual([first, second]);
});

test('keeps a shebang first and the file executable', () => {
  const project = ejectedProject(block('sh :tangle a.sh :shebang "#!/bin/sh"', 'echo hi'));
  expect(project.must('./a.sh', [])).toBe('hi\n');
  expect(project.read('a.sh')).toBe('#!/bin/sh\necho hi\n');
});

test("keeps a Dockerfile's syntax line first, where alone Docker reads it", () => {
  const parts = ['# syntax=docker/dockerfile:1\nFROM debian', 'RUN true'];
  const project = ejectedProject(parts.map((code) => block('dockerfile :tangle Dockerfile', code)).join(''));
  expect(project.read('Dockerfile')).toMatch(/^# syntax=/);
  expect(shownCode(project)).toEqual(parts);
});

test('says that noweb references were expanded', () => {
  const project = ejectedProject(`#+name: x\n${block('emacs-lisp', '(x)')}${lisp('(a <<x>>)', ' :noweb yes')}`);
  expect(project.stderr).toContain('<<x>> expanded');
  expect(project.read('init.el')).toContain('(a (x))');
});

test('keeps a block within reach of the references that stay, and an empty one leaves nothing', () => {
  const org = `${lisp('(y)', ' :noweb-ref y')}#+caption: Empty\n${lisp('')}${block('emacs-lisp :noweb yes', '(x <<y>>)')}`;
  const project = ejectedProject(org);
  expect(shownCode(project)).toEqual(['(y)', '(x (y))']);
  expect(project.read('config.org')).not.toContain('Empty');
});

test('warns of blocks that only org-babel-load-file would tangle', () => {
  const { stderr } = ejectedProject(block('emacs-lisp :tangle yes', '(a)') + block('emacs-lisp', '(b)'));
  expect(stderr).toMatch(/^config.org:4:1: warning.*org-babel-load-file/s);
});

test('--dry-run prints the changes and makes none', () => {
  const files = { 'config.org': lisp('(a)') };
  const project = repository(files).commit();
  expect(project.ok('eject', '--dry-run')).toMatch(/\+\(a\).*-#\+begin_src/s);
  expect(project.snapshot()).toEqual(files);
});

test.each([
  ['an edited target', { 'init.el': '(edited by hand)' }, 'unsafe-output'],
  ['an uncommitted document', { 'config.org': lisp('(b)') }, 'unsafe-output'],
  ['a target that git ignores', { '.gitignore': 'init.el' }, 'ignored-file'],
])('refuses %s, and writes nothing', (_, changes, code) => {
  const project = repository({ 'config.org': block('sh :tangle a.sh', 'x') + lisp('(a)') })
    .commit()
    .write(changes);
  const before = project.snapshot();
  expect(project.run('eject')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`error[${code}]`),
  });
  expect(project.snapshot()).toEqual(before);
});

describe('markers', () => {
  test('a file of one block gets none', () => {
    const project = ejectedProject(block('js :tangle settings.json', '{}') + lisp('(a)'));
    expect(project.stderr).toBe('');
    expect(project.snapshot()).toMatchObject({ 'settings.json': '{}\n', 'init.el': '(a)\n' });
    expect(shownCode(project)).toEqual(['{}', '(a)']);
  });

  test.each(['link', 'org'])('keep what :comments %s adds off the page', (value) => {
    expect(shownCode(ejectedProject(`* Look\nWords.\n${lisp('(a)', ` :comments ${value}`)}`))).toEqual(['(a)']);
  });

  test("are the file's comments, not the block's", () => {
    const project = ejectedProject(block('js :tangle a.py', 'a') + block('js :tangle a.py', 'b'));
    expect(project.read('a.py')).toBe('# code_begin\na\n# code_end\n\n# code-2_begin\nb\n# code-2_end\n');
  });

  test('outside Lisp are found by a bare name, which no other holds', () => {
    const project = ejectedProject(
      `* Say hello\n${block('sh :tangle hi.sh', 'a')}* Hello\n${block('sh :tangle hi.sh', 'b')}`,
    );
    expect(project.read('config.org')).toContain(
      '[[./hi.sh::say-hello_begin]] :lines 2- :src sh :end "say-hello_end"',
    );
    expect(project.read('config.org')).toContain('[[./hi.sh::hello-2_begin]]');
  });
});

describe('tangling afterwards', () => {
  const later = block('emacs-lisp', '(later)');

  test.each([
    ['a keyword', '#+PROPERTY: header-args :tangle init.el :comments no\n', {}],
    [
      'two keywords',
      '#+property: header-args :tangle "./init.el"\n#+property: header-args:emacs-lisp+ :tangle init.el\n',
      {},
    ],
    ['a drawer', '* A\n:PROPERTIES:\n:header-args:emacs-lisp: :tangle init.el\n:END:\n', {}],
    ['a setup file', '#+setupfile: a.setup\n', { 'a.setup': '#+property: header-args :tangle init.el\n' }],
  ])('is off where %s switched it on', (_, top, files) => {
    const project = ejectedProject(top + block('emacs-lisp', '(a)'), files);
    project.write({ 'config.org': project.read('config.org') + later });
    expect(project.ok('tangle')).toBe('no block has a :tangle file\n');
    expect(project.snapshot()).toMatchObject({ ...files, 'init.el': '(a)\n' });
  });

  test('is off in a commented block too', () => {
    const project = ejectedProject(`${lisp('(a)')}* COMMENT Old\n${lisp('(old)', ' :padline no')}`);
    expect(project.read('config.org')).toContain(block('emacs-lisp :tangle no :padline no', '(old)'));
  });

  test('goes on for a language whose file stays', () => {
    const project = ejectedProject(
      `#+property: header-args :tangle yes\n${block('emacs-lisp', '(a)')}${block('sh :var a=1', 'b')}`,
    );
    expect(project.read('config.org')).toBe(
      `#+property: header-args :tangle no\n#+transclude: [[./config.el]] :src emacs-lisp\n${block('sh :var a=1 :tangle yes', 'b')}`,
    );
  });

  test('does not send a transcluded block to a file that stays', () => {
    const project = ejectedProject(`#+property: header-args :tangle ../rc\n${block('sh', 'a')}${lisp('(a)')}`);
    expect(project.read('config.org')).toMatch(/:tangle \.\.\/rc\n.*:src emacs-lisp :rest ":tangle no"\n$/s);
  });

  test('a document that org-babel-load-file loads needs no edit first', () => {
    const loader = '(org-babel-load-file (expand-file-name "config.org" user-emacs-directory))\n';
    const project = ejectedProject(
      block('emacs-lisp', '(a)') + block('emacs-lisp :tangle no', '(b)') + block('sh', 'c'),
      { 'init.el': loader },
    );
    expect(project.stderr).toBe('');
    expect(project.snapshot()).toMatchObject({ 'config.el': '(a)\n', 'init.el': loader });
    expect(project.read('config.org')).toMatch(/^#\+property: header-args\+ :tangle no\n/);
  });
});

describe('what cannot move', () => {
  const other = block('emacs-lisp :tangle other.el', '(other)');

  test.each([
    block('conf :tangle ~/.myrc', 'a'),
    block('sh :tangle a.sh :var a=1', 'a') + block('sh :tangle a.sh', 'b'),
    block('sh :tangle a.sh :noweb yes', '<<f(1)>>'),
    block('sh :tangle (my-target)', 'a'),
    block('emacs-lisp :tangle (concat "a" ".el")', '(a)'),
    block('emacs-lisp :tangle (concat user-emacs-directory "t.el")', '(a)'),
    block('emacs-lisp :tangle (if (eq system-type \'darwin) "other.el" "no")', '(a)') + other,
    block('emacs-lisp :tangle (expand-file-name "other.el" here)', '(a)') + other,
    block('emacs-lisp :tangle (format "%s-mode.el" name)', '(a)') +
      block('emacs-lisp :tangle c-mode.el', '(b)'),
    `${block('emacs-lisp :tangle ~/.emacs :noweb yes', '<<part>>')}#+name: part\n${other}`,
  ])('%j stays, and the rest moves', (org) => {
    const project = ejectedProject(org + lisp('(moved)'));
    expect(project.stderr).toMatch(/warning\[partly-converted\].*still tangled/);
    expect(project.read('config.org')).toBe(`${org}#+transclude: [[./init.el]] :src emacs-lisp\n`);
    expect(Object.keys(project.snapshot()).sort()).toEqual(['config.org', 'init.el']);
  });

  test('a block that may go anywhere holds the files of its language; and then that is the error', () => {
    const files = { 'config.org': block('emacs-lisp :tangle (my-target)', '(a)') + lisp('(b)') };
    const project = sandbox(files);
    expect(project.run('eject', '--force')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('error[needs-evaluation]'),
    });
    expect(project.snapshot()).toEqual(files);
  });
});

describe('a document of another name', () => {
  test('is served by bare commands and the hook, with no edit', () => {
    const project = repository({ 'Emacs.org': lisp('(a)'), 'README.org': 'Mine.\n' }).commit();
    project.ok('eject', 'Emacs.org');
    project.ok('hook', 'install');
    expect(project.commit().git('show', 'HEAD:Emacs.md')).toContain('(a)');
    expect(project.ok('build')).toBe('Emacs.md is up to date\n');
    expect(project.ok('coverage')).toMatch(/init\.el +100/);
  });

  test.each([
    [
      { 'orgweave.json': '{"formats": ["html"], "documents": ["a.org"]}', 'a.org': '' },
      { formats: ['html'], documents: ['a.org', 'Emacs.org'] },
    ],
    [{ '.env': 'ORG_GIT_FORMAT=txt' }, { formats: ['txt'], documents: ['Emacs.org'] }],
    [{ 'config.org': '#+transclude: [[./a.org]]\n' }, { documents: ['config.org', 'Emacs.org'] }],
  ])('joins what %j has set up', (files, config) => {
    const project = sandbox({ 'Emacs.org': lisp('(a)'), ...files });
    project.ok('eject', 'Emacs.org', '--force');
    expect(JSON.parse(project.read('orgweave.json'))).toEqual(config);
  });
});

test('--unignore makes git see the moved files, and nothing else', () => {
  const project = repository({
    '.gitignore': '*.el\nout/',
    'config.org': lisp('(a)') + block('sh :tangle out/deep/[a].sh', 'a'),
    'private.el': '',
    'out/log': '',
  }).commit();
  project.ok('eject', '--unignore');
  expect(project.git('ls-files', '--others', '--exclude-standard')).toBe('init.el\nout/deep/[a].sh\n');
});

test('a target that differs from its blocks is replaced, with the way to get it back', () => {
  const project = repository({ 'config.org': lisp('(a)'), 'init.el': '(stub)\n' }).commit();
  const [, id] = /warning\[replaced-file\].*git show (\w+)/s.exec(project.run('eject').stderr);
  expect(project.git('show', id)).toBe('(stub)\n');
});

describe('a README.md that the page will replace', () => {
  const org = `* Start\n${lisp('(start)')}`;

  test('opens the page, if it was written by hand', () => {
    const project = ejectedProject(org, { 'README.md': '# Mine\n\nSome words.\n' });
    expect(project.stderr).toContain('cp intro.md README.md');
    expect(project.ok('build', '-o', '-')).toMatch(/# Mine\n.*Some words\..*## Start/s);
  });

  test('does not, if it was exported from the document', () => {
    expect(ejectedProject(org, { 'README.md': '# Start\n\n    (start)\n' }).has('intro.md')).toBe(false);
  });
});
