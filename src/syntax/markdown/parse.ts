// This module parses Markdown in the same way as GitHub does.

import { createRequire } from 'node:module';
import type { Code, Nodes, Root } from 'mdast';
import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { limitExceededFailure, resourceLimits, runWithTimeLimit } from '../../base/diagnostics/limits.js';
import { runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import { frontMatterPattern } from '../../base/files/banner.js';
import { memoizePerSource, sourceLineAt } from '../../base/files/source.js';
import { formulaFromMarkdownExtension, formulaSyntaxExtension } from './math.js';

/**
 * This pattern matches a line that starts with 200 list or quote markers, more than any real text has. Such a
 * line is rejected, because parsing time is quadratic in the number of markers.
 */
const tooDeeplyNestedPattern = /^(?:[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])){200}/;

export function parseMarkdown(text: string): Root {
  // Load the parser on demand, because most runs read no Markdown.
  const require = createRequire(import.meta.url);
  const { fromMarkdown }: typeof import('mdast-util-from-markdown') = require('mdast-util-from-markdown');
  const { gfmFromMarkdown }: typeof import('mdast-util-gfm') = require('mdast-util-gfm');
  const { gfm }: typeof import('micromark-extension-gfm') = require('micromark-extension-gfm');
  // The parser treats a lone CR as a line ending, which would shift all later line numbers, so replace it.
  return fromMarkdown(text.replaceAll('\r', ' '), {
    extensions: [gfm(), formulaSyntaxExtension],
    mdastExtensions: [gfmFromMarkdown(), formulaFromMarkdownExtension],
  });
}

/** Count the lines of front matter at the start of a Markdown file. */
export const frontMatterLineCount = memoizePerSource(
  ({ text }): number => frontMatterPattern.exec(text)?.[0].trimEnd().split('\n').length ?? 0,
);

/** Return the syntax tree of a Markdown file, ignoring its front matter. */
export const markdownTreeOf = memoizePerSource((source): Root => {
  const deep = source.lines.findIndex((line) => tooDeeplyNestedPattern.test(line));
  if (deep >= 0)
    throw limitExceededFailure(
      `lists and quotes nest more than ${resourceLimits.nesting} deep`,
      sourceLineAt(source, deep + 1),
    );
  const text = source.lines.map((line, index) => (index < frontMatterLineCount(source) ? '' : line)).join('\n');
  return runWithDefaultErrorLocation(diagnosticPlaceAtLineStart(source.path), () =>
    runWithTimeLimit(source.name, () => parseMarkdown(text), resourceLimits.parseSeconds),
  );
});

/**
 * Return a node and all its descendants, in source order. An explicit stack replaces recursion, so that deep
 * nesting cannot overflow the call stack.
 */
export function flattenMarkdownTree(root: Nodes): Nodes[] {
  const found: Nodes[] = [];
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    found.push(node);
    if ('children' in node) for (const child of node.children.toReversed()) waiting.push(child);
  }
  return found;
}

export const firstLineOfNode = ({ position }: Nodes): number => position?.start.line ?? 1;

export const lastLineOfNode = ({ position }: Nodes): number => position?.end.line ?? 1;

/** Return the language of a code fence without any options, such as `rust` for a fence marked `rust,ignore`. */
export const languageOfFence = ({ lang }: Code): string | undefined => /^\w[\w+#.-]*/.exec(lang ?? '')?.[0];
