// A page as Info's tree of nodes, with a name for each place that a reference can lead to.
import {
  type Anchor,
  asLinkText,
  type Block,
  type Heading,
  type Inline,
  type Page,
  plainText,
} from '../../export/tree.js';
import type { Job } from '../renderer.js';

export interface Section {
  heading: Heading;
  /** 1 for a chapter. Unlike a heading's depth, it skips no number. */
  level: number;
  name: string;
  /** Texinfo has four levels of nodes. Any other section is a heading within the node above it. */
  isNode: boolean;
  blocks: Block[];
  children: Section[];
}

export interface Outline {
  /** What comes before the first heading. */
  top: Block[];
  copying: Block[];
  chapters: Section[];
  names: Names;
}

export interface TexinfoJob extends Job {
  names: Names;
  /** The anchors that are in the text already. */
  written: Set<Anchor>;
  footnote(number: number): string;
  /** The manual that another document becomes. */
  manualOf(document: string): { name: string; names: Names } | undefined;
}

export const deepestNode = 4;

/** In a menu, a colon ends the label, and a star starts another entry. */
export const asLabel = (title: string): string =>
  title
    .replace(/\s*:/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/^(?:\* )+/, '');

/** As Emacs's exporter makes it, so that links from other manuals keep working. `(x)` would name a manual. */
function asNodeName(title: string): string {
  return asLabel(title.replace(/[:,.]/g, ''))
    .replace(/^\(([^)]*)\)/, '[$1]')
    .replace(/^\(/, '[');
}

export class Names {
  private readonly byAnchor = new Map<Anchor, string>();
  /** How often each name was requested. Info's reader ignores case, and takes `*` for the whole file. */
  private readonly taken = new Map([
    ['top', 1],
    ['*', 1],
  ]);

  unique(wish: string): string {
    const base = asNodeName(wish) || 'Section';
    const key = base.toLowerCase();
    const count = this.taken.get(key) ?? 0;
    this.taken.set(key, count + 1);
    return count === 0 ? base : this.unique(`${base} (${count})`);
  }

  give(anchor: Anchor, name: string): string {
    this.byAnchor.set(anchor, name);
    return name;
  }

  of(anchor: Anchor | undefined): string | undefined {
    return anchor ? this.byAnchor.get(anchor) : 'Top';
  }
}

function partsOf(node: Block | Inline): (Block | Inline)[] {
  if (node.type === 'list') return node.items.flatMap(({ term = [], children }) => [...term, ...children]);
  if (node.type === 'table') return [...node.head, ...node.body].flat(2);
  if (node.type === 'container') return [...(node.summary ?? []), ...node.children];
  return 'children' in node ? node.children : [];
}

export function descendants(nodes: readonly (Block | Inline)[]): (Block | Inline)[] {
  return nodes.flatMap((node) => [node, ...descendants(partsOf(node))]);
}

export const titleOf = ({ manual, title }: Heading): string =>
  manual.shortTitle ?? plainText(asLinkText(title));

export function outlineOf({ title, blocks, footnotes }: Page): Outline {
  const names = new Names();
  const outline: Outline = { top: [], copying: [], chapters: [], names };
  const open: Section[] = [];
  let current = outline.top;
  if (title) names.give(title.anchor, 'Top');
  for (const block of blocks) {
    if (block.type !== 'heading') {
      current.push(block);
      continue;
    }
    // A heading's other anchors stand just before it, which in Info would be in another node.
    const others = current.splice(current.findLastIndex(({ type }) => type !== 'anchor') + 1);
    while ((open.at(-1)?.heading.depth ?? 0) >= block.depth) open.pop();
    if (block.manual.isCopying) {
      if (current === outline.copying) current.push({ type: 'paragraph', children: block.title });
      current = outline.copying;
      continue;
    }
    const parent = open.at(-1);
    const level = open.length + 1;
    const name = names.give(block.anchor, names.unique(titleOf(block)));
    for (const other of others) if (other.type === 'anchor') names.give(other.anchor, name);
    const isNode = level <= deepestNode && block.isListed && parent?.isNode !== false;
    const section: Section = { heading: block, level, name, isNode, blocks: [], children: [] };
    (parent?.children ?? outline.chapters).push(section);
    open.push(section);
    current = section.blocks;
  }
  // The copying text is put in more than once, so it can hold no anchor.
  const inCopying = new Set(descendants(outline.copying));
  for (const node of descendants([...blocks, ...footnotes.flat()])) {
    if (node.type === 'anchor' && !inCopying.has(node) && !names.of(node.anchor)) {
      names.give(node.anchor, names.unique(node.anchor.id));
    }
  }
  return outline;
}
