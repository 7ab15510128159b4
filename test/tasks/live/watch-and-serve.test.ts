import { renameSync } from 'node:fs';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { eventually, marked, repository, sandbox, starter } from '../../support/sandbox.js';

const readme = (project) => eventually(() => project.has('README.md') && project.read('README.md'));

test('--watch survives saving by rename, and errors', async () => {
  const project = sandbox(starter);
  const watcher = project.start('build', '--watch');
  await readme(project).toContain('(one)');
  for (const code of ['(two)', '(three)']) {
    project.write({ 'init.el~': marked('a', code) });
    renameSync(project.path('init.el~'), project.path('init.el'));
    await readme(project).toContain(code);
  }
  renameSync(project.path('config.org'), project.path('config.org~'));
  await eventually(watcher.output).toContain('missing-file');
  project.write({ ...starter, 'init.el': '' });
  await eventually(watcher.output).toContain('missing-begin');
  project.write({ 'orgweave.json': '{', 'init.el': marked('a', '(four)') });
  await eventually(watcher.output).toContain('bad-config');
  project.remove('orgweave.json');
  await readme(project).toContain('(four)');
});

test('--watch sees a missing file arrive in a new folder, and a new match of a glob', async () => {
  const project = repository({
    'config.org': '#+transclude: [[./new/deep/a.txt]]\n#+transclude: [[./lisp/**/*.el]]',
    'lisp/a.el': '(a)',
  });
  const watcher = project.start('build', '--watch');
  await eventually(watcher.output).toContain('missing-file');
  project.write({ 'new/deep/a.txt': 'Here.' });
  await readme(project).toContain('Here.');
  project.write({ 'lisp/more/b.el': '(b)' });
  await readme(project).toContain('(b)');
});

test('serve answers with the pages and their images, and nothing else', async () => {
  const project = sandbox({
    ...starter,
    'config.org': `[[./a b.png]] [[./init.el]]\n${starter['config.org']}`,
    'a b.png': 'PNG',
    'other.png': 'x',
  });
  const before = project.snapshot();
  const server = project.start('serve', '--port', '0');
  await eventually(server.output).toMatch(/serving http:\/\/127\.0\.0\.1:\d+\//);
  const { port } = new URL(/http\S+/.exec(server.output())[0]);
  const status = (path, headers) =>
    new Promise((resolve) =>
      get({ host: '127.0.0.1', port, path, headers, agent: false }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
  expect(await Promise.all(['/', '/a%20b.png'].map((path) => status(path)))).toEqual([200, 200]);
  for (const path of ['/init.el', '/config.org', '/other.png', '/../config.org', '/%zz']) {
    expect(await status(path), path).toBe(404);
  }
  expect(await status('/', { host: 'example.org' })).toBe(403);
  expect(project.snapshot()).toEqual(before);
  expect(project.run('serve', '--port', port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot listen'),
  });
});

test('--watch sees a change to any ignore file', async () => {
  const project = repository({
    'config.org': '#+transclude: [[./lisp/*.el]]',
    'lisp/.gitignore': '',
    ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`lisp/${name}.el`, `(${name})`])),
  });
  project.start('build', '--watch');
  await readme(project).toContain('(c)');
  project.write({ 'lisp/.gitignore': 'c.el' });
  await readme(project).not.toContain('(c)');
  project.write({ '.git/info/exclude': 'b.el' });
  await readme(project).not.toContain('(b)');
});
