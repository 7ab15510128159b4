// This module finds the Org keyword lines in a Markdown file: directives and `#+export_file_name:`. A directive
// may be a plain line, or may be inside the HTML comment that opens a block.

import type { Nodes } from 'mdast';
import { isMarkdownFile } from '../../base/files/paths.js';
import type { InclusiveLineRange, Source } from '../../base/files/source.js';
import { memoizePerSource } from '../../base/files/source.js';
import {
  directiveBlocksIn,
  directiveTextInComment,
  sourceWithBlocksBlanked,
  verbatimHtmlPattern,
} from './blocks.js';
import { prefixForContinuationLines, quoteOrListPrefixOf } from './containers.js';
import {
  firstLineOfNode,
  flattenMarkdownTree,
  frontMatterLineCount,
  lastLineOfNode,
  markdownTreeOf,
} from './parse.js';

export interface OrgKeywordLineInMarkdown {
  /**
   * `writtenPrefix` is the text before the keyword on its line: indentation, and quote or list markers such as
   * `> - `.
   */
  writtenPrefix: string;
  /**
   * A directive may be inside a Markdown quote or list item. `contentPrefix` goes before each line that the
   * directive inserts, to keep that line in the quote or item.
   */
  contentPrefix: string;
  /** `text` is the keyword's line as Org sees it, with any quote or list markers replaced by spaces. */
  text: string;
  /**
   * `last` is the number of the directive's last line. If the directive opens a block, that line is the
   * `#+end_transclude` comment.
   */
  last: number;
  isInComment?: boolean;
}

/** The content of a Markdown footnote is indented by four spaces, however long its label is. */
const footnoteLabel = /^ {0,3}\[\^[^\]\s]+\]: */;
const keywordPattern = /^#\+(?:transclude|include|export_file_name):/i;

/**
 * If a node is verbatim text, such as a code block, return its lines. A directive on those lines has no effect.
 */
function verbatimLinesOf(node: Nodes): InclusiveLineRange | undefined {
  const [first, last] = [firstLineOfNode(node), lastLineOfNode(node)];
  if (node.type === 'code' || (node.type === 'html' && verbatimHtmlPattern.test(node.value)))
    return { first, last };
  return node.type === 'inlineCode' ? { first: first + 1, last } : undefined;
}

/** Find the lines that start with a pattern, ignoring those in code, comments and front matter. */
function linesStartingWith(pattern: RegExp, source: Source): Map<number, OrgKeywordLineInMarkdown> {
  const found = new Map<number, OrgKeywordLineInMarkdown>();
  source.lines.forEach((line, index) => {
    const written = quoteOrListPrefixOf(line);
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
    // A directive in the middle of a paragraph may be deeply indented. Markdown would read content with that
    // much indentation as a code block. So indent the directive's content like the paragraph's first line.
    const opening = source.lines[firstLineOfNode(node) - 1]?.replace(footnoteLabel, '    ');
    const margin = topLevel.has(node) ? '' : quoteOrListPrefixOf(opening);
    for (let line = firstLineOfNode(node); line <= lastLineOfNode(node); line++) {
      const each = found.get(line);
      if (!each || each.writtenPrefix.length <= margin.length) continue;
      each.contentPrefix = prefixForContinuationLines(margin);
    }
  }
  return found;
}

const bareKeywords = memoizePerSource((source) =>
  linesStartingWith(keywordPattern, sourceWithBlocksBlanked(source)),
);

/**
 * Tell whether a Markdown file uses blocks (`<!-- #+transclude: ... -->`), even broken ones. Such a comment can
 * also be a directive that the author commented out. Assume so if the file has plain keyword lines and no
 * `#+end_transclude`.
 */
export function usesDirectiveBlocks(source: Source): boolean {
  const { blocks, faults } = directiveBlocksIn(source);
  return (
    blocks.length > 0 ||
    (faults.length > 0 && (bareKeywords(source).size === 0 || /#\+end_transclude/i.test(source.text)))
  );
}

/** Tell whether a document is its own output, which means that a build rewrites its blocks in place. */
export const isItsOwnOutput = (source: Source): boolean =>
  isMarkdownFile(source.path) &&
  usesDirectiveBlocks(source) &&
  ![...bareKeywords(source).values()].some(({ text }) => /^ *#\+export/i.test(text));

function mergeWithBlockDirectives(
  source: Source,
  comments: readonly { begin: number; end: number }[],
): Map<number, OrgKeywordLineInMarkdown> {
  const inComments = comments.map(({ begin, end }): [number, OrgKeywordLineInMarkdown] => {
    const line = source.lines[begin - 1] ?? '';
    const written = quoteOrListPrefixOf(line);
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
export function keywordLinesAllowingUnclosedBlocks(source: Source): Map<number, OrgKeywordLineInMarkdown> {
  const { blocks, unclosed } = directiveBlocksIn(source);
  const unclosedBlocks = usesDirectiveBlocks(source)
    ? unclosed.map((line) => ({ begin: line, end: line }))
    : [];
  return mergeWithBlockDirectives(source, [...blocks, ...unclosedBlocks]);
}

/** Return the numbers of the lines that start with `#+transclude` or `#+include` but lack the colon. */
export const directiveLinesMissingColon = (source: Source): number[] => [
  ...linesStartingWith(/^#\+(?:transclude|include)\b(?!:)/i, sourceWithBlocksBlanked(source)).keys(),
];
