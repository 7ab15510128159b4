import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'parse5';
import { expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { attribute } from '../support/dom.js';
import { cmark } from '../support/peers.js';
import { checkout, sandbox } from '../support/sandbox.js';

/**
 * List what a reader sees in an HTML node: each word, with the elements that enclose it and the URL that it
 * links to.
 */
function visibleWordsOf(node, around = '') {
  if (node.nodeName === '#text') return node.value.match(/\S+/g)?.map((word) => `${around} ${word}`) ?? [];
  const address = node.attrs && (attribute(node, 'href') ?? attribute(node, 'src'));
  const isMute = node.nodeName === '#document' || (node.nodeName === 'p' && !around.endsWith('/li'));
  // Ignore heading levels, because the page that transcludes a file chooses the level at which its headings
  // start.
  const tag = isMute ? '' : node.nodeName.replace(/^h\d$/, 'h');
  const here = around + (tag && `/${tag}`) + (/^https?:/.test(address) ? `[${address}]` : '');
  if (tag === 'img') return [`${here} ${attribute(node, 'alt') ?? ''}`];
  return node.childNodes?.flatMap((child) => visibleWordsOf(child, here)) ?? [];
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
    // Skip a README that links to a sibling folder (`../other`), because that link would lead out of the
    // project.
    if (/\]: \.\.\/\w/.test(text)) continue;
    const { outputs, diagnostics } = await build({ cwd: project.write({ 'a.md': text }).folder, write: false });
    if (diagnostics.some(({ code }) => /^(?:unsafe-content|unsupported)$/.test(code))) continue;
    compared++;
    expect
      .soft(visibleWordsOf(parse(cmark(outputs[0].text))), name)
      .toEqual(visibleWordsOf(parse(cmark(text))));
  }
  expect(compared).toBeGreaterThan(100);
});
