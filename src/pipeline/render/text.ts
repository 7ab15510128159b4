import stringWidth from 'string-width';
import {
  alertBlockNames,
  type Block,
  type CodeBlock,
  type ContainerBlock,
  formatFileAndLineLabel,
  type Inline,
  type List,
  splitAtTableOfContents,
  type Table,
} from '../export/tree.js';
import { checkboxMarks, codeLinesWithLineNumbers, textPageWidthInColumns } from './fixed-width.js';
import { dropContentForOtherFormats } from './narrow.js';
import { callNodeHandler, type NodeHandlers, type RenderJob } from './renderer.js';
import { preventLineBreaks, softLineBreak, unwrapToOneLine, wrapPlainText } from './wrap.js';

const minimumWidth = 30;
const emphasisMarks = { bold: '*', italic: '/', underline: '_', 'strike-through': '+', todo: '', done: '' };

/** A `Layout` takes the available width in columns, and returns lines of text. */
type Layout = (width: number) => string[];

const inlineHandlers: NodeHandlers<Inline, string> = {
  text: ({ value }) => value.replaceAll('\n', softLineBreak),
  code: ({ value }) => `\`${preventLineBreaks(value)}\``,
  math: ({ value }) => `$${value}$`,
  break: () => '\n',
  anchor: () => '',
  footnote: ({ number }) => `[${number}]`,
  raw: ({ format, value }) => (format === 'txt' ? value : ''),
  styled({ style, children }, job) {
    if (style === 'subscript' || style === 'superscript') {
      return `${style === 'subscript' ? '_' : '^'}{${inlinesText(children, job)}}`;
    }
    return emphasisMarks[style] + inlinesText(children, job) + emphasisMarks[style];
  },
  link({ destination, children }, job) {
    const words = inlinesText(children, job);
    const address = destination && job.addresses.link(destination);
    if (address === words) return preventLineBreaks(words);
    return !address || address.startsWith('#') ? words : `${words} <${preventLineBreaks(address)}>`;
  },
  image({ destination, alt }, job) {
    const address = destination && job.addresses.image(destination);
    return address ? `[${alt}] <${preventLineBreaks(address)}>` : `[${alt}]`;
  },
};

const inlinesText = (inlines: readonly Inline[], job: RenderJob): string =>
  inlines.map((each) => callNodeHandler(inlineHandlers, each, job)).join('');
const singleLineText = (inlines: readonly Inline[], job: RenderJob): string =>
  unwrapToOneLine(inlinesText(inlines, job));

/** Add a hanging indent to a layout: put `first` before its first line, and `others` before each later line. */
function hangingIndent(first: string, layout: Layout, others = ' '.repeat(stringWidth(first))): Layout {
  return (width) => {
    const lines = layout(Math.max(minimumWidth, width - stringWidth(others)));
    return (lines.length > 0 ? lines : ['']).map((line, index) =>
      line ? (index ? others : first) + line : (index ? others : first).trimEnd(),
    );
  };
}

function padToWidth(text: string, width: number, alignment?: string): string {
  const room = Math.max(0, width - stringWidth(text));
  const before = alignment === 'right' ? room : alignment === 'center' ? room >> 1 : 0;
  return ' '.repeat(before) + text + ' '.repeat(room - before);
}

const underline = (text: string, mark: string): string[] => [text, mark.repeat(Math.max(3, stringWidth(text)))];

function codeLayout(block: CodeBlock): Layout {
  const label = block.origin ? formatFileAndLineLabel(block.origin) : block.language;
  const body = codeLinesWithLineNumbers(block);
  return (width) => [(label ? `--- ${label} ` : '').padEnd(width, '-'), ...body, '-'.repeat(width)];
}

