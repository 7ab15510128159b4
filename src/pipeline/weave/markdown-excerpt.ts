// This module parses selected lines of a Markdown file. The links and footnotes that those lines use may be
// defined anywhere in the file.

import type * as Md from 'mdast';
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { memoizePerSource, type Source, sourceLineAt, sourceLinesOfRegion } from '../../base/files/source.js';
import { dedent } from '../../syntax/code/indentation.js';
import { prefixForContinuationLines } from '../../syntax/markdown/containers.js';
import { markdownKeywordLinesOf } from '../../syntax/markdown/keywords.js';
import {
  firstLineOfNode,
  flattenMarkdownTree,
  frontMatterLineCount,
  lastLineOfNode,
  markdownTreeOf,
  parseMarkdown,
} from '../../syntax/markdown/parse.js';
import type { Excerpt } from '../select/selection.js';
import { splitExcerptIntoRegions } from '../select/selection.js';
import { ellipsisForSkippedLines } from './fragment.js';

/**
 * This HTML comment replaces each directive while Markdown is parsed. An HTML comment ends the paragraph above
 * it, as a directive should, without ending the enclosing list item or quote.
 */
export const directivePlaceholder = '<!--#+-->';

const definitionsIn = memoizePerSource((source) => {
  // If a link or footnote label is defined twice, the first definition wins. Reverse the nodes, because later
  // map entries overwrite earlier ones.
  const nodes = flattenMarkdownTree(markdownTreeOf(source)).reverse();
  return {
    links: new Map(nodes.filter((node) => node.type === 'definition').map((node) => [node.identifier, node])),
    notes: new Map(
      nodes.filter((node) => node.type === 'footnoteDefinition').map((node) => [node.identifier, node]),
    ),
  };
});

/**
 * Return the lines of an excerpt, with an ellipsis paragraph wherever lines were omitted. Put no ellipsis
 * inside a table, because it would split the table. If a table's header was omitted, add an empty header.
 */
function linesOfExcerpt(excerpt: Excerpt): SourceLine[] {
  const { source } = excerpt;
  const tables = flattenMarkdownTree(markdownTreeOf(source)).filter(({ type }) => type === 'table');
  const tableAt = (line: number): Md.Nodes | undefined =>
    tables.find((each) => firstLineOfNode(each) <= line && line <= lastLineOfNode(each));
  let previous = 0;
  return splitExcerptIntoRegions(excerpt).flatMap((part) => {
    const table = tableAt(part.first);
    const continuesTable = table !== undefined && table === tableAt(previous);
    const top = table && firstLineOfNode(table);
    const lead = previous > 0 && !continuesTable ? ellipsisForSkippedLines(part) : [];
    if (top !== undefined && part.first > top) {
      const rule = sourceLineAt(source, top + 1);
      const isRuleAbove = continuesTable && previous > top;
      if (!continuesTable)
        lead.push({ ...sourceLineAt(source, top), text: rule.text.replace(/[-:]+/g, '<!---->') });
      if (part.first > top + 1 && !isRuleAbove) lead.push(rule);
    }
    previous = part.last;
    return [...lead, ...sourceLinesOfRegion(part)];
  });
}

/** Parse lines of a Markdown file into blocks whose positions have the line numbers of that file. */
function parseLines(source: Source, lines: readonly SourceLine[]): Md.RootContent[] {
  const keywords = markdownKeywordLinesOf(source);
  const isWhole = source.lines.every((text, index) => text === lines[index]?.text);
  if (isWhole && keywords.size === 0) return structuredClone(markdownTreeOf(source).children);
  // A directive's block holds the output of an earlier build. Leave that output out, because weaving will
  // produce it again.
  let block = { last: 0, margin: '' };
  const texts = lines.map(({ text, number }) => {
    if (number <= frontMatterLineCount(source)) return '';
    if (number <= block.last) return block.margin;
    const keyword = text === source.lines[number - 1] ? keywords.get(number) : undefined;
    if (!keyword) return text;
    // The lines of the directive's old output will be replaced with empty HTML comments. Blank lines would turn
    // a tight list around the directive into a loose list.
    block = { last: keyword.last, margin: `${prefixForContinuationLines(keyword.contentPrefix)}<!---->` };
    return keyword.contentPrefix + directivePlaceholder;
  });
  // The parser recognises `[label]` as a reference only if the label is defined, so prepend dummy definitions.
  const { links, notes } = definitionsIn(source);
  const preamble = [
    ...[...notes.keys()].map((label) => `[^${label}]: x\n`),
    ...[...links.keys()].map((label) => `[${label}]: x\n`),
    '***\n',
  ].join('\n');
  const skipped = preamble.split('\n').length - 1;
  // Dedent lines that were taken from inside a list item, or they would be parsed as an indented code block.
  const start = lines.find(({ text }) => text.trim())?.number ?? 1;
  const isInItem =
    markdownTreeOf(source).children.findLast((node) => firstLineOfNode(node) <= start)?.type === 'list';
  const { children } = parseMarkdown(preamble + (isInItem ? dedent(texts.join('\n')) : texts.join('\n')));
  const blocks = children.filter((node) => firstLineOfNode(node) > skipped);
  for (const { position } of blocks.flatMap(flattenMarkdownTree)) {
    if (!position) continue;
    const numbered = (point: typeof position.start): typeof point => ({
      ...point,
      line: lines[point.line - skipped - 1]?.number ?? 1,
    });
    Object.assign(position, { start: numbered(position.start), end: numbered(position.end) });
  }
  return blocks;
}

/**
 * GitHub resolves a URL such as `/docs/a.md` from the repository's root. Rewrite that kind of URL to be
 * relative to the source file. Add `https:` to a URL that starts with `//`.
 */
function normaliseUrl({ name }: Source, url: string): string {
  if (url.startsWith('//')) return `https:${url}`;
  return url.startsWith('/') ? `./${'../'.repeat(name.split('/').length - 1)}${url.slice(1)}` : url;
}

/**
 * Parse an excerpt, and return its blocks and the footnotes that they use. Reference links such as
 * `[text][label]` become ordinary links. Each footnote label is prefixed with the file's `name`, so that it
 * cannot clash with a label from another file.
 */
export function parseMarkdownExcerpt(
  excerpt: Excerpt,
  name: string,
): { blocks: Md.RootContent[]; notes: Md.FootnoteDefinition[] } {
  const { source } = excerpt;
  const { links, notes: defined } = definitionsIn(source);
  const blocks = parseLines(source, linesOfExcerpt(excerpt));
  const notes = new Map<string, Md.FootnoteDefinition>();
  const resolve = (node: Md.Nodes): void => {
    if (node.type === 'linkReference' || node.type === 'imageReference') {
      const { url = '', title } = links.get(node.identifier) ?? {};
      Object.assign(node, { type: node.type === 'linkReference' ? 'link' : 'image', url, title });
    }
    if (node.type === 'link' || node.type === 'image') node.url = normaliseUrl(source, node.url);
    const note = node.type === 'footnoteReference' && defined.get(node.identifier);
    if (!note) return;
    node.identifier = `${name}-${note.identifier}`.replace(/[^\w\u00c0-\uffff]/g, '-');
    if (!notes.has(node.identifier))
      notes.set(node.identifier, { ...structuredClone(note), identifier: node.identifier });
  };
  for (const node of blocks.flatMap(flattenMarkdownTree)) resolve(node);
  // A footnote may refer to further footnotes, which are added to the map during this loop.
  for (const note of notes.values()) for (const node of flattenMarkdownTree(note)) resolve(node);
  return { blocks, notes: [...notes.values()] };
}
