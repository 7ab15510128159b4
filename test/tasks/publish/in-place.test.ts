import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sourceFromBytes } from '../../../src/base/files/source.js';
import { writeAllAtomically } from '../../../src/base/files/write.js';
import { replaceBlockContents } from '../../../src/tasks/publish/renewal.js';
import { app, block, built, checkLaw, end, python } from '../../support/blocks.js';
import { eventually, fence, markdown, repository, sandbox } from '../../support/sandbox.js';

const main = '[[./app.py]] :form main';
const shown = python('def main():\n    return 1');
const readme = (lines) => `# App\n\nRun it:\n\n${block(main, lines)}\nMore  \n`;

test('a bare build fills the blocks of README.md, and renews them from then on', () => {
  const project = repository({ 'README.md': readme(), 'app.py': app });
  expect(project.codes()).toEqual(['stale-output']);
  expect([project.run('build').output, project.read('README.md')]).toEqual([
    'wrote README.md\n',
    readme(shown),
  ]);
  expect([project.ok('build'), project.codes()]).toEqual(['README.md is up to date\n', []]);
  project.edit('app.py', 'return 1', 'return 3').edit('README.md', 'More', 'Less');
  expect(project.run('build').output).toBe('wrote README.md\n');
  expect(project.read('README.md')).toContain('return 3');
  expect(project.ok('coverage', 'README.md')).toContain('2 of 4 code lines');
});

test('another document comes first, and a named one is built in place too', () => {
  const project = repository({
    'README.org': '#+export_file_name: out\nText.',
    'README.md': readme(),
    'app.py': app,
    'docs/a.markdown': block('[[../app.py]] :form main'),
  });
  expect(project.ok('build')).toBe('wrote out.md\n');
  expect(project.ok('build', 'docs/a.markdown')).toBe('wrote docs/a.markdown\n');
  project
    .write({
      'orgweave.json': '{"documents": ["README.org", "README.md"], "formats": ["md", "txt"], "outDir": "site"}',
    })
    .ok('build');
  expect([project.read('README.md'), project.codes()]).toEqual([readme(shown), []]);
});

test.each([
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['no last line end', (text) => Buffer.from(text.trimEnd())],
  ['a script and front matter', (text) => Buffer.from(`---\na: b\n---\n<script>x()</script>\n\n\n\n${text}`)],
])('no byte outside the blocks changes in a file with %s', (_, saved) => {
  const project = sandbox({ 'README.md': saved(readme()), 'app.py': app });
  expect(project.run('build').output).toBe('wrote README.md\n');
  expect(readFileSync(project.path('README.md'))).toEqual(saved(readme(shown)));
  expect(project.codes()).toEqual([]);
});

test.each([
  ['a list item', '- one\n', '  ', '- two\n'],
  ['a quote', '> one\n', '> ', '> two\n'],
  ['an item in a quote', '> 1. one\n', '>    ', '> 2. two\n'],
])('a block works in %s', async (_, above, margin, below) => {
  const { text } = await built(above + block(main, [], margin) + below);
  expect(text).toBe(above + block(main, shown.slice(1, -1), margin) + below);
});

test('in a fence and in <pre>, the comments are text', async () => {
  const quoted = `${fence(block('[[./gone.py]]').trim(), 'md')}\n\n<pre>\n${end}\n</pre>\n\n\`${end}\`\n\n`;
  expect(await built(quoted + block(main))).toEqual({ text: quoted + block(main, shown), problems: [] });
});

const begin = `<!-- #+transclude: ${main} -->`;

