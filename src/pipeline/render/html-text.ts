// This module converts an author's HTML to export tree nodes, for the formats that cannot contain HTML.
import { createRequire } from 'node:module';
import type { DefaultTreeAdapterTypes } from 'parse5';
import { enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { mergeAdjacentText, trimWhitespaceAroundInlines } from '../export/spacing.js';
import { type Block, createTextNode, type Inline, wrapInParagraph } from '../export/tree.js';

type Node = DefaultTreeAdapterTypes.ChildNode;

const blockTags =
  /^(?:address|article|aside|blockquote|caption|center|d[dlt]|details|div|figcaption|figure|footer|h[1-6r]|header|li|main|nav|[ou]l|p|pre|section|summary|table|t[dhr]|tbody|tfoot|thead)$/;

const stylesByTag: Record<string, 'bold' | 'italic' | 'strike-through'> = {
  b: 'bold',
  strong: 'bold',
  summary: 'bold',
  i: 'italic',
  em: 'italic',
  del: 'strike-through',
};

const childrenOf = (node: Node): Node[] => ('childNodes' in node ? node.childNodes : []);
const attributeOf = (node: Node, wanted: string): string | undefined =>
  'attrs' in node ? node.attrs.find(({ name }) => name === wanted)?.value : undefined;

const rawTextOf = (node: Node): string =>
  'value' in node ? node.value : node.nodeName === 'br' ? '\n' : childrenOf(node).map(rawTextOf).join('');

function inlinesOf(node: Node, depth: number): Inline[] {
  enforceNestingLimit(depth, 'tags');
  const { nodeName: tag } = node;
  if ('value' in node) return [createTextNode(node.value.replace(/\s+/g, ' '))];
  if (tag === 'br') return [{ type: 'break' }];
  if (tag === 'img') return [createTextNode(attributeOf(node, 'alt') ?? '')];
  const children = childrenOf(node).flatMap((child) => inlinesOf(child, depth + 1));
  if (children.length === 0) return [];
  if (tag === 'code' || tag === 'kbd')
    return [{ type: 'code', value: rawTextOf(node).replace(/\s+/g, ' '), isKey: tag === 'kbd' }];
  const style = /^h\d$/.test(tag) ? 'bold' : stylesByTag[tag];
  if (style)
    return [
      { type: 'styled', style, children: trimWhitespaceAroundInlines(children) },
      createTextNode(blockTags.test(tag) ? ' ' : ''),
    ];
  const url = tag === 'a' ? attributeOf(node, 'href') : undefined;
  if (url && /^[a-z][\w+.-]*:/i.test(url))
    return [{ type: 'link', destination: { kind: 'url', url }, children }];
  return blockTags.test(tag) ? [createTextNode(' '), ...children, createTextNode(' ')] : children;
}

const trimmedInlinesOf = (nodes: Node[], depth: number): Inline[] =>
  trimWhitespaceAroundInlines(mergeAdjacentText(nodes.flatMap((node) => inlinesOf(node, depth))));

function convertTable(node: Node, depth: number): Block[] {
  const parts = childrenOf(node).flatMap((part) =>
    /^t(?:head|body|foot)$/.test(part.nodeName) ? childrenOf(part) : part,
  );
  const rows = parts
    .filter(({ nodeName }) => nodeName === 'tr')
    .map((row) => childrenOf(row).filter(({ nodeName }) => /^t[dh]$/.test(nodeName)));
  const alignments = Array.from(
    { length: rows.reduce((most, { length }) => Math.max(most, length), 0) },
    () => undefined,
  );
  const cells = rows.map((row) =>
    alignments.map((_, column) => trimmedInlinesOf(row.slice(column, column + 1), depth)),
  );
  const headerRowCount = rows[0]?.every(({ nodeName }) => nodeName === 'th') ? 1 : 0;
  const caption = wrapInParagraph(
    trimmedInlinesOf(
      parts.filter(({ nodeName }) => nodeName === 'caption'),
      depth,
    ),
  );
  return alignments.length > 0
    ? [
        ...caption,
        { type: 'table', alignments, head: cells.slice(0, headerRowCount), body: cells.slice(headerRowCount) },
      ]
    : caption;
}

function convertBlockElement(node: Node, depth: number): Block[] {
  const { nodeName: tag } = node;
  if (tag === 'hr') return [{ type: 'rule' }];
  if (tag === 'pre') return [{ type: 'code', text: rawTextOf(node).trimEnd() }];
  if (tag === 'table') return convertTable(node, depth);
  if (/^(?:h\d|summary)$/.test(tag)) return wrapInParagraph(trimmedInlinesOf([node], depth));
  if (tag !== 'ul' && tag !== 'ol') return blocksOf(childrenOf(node), depth + 1);
  const contents = childrenOf(node)
    .map((item) => blocksOf([item], depth + 1))
    .filter(({ length }) => length > 0);
  const items = contents.map((children, index) => ({ number: tag === 'ol' ? index + 1 : undefined, children }));
  return items.length > 0 ? [{ type: 'list', kind: tag === 'ol' ? 'ordered' : 'unordered', items }] : [];
}

function blocksOf(nodes: Node[], depth: number): Block[] {
  enforceNestingLimit(depth, 'tags');
  const blocks: Block[] = [];
  let inlineNodes: Node[] = [];
  for (const node of [...nodes, undefined]) {
    if (node && !blockTags.test(node.nodeName)) inlineNodes.push(node);
    else {
      blocks.push(
        ...wrapInParagraph(trimmedInlinesOf(inlineNodes, depth)),
        ...(node ? convertBlockElement(node, depth) : []),
      );
      inlineNodes = [];
    }
  }
  return blocks;
}

function parseHtml(html: string): Node[] {
  // Load parse5 on demand, because few pages need it.
  const { parseFragment }: typeof import('parse5') = createRequire(import.meta.url)('parse5');
  return parseFragment(html).childNodes;
}

export const blocksFromHtml = (html: string): Block[] => blocksOf(parseHtml(html), 0);

/**
 * Convert a piece of inline HTML to export tree nodes. The piece is usually a single tag from inside a
 * paragraph. A block-level tag such as `<div>` cannot start a block there, so it becomes a space.
 */
export function inlinesFromHtml(html: string): Inline[] {
  const tag = /^<\/?(\w+)/.exec(html)?.[1]?.toLowerCase() ?? '';
  return blockTags.test(tag) ? [createTextNode(' ')] : parseHtml(html).flatMap((node) => inlinesOf(node, 0));
}
