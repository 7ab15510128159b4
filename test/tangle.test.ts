import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { codeBlocks, markdownToHtml } from './support/dom.js';
import { repository, sandbox, starter } from './support/sandbox.js';

const block = (header, code) => `#+begin_src ${header}\n${code}\n#+end_src\n`;
const lisp = (code, more = '') => block(`emacs-lisp :tangle init.el${more}`, code);

describe('tangle', () => {
  test('writes files with their modes, and --check tells when they are stale', () => {
    const project = sandbox().copy('tangle');
    expect(project.run('tangle', 'files.org', '--check').stderr).toContain('stale-output');
    project.ok('tangle', 'files.org');
    expect(project.read('bin/deep/run.sh')).toBe('#!/bin/sh\necho start\n\nset -e\necho more\nexit 0\n');
    expect(['bin/deep/run.sh', 'secret.conf'].map((file) => statSync(project.path(file)).mode & 0o777)).toEqual(
      [0o755, 0o600],
    );
    project.ok('tangle', 'files.org', '--check');
    project.edit('files.org', 'start', 'begin');
    expect(project.run('tangle', 'files.org', '--check').status).toBe(1);
    expect(project.ok('tangle', 'files.org')).toContain('wrote bin/deep/run.sh\nsecret.conf is up to date');
  });

  test.each([
    [block('sh :tangle (if x "a" "no")', 'x'), 'error[needs-evaluation]: :tangle (if x "a" "no")'],
    [lisp('x', ' :tangle-mode (logior 1 2)'), 'error[needs-evaluation]: :tangle-mode'],
    [lisp('x', ' :var y=1'), 'error[needs-evaluation]: :var'],
    [lisp('<<f(1)>>', ' :noweb yes'), 'error[needs-evaluation]: <<f(1)>>'],
    [lisp('x', ' :comments noweb'), 'error[bad-header]'],
    [block('sh :tangle new/a.sh', 'x'), 'hint: add :mkdirp yes'],
    [block('org :tangle yes', 'x'), 'config.org is an input'],
    [starter['config.org'] + lisp('x'), 'init.el is an input'],
  ])('%j stops everything', (org, message) => {
    const files = { ...starter, 'config.org': block('sh :tangle fine.sh', 'x') + org };
    const project = sandbox(files);
    expect(project.run('tangle')).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(project.snapshot()).toEqual(files);
  });

  test('never tangles what is transcluded', () => {
    const project = sandbox({
      ...starter,
      'config.org': `#+property: header-args :tangle out.el\n${starter['config.org']}#+transclude: [[./b.org]]\n${block('emacs-lisp', '(own)')}`,
      'b.org': block('emacs-lisp', '(b)'),
    });
    project.ok('tangle');
    expect(project.read('out.el')).toBe('(own)\n');
  });

  test('--checked-only leaves out what is under an unticked box', () => {
    const item = (box, code) => `- [${box}] x\n${lisp(code).replace(/^(?=.)/gm, '  ')}`;
    const project = sandbox({ 'config.org': item('X', '(on)') + item(' ', '(off)') + lisp('(free)') });
    project.ok('tangle', '--checked-only');
    expect(project.read('init.el')).toBe('(on)\n\n(free)\n');
  });
});

describe('eject', () => {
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
    ['a Lisp string', lisp('(a "one') + lisp('two")'), 'init.el', '(a "one\n\ntwo")\n'],
    [
      'a here-document',
      block('sh :tangle a.sh', 'cat <<EOF') + block('sh :tangle a.sh', 'EOF'),
      'a.sh',
      'cat <<EOF\n\nEOF\n',
    ],
    [
      'an XML tag',
      block('xml :tangle a.xml', '<a') + block('xml :tangle a.xml', 'b="1"/>'),
      'a.xml',
      '<a\n\nb="1"/>\n',
    ],
    ['a file without comments', block('json :tangle a.json', '{}'), 'a.json', '{}\n'],
  ])('puts no marker into %s, and says so', (_, org, file, text) => {
    const project = repository({ 'config.org': org }).commit();
    const before = shownCode(project);
    expect(project.run('eject')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('warning[partly-converted]'),
    });
    expect(project.read(file)).toBe(text);
    expect(shownCode(project)).toEqual(before);
  });

  test('keeps a shebang first and the file executable', () => {
    const project = repository({
      'config.org': block('sh :tangle a.sh :shebang "#!/bin/sh"', 'echo hi'),
    }).commit();
    project.ok('eject');
    expect(project.must('./a.sh', [])).toBe('hi\n');
    expect(project.read('a.sh')).toBe('#!/bin/sh\n# code_begin\necho hi\n# code_end\n');
  });

  test('says that noweb references were expanded', () => {
    const project = repository({
      'config.org': `#+name: x\n${block('emacs-lisp', '(x)')}${lisp('(a <<x>>)', ' :noweb yes')}`,
    }).commit();
    expect(project.run('eject').stderr).toContain('<<x>> expanded');
    expect(project.read('init.el')).toContain('(a (x))');
  });

  test('keeps a block within reach of the references that stay, and an empty one leaves nothing', () => {
    const org = `${lisp('(y)', ' :noweb-ref y')}#+caption: Empty\n${lisp('')}${block('emacs-lisp :noweb yes', '(x <<y>>)')}`;
    const project = repository({ 'config.org': org }).commit();
    project.ok('eject');
    expect(shownCode(project)).toEqual(['(y)', '(x (y))']);
    expect(project.read('config.org')).not.toContain('Empty');
  });

  test('warns of blocks that only org-babel-load-file would tangle', () => {
    const project = repository({
      'config.org': block('emacs-lisp :tangle yes', '(a)') + block('emacs-lisp', '(b)'),
    }).commit();
    expect(project.run('eject').stderr).toMatch(/^config.org:4:1: warning.*org-babel-load-file/s);
  });

  test('--dry-run prints the changes and makes none', () => {
    const files = { 'config.org': lisp('(a)') };
    const project = repository(files).commit();
    expect(project.ok('eject', '--dry-run')).toMatch(/\+;; code_begin.*-#\+begin_src/s);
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
});