test.each([
  [`${begin}\n\nMine.\n`, '1: this block has no end'],
  [`Mine.\n\n${end}\n`, '3: this ends a block, but none has begun'],
  [`${begin}\n\nMine.\n\n${block(main)}`, '1: this block has no end'],
  [`> ${begin}\n\nMine.\n\n${end}\n`, '1: this block has no end'],
  [`See ${begin}\n${end}\n`, '1: this comment is misspelt, or does not fill a line of its own'],
  [`${begin}${end}\n`, '1: this comment is misspelt, or does not fill a line of its own'],
  [`${begin}\n<!-- #+end_transclud -->\nMine.\n<!-- #+transclud: x -->\n${end}\n`, '1: this block has no end'],
  [
    `${block(main, ['~~~python', end])}\nMine.\n\n${block(main, ['~~~python', end, '~~~'])}`,
    '1: this block has no end',
  ],
  [`${block(main, ['```python', 'x'])}\nMine.\n\n${block(main, shown)}`, '1: this block has no end'],
  [`${block(main)}#+transclude: ${main}\n`, '3: this file is built in place, so each directive needs a block'],
  [block('[[./README.md]] :src md'), '1: this shows README.md, whose blocks the same build renews'],
  [block('[[./raw.org]]'), '1: with its new content, this block could not be told from the text around it'],
])('nothing is written for %j', (text, problem) => {
  const project = sandbox({
    'README.md': text,
    'app.py': app,
    'raw.org': `#+begin_export md\n${end}\n#+end_export\n`,
  });
  const { status, stderr } = project.run('build');
  expect([status, project.read('README.md')]).toEqual([1, text]);
  expect(stderr.split('\n', 1)[0].replace(/^README.md:(\d+):\d+: error\[.*?\]/, '$1')).toBe(problem);
});

test('beside bare directives, a first comment alone is still a directive that is commented out', () => {
  const project = sandbox({
    'a.md': `#+export_file_name: out\n<!-- #+transclude: [[./gone]] -->\n\n#+transclude: ${main}\n`,
    'app.py': app,
  });
  expect(project.run('build', 'a.md').output).toBe('wrote out.md\n');
});

test('with another name for its output, or shown by another document, its directives are followed anew', async () => {
  const files = { 'a.md': readme(['stale']), 'app.py': app };
  const page = `# App\n\nRun it:\n\n${shown.join('\n').trim()}\n\nMore`;
  expect(await markdown('#+transclude: [[./a.md]]', files)).toBe(page);
  const project = sandbox(files);
  project.ok('build', 'a.md', '-o', 'b.md');
  expect([project.read('b.md'), project.read('a.md')]).toEqual([
    expect.stringContaining(`-->\n\n${page}`),
    files['a.md'],
  ]);
});

test('an edit inside a block is replaced, with a warning and a way back', () => {
  const project = repository({ 'README.md': readme(), 'app.py': app });
  project.ok('build');
  const { output } = project.commit().edit('README.md', 'return 1', 'return 1  # mine').run('build');
  expect([output, project.read('README.md')]).toEqual([
    expect.stringContaining('warning[edited-output]'),
    readme(shown),
  ]);
  expect(project.git('show', /git show (\w+)/.exec(output)[1])).toContain('# mine');
});

test("to have renewed its blocks does not make the rest of a file orgweave's", () => {
  const project = repository({ 'README.md': readme(), 'app.py': app });
  project.ok('build');
  expect(project.write({ 'config.org': 'Notes.' }).run('build').stderr).toContain('unsafe-output');
  expect(project.read('README.md')).toBe(readme(shown));
});

test.each([
  [[], 'intro.md'],
  [['-o', 'CONFIG.md'], 'README.md'],
])('after init %j, the blocks are still renewed', (words, file) => {
  const project = repository({ 'README.md': readme(), 'app.py': app, 'init.el': '(a)' });
  project.ok('init', ...words);
  project.edit('app.py', 'return 1', 'return 3').ok('build');
  expect([project.read(file), project.read('README.md')]).toEqual(
    Array(2).fill(expect.stringContaining('return 3')),
  );
  expect(project.codes()).toEqual([]);
});

test('a page with no blocks is passed over among others, and is an error alone', () => {
  const project = sandbox({ 'README.md': readme(), 'plain.md': 'Text.', 'app.py': app });
  expect(project.ok('build', '*.md')).toBe('wrote README.md\nplain.md is up to date\n');
  expect(project.run('build', 'plain.md').stderr).toContain('plain.md has no blocks');
});

test('a link that a heading in a block takes over gets a warning', async () => {
  const { problems } = await built(`${block('[[./a.md]]')}\n# Usage\n\n[See](#usage)\n`, { 'a.md': '# Usage' });
  expect(problems).toEqual([expect.stringMatching(/^6: #usage leads to a heading in a block/)]);
});

test("a table links to the author's heading above the code", async () => {
  const text = `${block('[[./a.el]] :index keys')}\n# Mine\n\n${block('[[./a.el]] :src elisp')}`;
  const page = (await built(text, { 'a.el': `(bind-key "a" 'b)` })).text;
  expect([page.includes('[`b`](#mine)'), page.includes('<a id')]).toEqual([true, false]);
});

test('a file that is saved during the build is not overwritten', () => {
  const project = sandbox({ 'README.md': readme() });
  const file = project.path('README.md');
  const write = replaceBlockContents(sourceFromBytes(readFileSync(file), file, 'README.md'), [shown]);
  project.edit('README.md', 'More', 'Newer');
  expect(() => writeAllAtomically([write])).toThrow('saved again');
  expect(project.snapshot()).toEqual({ 'README.md': readme().replace('More', 'Newer') });
});

test('--watch writes once for each change', async () => {
  const project = sandbox({ 'README.md': readme(), 'app.py': app });
  const watcher = project.start('build', '--watch');
  await eventually(() => project.read('README.md')).toBe(readme(shown));
  project.edit('app.py', 'return 1', 'return 3');
  await eventually(() => project.read('README.md')).toContain('return 3');
  project.edit('README.md', ':form main', ':form other');
  await eventually(() => project.read('README.md')).toContain('return 2');
  await eventually(() => watcher.output().match(/wrote README/g).length).toBe(3);
});

describe('check', () => {
  const numbered = (lines) => `Call \`other()\`.\n\n${block(`[[./app.py]] :lines ${lines} :src python`)}`;
  function committed() {
    const project = repository({ 'README.md': numbered('1-2'), 'app.py': app });
    project.ok('build');
    return project.commit();
  }

  test('finds drift and mends it, also after the sources were committed without a build', () => {
    const project = committed().write({ 'app.py': `import os\n\n${app}` });
    expect(project.codes()).toEqual(['line-drift']);
    expect(project.commit().codes()).toEqual(['line-drift']);
    project.ok('check', '--fix');
    expect(project.read('README.md')).toBe(numbered('3-4').replace(end, `${shown.join('\n')}\n${end}`));
  });

  test('takes numbers that were changed by hand as meant', () => {
    const project = committed().edit('README.md', '1-2', '5-6');
    expect([project.run('build').output, project.codes()]).toEqual(['wrote README.md\n', []]);
  });

  test('finds a stale mention in the prose', () => {
    expect(committed().edit('app.py', 'other', 'another').codes()).toEqual(['stale-mention']);
  });
});

test("blocks at random places in some of our dependencies' READMEs change nothing else", () => checkLaw(8));
