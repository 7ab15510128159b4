import type * as Md from 'mdast';
import {
  alerts,
  type Block,
  type CodeBlock,
  type Container,
  type Inline,
  type List,
  type ListItem,
  originLabel,
  type Table,
  text,
} from '../../export/tree.js';
import { inlineHtml } from '../html/inline.js';
import { type Handlers, handle, type Job } from '../renderer.js';
import { anchorTag, html, phrasing, raw } from './phrasing.js';

type Flow = Md.BlockContent[];

export const paragraph = (children: Md.PhrasingContent[]): Flow =>
  children.length > 0 ? [{ type: 'paragraph', children }] : [];

export const styled = (style: 'bold' | 'italic', children: Inline[]): Inline => ({
  type: 'styled',
  style,
  children,
});

function code({ text: value, language, origin }: CodeBlock, job: Job): Flow {
  const fence: Md.Code = { type: 'code', lang: language, value };
  const url = origin && job.page.showsSourceLinks ? job.addresses.source(origin) : undefined;
  if (!origin || url === undefined) return [fence];
  const link: Md.Link = { type: 'link', url, children: [{ type: 'text', value: originLabel(origin) }] };
  return [fence, ...paragraph([html('<sub>'), link, html('</sub>')])];
}

function item({ checkbox, term, children }: ListItem, job: Job): Md.ListItem {
  const [first, ...rest] = children;
  const opening = first?.type === 'paragraph' ? first.children : [];
  const lead = term ? [styled('bold', term), ...(opening.length > 0 ? [text(': ')] : [])] : [];
  const words = phrasing([...lead, ...opening], job);
  // GitHub draws a checkbox only before text.
  const content = [
    ...paragraph(checkbox && words.length === 0 ? [html('&nbsp;')] : words),
    ...flow(first?.type === 'paragraph' ? rest : children, job),
  ];
  const isTight = content.every(
    (node, index) =>
      index === 0 ||
      (index === 1 && node.type === 'list' && (node.start ?? 1) === 1 && node.children[0]?.children.length),
  );
  return {
    type: 'listItem',
    checked: checkbox ? checkbox === 'on' : null,
    spread: !isTight,
    children: content,
  };
}

/** Markdown counts on from a list's first number, so a counter further down starts a new list. */
function list({ kind, items }: List, job: Job): Flow {
  const lists: Md.List[] = [];
  items.forEach((each, index) => {
    const previous = items[index - 1];
    if (!previous || (each.number !== undefined && each.number !== (previous.number ?? 0) + 1)) {
      lists.push({
        type: 'list',
        ordered: kind === 'ordered',
        start: each.number,
        spread: false,
        children: [],
      });
    }
    lists.at(-1)?.children.push(item(each, job));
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

function container({ name, summary = [], children }: Container, job: Job): Flow {
  const inner = flow(children, job);
  if (name === 'quote') return [{ type: 'blockquote', children: inner }];
  if (name === 'center') return [html('<div align="center">'), ...inner, html('</div>')];
  if (name === 'details') {
    return [html(`<details>\n<summary>${inlineHtml(summary, job)}</summary>`), ...inner, html('</details>')];
  }
  if (!alerts.includes(name)) return inner;
  const [first, ...rest] = inner;
  const mark = `[!${name.toUpperCase()}]`;
  const opening =
    first?.type === 'paragraph'
      ? [...paragraph([html(`${mark}\n`), ...first.children]), ...rest]
      : [html(mark), ...inner];
  return [{ type: 'blockquote', children: opening }];
}

const handlers: Handlers<Block, Flow> = {
  paragraph: ({ children }, job) => paragraph(phrasing(children, job)),
  verse: ({ children }, job) => paragraph(phrasing(children, job)),
  caption: ({ children }, job) => paragraph(phrasing([styled('italic', children)], job)),
  heading({ depth, children, tags }, job) {
    const labels = tags.flatMap((value): Inline[] => [text(' '), { type: 'code', value }]);
    const level = Math.min(6, depth + (job.page.title ? 1 : 0)) as Md.Heading['depth'];
    return [{ type: 'heading', depth: level, children: phrasing([...children, ...labels], job) }];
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

export function flow(blocks: readonly Block[], job: Job): Flow {
  return blocks.flatMap((block) => handle(handlers, block, job));
}
