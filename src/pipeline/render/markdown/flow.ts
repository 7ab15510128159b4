// The export tree's blocks as mdast.
import type * as Md from 'mdast';
import {
  type Anchor,
  alertLabel,
  alerts,
  type Block,
  type CodeBlock,
  type Container,
  type Inline,
  type List,
  type ListItem,
  originLabel,
  plainText,
  type Raw,
  type Table,
  text,
} from '../../export/tree.js';
import { inlineHtml } from '../html/inline.js';
import { relocatedHtml } from '../raw-html.js';
import { type Handlers, handle, type Job } from '../renderer.js';
import { html, htmlAsBlock, isHtmlBlock, keptInline, nestingAdded } from './html.js';
import { anchorTag, phrasing } from './phrasing.js';

type Flow = Md.BlockContent[];

/** `isNested` inside a list, a quote, a footnote or an HTML element, where GitHub draws no alert. */
type FlowJob = Job & { isNested?: boolean };

const nested = (job: FlowJob): FlowJob => (job.isNested ? job : { ...job, isNested: true });

export const paragraph = (children: Md.PhrasingContent[]): Flow =>
  children.length > 0 ? [{ type: 'paragraph', children: keptInline(children) }] : [];

/** A block of HTML takes in all that follows, up to a blank line. */
const isHtml = (node: Md.BlockContent | undefined): boolean =>
  node?.type === 'html' || (node?.type === 'paragraph' && isHtmlBlock(node.children));

export const styled = (style: 'bold' | 'italic', children: Inline[]): Inline => ({
  type: 'styled',
  style,
  children,
});

function code({ text: value, language, info, origin }: CodeBlock, job: Job): Flow {
  const [, lang = language, meta] = /^(\S+)(?: (.*))?$/s.exec(info ?? '') ?? [];
  const fence: Md.Code = { type: 'code', lang, meta, value };
  const url = origin && job.page.showsSourceLinks ? job.addresses.source(origin) : undefined;
  if (!origin || url === undefined) return [fence];
  const link: Md.Link = { type: 'link', url, children: [{ type: 'text', value: originLabel(origin) }] };
  return [fence, ...paragraph([html('<sub>'), link, html('</sub>')])];
}

function spellsTick(node: Md.PhrasingContent): boolean {
  if ('value' in node) return /\[x\]/i.test(node.value);
  const [only] = node.type === 'link' ? node.children : [];
  const label = node.type === 'image' ? node.alt : only?.type === 'text' && only.value;
  return label === 'x' || label === 'X' || ('children' in node && node.children.some(spellsTick));
}

/** Whether a list may start on the line below some text. */
const mayFollowText = (node: Md.BlockContent | undefined): boolean =>
  node?.type === 'list' && (node.start ?? 1) === 1 && Boolean(node.children[0]?.children.length);

/** Whether an item's blocks go without blank lines between them. From Org, only text and a sublist do. */
function isTight([head, ...rest]: Flow, isLoose: boolean | undefined): boolean {
  if (rest.length === 0) return true;
  if (isLoose || isHtml(head)) return false;
  if (isLoose === undefined) return rest.length === 1 && mayFollowText(rest[0]);
  const isTextAfterCode = (node: Md.BlockContent, index: number): boolean =>
    node.type === 'paragraph' && !isHtml(node) && (rest[index - 1] ?? head)?.type === 'code';
  return rest.every(
    (node, index) => node.type === 'code' || mayFollowText(node) || isTextAfterCode(node, index),
  );
}

function item({ checkbox, term, children }: ListItem, isLoose: boolean | undefined, job: FlowJob): Md.ListItem {
  const [first, ...rest] = children;
  const opening = first?.type === 'paragraph' ? first.children : [];
  const lead = term ? [styled('bold', term), ...(opening.length > 0 ? [text(': ')] : [])] : [];
  const words = phrasing([...lead, ...opening], job);
  // cmark-gfm ticks the box if `[x]` stands anywhere on the item's first line.
  if (checkbox && checkbox !== 'on' && words.some(spellsTick)) words.unshift(html('<span></span>\n'));
  // GitHub draws a checkbox only before text.
  const content = [
    ...paragraph(checkbox && words.length === 0 ? [html('&nbsp;')] : words),
    ...flow(first?.type === 'paragraph' ? rest : children, nested(job)),
  ];
  return {
    type: 'listItem',
    checked: checkbox ? checkbox === 'on' : null,
    spread: !isTight(content, isLoose),
    children: content,
  };
}

