import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { committed } from '../support/hooked.js';
import { checkout, repository, sandbox } from '../support/sandbox.js';

describe('with Git LFS', () => {
  const picture = readFileSync(`${checkout}/docs/editor.png`);

  function stored(document) {
    const project = repository({ 'config.org': document, 'a.el': '(one)\n', 'p.png': picture });
    project.git('lfs', 'install', '--local');
    project.git('lfs', 'track', '*.el', '*.png');
    return project;
  }

  /**
   * Return a clone that has Git LFS pointers in place of the files' content, as a CI job's checkout does by
   * default.
   */
  function cloneWithLfsPointers(document) {
    const clone = sandbox();
    const env = { GIT_LFS_SKIP_SMUDGE: '1' };
    clone.must('git', ['clone', stored(document).commit().folder, '.'], { env });
    return clone;
  }

  test('the hook commits the content, not the pointer', () => {
    const project = stored('#+transclude: [[./a.el]] :src emacs-lisp\n');
    project.ok('hook', 'install');
    project.commit().edit('a.el', 'one', 'two').commit();
    expect(committed(project)).toContain('\n(two)\n');
    project.ok('check', '--strict', '--since', 'HEAD~');
  });

  test.each([
    ['code', '#+transclude: [[./a.el]] :src emacs-lisp', [], 'a.el'],
    ['an embedded image', '[[./p.png]]', ['--format', 'html'], 'p.png'],
    ['a site’s copy', '[[./p.png]]', ['--out-dir', 'site'], 'p.png'],
  ])('a pointer is never published as %s', (_, document, words, file) => {
    const clone = cloneWithLfsPointers(document);
    const { status, stderr } = clone.run('build', ...words);
    expect(status).toBe(1);
    expect(stderr).toContain(`error[git-failed]: the content of ${file} is in Git LFS`);
    expect(clone.git('status', '--porcelain')).toBe('');

    clone.git('lfs', 'install', '--local');
    clone.git('lfs', 'pull');
    clone.ok('build', ...words);
  });

  test('Markdown only links to an image, so its pointer will do', () => {
    const clone = cloneWithLfsPointers('[[./p.png]]\n\n#+html: <img src="p.png">\n');
    clone.ok('build');
    expect(clone.codes()).toEqual([]);
  });
});

describe('with git-crypt', () => {
  function encrypting(pattern, files) {
    const project = repository({
      'init.el': '(one)\n',
      'lisp/keys.el': '(token)\n',
      '.gitattributes': `${pattern} filter=git-crypt\n`,
      ...files,
    });
    project.must('git-crypt', ['init']);
    return project;
  }

  test('init leaves an encrypted module out', () => {
    const project = encrypting('keys.el');
    expect(project.ok('init')).toContain('left out lisp/keys.el: encrypted in git');
    expect(project.read('README.md')).not.toContain('token');
  });

  test('init says why, where that leaves nothing', () => {
    expect(encrypting('*.el').run('init').stderr).toContain('init.el is left out (encrypted in git)');
  });

  test.each([
    ['./lisp/keys.el', []],
    ['./lisp/*.el', ['unsafe-content']],
  ])('%s is published by the hook as by build, with the warnings %j', (link, codes) => {
    const project = encrypting('keys.el', { 'config.org': `#+transclude: [[${link}]] :src emacs-lisp\n` });
    project.ok('hook', 'install');
    expect(committed(project.commit())).toContain('(token)');
    expect(project.codes()).toEqual(codes);
  });
});
