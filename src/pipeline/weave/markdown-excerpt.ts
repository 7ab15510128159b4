// Parses some lines of a Markdown file. Their links and footnotes may be defined anywhere in that file.

import type * as Md from 'mdast';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { lineOf, linesOf, perSource, type Source } from '../../base/files/source.js';
import { dedent } from '../../syntax/code/indentation.js';
import { continuing } from '../../syntax/markdown/containers.js';
import { keywordLines } from '../../syntax/markdown/keywords.js';
import {
  firstLine,
  frontMatterLines,
  lastLine,
  markdownOf,
  nodesIn,
  parseMarkdown,
} from '../../syntax/markdown/parse.js';
import type { Excerpt } from '../select/selection.js';
import { partsOf } from '../select/selection.js';
import { gapBefore } from './fragment.js';

/** Holds a directive's place. As HTML, it ends a paragraph and stays in its item or quote. */
export const placeholder = '<!--#+-->';

const definitionsIn = perSource((source) => {
  // The first definition of a label is the one that counts.
  const nodes = nodesIn(markdownOf(source)).reverse();
  return {
    links: new Map(nodes.filter((node) => node.type === 'definition').map((node) => [node.identifier, node])),
    notes: new Map(
      nodes.filter((node) => node.type === 'footnoteDefinition').map((node) => [node.identifier, node]),
    ),
  };
});

/** The lines of an excerpt, with a paragraph for each gap. Rows of one table stay a table, under its header or an empty one. */
function linesOfExcerpt(excerpt: Excerpt): Line[] {
  const { source } = excerpt;
  const tables = nodesIn(markdownOf(source)).filter(({ type }) => type === 'table');
  const tableAt = (line: number): Md.Nodes | undefined =>
    tables.find((each) => firstLine(each) <= line && line <= lastLine(each));
  let previous = 0;
  return partsOf(excerpt).flatMap((part) => {
    const table = tableAt(part.first);
    const goesOn = table !== undefined && table === tableAt(previous);
    const top = table && firstLine(table);
    const lead = previous > 0 && !goesOn ? gapBefore(part) : [];
    if (top !== undefined && part.first > top) {
      const rule = lineOf(source, top + 1);
      const isRuleAbove = goesOn && previous > top;
      if (!goesOn) lead.push({ ...lineOf(source, top), text: rule.text.replace(/[-:]+/g, '<!---->') });
      if (part.first > top + 1 && !isRuleAbove) lead.push(rule);
    }
    previous = part.last;
    return [...lead, ...linesOf(part)];
  });
}

/** The lines as blocks, with the line numbers of their file. */
function parseLines(source: Source, lines: readonly Line[]): Md.RootContent[] {
  const keywords = keywordLines(source);
  const isWhole = source.lines.every((text, index) => text === lines[index]?.text);
  if (isWhole && keywords.size === 0) return structuredClone(markdownOf(source).children);
  // The directive of a block is followed anew, so what the block holds is left out.
  let block = { last: 0, margin: '' };
  const texts = lines.map(({ text, number }) => {
    if (number <= frontMatterLines(source)) return '';
    if (number <= block.last) return block.margin;
    const keyword = text === source.lines[number - 1] ? keywords.get(number) : undefined;
    if (!keyword) return text;
    // A comment keeps a list tight, which a blank line would not.
    block = { last: keyword.last, margin: `${continuing(keyword.marks)}<!---->` };
    return keyword.marks + placeholder;
  });
  // The parser takes brackets for a reference only if it has seen the label defined.
  const { links, notes } = definitionsIn(source);
  const preamble = [
    ...[...notes.keys()].map((label) => `[^${label}]: x\n`),
    ...[...links.keys()].map((label) => `[${label}]: x\n`),
    '***\n',
  ].join('\n');
  const skipped = preamble.split('\n').length - 1;
  // Lines out of a list item lose its indentation, which would make them code.
  const start = lines.find(({ text }) => text.trim())?.number ?? 1;
  const isInItem = markdownOf(source).children.findLast((node) => firstLine(node) <= start)?.type === 'list';
  const { children } = parseMarkdown(preamble + (isInItem ? dedent(texts.join('\n')) : texts.join('\n')));
  const blocks = children.filter((node) => firstLine(node) > skipped);
  for (const { position } of blocks.flatMap(nodesIn)) {
    if (!position) continue;
    const numbered = (point: typeof position.start): typeof point => ({
      ...point,
      line: lines[point.line - skipped - 1]?.number ?? 1,
    });
    Object.assign(position, { start: numbered(position.start), end: numbered(position.end) });
  }
  return blocks;
}

/** On GitHub, one leading slash is the root of the repository. */
function fromFile({ name }: Source, url: string): string {
  if (url.startsWith('//')) return `https:${url}`;
  return url.startsWith('/') ? `./${'../'.repeat(name.split('/').length - 1)}${url.slice(1)}` : url;
}

/** The blocks, then the footnotes that they use. Every link holds its address, and no label is another file's too. */
export function parseExcerpt(
  excerpt: Excerpt,
  name: string,
): { blocks: Md.RootContent[]; notes: Md.FootnoteDefinition[] } {
  const { source } = excerpt;
  const { links, notes: defined } = definitionsIn(source);
  const blocks = parseLines(source, linesOfExcerpt(excerpt));
  const notes = new Map<string, Md.FootnoteDefinition>();
  const resolve = (node: Md.Nodes): void => {
    if (node.type === 'linkReference' || node.type === 'imageReference') {
      const { url = '', title } = links.get(node.identifier) ?? {};
      Object.assign(node, { type: node.type === 'linkReference' ? 'link' : 'image', url, title });
    }
    if (node.type === 'link' || node.type === 'image') node.url = fromFile(source, node.url);
    const note = node.type === 'footnoteReference' && defined.get(node.identifier);
    if (!note) return;
    node.identifier = `${name}-${note.identifier}`.replace(/[^\w\u00c0-\uffff]/g, '-');
    if (!notes.has(node.identifier))
      notes.set(node.identifier, { ...structuredClone(note), identifier: node.identifier });
  };
  for (const node of blocks.flatMap(nodesIn)) resolve(node);
  // A footnote may bring up more.
  for (const note of notes.values()) for (const node of nodesIn(note)) resolve(node);
  return { blocks, notes: [...notes.values()] };
}
