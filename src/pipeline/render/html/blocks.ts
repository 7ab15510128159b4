import {
  alertBlockNames,
  type Block,
  type CodeBlock,
  type ContainerBlock,
  formatFileAndLineLabel,
  type Heading,
  type Inline,
  type List,
  type ListItem,
  type Table,
  titleOfAlertKind,
} from '../../export/tree.js';
import { callNodeHandler, escapeHtml, type NodeHandlers } from '../renderer.js';
import { highlightCode, renderCodeLinesAsHtml } from './highlight.js';
import { renderAnchorAsHtml, renderInlinesAsHtml, renderMathAsHtml, renderRawMarkupAsHtml } from './inline.js';
import type { HtmlRenderJob } from './names.js';

async function codeBlockHtml(block: CodeBlock, job: HtmlRenderJob): Promise<string> {
  const { text, language, origin, firstNumber } = block;
  const tokens = await highlightCode(text, language);
  const lines = renderCodeLinesAsHtml(tokens, job.names?.linkSpansIn(block, tokens) ?? []);
  const numbered =
    firstNumber === undefined
      ? lines
      : lines.map((line, index) => `<span class="line" data-line="${firstNumber + index}">${line}</span>`);
  const address = origin && job.addresses.source(origin);
  const label = origin ? escapeHtml(formatFileAndLineLabel(origin)) : '';
  const caption =
    origin && `<figcaption>${address ? `<a href="${escapeHtml(address)}">${label}</a>` : label}</figcaption>`;
  const languageClass = language ? ` class="language-${escapeHtml(language)}"` : '';
  return `<figure class="code">${caption ?? ''}<pre tabindex="0"><code${languageClass}>${numbered.join('\n')}</code></pre></figure>`;
}

async function itemContentHtml(
  { children }: ListItem,
  prefix: string,
  job: HtmlRenderJob,
  isLoose = false,
): Promise<string> {
  const [first, ...rest] = children;
  // An item of a tight list normally has no `<p>` around its text. Keep the `<p>` if raw HTML follows, because
  // inline HTML would otherwise continue on the same line.
  if (first?.type === 'paragraph' && (isLoose || rest[0]?.type === 'raw')) {
    return `<p>${prefix}${renderInlinesAsHtml(first.children, job)}</p>${await renderBlocksAsHtml(rest, job)}`;
  }
  return first?.type === 'paragraph'
    ? prefix + renderInlinesAsHtml(first.children, job) + (await renderBlocksAsHtml(rest, job))
    : prefix + (await renderBlocksAsHtml(children, job));
}

async function listHtml({ kind, items, isLoose }: List, job: HtmlRenderJob): Promise<string> {
  const parts: string[] = [];
  for (const [index, item] of items.entries()) {
    const { checkbox, term, number } = item;
    const box = checkbox
      ? `<input type="checkbox" disabled${checkbox === 'on' ? ' checked' : checkbox === 'partly' ? ' class="partly"' : ''}> `
      : '';
    const name = term ? renderInlinesAsHtml(term, job) : '';
    const value =
      number !== undefined && number !== (items[index - 1]?.number ?? 0) + 1 ? ` value="${number}"` : '';
    if (kind === 'description') {
      parts.push(`<dt>${box}${name}</dt><dd>${await itemContentHtml(item, '', job)}</dd>`);
    } else {
      parts.push(
        `<li${value}>${await itemContentHtml(item, box + (name && `<strong>${name}</strong>: `), job, isLoose)}</li>`,
      );
    }
  }
  const tag = { unordered: 'ul', ordered: 'ol', description: 'dl' }[kind];
  return `<${tag}>\n${parts.join('\n')}\n</${tag}>`;
}

function tableHtml({ alignments, head, body, isIndex }: Table, job: HtmlRenderJob): string {
  const row = (cells: Inline[][], tag: string): string => {
    const [first = [], ...others] = cells;
    if (isIndex && others.every((inlines) => inlines.length === 0))
      return `<tr class="group"><th colspan="${cells.length}">${renderInlinesAsHtml(first, job)}</th></tr>\n`;
    const cell = (inlines: Inline[], column: number): string =>
      `<${tag}${alignments[column] ? ` align="${alignments[column]}"` : ''}>${renderInlinesAsHtml(inlines, job)}</${tag}>`;
    return `<tr>${cells.map(cell).join('')}</tr>\n`;
  };
  const rows = (group: string, tag: string, content: Inline[][][]): string =>
    content.length > 0 ? `<${group}>\n${content.map((cells) => row(cells, tag)).join('')}</${group}>` : '';
  return `<div class="table${isIndex ? ' index' : ''}"><table>${rows('thead', 'th', head)}${rows('tbody', 'td', body)}</table></div>`;
}

async function containerHtml(
  { name, summary = [], children, isOpen }: ContainerBlock,
  job: HtmlRenderJob,
): Promise<string> {
  const inner = await renderBlocksAsHtml(children, job);
  if (name === 'quote') return `<blockquote>${inner}</blockquote>`;
  if (name === 'details')
    return `<details${isOpen ? ' open' : ''}><summary>${renderInlinesAsHtml(summary, job)}</summary>${inner}</details>`;
  if (alertBlockNames.includes(name)) {
    return `<aside class="alert ${name}"><p class="label">${titleOfAlertKind(name)}</p>${inner}</aside>`;
  }
  return `<div class="${escapeHtml(name)}">${inner}</div>`;
}

function headingHtml({ depth, anchor, children, tags }: Heading, job: HtmlRenderJob): string {
  const tag = `h${Math.min(6, depth + (job.page.title ? 1 : 0))}`;
  const labels = tags.map((name) => ` <span class="tag">${escapeHtml(name)}</span>`).join('');
  return `<${tag} id="${escapeHtml(anchor.id)}">${renderInlinesAsHtml(children, job)}${labels}</${tag}>`;
}

const handlers: NodeHandlers<Block, string | Promise<string>, HtmlRenderJob> = {
  paragraph: ({ children }, job) => `<p>${renderInlinesAsHtml(children, job)}</p>`,
  verse: ({ children }, job) => `<p class="verse">${renderInlinesAsHtml(children, job)}</p>`,
  caption: ({ children }, job) => `<p class="caption">${renderInlinesAsHtml(children, job)}</p>`,
  math: ({ value }) => `<div class="math">${renderMathAsHtml(value, true)}</div>`,
  anchor: ({ anchor }) => renderAnchorAsHtml(anchor.id),
  'index-entry': () => '',
  rule: () => '<hr>',
  raw: renderRawMarkupAsHtml,
  heading: headingHtml,
  code: codeBlockHtml,
  list: listHtml,
  table: tableHtml,
  container: containerHtml,
};

export async function renderBlocksAsHtml(blocks: readonly Block[], job: HtmlRenderJob): Promise<string> {
  let html = '';
  for (const block of blocks) html += `\n${await callNodeHandler(handlers, block, job)}`;
  return html;
}
