// This module converts the blocks of the export tree to mdast, the Markdown syntax tree.
import type * as Md from 'mdast';
import {
  type Anchor,
  alertBlockNames,
  type Block,
  type CodeBlock,
  type ContainerBlock,
  createTextNode,
  formatFileAndLineLabel,
  type Inline,
  type List,
  type ListItem,
  type RawMarkup,
  type Table,
  titleOfAlertKind,
  visibleTextOfInlines,
} from '../../export/tree.js';
import { renderInlinesAsHtml } from '../html/inline.js';
import { sanitiseHtmlAndRewriteUrls } from '../raw-html.js';
import { callNodeHandler, type NodeHandlers, type RenderJob } from '../renderer.js';
import {
  createMdastHtmlNode,
  htmlNestingDepthChange,
  htmlToBlockNode,
  isHtmlBlock,
  preventAccidentalHtmlBlock,
} from './html.js';
import { htmlAnchorTag, inlinesToMdast } from './phrasing.js';

type MdastBlocks = Md.BlockContent[];

/**
 * `isNested` is true inside a list, a quote, a footnote or an HTML element. GitHub does not render alerts such
 * as `[!NOTE]` in those places.
 */
type FlowJob = RenderJob & { isNested?: boolean };

const asNested = (job: FlowJob): FlowJob => (job.isNested ? job : { ...job, isNested: true });

export const createMdastParagraph = (children: Md.PhrasingContent[]): MdastBlocks =>
  children.length > 0 ? [{ type: 'paragraph', children: preventAccidentalHtmlBlock(children) }] : [];

/** Check whether GitHub parses a node as an HTML block, which swallows everything up to the next blank line. */
const parsesAsHtmlBlock = (node: Md.BlockContent | undefined): boolean =>
  node?.type === 'html' || (node?.type === 'paragraph' && isHtmlBlock(node.children));

export const createBoldOrItalicNode = (style: 'bold' | 'italic', children: Inline[]): Inline => ({
  type: 'styled',
  style,
  children,
});

function convertCode({ text: value, language, info, origin }: CodeBlock, job: RenderJob): MdastBlocks {
  const [, lang = language, meta] = /^(\S+)(?: (.*))?$/s.exec(info ?? '') ?? [];
  const fence: Md.Code = { type: 'code', lang, meta, value };
  const url = origin && job.page.showsSourceLinks ? job.addresses.source(origin) : undefined;
  if (!origin || url === undefined) return [fence];
  const link: Md.Link = {
    type: 'link',
    url,
    children: [{ type: 'text', value: formatFileAndLineLabel(origin) }],
  };
  return [fence, ...createMdastParagraph([createMdastHtmlNode('<sub>'), link, createMdastHtmlNode('</sub>')])];
}

/** Check whether the Markdown for an inline node would contain `[x]`, which looks like a ticked checkbox. */
function containsTickedBox(node: Md.PhrasingContent): boolean {
  if ('value' in node) return /\[x\]/i.test(node.value);
  const [only] = node.type === 'link' ? node.children : [];
  const label = node.type === 'image' ? node.alt : only?.type === 'text' && only.value;
  return label === 'x' || label === 'X' || ('children' in node && node.children.some(containsTickedBox));
}

/** Check whether a node is a list that can start directly below a paragraph, without a blank line. */
const mayFollowText = (node: Md.BlockContent | undefined): boolean =>
  node?.type === 'list' && (node.start ?? 1) === 1 && Boolean(node.children[0]?.children.length);

/**
 * Check whether a list item can be written without blank lines between its blocks. An item from Org qualifies
 * only if it is a single block, optionally followed by a sublist.
 */
