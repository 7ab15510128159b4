import { expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../../src/index.js';
import { definitionsOf, releaseTrees } from '../../src/syntax/code/facts.js';
import { languages } from '../../src/syntax/code/languages.js';
import { codeSnippet } from '../../src/syntax/code/outline.js';
import { checkCaptures } from '../../src/syntax/code/readers/grammar/definitions.js';
import { readTree } from '../../src/syntax/code/readers/grammar/runtime.js';
import { sandbox } from '../support/sandbox.js';

test('every query compiles, and has only captures that we know', () => {
  for (const { name, files } of languages) {
    for (const file of files) expect(definitionsOf({ ...codeSnippet('', name), path: file })).toEqual([]);
  }
  expect(() => checkCaptures(['name', 'funtion', '_only'])).toThrow('unknown capture @funtion');
});

/** The texts of the trees that are freed from now on. Each parse makes one. */
function watchParses() {
  const anyTree = readTree(codeSnippet('', 'json'), { name: 'json' }, (root) => root.tree);
  releaseTrees();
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
