// These tests cover where the drift check finds the text that a directive showed before an edit. They use
// in-memory projects. hook/routes.test.ts reaches the same states with real git commands.
import { expect, test } from 'vitest';
import { builtAndCommitted } from '../../support/memory.js';

const code = '(setq a 1)\n(setq b 2)\n(setq c 3)\n';
const moved = { 'init.el': `(new)\n${code}` };
const org = (lines, how = ':src emacs-lisp') =>
  `* Start\nText.\n\n#+transclude: [[./init.el]] :lines ${lines} ${how}\n`;

/**
 * Simulate an uncommitted merge of two branches. The incoming branch added a directive that shows `(setq b 2)`
 * with `:lines 2-2`, and built its output. The current branch inserted a line above that code.
 */
async function projectAfterMerge({ how, format = 'md' } = {}) {
  const settings = { 'orgweave.json': JSON.stringify({ formats: [format] }) };
  const project = await builtAndCommitted({ 'config.org': '* Start\nText.\n', 'init.el': code, ...settings });
  await project.write({ 'config.org': org('2-2', how) }).build();
  const output = `README.${format}`;
  const incoming = { 'config.org': org('2-2', how), [output]: project.read(output) };
  project.commit().log = [];
  return project.reset(1).write(moved).commit().write(incoming);
}

async function expectFoundAndMended(project, output = 'README.md', shown = '(setq b 2)') {
  expect(await project.codes()).toEqual(['line-drift']);
  await project.fix();
  expect(project.read('config.org')).toContain(':lines 3-3');
  expect(project.read(output)).toContain(shown);
  expect(await project.commit().codes()).toEqual([]);
}

test.each(['html', 'org', 'texi', 'txt'])('an output in %s knows the old text too', async (format) => {
  await expectFoundAndMended(await projectAfterMerge({ format }), `README.${format}`, ' b ');
});

test.each([[''], [':prose']])('so does one that shows the lines as text (%s)', async (how) => {
  await expectFoundAndMended((await projectAfterMerge({ how })).commit());
});

test('of a conflict in the output, the side that came in has the old text', async () => {
  const project = await projectAfterMerge();
  project.edit('README.md', '(setq b 2)\n', '<<<<<<< HEAD\n(setq a 1)\n=======\n(setq b 2)\n>>>>>>> side\n');
  await expectFoundAndMended(project);
});

test('a hand edit that was committed without a build is no drift', async () => {
  const project = await builtAndCommitted({ 'config.org': org('2-2'), 'init.el': code });
  expect(await project.edit('config.org', '2-2', '3-3').commit().build()).toEqual([]);
  expect(project.read('README.md')).toContain('(setq c 3)');
});

test('nor is one after a build, but an edit of the source after that is', async () => {
  const project = await builtAndCommitted({ 'config.org': '* Start', 'init.el': code });
  for (const lines of ['1-1', '2-2'])
    expect(await project.write({ 'config.org': org(lines) }).build()).toEqual([]);
  expect(await project.write(moved).build()).toMatchObject([{ code: 'line-drift', severity: 'warning' }]);
  await expectFoundAndMended(project);
});

test('--since follows a directive from the commit that brought it', async () => {
  const project = await builtAndCommitted({ 'config.org': '* Start', 'init.el': code });
  await project.write({ 'config.org': org('2-2') }).build();
  await project.commit().write(moved).build();
  expect(await project.commit().codes()).toEqual([]);
  expect(await project.codes({ since: 'HEAD~2' })).toEqual(['line-drift']);
});