function isTight([head, ...rest]: MdastBlocks, isLoose: boolean | undefined): boolean {
  if (rest.length === 0) return true;
  if (isLoose || parsesAsHtmlBlock(head)) return false;
  if (isLoose === undefined) return rest.length === 1 && mayFollowText(rest[0]);
  const isTextAfterCode = (node: Md.BlockContent, index: number): boolean =>
    node.type === 'paragraph' && !parsesAsHtmlBlock(node) && (rest[index - 1] ?? head)?.type === 'code';
  return rest.every(
    (node, index) => node.type === 'code' || mayFollowText(node) || isTextAfterCode(node, index),
  );
}

function convertListItem(
  { checkbox, term, children }: ListItem,
  isLoose: boolean | undefined,
  job: FlowJob,
): Md.ListItem {
  const [first, ...rest] = children;
  const opening = first?.type === 'paragraph' ? first.children : [];
  const lead = term
    ? [createBoldOrItalicNode('bold', term), ...(opening.length > 0 ? [createTextNode(': ')] : [])]
    : [];
  const words = inlinesToMdast([...lead, ...opening], job);
  // GitHub ticks an item's checkbox if `[x]` appears anywhere on the item's first line. If an unticked item's
  // text contains `[x]`, move the text to the second line.
  if (checkbox && checkbox !== 'on' && words.some(containsTickedBox))
    words.unshift(createMdastHtmlNode('<span></span>\n'));
  // GitHub draws a checkbox only if text follows it, so give an empty item a non-breaking space.
  const content = [
    ...createMdastParagraph(checkbox && words.length === 0 ? [createMdastHtmlNode('&nbsp;')] : words),
    ...blocksToMdast(first?.type === 'paragraph' ? rest : children, asNested(job)),
  ];
  return {
    type: 'listItem',
    checked: checkbox ? checkbox === 'on' : null,
    spread: !isTight(content, isLoose),
    children: content,
  };
}

/**
 * Convert a list to mdast. Markdown numbers items consecutively from the first, so a jump in the numbers starts
 * a new list.
 */
function convertList({ kind, items, isLoose }: List, job: RenderJob): MdastBlocks {
  const lists: Md.List[] = [];
  items.forEach((each, index) => {
    const previous = items[index - 1];
    if (!previous || (each.number !== undefined && each.number !== (previous.number ?? 0) + 1)) {
      lists.push({
        type: 'list',
        ordered: kind === 'ordered',
        start: each.number,
        spread: isLoose ?? false,
        children: [],
      });
    }
    lists.at(-1)?.children.push(convertListItem(each, isLoose, job));
  });
  return lists;
}

/**
 * Convert a table to mdast. GitHub's tables have exactly one header row, so add an empty one if it is missing.
 */
function convertTable({ alignments, head, body }: Table, job: RenderJob): MdastBlocks {
  const rows = [...(head.length > 0 ? head : [alignments.map(() => [])]), ...body];
  const cell = (content: Inline[]): Md.TableCell => ({
    type: 'tableCell',
    children: inlinesToMdast(content, job),
  });
  const children = rows.map((cells): Md.TableRow => ({ type: 'tableRow', children: cells.map(cell) }));
  return [{ type: 'table', align: alignments.map((alignment) => alignment ?? null), children }];
}

/**
 * Return the opening of a `<details>` element with its `<summary>`. GitHub does not parse Markdown on the same
 * line as these tags. So the summary gets its own paragraph if it needs Markdown, for example for a footnote or
 * a dollar sign.
 */
function detailsOpening(summary: Inline[], job: RenderJob): MdastBlocks {
  const isPlain = (inline: Inline): boolean =>
    'children' in inline ? inline.children.every(isPlain) : inline.type === 'text' || inline.type === 'code';
  return summary.every(isPlain) && !visibleTextOfInlines(summary).includes('$')
    ? [createMdastHtmlNode(`<details>\n<summary>${renderInlinesAsHtml(summary, job)}</summary>`)]
    : [
        createMdastHtmlNode('<details>\n<summary>'),
        ...createMdastParagraph(inlinesToMdast(summary, job)),
        createMdastHtmlNode('</summary>'),
      ];
}

