// These helpers test Markdown documents that are their own output, where a build fills in the block below each
// directive.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { sourceFromBytes } from '../../src/base/files/source.js';
import { firstLineOfNode, flattenMarkdownTree, markdownTreeOf } from '../../src/syntax/markdown/parse.js';
import { chooser } from './chooser.js';
import { inMemory } from './memory.js';
import { checkout } from './sandbox.js';

export const end = '<!-- #+end_transclude -->';

/**
 * Return a Markdown block: the directive's comment, then `lines`, then the end comment. Each line is prefixed
 * with `margin`, such as `> `.
 */
export const block = (directive, lines = [], margin = '') =>
  `${[`<!-- #+transclude: ${directive} -->`, ...lines, end].map((line) => (margin + line).trimEnd()).join('\n')}\n`;

export const python = (code) => ['', '```python', ...code.split('\n'), '```', ''];

export const app = 'def main():\n    return 1\n\n\ndef other():\n    return 2\n';

/**
 * These files are the sources for the blocks that `withRandomBlocks` inserts. `hard.txt` contains text that
 * could be mistaken for the end of a block.
 */
const awkwardSources = {
  'app.py': app,
  'hard.txt': `\`\`\`\n${end}\n~~~\n<!-- #+transclude: [[./app.py]] -->\n\ttab\n`,
  'notes.org': '* Shown\nWith /style/ and a note.[fn:1]\n- an item\n\n[fn:1] The note.\n',
};

const directives = ['[[./app.py]] :form main', '[[./hard.txt]] :src text', '[[./notes.org]]'];

/**
 * Insert up to three empty blocks into a Markdown text. Each block goes above a random line that `isAllowed`
 * accepts, inside the same quote or list item as that line.
 */
function withRandomBlocks(text, seed, isAllowed) {
  const pick = chooser(seed);
  const lines = text.split(/(?<=\n)/);
  const places = [...lines.keys()].filter((index) => isAllowed(index + 1));
  const chosen = [...new Set(directives.map(() => pick(places)))].sort((a, b) => b - a);
  for (const index of chosen) {
    const margin = /^[ \t>]*/.exec(lines[index])[0];
    const ending = lines[index].endsWith('\r\n') ? '\r\n' : '\n';
    lines.splice(index, 0, block(pick(directives), [], margin).replaceAll('\n', ending));
  }
  return { text: lines.join(''), count: chosen.length };
}

/**
 * Remove the content of every block, and keep its opening and closing comments. This function deliberately
 * shares no code with the build. It only assumes that code which contains such comments is fenced with tildes.
 */
function withEmptyBlocks(text) {
  let [isInside, fence] = [false, undefined];
  const kept = text.split(/(?<=\n)/).filter((line) => {
    const bare = line.replace(/^[ \t>]*/, '').trimEnd();
    if (fence) fence = bare === fence ? undefined : fence;
    else if (isInside && bare.startsWith('~~~')) fence = /^~+/.exec(bare)[0];
    else if (isInside ? bare === end : bare.startsWith('<!-- #+transclude:')) {
      isInside = !isInside;
      return true;
    }
    return !isInside;
  });
  return kept.join('');
}

export async function built(text, files = { 'app.py': app }) {
  const { outputs, diagnostics } = await inMemory({ 'README.md': text, ...files }).preview();
  return { text: outputs[0]?.text, problems: diagnostics.map(({ line, message }) => `${line}: ${message}`) };
}

/**
 * Check that a build changes nothing outside a document's blocks. Take every `step`th README of our
 * dependencies, add blocks to it and build it twice. Emptying the blocks must then restore the text from before
 * the builds.
 */
export async function checkLaw(step) {
  const modules = path.join(checkout, 'node_modules');
  const names = readdirSync(modules).flatMap((folder) =>
    folder.startsWith('.')
      ? []
      : readdirSync(path.join(modules, folder)).flatMap((name) =>
          /^readme\.md$/i.test(name) ? path.join(modules, folder, name) : [],
        ),
  );
  const some = names.filter((_, index) => index % step === 0);
  expect(some.length).toBeGreaterThan(15);
  for (const [seed, file] of some.entries()) {
    const original = readFileSync(file, 'utf8');
    const nodes = flattenMarkdownTree(markdownTreeOf(sourceFromBytes(Buffer.from(original), file, file)));
    const starts = new Set(
      nodes.filter(({ type }) => /^(?:paragraph|heading|list|table)$/.test(type)).map(firstLineOfNode),
    );
    const { text, count } = withRandomBlocks(original, seed, (line) => starts.has(line));
    const once = await built(text, awkwardSources);
    expect(once.problems, file).toEqual([]);
    expect(once.text.match(/def main|\ttab|Shown\r?$/gm).length, file).toBeGreaterThanOrEqual(count);
    expect((await built(once.text, awkwardSources)).text, file).toBe(once.text);
    expect(withEmptyBlocks(once.text), file).toBe(text);
  }
}
