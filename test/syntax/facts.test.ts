import { expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../../src/index.js';
import { definitionsOf, freeSyntaxTrees } from '../../src/syntax/code/facts.js';
import { languages } from '../../src/syntax/code/languages.js';
import { sourceFromSnippet } from '../../src/syntax/code/outline.js';
import { rejectUnknownQueryCaptures } from '../../src/syntax/code/readers/grammar/definitions.js';
import { withSyntaxTree } from '../../src/syntax/code/readers/grammar/runtime.js';
import { whyDefinitionIsIncomplete } from '../../src/syntax/code/whole.js';
import { binary, markdown, sandbox, woven } from '../support/sandbox.js';

test('no two languages claim one name or one kind of file', () => {
  for (const claims of [
    languages.flatMap(({ name, aliases = [] }) => [name, ...aliases]),
    languages.flatMap(({ files }) => files),
  ])
    expect(claims.filter((each, index) => claims.indexOf(each) !== index)).toEqual([]);
});

test('every query compiles, and has only captures that we know, and every type of node exists', () => {
  for (const { name, files } of languages) {
    for (const file of files) expect(definitionsOf({ ...sourceFromSnippet('', name), path: file })).toEqual([]);
  }
  expect(() => rejectUnknownQueryCaptures(['name', 'funtion', '_only'])).toThrow('unknown capture @funtion');
});

/**
 * Return an array that collects the source text of each syntax tree that is freed after this call. Each parse
 * creates one tree, so the array shows how often each source was parsed.
 */
function watchParses() {
  const anyTree = withSyntaxTree(sourceFromSnippet('', 'toml'), { name: 'toml' }, (root) => root.tree);
  freeSyntaxTrees();
  const prototype = Object.getPrototypeOf(anyTree);
  const free = prototype.delete;
  const texts = [];
  const spy = vi.spyOn(prototype, 'delete').mockImplementation(function () {
    texts.push(this.rootNode.text);
    free.call(this);
  });
  onTestFinished(() => spy.mockRestore());
  return texts;
}

test('a build parses each source once, whatever it asks of it and however many outputs it has', async () => {
  const files = {
    'init.lua': 'require("keys")\nrequire("lazy").setup({ "a/b" })\n',
    'lua/keys.lua': '-- Keys.\nlocal function f() end\nvim.keymap.set("n", "x", f)\n',
  };
  const project = sandbox(files);
  project.ok('init');
  const parsed = watchParses();
  const { diagnostics } = await build({ cwd: project.folder, formats: ['md', 'html', 'texi'], write: false });
  expect(diagnostics).toEqual([]);
  expect(parsed.filter((text) => Object.values(files).includes(text)).sort()).toEqual(
    Object.values(files).sort(),
  );
});

test.each([
  ['sh', '«log() { :; } >> out» 2>&1', 'in the middle of line 1'],
  ['sh', '«f() {\n  a»\n}', 'does not read as whole code'],
  ['lua', '«local a = f»(1)', 'in the middle of line 1'],
  ['python', '«x = (1,»\n  2)', 'does not read as whole code'],
  ['json', '{ «"a": [1», 2] }', 'does not read as whole code'],
  ['emacs-lisp', '«(defun f ()» (a))', 'does not read as whole code'],
])('if the reader of %s gave the extent %j, the check would refuse it', (language, marked, fault) => {
  const form = { start: marked.indexOf('«'), end: marked.indexOf('»') - 1 };
  expect(
    whyDefinitionIsIncomplete(sourceFromSnippet(`${marked.replace(/[«»]/g, '')}\n`, language), form),
  ).toContain(fault);
});

test.each([
  [
    'YAML nested 260 deep',
    'a.yml',
    Array.from({ length: 260 }, (_, depth) => `${' '.repeat(depth)}a:\n`).join(''),
  ],
  ['YAML with 300 lists on one line', 'a.yml', `a:\n${'- '.repeat(300)}b\n`],
  [
    'YAML with 130 keys that each hold a list',
    'a.yml',
    Array.from({ length: 130 }, (_, depth) => `${'  '.repeat(depth)}- a:\n`).join(''),
  ],
  ['YAML of 33,000 lines', 'a.yml', `a:\n${'- 1\n'.repeat(33_000)}`],
  ['JSON nested 100,000 deep', 'a.jsonc', `{"a": ${'['.repeat(100_000)}${']'.repeat(100_000)}}`],
  ['shell nested 300 deep', 'a.sh', `a() ${'{ '.repeat(300)}:${'; }'.repeat(300)}\n`],
])('%s is past a limit, which harms neither its markers nor the next file', async (_, file, text) => {
  const files = { [file]: `# r_begin\n# here\n# r_end\n${text}`, 'good.yml': 'a:\n  b: 1\n' };
  for (const how of [':form a', ':prose'])
    expect((await woven(`#+transclude: [[./${file}]] ${how}`, files)).codes).toEqual(['limit-exceeded']);
  expect(await markdown(`#+transclude: [[./${file}]] :region r`, files)).toContain('# here');
  expect(await markdown('#+transclude: [[./good.yml]] :form a.b', files)).toContain('b: 1');
});

test('YAML just inside the limit is read', async () => {
  const text = Array.from({ length: 250 }, (_, depth) => `${' '.repeat(depth)}a:\n`).join('');
  expect(await markdown('#+transclude: [[./a.yml]] :form a', { 'a.yml': text })).toContain(text);
});

test('a parser that crashes is replaced by a fresh one', () => {
  const [source, grammar] = [sourceFromSnippet('a = 1', 'toml'), { name: 'toml' }];
  const before = withSyntaxTree(source, grammar, (root) => root.tree.constructor);
  const crash = () => {
    throw new WebAssembly.RuntimeError('memory access out of bounds');
  };
  expect(() => withSyntaxTree(source, grammar, crash)).toThrow('too large, for its parser');
  const after = withSyntaxTree(source, grammar, (root) => ({
    library: root.tree.constructor,
    hasError: root.hasError,
  }));
  expect([after.library === before, after.hasError]).toEqual([false, false]);
});

test.runIf(process.platform === 'linux')(
  'where WASM gets no address space, a build says so, and Lisp still works',
  () => {
    const project = sandbox({ 'a.lua': 'a = 1\n', 'a.el': '(setq a 1)\n' });
    const limited = (file) =>
      project
        .write({ 'config.org': `#+transclude: [[./${file}]] :form a\n` })
        .exec('sh', ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', process.execPath, binary, 'build']);
    const { status, stderr } = limited('a.lua');
    // The build may succeed, because newer versions of Node run WebAssembly without reserving address space if
    // they cannot get it.
    if (status !== 0) expect(stderr).toMatch(/limit-exceeded.*address space.*ulimit -v/s);
    expect(limited('a.el').status).toBe(0);
  },
);
