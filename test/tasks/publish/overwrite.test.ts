import { expect, test } from 'vitest';
import { hooked, hookRun, tryCommit } from '../../support/hooked.js';
import { repository, sandbox, starter } from '../../support/sandbox.js';

test.each([
  ['build', (project) => project.commit().run('build')],
  ['build --force', (project) => project.run('build', '--force')],
  ['the hook', (project) => hookRun(project.commit())],
])('%s says how to get back a file that it did not write, once', (_, replace) => {
  const project = repository({ ...starter, 'README.md': 'Mine.' });
  const [, command] = /warning\[replaced-file\].*run: (.*?)\n/s.exec(replace(project).stderr);
  project.must('sh', ['-c', command]);
  expect(project.read('README.md.old')).toBe('Mine.');
  expect(project.edit('init.el', 'one', 'two').run('build').stderr).not.toContain('replaced-file');
});

test.each(['html', 'md'])("a site in %s replaces its own copies, and nobody else's files", (format) => {
  const project = sandbox({ 'config.org': '[[./a.txt][a]]', 'a.txt': 'one', 'notes.txt': 'public' });
  const build = (...words) => project.run('build', '--out-dir', 'site', '-f', format, ...words);
  build();
  project.write({ 'a.txt': 'two' });
  expect([build().stderr, project.read('site/a.txt')]).toEqual([expect.not.stringContaining('['), 'two']);

  project.write({
    'config.org': '[[./a.txt][a]] [[./notes.txt][b]]',
    'site/notes.txt': 'mine',
    'site/a.txt': 'edited',
  });
  const before = project.snapshot();
  expect(build().stderr.match(/unsafe-output/g)).toHaveLength(2);
  expect(project.snapshot()).toEqual(before);
  expect(build('--force').stderr).toContain('no copy was kept');
});

test('a transcluded file is not tangled over, though it cannot be published', () => {
  const project = repository({
    'config.org': '#+transclude: [[./a.el]] :src c\n#+begin_src sh :tangle a.el\nx\n#+end_src\n',
    'a.el': '(only copy)',
    '.gitignore': 'a.el',
  });
  expect([project.run('tangle').status, project.read('a.el')]).toEqual([1, '(only copy)']);
});

const editOf = ({ status, stderr }, project) => {
  const id = /warning\[edited-output\].*?git show (\w+)/s.exec(stderr)?.[1];
  return [status, id && project.git('show', id)];
};

test.each([
  ['in the work tree', () => {}],
  ['that is staged', (project) => project.git('add', 'README.md')],
])('build replaces an edit %s, and says how to get it back', (_, prepare) => {
  const project = hooked().edit('README.md', '# Start', '# Mine');
  prepare(project);
  expect(editOf(project.run('build'), project)).toEqual([0, expect.stringContaining('# Mine')]);
  expect(project.read('README.md')).toContain('# Start');
});

test.each([[['--amend', '--only', 'init.el']], [['init.el']], [[]]])(
  'commit %j says how to get back an edit that only the index has',
  (words) => {
    const project = hooked().edit('README.md', '# Start', '# Mine').edit('init.el', 'one', 'two');
    project.git('add', '.');
    project.edit('README.md', '# Mine', '# Start');
    expect(editOf(tryCommit(project, ...words), project)).toEqual([0, expect.stringContaining('# Mine')]);
  },
);

test('an output that is only out of date gets no warning', () => {
  const project = hooked().edit('init.el', 'one', 'two');
  const expectQuiet = (from, to) => expect(project.edit('init.el', from, to).run('build').stderr).toBe('');
  expectQuiet('two', 'stashed');
  project.git('stash');
  expectQuiet('one', 'discarded');
  project.git('checkout', '.');
  project.git('stash', 'pop');
  expectQuiet('stashed', 'committed');
  project.commit().remove('.git/orgweave-outputs');
  project.git('checkout', 'HEAD~1', 'README.md');
  expectQuiet('committed', 'last');
});
