// This module removes content that is meant for other output formats from a page. Removing it before rendering
// ensures that it leaves no gap and does not affect the layout.

import { trimWhitespaceAroundInlines } from '../export/spacing.js';
import type { Block, Inline, RawMarkupFormat } from '../export/tree.js';
import { blocksFromHtml, inlinesFromHtml } from './html-text.js';
import type { RenderJob } from './renderer.js';

/**
 * Return a copy of a render job without the content that is meant for other formats. For example, a Texinfo
 * manual drops HTML export blocks, and an HTML page drops index entries. HTML written in a Markdown file is
 * part of the text, so it is converted instead of dropped.
 */
export function dropContentForOtherFormats(job: RenderJob, formats: readonly RawMarkupFormat[]): RenderJob {
  const isForeign = (inline: Inline): boolean => inline.type === 'raw' && !formats.includes(inline.format);
  const holdsForeign = (inline: Inline): boolean =>
    'children' in inline ? inline.children.some(holdsForeign) : isForeign(inline);

  const filterInlines = (parts: Inline[]): Inline[] =>
    parts.some(holdsForeign) ? trimWhitespaceAroundInlines(dropForeign(parts)) : parts;
  const dropForeign = (parts: Inline[]): Inline[] =>
    parts.flatMap((part) => {
      if (part.type === 'raw' && isForeign(part)) return part.isContent ? inlinesFromHtml(part.value) : [];
      return 'children' in part ? { ...part, children: dropForeign(part.children) } : part;
    });
  const filterRows = (cells: Inline[][][]): Inline[][][] => cells.map((row) => row.map(filterInlines));

  const filterBlock = (node: Block): Block | Block[] => {
    switch (node.type) {
      case 'raw':
        if (!isForeign(node)) return node;
        return node.isContent ? blocksFromHtml(node.value) : [];
      case 'index-entry':
        return formats.includes('texi') ? node : [];
      case 'paragraph':
      case 'caption':
      case 'verse': {
        const children = filterInlines(node.children);
        return children.length > 0 ? { ...node, children } : [];
      }
      case 'heading':
        return { ...node, children: filterInlines(node.children), title: filterInlines(node.title) };
      case 'list': {
        const items = node.items.map((item) => ({
          ...item,
          term: item.term && filterInlines(item.term),
          children: filterBlocks(item.children),
        }));
        return { ...node, items };
      }
      case 'table':
        return { ...node, head: filterRows(node.head), body: filterRows(node.body) };
      case 'container':
        return {
          ...node,
          summary: node.summary && filterInlines(node.summary),
          children: filterBlocks(node.children),
        };
      default:
        return node;
    }
  };
  const filterBlocks = (nodes: Block[]): Block[] => nodes.flatMap(filterBlock);

  const { page } = job;
  return {
    ...job,
    page: { ...page, blocks: filterBlocks(page.blocks), footnotes: page.footnotes.map(filterBlocks) },
  };
}
