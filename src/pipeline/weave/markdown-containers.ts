// Markdown's lists, quotes and footnotes as lines of Org, around whatever lines stand for the blocks inside them.
import type * as Md from 'mdast';
import { alertIn } from '../../syntax/markdown/alerts.js';
import type { WovenLine } from './woven.js';

export interface Contents {
  line(node: Md.Nodes, text: string): WovenLine;
  /** `depth` counts the items, quotes and footnotes around the block. */
  block(node: Md.RootContent, depth: number): WovenLine[];
}

const indented = (lines: WovenLine[], width: number): WovenLine[] =>
  lines.map((line) => (line.text ? { ...line, text: ' '.repeat(width) + line.text } : line));

export function blockLines(nodes: readonly Md.RootContent[], depth: number, contents: Contents): WovenLine[] {
  const lines: WovenLine[] = [];
  let previous: Md.RootContent | undefined;
  for (const node of nodes) {
    const own = contents.block(node, depth);
    if (own.length === 0) continue;
    // Only something between them keeps two lists apart.
    if (previous) lines.push(contents.line(node, previous.type === 'list' && node.type === 'list' ? '#' : ''));
    for (const line of own) lines.push(line);
    previous = node;
  }
  return lines;
}

/** Blocks after the mark of an item or a footnote. Only the text of a paragraph can share that line. */
function afterMark(
  mark: string,
  node: Md.ListItem | Md.FootnoteDefinition,
  depth: number,
  contents: Contents,
): WovenLine[] {
  const lines = blockLines(node.children, depth + 1, contents);
  const width = node.type === 'listItem' ? mark.split(' ', 1).join().length + 1 : 0;
  const [first, ...rest] = lines;
  return first && node.children[0]?.type === 'paragraph' && !first.text.startsWith('#')
    ? [{ ...first, text: `${mark} ${first.text}` }, ...indented(rest, width)]
    : [contents.line(node, mark), ...indented(lines, width)];
}

export function noteLines(note: Md.FootnoteDefinition, contents: Contents): WovenLine[] {
  return [contents.line(note, ''), ...afterMark(`[fn:${note.identifier}]`, note, 0, contents)];
}

export function quoteLines(node: Md.Blockquote, depth: number, contents: Contents): WovenLine[] {
  const alert = depth === 0 ? alertIn(node) : undefined;
  const lines = blockLines(alert?.blocks ?? node.children, depth + 1, contents);
  // A block ends at the first end line of its name, so one that holds quotes needs another name than theirs.
  const inner = new Set(lines.map(({ text }) => /^\s*#\+end_quote.*/.exec(text)?.[0].trim()).filter(Boolean));
  const name = alert?.name ?? (inner.size > 0 ? `quote-${inner.size + 1}` : 'quote');
  return [contents.line(node, `#+begin_${name}`), ...lines, contents.line(node, `#+end_${name}`)];
}

export const isLoose = ({ spread, children }: Md.List): boolean =>
  Boolean(spread) || children.some((item) => item.spread);

export function listLines(list: Md.List, depth: number, contents: Contents): WovenLine[] {
  const { ordered, start, children } = list;
  const loose = isLoose(list);
  return children.flatMap((item, index) => {
    const number = (start ?? 1) + index;
    const counter = ordered && index === 0 && number !== 1 ? ` [@${number}]` : '';
    const checkbox = typeof item.checked === 'boolean' ? ` [${item.checked ? 'X' : ' '}]` : '';
    const lines = afterMark((ordered ? `${number}.` : '-') + counter + checkbox, item, depth, contents);
    return lines.map((line, row) => (row === 0 ? { ...line, isLoose: loose } : line));
  });
}
