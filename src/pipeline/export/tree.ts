// The export tree: all that a renderer knows of a document.

import type { Line } from '../../base/diagnostics/diagnostic.js';
import type { Lines } from '../../base/files/source.js';
import type { Style } from '../../syntax/org/markup.js';
import type { Slot } from '../weave/woven.js';
import type { Manual, ManualDefinition, ManualSection, TexinfoAttributes } from './manual.js';

/** A place that links can lead to. Its id is given once the whole page is known. */
export interface Anchor {
  id: string;
  /** On a heading's: GitHub gives this heading no id, so Markdown has to. */
  isOurs?: boolean;
}

/** How to spell it depends on the output's format and folder. Paths are absolute. */
export type Destination =
  | { kind: 'url'; url: string }
  /** A page of the site that hosts the repository, by its path from the project's root: `../../issues`. */
  | { kind: 'forge'; way: string }
  /** A node of an Info manual, and its page on the web if one is known. */
  | { kind: 'manual'; name: string; node: string; url?: string }
  | { kind: 'file'; path: string; suffix?: string }
  /** `shown` is the line of a source that is meant, somewhere below the anchor. */
  | { kind: 'document'; path: string; anchor?: Anchor; shown?: { file: string; line: number } };

/** The format that text in an export block or snippet is meant for. */
export type RawFormat = 'html' | 'md' | 'txt' | 'texi';

export interface Raw {
  type: 'raw';
  format: RawFormat;
  value: string;
  /** Relative addresses in it start from this line's file. */
  line: Line;
  /** On the own text of a Markdown document. */
  slot?: Slot;
  /** There too: the anchors of its headings on the page, by those that they have in their own file. */
  headings?: ReadonlyMap<string, Anchor>;
  /** On HTML from Markdown: formats without HTML show its text. */
  isContent?: boolean;
}

export interface Link {
  type: 'link';
  /** Without one, only the children show. */
  destination?: Destination;
  title?: string;
  children: Inline[];
}

export interface Image {
  type: 'image';
  destination?: Destination;
  alt: string;
  title?: string;
  width?: string;
  height?: string;
  align?: string;
  texinfo?: TexinfoAttributes;
}

export type Inline =
  | { type: 'text'; value: string }
  | { type: 'code'; value: string; isKey?: boolean }
  | { type: 'styled'; style: Style | 'todo' | 'done'; children: Inline[] }
  | { type: 'footnote'; number: number }
  | { type: 'math'; value: string; display: boolean }
  | { type: 'anchor'; anchor: Anchor }
  | { type: 'break' }
  | Link
  | Image
  | Raw;

export interface Heading {
  type: 'heading';
  /** 1 for the highest headings; the title is above them all. */
  depth: number;
  anchor: Anchor;
  /** Its number, state and priority, then its title. */
  children: Inline[];
  /** Such as `1.2.`, if `children` starts with it. */
  number?: string;
  title: Inline[];
  /** The tags to show after it. */
  tags: string[];
  /** Its own tags and those of the headings above it. */
  inheritedTags: string[];
  isListed: boolean;
  manual: ManualSection;
}

export interface Origin extends Lines {
  path: string;
  name: string;
}

export interface CodeBlock {
  type: 'code';
  text: string;
  language?: string;
  /** All that a Markdown fence said: `rust,ignore`. */
  info?: string;
  origin?: Origin;
  firstNumber?: number;
}

export interface ListItem {
  number?: number;
  checkbox?: 'on' | 'off' | 'partly';
  term?: Inline[];
  definition?: ManualDefinition;
  children: Block[];
}

export interface List {
  type: 'list';
  kind: 'unordered' | 'ordered' | 'description';
  items: ListItem[];
  /** Whether its items stand apart. Only a list from Markdown says so. */
  isLoose?: boolean;
  texinfo?: TexinfoAttributes;
}

