// This module defines the export tree, which holds everything that a renderer knows about a document.

import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { InclusiveLineRange } from '../../base/files/source.js';
import type { InlineStyle } from '../../syntax/org/markup.js';
import type { MarkdownDirectivePosition } from '../weave/woven.js';
import type {
  TexinfoAttributes,
  TexinfoDefinitionListItem,
  TexinfoSectionSettings,
  TexinfoSettings,
} from './manual.js';

/**
 * An `Anchor` is a position on a page that links can point to. Its id is assigned once the whole page is known.
 */
export interface Anchor {
  id: string;
  /**
   * `needsExplicitId` is true if GitHub generates no id for the heading, as with a heading of only punctuation.
   * The Markdown output then has to write the anchor itself.
   */
  needsExplicitId?: boolean;
}

/**
 * A `LinkDestination` is where a link leads. It is not yet a URL, because the URL depends on the output's
 * format and folder. All `path` fields are absolute.
 */
export type LinkDestination =
  | { kind: 'url'; url: string }
  /**
   * A `forge` destination is a page on the repository's host, such as GitHub's issue tracker. The field `way`
   * holds the page's URL relative to the project root, such as `../../issues`.
   */
  | { kind: 'forge'; way: string }
  /** A `manual` destination is a node of an Info manual. `url` is the node's web page, if one is known. */
  | { kind: 'manual'; name: string; node: string; url?: string }
  | { kind: 'file'; path: string; suffix?: string }
  /**
   * A `document` destination is a page that orgweave builds. A link may point to a line of code that the page
   * shows. The field `shown` then identifies that line, and `anchor` is the nearest anchor above it.
   */
  | { kind: 'document'; path: string; anchor?: Anchor; shown?: { file: string; line: number } };

/** A `RawMarkupFormat` names the output format that the text of an export block or snippet is written for. */
export type RawMarkupFormat = 'html' | 'md' | 'txt' | 'texi';

/** A `RawMarkup` holds text that is already written in one output format, such as a `#+html:` line. */
export interface RawMarkup {
  type: 'raw';
  format: RawMarkupFormat;
  value: string;
  /**
   * `line` is where the raw text was written. Relative URLs in the text are resolved against that line's file.
   */
  line: SourceLine;
  /**
   * In a Markdown document, each stretch of text between directives becomes a raw node. `slot` is the position
   * of the directive that follows the stretch.
   */
  slot?: MarkdownDirectivePosition;
  /**
   * A raw node may hold part of a Markdown document, including headings. `headings` maps the original slug of
   * each heading to its anchor on the page.
   */
  headings?: ReadonlyMap<string, Anchor>;
  /** `isContent` is true for HTML that came from a Markdown file. Formats without HTML still show its text. */
  isContent?: boolean;
}

export interface Link {
  type: 'link';
  /** A link without a destination is rendered as its children alone. */
  destination?: LinkDestination;
  title?: string;
  children: Inline[];
}

