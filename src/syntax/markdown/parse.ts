// Markdown as GitHub reads it.

import { createRequire } from 'node:module';
import type { Code, Nodes, Root } from 'mdast';
import { atFile } from '../../base/diagnostics/diagnostic.js';
import { limits, overLimit, withinTime } from '../../base/diagnostics/limits.js';
import { withPlace } from '../../base/diagnostics/report.js';
import { frontMatter } from '../../base/files/banner.js';
import { lineOf, perSource } from '../../base/files/source.js';
import { formulaSyntax, formulaTree } from './math.js';

/** More marks of lists and quotes than any line of text starts with. Parsing time is quadratic in their number. */
const tooDeep = /^(?:[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])){200}/;

export function parseMarkdown(text: string): Root {
  // Loaded on demand, because most runs read no Markdown.
  const require = createRequire(import.meta.url);
  const { fromMarkdown }: typeof import('mdast-util-from-markdown') = require('mdast-util-from-markdown');
  const { gfmFromMarkdown }: typeof import('mdast-util-gfm') = require('mdast-util-gfm');
  const { gfm }: typeof import('micromark-extension-gfm') = require('micromark-extension-gfm');
  // To the parser a lone CR ends a line, which would shift the numbers of all after it.
  return fromMarkdown(text.replaceAll('\r', ' '), {
    extensions: [gfm(), formulaSyntax],
    mdastExtensions: [gfmFromMarkdown(), formulaTree],
  });
}

/** How many lines of front matter a file starts with. */
export const frontMatterLines = perSource(
  ({ text }): number => frontMatter.exec(text)?.[0].trimEnd().split('\n').length ?? 0,
);

/** A file's tree, less its front matter. */
export const markdownOf = perSource((source): Root => {
  const deep = source.lines.findIndex((line) => tooDeep.test(line));
  if (deep >= 0)
    throw overLimit(`lists and quotes nest more than ${limits.nesting} deep`, lineOf(source, deep + 1));
  const text = source.lines.map((line, index) => (index < frontMatterLines(source) ? '' : line)).join('\n');
  return withPlace(atFile(source.path), () =>
    withinTime(source.name, () => parseMarkdown(text), limits.parseSeconds),
  );
});

/** The node and all inside it, in the order of the text. It keeps its own stack, so that no depth overflows it. */
export function nodesIn(root: Nodes): Nodes[] {
  const found: Nodes[] = [];
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    found.push(node);
    if ('children' in node) for (const child of node.children.toReversed()) waiting.push(child);
  }
  return found;
}

export const firstLine = ({ position }: Nodes): number => position?.start.line ?? 1;

export const lastLine = ({ position }: Nodes): number => position?.end.line ?? 1;

/** `rust` for a fence marked `rust,ignore`. */
export const languageOfFence = ({ lang }: Code): string | undefined => /^\w[\w+#.-]*/.exec(lang ?? '')?.[0];
