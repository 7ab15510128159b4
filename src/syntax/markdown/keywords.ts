// This module finds the Org keyword lines in a Markdown file. These are its directives, whether bare or in a
// block's opening comment, and `#+export_file_name:`.

import type { Nodes } from 'mdast';
import { isMarkdownFile } from '../../base/files/paths.js';
import type { InclusiveLineRange, Source } from '../../base/files/source.js';
import { memoizePerSource } from '../../base/files/source.js';
import {
  directiveBlocksIn,
  directiveTextInComment,
  verbatimHtmlPattern,
  withBlockContentBlanked,
} from './blocks.js';
import { containerPrefixOf, continuationPrefixFor } from './containers.js';
import {
  firstLineOfNode,
  flattenMarkdownTree,
  frontMatterLineCount,
  lastLineOfNode,
  markdownTreeOf,
} from './parse.js';

export interface MarkdownKeywordLine {
  /**
   * `writtenPrefix` is the text before the keyword on its line: indentation, and quote or list markers such as
   * `> - `.
   */
  writtenPrefix: string;
  /**
   * `contentPrefix` is put before each line that replaces the keyword, to keep it in the same quote or list
   * item.
   */
  contentPrefix: string;
  /** `text` is the keyword's line as Org sees it, with any quote or list markers replaced by spaces. */
  text: string;
  /**
   * `last` is the last line that belongs to the keyword. That is the `#+end_transclude` comment if the keyword
   * opens a block, and otherwise the keyword's own line.
   */
  last: number;
  isInComment?: boolean;
}

/** The content of a Markdown footnote is indented by four spaces, however long its label is. */
const footnoteLabel = /^ {0,3}\[\^[^\]\s]+\]: */;
const keywordPattern = /^#\+(?:transclude|include|export_file_name):/i;

/** Return the lines of a node, such as a code block, on which a keyword is only text and has no effect. */
function verbatimLinesOf(node: Nodes): InclusiveLineRange | undefined {
  const [first, last] = [firstLineOfNode(node), lastLineOfNode(node)];
  if (node.type === 'code' || (node.type === 'html' && verbatimHtmlPattern.test(node.value)))
    return { first, last };
  return node.type === 'inlineCode' ? { first: first + 1, last } : undefined;
}

/** Find the lines that start with a pattern, ignoring those in code, comments and front matter. */
function linesStartingWith(pattern: RegExp, source: Source): Map<number, MarkdownKeywordLine> {
  const found = new Map<number, MarkdownKeywordLine>();
  source.lines.forEach((line, index) => {
    const written = containerPrefixOf(line);
    const isKeyword = index >= frontMatterLineCount(source) && pattern.test(line.slice(written.length));
    const text = isKeyword && ' '.repeat(written.length) + line.slice(written.length);
    if (text) found.set(index + 1, { writtenPrefix: written, contentPrefix: written, text, last: index + 1 });
  });
  if (found.size === 0) return found;

  const root = markdownTreeOf(source);
  const topLevel = new Set<Nodes>(root.children);
  for (const node of flattenMarkdownTree(root)) {
    const { first = 1, last = 0 } = verbatimLinesOf(node) ?? {};
    for (let line = first; line <= last; line++) found.delete(line);
    if (!/^(?:paragraph|heading|table|html)$/.test(node.type)) continue;
    // A keyword in the middle of a paragraph may be indented by any amount. Content inserted that far in would
    // become a code block, so indent it like the paragraph's first line instead.
    const opening = source.lines[firstLineOfNode(node) - 1]?.replace(footnoteLabel, '    ');
    const margin = topLevel.has(node) ? '' : containerPrefixOf(opening);
    for (let line = firstLineOfNode(node); line <= lastLineOfNode(node); line++) {
      const each = found.get(line);
      if (!each || each.writtenPrefix.length <= margin.length) continue;
      each.contentPrefix = continuationPrefixFor(margin);
    }
  }
  return found;
}

const bareKeywords = memoizePerSource((source) =>
  linesStartingWith(keywordPattern, withBlockContentBlanked(source)),
);

/**
 * Tell whether a Markdown file writes its directives as blocks (`<!-- #+transclude: ... -->`), even broken
 * ones. The exception is a file that has bare keyword lines and no `#+end_transclude`: there, such a comment is
 * just a commented-out directive.
 */
export function usesDirectiveBlocks(source: Source): boolean {
  const { blocks, faults } = directiveBlocksIn(source);
  return (
    blocks.length > 0 ||
    (faults.length > 0 && (bareKeywords(source).size === 0 || /#\+end_transclude/i.test(source.text)))
  );
}

/** Tell whether a document is its own output, which means that a build rewrites its blocks in place. */
export const isBuiltInPlace = (source: Source): boolean =>
  isMarkdownFile(source.path) &&
  usesDirectiveBlocks(source) &&
  ![...bareKeywords(source).values()].some(({ text }) => /^ *#\+export/i.test(text));

function mergeWithBlockDirectives(
  source: Source,
  comments: readonly { begin: number; end: number }[],
): Map<number, MarkdownKeywordLine> {
  const inComments = comments.map(({ begin, end }): [number, MarkdownKeywordLine] => {
    const line = source.lines[begin - 1] ?? '';
    const written = containerPrefixOf(line);
    return [
      begin,
      {
        writtenPrefix: written,
        contentPrefix: written,
        text: directiveTextInComment(line),
        last: end,
        isInComment: true,
      },
    ];
  });
  return new Map([...bareKeywords(source), ...inComments].sort(([a], [b]) => a - b));
}

/** Return the keyword lines of a Markdown file in source order, keyed by line number. */
export const markdownKeywordLinesOf = memoizePerSource((source) =>
  mergeWithBlockDirectives(source, directiveBlocksIn(source).blocks),
);

/**
 * Return the keyword lines of a Markdown document, including the directives of blocks that have no closing
 * comment yet. This lets the editor offer help while a block is being typed.
 */
export function keywordLinesIncludingUnclosed(source: Source): Map<number, MarkdownKeywordLine> {
  const { blocks, unclosed } = directiveBlocksIn(source);
  const unclosedBlocks = usesDirectiveBlocks(source)
    ? unclosed.map((line) => ({ begin: line, end: line }))
    : [];
  return mergeWithBlockDirectives(source, [...blocks, ...unclosedBlocks]);
}

/** Return the numbers of the lines that start with `#+transclude` or `#+include` but lack the colon. */
export const directiveLinesMissingColon = (source: Source): number[] => [
  ...linesStartingWith(/^#\+(?:transclude|include)\b(?!:)/i, withBlockContentBlanked(source)).keys(),
];
