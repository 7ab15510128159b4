import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'parse5';
import { expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { attribute } from '../support/dom.js';
import { cmark } from '../support/peers.js';
import { checkout, sandbox } from '../support/sandbox.js';

/** What a reader sees: each word with the elements around it, and the web address that it leads to. */
function reading(node, around = '') {
  if (node.nodeName === '#text') return node.value.match(/\S+/g)?.map((word) => `${around} ${word}`) ?? [];
  const address = node.attrs && (attribute(node, 'href') ?? attribute(node, 'src'));
  // How deep the headings start is the page's choice.
  const isMute = node.nodeName === '#document' || (node.nodeName === 'p' && !around.endsWith('/li'));
  const tag = isMute ? '' : node.nodeName.replace(/^h\d$/, 'h');
  const here = around + (tag && `/${tag}`) + (/^https?:/.test(address) ? `[${address}]` : '');
  if (tag === 'img') return [`${here} ${attribute(node, 'alt') ?? ''}`];
  return node.childNodes?.flatMap((child) => reading(child, here)) ?? [];
}

const modules = path.join(checkout, 'node_modules');
const readmes = readdirSync(modules)
  .flatMap((name) => ['README.md', 'readme.md'].map((file) => `${name}/${file}`))
  .filter((file) => existsSync(path.join(modules, file)));

test('the READMEs of our dependencies read on GitHub as they did before they were transcluded', async () => {
  let compared = 0;
  const project = sandbox({ 'config.org': '#+options: toc:nil broken-links:t\n#+transclude: [[./a.md]]\n' });
  for (const name of readmes) {
    const text = readFileSync(path.join(modules, name), 'utf8');
    // A link to a folder beside the package leads out of the project.
    if (/\]: \.\.\/\w/.test(text)) continue;
    const { outputs, diagnostics } = await build({ cwd: project.write({ 'a.md': text }).folder, write: false });
    if (diagnostics.some(({ code }) => /^(?:unsafe-content|unsupported)$/.test(code))) continue;
    compared++;
    expect.soft(reading(parse(cmark(outputs[0].text))), name).toEqual(reading(parse(cmark(text))));
  }
  expect(compared).toBeGreaterThan(100);
});