function listLayout({ items }: List, job: RenderJob): Layout {
  const layouts = items.map(({ number, checkbox, term, children }) => {
    const lead: Block[] = term
      ? [{ type: 'paragraph', children: [...term, { type: 'text', value: ':' }] }]
      : [];
    const isTight = children.every(({ type }, index) => index === 0 || type === 'list');
    return hangingIndent(
      `${number === undefined ? '-' : `${number}.`} ${checkbox ? checkboxMarks[checkbox] : ''}`,
      blocksLayout([...lead, ...children], job, isTight),
    );
  });
  return (width) => layouts.flatMap((layout) => layout(width));
}

function tableLayout({ alignments, head, body }: Table, job: RenderJob): Layout {
  const rows = [...head, ...body].map((cells) => cells.map((cell) => singleLineText(cell, job)));
  const widths = alignments.map((_, column) =>
    rows.reduce((most, cells) => Math.max(most, stringWidth(cells[column] ?? '')), 1),
  );
  const lines = rows.map(
    (cells) =>
      `| ${cells.map((cell, column) => padToWidth(cell, widths[column] ?? 0, alignments[column])).join(' | ')} |`,
  );
  if (head.length > 0) {
    lines.splice(head.length, 0, `|${widths.map((width) => '-'.repeat(width + 2)).join('+')}|`);
  }
  return () => lines;
}

function containerLayout({ name, summary, children }: ContainerBlock, job: RenderJob): Layout {
  const inner = blocksLayout(children, job);
  if (name === 'quote') return hangingIndent('> ', inner, '> ');
  if (name === 'center' && children.every(({ type }) => type === 'paragraph')) {
    return (width) => inner(width).map((line) => padToWidth(line, width, 'center').trimEnd());
  }
  const label = summary
    ? singleLineText(summary, job)
    : alertBlockNames.includes(name)
      ? name.toUpperCase()
      : undefined;
  return label ? (width) => [`${label}:`, ...hangingIndent('  ', inner)(width)] : inner;
}

const proseLayout =
  ({ children }: { children: Inline[] }, job: RenderJob): Layout =>
  (width) =>
    wrapPlainText(inlinesText(children, job), width);

const blockHandlers: NodeHandlers<Block, Layout> = {
  paragraph: proseLayout,
  caption: proseLayout,
  verse: proseLayout,
  heading:
    ({ depth, children, tags }, job) =>
    () => [
      '',
      ...underline(
        singleLineText(children, job) + (tags.length > 0 ? `  :${tags.join(':')}:` : ''),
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
  code: codeLayout,
  list: listLayout,
  table: tableLayout,
  container: containerLayout,
};

function joinLayouts(layouts: Layout[], isTight = false): Layout {
  return (width) =>
    layouts
      .map((layout) => layout(width))
      .filter((lines) => lines.length > 0)
      .flatMap((lines, index) => (index && !isTight ? ['', ...lines] : lines));
}

function blocksLayout(blocks: readonly Block[], job: RenderJob, isTight = false): Layout {
  return joinLayouts(
    blocks.map((block) => callNodeHandler(blockHandlers, block, job)),
    isTight,
  );
}

export function render(unfilteredJob: RenderJob): string {
  const job = dropContentForOtherFormats(unfilteredJob, ['txt']);
  const { title, subtitle, byline, contents, footnotes } = job.page;
  const [introduction, sections] = splitAtTableOfContents(job.page);
  const page = joinLayouts([
    (width) => wrapPlainText(job.banner, width),
    () => (title ? underline(singleLineText(title.children, job), '#') : []),
    ...[subtitle, byline].flatMap((children) => (children ? proseLayout({ children }, job) : [])),
    blocksLayout(introduction, job),
    (width) => (contents ? ['Table of Contents', '', ...listLayout(contents, job)(width)] : []),
    blocksLayout(sections, job),
    ...footnotes.map((content, index) => hangingIndent(`[${index + 1}] `, blocksLayout(content, job))),
  ]);
  return `${page(textPageWidthInColumns).join('\n')}\n`;
}
