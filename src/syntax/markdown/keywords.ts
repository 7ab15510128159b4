// This module finds the Org keyword lines in a Markdown file. These are its directives, whether bare or in a
// block's opening comment, and `#+export_file_name:`.

import type { Nodes } from 'mdast';
import { isMarkdownFile } from '../../base/files/paths.js';
import type { Lines, Source } from '../../base/files/source.js';
import { perSource } from '../../base/files/source.js';
import { authored, blocksIn, directiveIn, literalHtml } from './blocks.js';
import { continuing, marksOf } from './containers.js';
import { firstLine, frontMatterLines, lastLine, markdownOf, nodesIn } from './parse.js';

export interface KeywordLine {
  /**
   * The written prefix is the text before the keyword: indentation, and the markers of quotes and list items.
   */
  written: string;
  /** The content prefix must start each line of the content that replaces the keyword. */
  marks: string;
  /** The text is the keyword line as Org, with everything before the keyword replaced by spaces. */
  text: string;
  /** `last` is the line number of the block's closing comment, or of the keyword itself if it has no block. */
  last: number;
  isInComment?: boolean;
}

/** The content of a Markdown footnote is indented by four spaces, however long its label is. */
const footnoteLabel = /^ {0,3}\[\^[^\]\s]+\]: */;
const keywordPattern = /^#\+(?:transclude|include|export_file_name):/i;

/** Return the lines of a node, such as a code block, on which a keyword is only text and has no effect. */
function verbatimLinesOf(node: Nodes): Lines | undefined {
  const [first, last] = [firstLine(node), lastLine(node)];
  if (node.type === 'code' || (node.type === 'html' && literalHtml.test(node.value))) return { first, last };
  return node.type === 'inlineCode' ? { first: first + 1, last } : undefined;
}

/** Find the lines that start with a pattern, ignoring those in code, comments and front matter. */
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
    const { first = 1, last = 0 } = verbatimLinesOf(node) ?? {};
    for (let line = first; line <= last; line++) found.delete(line);
    if (!/^(?:paragraph|heading|table|html)$/.test(node.type)) continue;
    // A continuation line of a paragraph may have any indentation, but content inserted that far in would
    // become a code block. Use the paragraph's own margin instead.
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

const bareKeywords = perSource((source) => linesStartingWith(keywordPattern, authored(source)));

/**
 * Tell whether a Markdown file uses blocks, even broken ones. In a file that has bare keyword lines and no
 * closing comment, an opening comment is taken to be a commented-out directive instead.
 */
export function usesBlocks(source: Source): boolean {
  const { blocks, faults } = blocksIn(source);
  return (
    blocks.length > 0 ||
    (faults.length > 0 && (bareKeywords(source).size === 0 || /#\+end_transclude/i.test(source.text)))
  );
}

/** Tell whether a document is its own output, which means that a build rewrites its blocks in place. */
export const renewsItself = (source: Source): boolean =>
  isMarkdownFile(source.path) &&
  usesBlocks(source) &&
  ![...bareKeywords(source).values()].some(({ text }) => /^ *#\+export/i.test(text));

function mergeWithBlockDirectives(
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

/** Return the keyword lines of a Markdown file in source order, keyed by line number. */
export const keywordLines = perSource((source) => mergeWithBlockDirectives(source, blocksIn(source).blocks));

/**
 * Return the keyword lines of a Markdown document, including the directives of blocks that have no closing
 * comment yet. This lets the editor offer help while a block is being typed.
 */
export function documentKeywords(source: Source): Map<number, KeywordLine> {
  const { blocks, unclosed } = blocksIn(source);
  const unclosedBlocks = usesBlocks(source) ? unclosed.map((line) => ({ begin: line, end: line })) : [];
  return mergeWithBlockDirectives(source, [...blocks, ...unclosedBlocks]);
}

/** Return the numbers of the lines that start with `#+transclude` or `#+include` but lack the colon. */
export const linesLackingColon = (source: Source): number[] => [
  ...linesStartingWith(/^#\+(?:transclude|include)\b(?!:)/i, authored(source)).keys(),
];
