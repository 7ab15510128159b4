import { describe, expect, test } from 'vitest';
import { committed } from '../support/hooked.js';
import { binary, checkout, repository, Sandbox, sandbox, starter } from '../support/sandbox.js';

describe('under pre-commit', () => {
  /**
   * Create a repository in which pre-commit runs the first hook of our `.pre-commit-hooks.yaml`. The hook runs
   * orgweave from this checkout, because installing it would need the npm registry.
   */
  function repositoryWithPreCommit() {
    const hooks = new Sandbox(checkout)
      .read('.pre-commit-hooks.yaml')
      .split(/^(?=- id)/m)[0]
      .replace('language: node', 'language: system')
      .replace('entry: orgweave', `entry: ${process.execPath} ${binary}`)
      .replace(/^(?=.)/gm, '  ');
    const project = repository({
      ...starter,
      notes: 'Old.\n',
      '.pre-commit-config.yaml': `repos:\n- repo: local\n  hooks:\n${hooks}`,
    });
    const env = { PRE_COMMIT_HOME: sandbox().folder };
    project.ok('build');
    project.commit().must('pre-commit', ['install'], { env });
    project.edit('init.el', 'one', 'two').write({ notes: 'Unstaged.\n' }).git('add', 'init.el');
    return { project, commit: () => project.exec('git', ['commit', '-m', 'Change'], { env }) };
  }

  test.each([
    ['after a build', (project) => project.ok('build')],
    ['without one', () => {}],
    ['after a build of unstaged code', (project) => project.edit('init.el', 'two', 'three').ok('build')],
  ])('%s, unstaged work stays, and following the hint gives a true commit', (_, prepare) => {
    const { project, commit } = repositoryWithPreCommit();
    prepare(project);
    const code = project.read('init.el');
    let attempt = commit();
    for (let left = 2; attempt.status !== 0 && left > 0; left--) {
      expect(attempt.output).toContain('git add README.md');
      expect(project.read('notes')).toBe('Unstaged.\n');
      project.git('add', 'README.md');
      attempt = commit();
    }
    expect(committed(project)).toContain('(two)');
    expect([project.read('notes'), project.read('init.el')]).toEqual(['Unstaged.\n', code]);
  });
});

const config = (folder) => ({
  [`${folder}/config.org`]: '#+transclude: [[./lisp/*.el]]\n',
  [`${folder}/lisp/a.el`]: '(a)\n',
  [`${folder}/lisp/private.el`]: '(secret)\n',
  [`${folder}/.gitignore`]: 'private.el\n',
});

test('under yadm, install finds the repository, and the hook agrees with the command', () => {
  const home = sandbox(config('.emacs.d'));
  const emacs = home.in('.emacs.d');
  const env = { HOME: home.folder, XDG_DATA_HOME: '', XDG_CONFIG_HOME: '' };
  const yadm = (...words) => emacs.must('yadm', words, { env });
  yadm('init');
  expect(emacs.runWith(env, 'hook', 'install').status).toBe(0);
  yadm('add', '.');
  yadm('commit', '-m', 'First');
  emacs.write({ 'lisp/a.el': '(changed)\n' });
  yadm('commit', '-am', 'Second');
  const readme = yadm('show', 'HEAD:.emacs.d/README.md');
  expect(readme.match(/^\(.*/gm)).toEqual(['(changed)']);
  expect(emacs.runWith(env, 'build', '-o', '-').stdout).toBe(readme);
  expect(yadm('status', '--porcelain')).toBe('');
});

test.each([[[]], [['--no-folding']]])('through the links of stow %j, the project is the package', (flags) => {
  const home = sandbox({ 'dotfiles/.gitignore': '' });
  const dotfiles = repository(config('emacs/.emacs.d'), home.in('dotfiles'));
  dotfiles.must('stow', [...flags, 'emacs']);
  const emacs = home.in('.emacs.d');
  emacs.ok('hook', 'install');
  const readme = committed(dotfiles.commit(), 'emacs/.emacs.d/README.md');
  expect(readme.match(/^\(.*/gm)).toEqual(['(a)']);
  expect([emacs.ok('build', '-o', '-'), home.ok('build', '.emacs.d/config.org', '-o', '-')]).toEqual([
    readme,
    readme,
  ]);
  emacs.ok('check');
});
