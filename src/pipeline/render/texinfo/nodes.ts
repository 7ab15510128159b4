// This module arranges a page as a tree of Info nodes, and names every target that a cross-reference can point
// to.
import {
  type Anchor,
  type Block,
  type Heading,
  type Inline,
  type Page,
  stripLinksAndFootnotes,
  visibleTextOfInlines,
} from '../../export/tree.js';
import type { RenderJob } from '../renderer.js';

export interface TexinfoSection {
  heading: Heading;
  /** A chapter has level 1. Unlike the depths of headings, levels never skip a number. */
  level: number;
  name: string;
  /**
   * `isNode` is true if the section is an Info node of its own. Otherwise the section is only a heading within
   * another node. That happens if it is left out of the table of contents, or is deeper than Texinfo's four
   * levels.
   */
  isNode: boolean;
  blocks: Block[];
  children: TexinfoSection[];
}

export interface ManualOutline {
  /** The Top node holds the blocks that come before the first heading. */
  top: Block[];
  copying: Block[];
  chapters: TexinfoSection[];
  names: InfoNodeNames;
}

export interface TexinfoRenderJob extends RenderJob {
  names: InfoNodeNames;
  /** `written` records the anchors that have been output, so that none is written twice. */
  written: Set<Anchor>;
  footnote(number: number): string;
  /**
   * Look up the Info manual that is built from another document, and return its name and the names of its
   * nodes.
   */
  manualOf(document: string): { name: string; names: InfoNodeNames } | undefined;
}

export const deepestNodeLevel = 4;

/**
 * Make a title safe as the label of a menu entry. In a menu, a colon ends the label and `* ` starts a new
 * entry.
 */
export const toMenuLabel = (title: string): string =>
  title
    .replace(/\s*:/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/^(?:\* )+/, '');

/**
 * Convert a title to a node name as Emacs's exporter does, so that links from other manuals keep working.
 * Leading parentheses become brackets, because Info would read `(x)` as the name of a manual.
 */
function toNodeName(title: string): string {
  return toMenuLabel(title.replace(/[:,.]/g, ''))
    .replace(/^\(([^)]*)\)/, '[$1]')
    .replace(/^\(/, '[');
}

export class InfoNodeNames {
  private readonly byAnchor = new Map<Anchor, string>();
  /**
   * `requestCounts` counts how often each node name has been requested, so that duplicates can be numbered. The
   * keys are lower case, because Info ignores case. `Top` and `*` are reserved: Info reads `*` as the whole
   * file.
   */
  private readonly requestCounts = new Map([
    ['top', 1],
    ['*', 1],
  ]);

  reserveUnique(preferredName: string): string {
    const base = toNodeName(preferredName) || 'Section';
    const key = base.toLowerCase();
    const count = this.requestCounts.get(key) ?? 0;
    this.requestCounts.set(key, count + 1);
    return count === 0 ? base : this.reserveUnique(`${base} (${count})`);
  }

  assign(anchor: Anchor, name: string): string {
    this.byAnchor.set(anchor, name);
    return name;
  }

  nameOf(anchor: Anchor | undefined): string | undefined {
    return anchor ? this.byAnchor.get(anchor) : 'Top';
  }
}

function childrenOf(node: Block | Inline): (Block | Inline)[] {
  if (node.type === 'list') return node.items.flatMap(({ term = [], children }) => [...term, ...children]);
  if (node.type === 'table') return [...node.head, ...node.body].flat(2);
  if (node.type === 'container') return [...(node.summary ?? []), ...node.children];
  return 'children' in node ? node.children : [];
}

export function flattenBlocksAndInlines(nodes: readonly (Block | Inline)[]): (Block | Inline)[] {
  return nodes.flatMap((node) => [node, ...flattenBlocksAndInlines(childrenOf(node))]);
}

export const nodeTitleOf = ({ manual, title }: Heading): string =>
  manual.shortTitle ?? visibleTextOfInlines(stripLinksAndFootnotes(title));

export function manualOutlineOf({ title, blocks, footnotes }: Page): ManualOutline {
  const names = new InfoNodeNames();
  const outline: ManualOutline = { top: [], copying: [], chapters: [], names };
  const openSections: TexinfoSection[] = [];
  let current = outline.top;
  if (title) names.assign(title.anchor, 'Top');
  for (const block of blocks) {
    if (block.type !== 'heading') {
      current.push(block);
      continue;
    }
    // An anchor just above a heading would fall at the end of the previous Info node. Make that anchor point to
    // the heading's node instead.
    const aliases = current.splice(current.findLastIndex(({ type }) => type !== 'anchor') + 1);
    while ((openSections.at(-1)?.heading.depth ?? 0) >= block.depth) openSections.pop();
    if (block.manual.isCopying) {
      if (current === outline.copying) current.push({ type: 'paragraph', children: block.title });
      current = outline.copying;
      continue;
    }
    const parent = openSections.at(-1);
    const level = openSections.length + 1;
    const name = names.assign(block.anchor, names.reserveUnique(nodeTitleOf(block)));
    for (const other of aliases) if (other.type === 'anchor') names.assign(other.anchor, name);
    const isNode = level <= deepestNodeLevel && block.isInContents && parent?.isNode !== false;
    const section: TexinfoSection = { heading: block, level, name, isNode, blocks: [], children: [] };
    (parent?.children ?? outline.chapters).push(section);
    openSections.push(section);
    current = section.blocks;
  }
  // The `@copying` text is inserted more than once, so it cannot contain anchors.
  const inCopying = new Set(flattenBlocksAndInlines(outline.copying));
  for (const node of flattenBlocksAndInlines([...blocks, ...footnotes.flat()])) {
    if (node.type === 'anchor' && !inCopying.has(node) && !names.nameOf(node.anchor)) {
      names.assign(node.anchor, names.reserveUnique(node.anchor.id));
    }
  }
  return outline;
}
