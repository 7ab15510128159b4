// Takes out of a page what is meant for other formats, so that it leaves no gap and changes no layout.

import { trimmed } from '../export/spacing.js';
import type { Block, Inline, RawFormat } from '../export/tree.js';
import { htmlBlocks, htmlInlines } from './html-text.js';
import type { Job } from './renderer.js';

/** The job with only the raw text of these formats. Index entries count as Texinfo. */
export function onlyFormats(job: Job, formats: readonly RawFormat[]): Job {
  const isForeign = (inline: Inline): boolean => inline.type === 'raw' && !formats.includes(inline.format);
  const holdsForeign = (inline: Inline): boolean =>
    'children' in inline ? inline.children.some(holdsForeign) : isForeign(inline);

  const inlines = (parts: Inline[]): Inline[] => (parts.some(holdsForeign) ? trimmed(own(parts)) : parts);
  const own = (parts: Inline[]): Inline[] =>
    parts.flatMap((part) => {
      if (part.type === 'raw' && isForeign(part)) return part.isContent ? htmlInlines(part.value) : [];
      return 'children' in part ? { ...part, children: own(part.children) } : part;
    });
  const rows = (cells: Inline[][][]): Inline[][][] => cells.map((row) => row.map(inlines));

  const block = (node: Block): Block | Block[] => {
    switch (node.type) {
      case 'raw':
        if (!isForeign(node)) return node;
        return node.isContent ? htmlBlocks(node.value) : [];
      case 'index-entry':
        return formats.includes('texi') ? node : [];
      case 'paragraph':
      case 'caption':
      case 'verse': {
        const children = inlines(node.children);
        return children.length > 0 ? { ...node, children } : [];
      }
      case 'heading':
        return { ...node, children: inlines(node.children), title: inlines(node.title) };
      case 'list': {
        const items = node.items.map((item) => ({
          ...item,
          term: item.term && inlines(item.term),
          children: blocks(item.children),
        }));
        return { ...node, items };
      }
      case 'table':
        return { ...node, head: rows(node.head), body: rows(node.body) };
      case 'container':
        return { ...node, summary: node.summary && inlines(node.summary), children: blocks(node.children) };
      default:
        return node;
    }
  };
  const blocks = (nodes: Block[]): Block[] => nodes.flatMap(block);

  const { page } = job;
  return { ...job, page: { ...page, blocks: blocks(page.blocks), footnotes: page.footnotes.map(blocks) } };
}
