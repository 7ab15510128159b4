import stringWidth from 'string-width';
import {
  alerts,
  aroundContents,
  type Block,
  type CodeBlock,
  type Container,
  type Inline,
  type List,
  originLabel,
  type Table,
} from '../export/tree.js';
import { checkboxes, numberedLines, pageWidth } from './fixed-width.js';
import { onlyFormats } from './narrow.js';
import { type Handlers, handle, type Job } from './renderer.js';
import { onOneLine, softEnd, unbroken, wrap } from './wrap.js';

const narrowest = 30;
const marks = { bold: '*', italic: '/', underline: '_', 'strike-through': '+', todo: '', done: '' };

/** Lines of text, given the width that there is room for. */
type Layout = (width: number) => string[];

const inlineHandlers: Handlers<Inline, string> = {
  text: ({ value }) => value.replaceAll('\n', softEnd),
  code: ({ value }) => `\`${unbroken(value)}\``,
  math: ({ value }) => `$${value}$`,
  break: () => '\n',
  anchor: () => '',
  footnote: ({ number }) => `[${number}]`,
  raw: ({ format, value }) => (format === 'txt' ? value : ''),
  styled({ style, children }, job) {
    if (style === 'subscript' || style === 'superscript') {
      return `${style === 'subscript' ? '_' : '^'}{${inline(children, job)}}`;
    }
    return marks[style] + inline(children, job) + marks[style];
  },
  link({ destination, children }, job) {
    const words = inline(children, job);
    const address = destination && job.addresses.link(destination);
    if (address === words) return unbroken(words);
    return !address || address.startsWith('#') ? words : `${words} <${unbroken(address)}>`;
  },
  image({ destination, alt }, job) {
    const address = destination && job.addresses.image(destination);
    return address ? `[${alt}] <${unbroken(address)}>` : `[${alt}]`;
  },
};

const inline = (inlines: readonly Inline[], job: Job): string =>
  inlines.map((each) => handle(inlineHandlers, each, job)).join('');
const oneLine = (inlines: readonly Inline[], job: Job): string => onOneLine(inline(inlines, job));

/** Puts `first` before the first line and `others` before the rest. */
function hang(first: string, layout: Layout, others = ' '.repeat(stringWidth(first))): Layout {
  return (width) => {
    const lines = layout(Math.max(narrowest, width - stringWidth(others)));
    return (lines.length > 0 ? lines : ['']).map((line, index) =>
      line ? (index ? others : first) + line : (index ? others : first).trimEnd(),
    );
  };
}

function pad(text: string, width: number, alignment?: string): string {
  const room = Math.max(0, width - stringWidth(text));
  const before = alignment === 'right' ? room : alignment === 'center' ? room >> 1 : 0;
  return ' '.repeat(before) + text + ' '.repeat(room - before);
}

const underlined = (text: string, mark: string): string[] => [
  text,
  mark.repeat(Math.max(3, stringWidth(text))),
];

function code(block: CodeBlock): Layout {
  const label = block.origin ? originLabel(block.origin) : block.language;
  const body = numberedLines(block);
  return (width) => [(label ? `--- ${label} ` : '').padEnd(width, '-'), ...body, '-'.repeat(width)];
}

function list({ items }: List, job: Job): Layout {
  const layouts = items.map(({ number, checkbox, term, children }) => {
    const lead: Block[] = term
      ? [{ type: 'paragraph', children: [...term, { type: 'text', value: ':' }] }]
      : [];
    const isTight = children.every(({ type }, index) => index === 0 || type === 'list');
    return hang(
      `${number === undefined ? '-' : `${number}.`} ${checkbox ? checkboxes[checkbox] : ''}`,
      stack([...lead, ...children], job, isTight),
    );
  });
  return (width) => layouts.flatMap((layout) => layout(width));
}

function table({ alignments, head, body }: Table, job: Job): Layout {
  const rows = [...head, ...body].map((cells) => cells.map((cell) => oneLine(cell, job)));
  const widths = alignments.map((_, column) =>
    rows.reduce((most, cells) => Math.max(most, stringWidth(cells[column] ?? '')), 1),
  );
  const lines = rows.map(
    (cells) =>
      `| ${cells.map((cell, column) => pad(cell, widths[column] ?? 0, alignments[column])).join(' | ')} |`,
  );
  if (head.length > 0) {
    lines.splice(head.length, 0, `|${widths.map((width) => '-'.repeat(width + 2)).join('+')}|`);
  }
  return () => lines;
}

function container({ name, summary, children }: Container, job: Job): Layout {
  const inner = stack(children, job);
  if (name === 'quote') return hang('> ', inner, '> ');
  if (name === 'center' && children.every(({ type }) => type === 'paragraph')) {
    return (width) => inner(width).map((line) => pad(line, width, 'center').trimEnd());
  }
  const label = summary ? oneLine(summary, job) : alerts.includes(name) ? name.toUpperCase() : undefined;
  return label ? (width) => [`${label}:`, ...hang('  ', inner)(width)] : inner;
}

const prose =
  ({ children }: { children: Inline[] }, job: Job): Layout =>
  (width) =>
    wrap(inline(children, job), width);

const blockHandlers: Handlers<Block, Layout> = {
  paragraph: prose,
  caption: prose,
  verse: prose,
  heading:
    ({ depth, children, tags }, job) =>
    () => [
      '',
      ...underlined(
        oneLine(children, job) + (tags.length > 0 ? `  :${tags.join(':')}:` : ''),
        '=-~.'.charAt(Math.min(depth, 4) - 1),
      ),
    ],
  math:
    ({ value }) =>
    () =>
      value.split('\n'),
  anchor: () => () => [],
  'index-entry': () => () => [],
  rule: () => (width) => ['_'.repeat(width)],
  raw:
    ({ format, value }) =>
    () =>
      format === 'txt' ? value.split('\n') : [],
  code,
  list,
  table,
  container,
};

function join(layouts: Layout[], isTight = false): Layout {
  return (width) =>
    layouts
      .map((layout) => layout(width))
      .filter((lines) => lines.length > 0)
      .flatMap((lines, index) => (index && !isTight ? ['', ...lines] : lines));
}

function stack(blocks: readonly Block[], job: Job, isTight = false): Layout {
  return join(
    blocks.map((block) => handle(blockHandlers, block, job)),
    isTight,
  );
}

export function render(whole: Job): string {
  const job = onlyFormats(whole, ['txt']);
  const { title, subtitle, byline, contents, footnotes } = job.page;
  const [introduction, sections] = aroundContents(job.page);
  const page = join([
    (width) => wrap(job.banner, width),
    () => (title ? underlined(oneLine(title.children, job), '#') : []),
    ...[subtitle, byline].flatMap((children) => (children ? prose({ children }, job) : [])),
    stack(introduction, job),
    (width) => (contents ? ['Table of Contents', '', ...list(contents, job)(width)] : []),
    stack(sections, job),
    ...footnotes.map((content, index) => hang(`[${index + 1}] `, stack(content, job))),
  ]);
  return `${page(pageWidth).join('\n')}\n`;
}