/** Markdown counts on from a list's first number, so a counter further down starts a new list. */
function list({ kind, items, isLoose }: List, job: Job): Flow {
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
    lists.at(-1)?.children.push(item(each, isLoose, job));
  });
  return lists;
}

/** GitHub's tables have exactly one header row. */
function table({ alignments, head, body }: Table, job: Job): Flow {
  const rows = [...(head.length > 0 ? head : [alignments.map(() => [])]), ...body];
  const cell = (content: Inline[]): Md.TableCell => ({ type: 'tableCell', children: phrasing(content, job) });
  const children = rows.map((cells): Md.TableRow => ({ type: 'tableRow', children: cells.map(cell) }));
  return [{ type: 'table', align: alignments.map((alignment) => alignment ?? null), children }];
}

/** Between tags on one line, Markdown is not read; a note, a dollar or an image needs it to be. */
function summaryOf(summary: Inline[], job: Job): Flow {
  const isPlain = (inline: Inline): boolean =>
    'children' in inline ? inline.children.every(isPlain) : inline.type === 'text' || inline.type === 'code';
  return summary.every(isPlain) && !plainText(summary).includes('$')
    ? [html(`<details>\n<summary>${inlineHtml(summary, job)}</summary>`)]
    : [html('<details>\n<summary>'), ...paragraph(phrasing(summary, job)), html('</summary>')];
}

function alert(name: string, inner: Flow, job: FlowJob): Flow {
  const [first, ...rest] = inner;
  const mark = `[!${name.toUpperCase()}]`;
  let children = [html(mark), ...inner];
  if (job.isNested) {
    const label = alertLabel(name);
    children = [...paragraph(phrasing([styled('bold', [text(label)])], job)), ...inner];
  } else if (first?.type === 'paragraph' && !isHtml(first)) {
    children = [...paragraph([html(`${mark}\n`), ...first.children]), ...rest];
  }
  return [{ type: 'blockquote', children }];
}

function container({ name, summary = [], children }: Container, job: FlowJob): Flow {
  const inner = (): Flow => flow(children, nested(job));
  if (name === 'quote') return [{ type: 'blockquote', children: inner() }];
  if (name === 'center') return [html('<div align="center">'), ...inner(), html('</div>')];
  if (name === 'details') return [...summaryOf(summary, job), ...inner(), html('</details>')];
  return alerts.includes(name) ? alert(name, inner(), job) : flow(children, job);
}

function raw(node: Raw, job: Job): Flow {
  if (node.format !== 'html') return node.format === 'md' && node.value.trim() ? [html(node.value)] : [];
  const block = htmlAsBlock(relocatedHtml(node, job, 'any images'));
  return block ? [block] : paragraph(phrasing([{ ...node, value: node.value.trim() }], job));
}

export function headingContent(inlines: Inline[], anchor: Anchor, job: Job): Md.PhrasingContent[] {
  return phrasing(anchor.isOurs ? [{ type: 'anchor', anchor }, ...inlines] : inlines, job);
}

const handlers: Handlers<Block, Flow, FlowJob> = {
  paragraph: ({ children }, job) => paragraph(phrasing(children, job)),
  verse: ({ children }, job) => paragraph(phrasing(children, job)),
  caption: ({ children }, job) => paragraph(phrasing([styled('italic', children)], job)),
  heading({ anchor, depth, children, tags }, job) {
    const labels = tags.flatMap((value): Inline[] => [text(' '), { type: 'code', value }]);
    const level = Math.min(6, depth + (job.page.title ? 1 : 0)) as Md.Heading['depth'];
    return [{ type: 'heading', depth: level, children: headingContent([...children, ...labels], anchor, job) }];
  },
  math: ({ value }) => [{ type: 'code', lang: 'math', value }],
  anchor: ({ anchor }) => [html(anchorTag(anchor.id))],
  'index-entry': () => [],
  rule: () => [{ type: 'thematicBreak' }],
  raw,
  code,
  list,
  table,
  container,
};

export function flow(blocks: readonly Block[], job: FlowJob): Flow {
  let openElements = 0;
  return blocks.flatMap((block) => {
    if (block.type === 'raw' && !block.slot) openElements += nestingAdded(block.value);
    return handle(handlers, block, openElements > 0 ? nested(job) : job);
  });
}

export function footnoteDefinitions(job: Job): Md.FootnoteDefinition[] {
  return job.page.footnotes.map((content, index) => ({
    type: 'footnoteDefinition',
    identifier: String(index + 1),
    children: flow(content, nested(job)),
  }));
}