function convertAlert(name: string, inner: MdastBlocks, job: FlowJob): MdastBlocks {
  const [first, ...rest] = inner;
  const mark = `[!${name.toUpperCase()}]`;
  let children = [createMdastHtmlNode(mark), ...inner];
  if (job.isNested) {
    const label = titleOfAlertKind(name);
    children = [
      ...createMdastParagraph(inlinesToMdast([createBoldOrItalicNode('bold', [createTextNode(label)])], job)),
      ...inner,
    ];
  } else if (first?.type === 'paragraph' && !parsesAsHtmlBlock(first)) {
    children = [...createMdastParagraph([createMdastHtmlNode(`${mark}\n`), ...first.children]), ...rest];
  }
  return [{ type: 'blockquote', children }];
}

function convertContainer({ name, summary = [], children }: ContainerBlock, job: FlowJob): MdastBlocks {
  const inner = (): MdastBlocks => blocksToMdast(children, asNested(job));
  if (name === 'quote') return [{ type: 'blockquote', children: inner() }];
  if (name === 'center')
    return [createMdastHtmlNode('<div align="center">'), ...inner(), createMdastHtmlNode('</div>')];
  if (name === 'details')
    return [...detailsOpening(summary, job), ...inner(), createMdastHtmlNode('</details>')];
  return alertBlockNames.includes(name) ? convertAlert(name, inner(), job) : blocksToMdast(children, job);
}

function convertRaw(node: RawMarkup, job: RenderJob): MdastBlocks {
  if (node.format !== 'html')
    return node.format === 'md' && node.value.trim() ? [createMdastHtmlNode(node.value)] : [];
  const block = htmlToBlockNode(sanitiseHtmlAndRewriteUrls(node, job, 'any images'));
  return block ? [block] : createMdastParagraph(inlinesToMdast([{ ...node, value: node.value.trim() }], job));
}

export function headingContentToMdast(inlines: Inline[], anchor: Anchor, job: RenderJob): Md.PhrasingContent[] {
  return inlinesToMdast(anchor.needsExplicitId ? [{ type: 'anchor', anchor }, ...inlines] : inlines, job);
}

const handlers: NodeHandlers<Block, MdastBlocks, FlowJob> = {
  paragraph: ({ children }, job) => createMdastParagraph(inlinesToMdast(children, job)),
  verse: ({ children }, job) => createMdastParagraph(inlinesToMdast(children, job)),
  caption: ({ children }, job) =>
    createMdastParagraph(inlinesToMdast([createBoldOrItalicNode('italic', children)], job)),
  heading({ anchor, depth, children, tags }, job) {
    const labels = tags.flatMap((value): Inline[] => [createTextNode(' '), { type: 'code', value }]);
    const level = Math.min(6, depth + (job.page.title ? 1 : 0)) as Md.Heading['depth'];
    return [
      { type: 'heading', depth: level, children: headingContentToMdast([...children, ...labels], anchor, job) },
    ];
  },
  math: ({ value }) => [{ type: 'code', lang: 'math', value }],
  anchor: ({ anchor }) => [createMdastHtmlNode(htmlAnchorTag(anchor.id))],
  'index-entry': () => [],
  rule: () => [{ type: 'thematicBreak' }],
  raw: convertRaw,
  code: convertCode,
  list: convertList,
  table: convertTable,
  container: convertContainer,
};

export function blocksToMdast(blocks: readonly Block[], job: FlowJob): MdastBlocks {
  let openElements = 0;
  return blocks.flatMap((block) => {
    if (block.type === 'raw' && !block.slot) openElements += htmlNestingDepthChange(block.value);
    return callNodeHandler(handlers, block, openElements > 0 ? asNested(job) : job);
  });
}

export function footnotesToMdast(job: RenderJob): Md.FootnoteDefinition[] {
  return job.page.footnotes.map((content, index) => ({
    type: 'footnoteDefinition',
    identifier: String(index + 1),
    children: blocksToMdast(content, asNested(job)),
  }));
}
