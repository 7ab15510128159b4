// This module writes the structure of Markdown lists, quotes and footnotes as lines of Org. The caller supplies
// the lines for the blocks inside them.
import type * as Md from 'mdast';
import { parseGitHubAlert } from '../../syntax/markdown/alerts.js';
import type { WovenLine } from './woven.js';

export interface MarkdownBlockWeaver {
  line(node: Md.Nodes, text: string): WovenLine;
  /**
   * Return the woven lines for a block. `depth` is the number of list items, quotes and footnotes that enclose
   * it.
   */
  block(node: Md.RootContent, depth: number): WovenLine[];
}

const indentLines = (lines: WovenLine[], width: number): WovenLine[] =>
  lines.map((line) => (line.text ? { ...line, text: ' '.repeat(width) + line.text } : line));

export function weaveMarkdownBlocks(
  nodes: readonly Md.RootContent[],
  depth: number,
  weaver: MarkdownBlockWeaver,
): WovenLine[] {
  const lines: WovenLine[] = [];
  let previous: Md.RootContent | undefined;
  for (const node of nodes) {
    const own = weaver.block(node, depth);
    if (own.length === 0) continue;
    // Org merges two adjacent lists, so separate them with an empty comment line.
    if (previous) lines.push(weaver.line(node, previous.type === 'list' && node.type === 'list' ? '#' : ''));
    for (const line of own) lines.push(line);
    previous = node;
  }
  return lines;
}

/**
 * Return the lines of a list item or footnote. If its content starts with a paragraph, the text follows the
 * bullet or label on the same line. Any other content starts on the next line.
 */
function linesWithBulletOrLabel(
  mark: string,
  node: Md.ListItem | Md.FootnoteDefinition,
  depth: number,
  weaver: MarkdownBlockWeaver,
): WovenLine[] {
  const lines = weaveMarkdownBlocks(node.children, depth + 1, weaver);
  const width = node.type === 'listItem' ? mark.split(' ', 1).join().length + 1 : 0;
  const [first, ...rest] = lines;
  return first && node.children[0]?.type === 'paragraph' && !first.text.startsWith('#')
    ? [{ ...first, text: `${mark} ${first.text}` }, ...indentLines(rest, width)]
    : [weaver.line(node, mark), ...indentLines(lines, width)];
}

export function weaveMarkdownFootnote(note: Md.FootnoteDefinition, weaver: MarkdownBlockWeaver): WovenLine[] {
  return [weaver.line(note, ''), ...linesWithBulletOrLabel(`[fn:${note.identifier}]`, note, 0, weaver)];
}

export function weaveMarkdownQuote(
  node: Md.Blockquote,
  depth: number,
  weaver: MarkdownBlockWeaver,
): WovenLine[] {
  const alert = depth === 0 ? parseGitHubAlert(node) : undefined;
  const lines = weaveMarkdownBlocks(alert?.blocks ?? node.children, depth + 1, weaver);
  // Org cannot nest two blocks of the same name, because the first `#+end_quote` would close the outer block.
  // So give an outer quote a different name, such as `quote-2`.
  const inner = new Set(lines.map(({ text }) => /^\s*#\+end_quote.*/.exec(text)?.[0].trim()).filter(Boolean));
  const name = alert?.name ?? (inner.size > 0 ? `quote-${inner.size + 1}` : 'quote');
  return [weaver.line(node, `#+begin_${name}`), ...lines, weaver.line(node, `#+end_${name}`)];
}

export const isLooseList = ({ spread, children }: Md.List): boolean =>
  Boolean(spread) || children.some((item) => item.spread);

export function weaveMarkdownList(list: Md.List, depth: number, weaver: MarkdownBlockWeaver): WovenLine[] {
  const { ordered, start, children } = list;
  const loose = isLooseList(list);
  return children.flatMap((item, index) => {
    const number = (start ?? 1) + index;
    const counter = ordered && index === 0 && number !== 1 ? ` [@${number}]` : '';
    const checkbox = typeof item.checked === 'boolean' ? ` [${item.checked ? 'X' : ' '}]` : '';
    const lines = linesWithBulletOrLabel(
      (ordered ? `${number}.` : '-') + counter + checkbox,
      item,
      depth,
      weaver,
    );
    return lines.map((line, row) => (row === 0 ? { ...line, isLoose: loose } : line));
  });
}
