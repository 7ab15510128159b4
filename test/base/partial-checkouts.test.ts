import { chmodSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { hookRun, staged } from '../support/hooked.js';
import { repository, sandbox } from '../support/sandbox.js';

const shown = (text) => text.match(/^\(\w+\)$/gm);

test('what a sparse checkout leaves out is read from git', () => {
  const project = repository({
    'config.org': '#+transclude: [[./lisp/**/*.el]]\n#+transclude: [[./far/c.el]] :src emacs-lisp\n',
    'lisp/in/a.el': '(a)',
    'lisp/out/b.el': '(b)',
    'far/c.el': '(c)',
  }).commit();
  project.git('sparse-checkout', 'set', 'lisp/in');
  expect(project.has('far')).toBe(false);
  expect(shown(project.ok('build', '-o', '-'))).toEqual(['(a)', '(b)', '(c)']);
});

test('an output that it leaves out is committed, and stays out', () => {
  const project = repository({
    'orgweave.json': '{"documents": ["docs/a.org"]}',
    'docs/a.org': '#+transclude: [[../a.el]] :src emacs-lisp\n',
    'a.el': '(old)',
  });
  project.ok('build');
  project.commit().git('sparse-checkout', 'set', 'none');
  project.write({ 'a.el': '(new)' }).git('add', 'a.el');
  hookRun(project);
  expect([shown(staged(project, 'docs/a.md')), project.has('docs')]).toEqual([['(new)'], false]);
  expect(project.git('status', '--porcelain')).toBe('M  a.el\nM  docs/a.md\n');
});

test('a submodule that is not checked out stops whatever could reach into it', () => {
  const project = repository({ 'lisp/a.el': '(a)' });
  project.git('update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},lisp/lib`);
  project.must('mkdir', ['lisp/lib']);
  const outcomes = (link) => {
    project.write({ 'config.org': `#+transclude: [[./${link}]] :src c` }).git('add', 'config.org', 'lisp/a.el');
    return [project.run('build'), hookRun(project)].map(
      ({ status, stderr }) => status && /hint: run: (.*)/.exec(stderr)?.[1],
    );
  };
  for (const link of ['**/*.el', 'lisp/{a,lib/b}.el', 'lisp/lib/src/*.el', 'lisp/lib/b.el']) {
    expect(outcomes(link), link).toEqual(Array(2).fill('git submodule update --init lisp/lib'));
  }
  expect(outcomes('lisp/*.el')).toEqual([0, 0]);
  project.ok('build', '**/*.org', '!lisp/lib/**');
});

test('in a partial clone nothing is fetched, and what is here is read', () => {
  const origin = repository({
    'config.org': '#+transclude: [[./a.el]] :src c\n',
    'a.el': '(a)',
    'far/b.el': '(b)',
  }).commit();
  origin.git('config', 'uploadpack.allowFilter', 'true');
  const clone = sandbox();
  clone.git('clone', '--filter=blob:none', '--sparse', pathToFileURL(origin.folder).href, '.');
  clone.write({ 'a.el': '(unstaged)' });
  expect(hookRun(clone).status).toBe(0);
  expect(shown(staged(clone))).toEqual(['(a)']);
  clone.write({ 'config.org': '#+transclude: [[./*/*.el]]' });
  // Simulate an older git, which does not know the variable `GIT_NO_LAZY_FETCH`.
  const older = sandbox({ git: `#!/bin/sh\nunset GIT_NO_LAZY_FETCH\nPATH=\${PATH#*:} exec git "$@"\n` });
  chmodSync(older.path('git'), 0o755);
  expect(clone.runWith({ PATH: `${older.folder}:${process.env.PATH}` }, 'build').stderr).toContain(
    'error[git-failed]: git does not have the content of far/b.el',
  );
  expect(clone.git('rev-list', '--objects', '--missing=print', 'HEAD')).toMatch(/^\?/m);
});