export interface Table {
  type: 'table';
  alignments: ('left' | 'center' | 'right' | undefined)[];
  /** Rows of cells, all equally long. */
  head: Inline[][][];
  body: Inline[][][];
  /** Made by `:index`. A row of it that has only its first cell names a group. */
  isIndex?: boolean;
  texinfo?: TexinfoAttributes;
}

/** `quote`, `center`, `details`, `contents`, an alert, or the name of any other special block. */
export interface Container {
  type: 'container';
  name: string;
  summary?: Inline[];
  /** Whether a fold starts open. */
  isOpen?: boolean;
  children: Block[];
  texinfo?: TexinfoAttributes;
}

export interface IndexEntry {
  type: 'index-entry';
  index: 'cp' | 'fn' | 'ky' | 'pg' | 'tp' | 'vr';
  term: string;
}

export type Block =
  | { type: 'paragraph' | 'caption' | 'verse'; children: Inline[] }
  | { type: 'math'; value: string }
  | { type: 'anchor'; anchor: Anchor }
  | { type: 'rule' }
  | Heading
  | CodeBlock
  | List
  | Table
  | Container
  | IndexEntry
  | Raw;

/** A document with all of Org's meaning settled. A renderer decides only how it looks. */
export interface Page {
  title?: { children: Inline[]; anchor: Anchor };
  subtitle?: Inline[];
  /** Author, address and date, as far as they are to be shown. */
  byline?: Inline[];
  /** What to call the page where text alone will do. */
  name: string;
  language: string;
  description?: string;
  contents?: List;
  /** Whether the contents follow the introduction, folded away if they are long. */
  foldsContents: boolean;
  blocks: Block[];
  /** Footnote 1 comes first. */
  footnotes: Block[][];
  showsSourceLinks: boolean;
  manual: Manual;
}

export const alerts = ['note', 'tip', 'important', 'warning', 'caution'];

export const alertLabel = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

export const text = (value: string): Inline => ({ type: 'text', value });

export const paragraphOf = (children: Inline[]): Block[] =>
  children.length > 0 ? [{ type: 'paragraph', children }] : [];

/** What a browser would give as the text of the rendered Markdown. */
export function plainText(inlines: readonly Inline[]): string {
  const textOf = (inline: Inline): string => {
    if ('children' in inline) return plainText(inline.children);
    if (inline.type === 'footnote') return String(inline.number);
    if (inline.type === 'raw') {
      const isInMarkdown = inline.format === 'md' || inline.format === 'html';
      return isInMarkdown ? inline.value.replace(/<[^<>]*>|&#?\w+;/g, '') : '';
    }
    return 'value' in inline ? inline.value : '';
  };
  return inlines.map(textOf).join('');
}

/** A heading's words as they can stand inside a link. */
export function asLinkText(inlines: readonly Inline[]): Inline[] {
  return inlines.flatMap((inline): Inline[] => {
    if (inline.type === 'link') return asLinkText(inline.children);
    if (inline.type === 'styled') return [{ ...inline, children: asLinkText(inline.children) }];
    return inline.type === 'footnote' || inline.type === 'anchor' ? [] : [inline];
  });
}

/** Whether only a manual has any use for the block. */
export const isForManuals = (block: Block): boolean =>
  block.type === 'index-entry' || (block.type === 'raw' && block.format === 'texi');

/** The blocks that stand before the contents, and those after. */
export function aroundContents({ blocks, foldsContents }: Page): [Block[], Block[]] {
  let split = foldsContents ? blocks.findIndex(({ type }) => type === 'heading') : 0;
  while (blocks[split - 1]?.type === 'anchor') split--;
  return split > 0 ? [blocks.slice(0, split), blocks.slice(split)] : [[], blocks];
}

export function originLabel({ name, first, last }: Origin): string {
  return first === last ? `${name}:${first}` : `${name}:${first}-${last}`;
}

/** The blocks and all those inside them, in the order of the page. */
export function allBlocks(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block) => {
    if (block.type === 'container') return [block, ...allBlocks(block.children)];
    return block.type === 'list'
      ? [block, ...block.items.flatMap(({ children }) => allBlocks(children))]
      : block;
  });
}
