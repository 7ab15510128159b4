// Finds the keyword lines of a Markdown file: directives, also those of its blocks, and `#+export_file_name:`.

import type { Nodes } from 'mdast';
import { isMarkdownFile } from '../../base/files/paths.js';
import type { Lines, Source } from '../../base/files/source.js';
import { perSource } from '../../base/files/source.js';
import { authored, blocksIn, directiveIn, literalHtml } from './blocks.js';
import { continuing, marksOf } from './containers.js';
import { firstLine, frontMatterLines, lastLine, markdownOf, nodesIn } from './parse.js';

export interface KeywordLine {
  /** What stands before the keyword: indentation, and the marks of quotes and list items. */
  written: string;
  /** What a block in its place has to start with. */
  marks: string;
  /** The line as Org, with spaces in the place of all before the keyword. */
  text: string;
  /** The last line that it stands for: its own, or that of its block's end. */
  last: number;
  isInComment?: boolean;
}

/** What belongs to a footnote is indented by four, however long its label is. */
const footnoteLabel = /^ {0,3}\[\^[^\]\s]+\]: */;
const keyword = /^#\+(?:transclude|include|export_file_name):/i;

/** The lines of a node on which a keyword is only text. */
function literalLines(node: Nodes): Lines | undefined {
  const [first, last] = [firstLine(node), lastLine(node)];
  if (node.type === 'code' || (node.type === 'html' && literalHtml.test(node.value))) return { first, last };
  return node.type === 'inlineCode' ? { first: first + 1, last } : undefined;
}

/** The lines that start with the pattern, outside code and comments. */
function linesStartingWith(pattern: RegExp, source: Source): Map<number, KeywordLine> {
  const found = new Map<number, KeywordLine>();
  source.lines.forEach((line, index) => {
    const written = marksOf(line);
    const isKeyword = index >= frontMatterLines(source) && pattern.test(line.slice(written.length));
    const text = isKeyword && ' '.repeat(written.length) + line.slice(written.length);
    if (text) found.set(index + 1, { written, marks: written, text, last: index + 1 });
  });
  if (found.size === 0) return found;

  const root = markdownOf(source);
  const topLevel = new Set<Nodes>(root.children);
  for (const node of nodesIn(root)) {
    const { first = 1, last = 0 } = literalLines(node) ?? {};
    for (let line = first; line <= last; line++) found.delete(line);
    if (!/^(?:paragraph|heading|table|html)$/.test(node.type)) continue;
    // Within a paragraph a line may be indented at will, but a block that far in would be code.
    const opening = source.lines[firstLine(node) - 1]?.replace(footnoteLabel, '    ');
    const margin = topLevel.has(node) ? '' : marksOf(opening);
    for (let line = firstLine(node); line <= lastLine(node); line++) {
      const each = found.get(line);
      if (!each || each.written.length <= margin.length) continue;
      each.marks = continuing(margin);
    }
  }
  return found;
}

const bareKeywords = perSource((source) => linesStartingWith(keyword, authored(source)));

/** Whether the file has a comment that begins or ends a block. Beside bare keywords, a first comment alone is a directive that is commented out. */
export function usesBlocks(source: Source): boolean {
  const { blocks, faults } = blocksIn(source);
  return (
    blocks.length > 0 ||
    (faults.length > 0 && (bareKeywords(source).size === 0 || /#\+end_transclude/i.test(source.text)))
  );
}

/** Whether a document's output is the document itself. */
export const renewsItself = (source: Source): boolean =>
  isMarkdownFile(source.path) &&
  usesBlocks(source) &&
  ![...bareKeywords(source).values()].some(({ text }) => /^ *#\+export/i.test(text));

function withComments(
  source: Source,
  comments: readonly { begin: number; end: number }[],
): Map<number, KeywordLine> {
  const inComments = comments.map(({ begin, end }): [number, KeywordLine] => {
    const line = source.lines[begin - 1] ?? '';
    const written = marksOf(line);
    return [begin, { written, marks: written, text: directiveIn(line), last: end, isInComment: true }];
  });
  return new Map([...bareKeywords(source), ...inComments].sort(([a], [b]) => a - b));
}

/** By line number, in their order. */
export const keywordLines = perSource((source) => withComments(source, blocksIn(source).blocks));

/** In a document, a block with no end has a directive too, so that the editor can help while it is being typed. */
export function documentKeywords(source: Source): Map<number, KeywordLine> {
  const { blocks, unclosed } = blocksIn(source);
  const begun = usesBlocks(source) ? unclosed.map((line) => ({ begin: line, end: line })) : [];
  return withComments(source, [...blocks, ...begun]);
}

/** The numbers of the lines that would be directives if they had their colon. */
export const linesLackingColon = (source: Source): number[] => [
  ...linesStartingWith(/^#\+(?:transclude|include)\b(?!:)/i, authored(source)).keys(),
];
