import { expect, test } from 'vitest';
import { repository, sandbox } from '../support/sandbox.js';

const names = [
  'a',
  'private',
  'lisp/a',
  'lisp/private',
  'lisp/keep',
  'lisp/deep/a',
  'old/a',
  'old/keep',
  '[x]/a',
];
const project = {
  'emacs/config.org': '#+transclude: [[./**/*.el]]',
  ...Object.fromEntries(names.map((name) => [`emacs/${name}.el`, `("emacs/${name}.el")`])),
};
const published = ({ stdout }) => stdout.match(/(?<=^\(").*(?="\)$)/gm).sort();

test.each([
  [{ '.gitignore': 'private.el\r\n# a.el\r\n' }],
  [
    {
      '.gitignore': 'emacs/lisp/*.el\nold/',
      'emacs/lisp/.gitignore': '!keep.el',
      'emacs/old/.gitignore': '!keep.el',
    },
  ],
  [{ '.gitignore': 'lisp/', 'emacs/.gitignore': '!lisp/\n/a.el', 'emacs/[x]/.gitignore': '/a.el' }],
  [{ 'emacs/.gitignore': '*\n!*/\n!config.org\n!**/deep/*.el\n!keep.el' }],
  [{ '.config/git/ignore': 'a.el' }],
])('without a repository, %j leaves out what git would', (rules) => {
  const home = sandbox({ ...project, ...rules });
  const env = { HOME: home.folder, XDG_CONFIG_HOME: '' };
  const shown = published(home.in('emacs').runWith(env, 'build', '-o', '-'));
  const listed = repository({}, home).must('git', ['ls-files', '-o', '--exclude-standard', '*.el'], { env });
  expect(shown).toEqual(listed.trim().split('\n').sort());
});

test('a "*" that leaves nothing is set aside, and the other patterns hold', () => {
  const emacs = sandbox({ ...project, '.gitignore': '*\n!.gitignore\nprivate.el' }).in('emacs');
  expect(published(emacs.run('build', '-o', '-'))).toHaveLength(names.length - 2);
  expect(emacs.write({ 'config.org': '#+transclude: [[./private.el]] :src c' }).codes()).toEqual([
    'ignored-file',
  ]);
});

test.each([
  [{ PATH: '/nonexistent' }, 'install git'],
  [{ GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' }, 'run: git config --global --add safe.directory /'],
])('where git cannot tell what is ignored (%j), the hint mends it', (env, hint) => {
  const { status, stderr } = repository({ 'config.org': 'a' }).runWith(env, 'build');
  expect([status, stderr]).toEqual([1, expect.stringContaining(hint)]);
});

test('without a repository, git says which global ignore file holds', () => {
  const home = sandbox({
    ...project,
    '.config/git/ignore': 'private.el',
    other: '[core]\nexcludesFile = ~/other-ignore\n',
    'other-ignore': 'keep.el',
  });
  const shown = (gitconfig, more) => {
    const env = { HOME: home.folder, XDG_CONFIG_HOME: '', GIT_CONFIG_GLOBAL: undefined, ...more };
    return published(
      home.write({ '.gitconfig': gitconfig }).in('emacs').runWith(env, 'build', '-o', '-'),
    ).join();
  };
  expect(shown('[includeIf "gitdir:~/work/"]\npath = other\n')).not.toContain('private.el');
  expect(shown('[alias]\nexcludesFile = status\n')).not.toContain('private.el');
  expect(shown('[include]\npath = oth\\\ner\n')).not.toContain('keep.el');
  expect(shown('', { PATH: '/nonexistent' })).not.toContain('private.el');
});

test('git says where the repository is', () => {
  const outer = repository({ 'emacs/config.org': '#+transclude: [[../a.el]] :src c', 'a.el': '(a)' });
  const build = (env) => outer.in('emacs').runWith(env, 'build', '-o', '-').output;
  expect(build({})).toContain('(a)');
  expect(build({ GIT_CEILING_DIRECTORIES: outer.folder })).toContain('outside-root');
  outer.write({ 'emacs/.git/not-a-repository': '' });
  expect(build({})).toContain('(a)');
});