export interface Image {
  type: 'image';
  destination?: LinkDestination;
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
  | { type: 'styled'; style: InlineStyle | 'todo' | 'done'; children: Inline[] }
  | { type: 'footnote'; number: number }
  | { type: 'math'; value: string; display: boolean }
  | { type: 'anchor'; anchor: Anchor }
  | { type: 'break' }
  | Link
  | Image
  | RawMarkup;

export interface Heading {
  type: 'heading';
  /** Top-level headings have depth 1. The page's title ranks above them all. */
  depth: number;
  anchor: Anchor;
  /** `children` holds the heading's full text: its number, TODO state and priority, followed by its title. */
  children: Inline[];
  /** `number` is the section number of a numbered heading, such as `1.2.`. It is also part of the full text. */
  number?: string;
  title: Inline[];
  /** `tags` holds the tags to display after the heading's text. */
  tags: string[];
  /** The inherited tags include the heading's own tags as well as those of its ancestors. */
  inheritedTags: string[];
  isInContents: boolean;
  manual: TexinfoSectionSettings;
}

/** A `CodeOrigin` names the file and the range of lines that a code block was taken from. */
export interface CodeOrigin extends InclusiveLineRange {
  path: string;
  name: string;
}

export interface CodeBlock {
  type: 'code';
  text: string;
  language?: string;
  /** `info` is the whole info string of a Markdown code fence, such as `rust,ignore`. */
  info?: string;
  origin?: CodeOrigin;
  firstNumber?: number;
}

export interface ListItem {
  number?: number;
  checkbox?: 'on' | 'off' | 'partly';
  term?: Inline[];
  definition?: TexinfoDefinitionListItem;
  children: Block[];
}

export interface List {
  type: 'list';
  kind: 'unordered' | 'ordered' | 'description';
  items: ListItem[];
  /** A loose list has blank lines between its items. Only lists from Markdown set this flag. */
  isLoose?: boolean;
  texinfo?: TexinfoAttributes;
}

export interface Table {
  type: 'table';
  alignments: ('left' | 'center' | 'right' | undefined)[];
  /** `head` and `body` are lists of rows. Every row has the same number of cells. */
  head: Inline[][][];
  body: Inline[][][];
  /**
   * `isIndex` is true for a table that a directive's `:index` property generated. In such a table, a row with
   * text only in its first cell is a heading for the rows below it.
   */
  isIndex?: boolean;
  texinfo?: TexinfoAttributes;
}

/**
 * A `ContainerBlock` wraps other blocks. Its `name` is `quote`, `center`, `details`, `contents`, an alert such
 * as `note`, or the name of any other Org special block.
 */
export interface ContainerBlock {
  type: 'container';
  name: string;
  summary?: Inline[];
  /** If `isOpen` is true, a collapsible `details` container starts expanded. */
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
  | ContainerBlock
  | IndexEntry
  | RawMarkup;

/** A `Page` is a document whose Org syntax has been fully interpreted. A renderer decides only how it looks. */
export interface Page {
  title?: { children: Inline[]; anchor: Anchor };
  subtitle?: Inline[];
  /** The byline holds whichever of the author, email address and date the export options show. */
  byline?: Inline[];
  /**
   * The page's name is used where markup is not allowed. It is the title as plain text, or the file's name
   * without its extension if there is no title.
   */
  name: string;
  language: string;
  description?: string;
  contents?: List;
  /**
   * `foldsContents` is the `fold-toc` export option. If it is true, the table of contents comes after the
   * introduction, and is collapsed if it is long.
   */
  foldsContents: boolean;
  blocks: Block[];
  /** The footnotes are in numerical order, so footnote 1 is at index 0. */
  footnotes: Block[][];
  showsSourceLinks: boolean;
  manual: TexinfoSettings;
}

export const alertBlockNames = ['note', 'tip', 'important', 'warning', 'caution'];

export const titleOfAlertKind = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

export const createTextNode = (value: string): Inline => ({ type: 'text', value });

export const wrapInParagraph = (children: Inline[]): Block[] =>
  children.length > 0 ? [{ type: 'paragraph', children }] : [];

/** Return the text that a browser would show for the inline nodes once they are rendered as Markdown. */
export function visibleTextOfInlines(inlines: readonly Inline[]): string {
  const textOf = (inline: Inline): string => {
    if ('children' in inline) return visibleTextOfInlines(inline.children);
    if (inline.type === 'footnote') return String(inline.number);
    if (inline.type === 'raw') {
      const isInMarkdown = inline.format === 'md' || inline.format === 'html';
      return isInMarkdown ? inline.value.replace(/<[^<>]*>|&#?\w+;/g, '') : '';
    }
    return 'value' in inline ? inline.value : '';
  };
  return inlines.map(textOf).join('');
}

/** Make a heading's text fit for use inside a link: unwrap nested links, and drop footnotes and anchors. */
export function stripLinksAndFootnotes(inlines: readonly Inline[]): Inline[] {
  return inlines.flatMap((inline): Inline[] => {
    if (inline.type === 'link') return stripLinksAndFootnotes(inline.children);
    if (inline.type === 'styled') return [{ ...inline, children: stripLinksAndFootnotes(inline.children) }];
    return inline.type === 'footnote' || inline.type === 'anchor' ? [] : [inline];
  });
}

/** Return whether a block appears only in Texinfo output. */
export const isTexinfoOnly = (block: Block): boolean =>
  block.type === 'index-entry' || (block.type === 'raw' && block.format === 'texi');

/** Split a page's blocks into those before the table of contents and those after it. */
export function splitAtTableOfContents({ blocks, foldsContents }: Page): [Block[], Block[]] {
  let split = foldsContents ? blocks.findIndex(({ type }) => type === 'heading') : 0;
  while (blocks[split - 1]?.type === 'anchor') split--;
  return split > 0 ? [blocks.slice(0, split), blocks.slice(split)] : [[], blocks];
}

export function formatFileAndLineLabel({ name, first, last }: CodeOrigin): string {
  return first === last ? `${name}:${first}` : `${name}:${first}-${last}`;
}

/** Return the given blocks and all blocks nested in them, in page order. */
export function flattenBlocks(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block) => {
    if (block.type === 'container') return [block, ...flattenBlocks(block.children)];
    return block.type === 'list'
      ? [block, ...block.items.flatMap(({ children }) => flattenBlocks(children))]
      : block;
  });
}
