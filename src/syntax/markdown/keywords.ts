// Finds the keyword lines of a Markdown file: directives, and `#+export_file_name:`.

import type { Nodes } from 'mdast';
import type { Lines, Source } from '../../base/files/source.js';
import { perSource } from '../../base/files/source.js';
import { firstLine, frontMatterLines, lastLine, markdownOf, nodesIn } from './parse.js';

export interface KeywordLine {
  /** What stands before the keyword: indentation, and the marks of quotes and list items. */
  written: string;
  /** What a block in its place has to start with. */
  marks: string;
}

const containerMarks = /^(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t])*/;
/** What belongs to a footnote is indented by four, however long its label is. */
const footnoteLabel = /^ {0,3}\[\^[^\]\s]+\]: */;
const keyword = /^#\+(?:transclude|include|export_file_name):/i;
const literalHtml = /^\s*<(?:!--|(?:pre|script|style|textarea)\b)/i;

const marksOf = (line = ''): string => containerMarks.exec(line)?.[0] ?? '';

/** The marks that keep a later line in the same quotes and items. */
export const continuing = (marks: string): string => marks.replace(/[^\t>]/g, ' ');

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
    if (isKeyword) found.set(index + 1, { written, marks: written });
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

/** By line number. */
export const keywordLines = perSource((source) => linesStartingWith(keyword, source));

/** The numbers of the lines that would be directives if they had their colon. */
export const linesLackingColon = (source: Source): number[] => [
  ...linesStartingWith(/^#\+(?:transclude|include)\b(?!:)/i, source).keys(),
];
