// This module finds the blocks of a Markdown document. A block is the generated content between an opening
// comment, which holds a directive, and a closing comment:
//
//   <!-- #+transclude: [[./app.py]] :form main -->
//   <!-- #+end_transclude -->
//
// These comments are stored in users' files, so every future release must still accept them.

import type { Nodes } from 'mdast';
import { copySourceWithNewText, memoizePerSource, type Source } from '../../base/files/source.js';
import { prefixForContinuationLines, quoteOrListPrefixOf } from './containers.js';
import {
  firstLineOfNode,
  flattenMarkdownTree,
  frontMatterLineCount,
  lastLineOfNode,
  markdownTreeOf,
} from './parse.js';

export interface DirectiveBlock {
  /** `begin` and `end` are the line numbers of the block's opening and closing comments. */
  begin: number;
  end: number;
  /**
   * `margin` is the prefix, such as `> `, that each generated line needs to stay inside the surrounding quote
   * or list item.
   */
  margin: string;
  /**
   * `isInHtml` is true if the block's opening comment follows other HTML, such as `<details>`, with no blank
   * line between them.
   */
  isInHtml: boolean;
}

export interface BlockDelimiterError {
  line: number;
  message: string;
  hint: string;
}

export const blockEndComment = '<!-- #+end_transclude -->';

const openingCommentPattern = /^<!--[ \t]*(?=#\+(?:transclude|include):)/i;
const closingCommentPattern = /^<!--[ \t]*#\+end_transclude[ \t]*-->[ \t]*$/i;
/** This pattern matches the start of a block's opening or closing comment, including common misspellings. */
export const blockDelimiterPattern = /<!--[ \t]*#\+(?:(?:end[-_ ]?)?transcl|include:)/i;
export const verbatimHtmlPattern = /^\s*<(?:!--|(?:pre|script|style|textarea)\b)/i;

const startsWithComment = (text: string): boolean => text.search(blockDelimiterPattern) === 0;

/**
 * Tell whether a line looks like a block's opening or closing comment, without checking whether it is inside
 * code.
 */
export const looksLikeBlockDelimiter = (line: string): boolean =>
  startsWithComment(line.slice(quoteOrListPrefixOf(line).length));

/**
 * Extract the directive from a block's opening comment. Everything before the directive is replaced with
 * spaces, so that its columns stay the same.
 */
export function directiveTextInComment(line: string): string {
  const marks = quoteOrListPrefixOf(line).length;
  const start = marks + (openingCommentPattern.exec(line.slice(marks))?.[0].length ?? 0);
  return ' '.repeat(start) + line.slice(start).replace(/-->[ \t]*$/, '');
}

interface BlockComment {
  line: number;
  node: Nodes;
  /** The container is the comment's parent node, such as a quote, a list item or the root. */
  container: Nodes;
}

/** Find everything that looks like a block's opening or closing comment, even in the middle of a paragraph. */
function findBlockComments(source: Source): BlockComment[] {
  const candidates = source.lines.flatMap((line, index) =>
    index >= frontMatterLineCount(source) && looksLikeBlockDelimiter(line) ? index + 1 : [],
  );
  const found = new Map<number, BlockComment>();
  for (const container of flattenMarkdownTree(markdownTreeOf(source))) {
    for (const node of 'children' in container ? container.children : []) {
      if (node.type !== 'html' && node.type !== 'code') continue;
      const isInline = node.type === 'html' && startsWithComment(node.value);
      const lines = candidates.filter((line) => firstLineOfNode(node) <= line && line <= lastLineOfNode(node));
      for (const line of isInline ? [firstLineOfNode(node), ...lines] : lines)
        found.set(line, { line, node, container });
    }
  }
  return [...found.values()].sort((a, b) => a.line - b.line);
}

/**
 * Tell whether a block's opening or closing comment has no effect, because it is inside code, `<pre>` or
 * another HTML comment.
 */
const isInVerbatimText = ({ line, node }: BlockComment): boolean =>
  node.type === 'code' ||
  (node.type === 'html' && line > firstLineOfNode(node) && verbatimHtmlPattern.test(node.value));

/**
 * Tell whether a block's opening or closing comment is inside a code fence that orgweave generated. orgweave's
 * fences use a run of tildes that does not occur in the code. Any other fence may have been left unclosed by
 * the author, and may have swallowed the rest of the block.
 */
function isInGeneratedCode({ node }: BlockComment, { lines }: Source): boolean {
  const fence = /^~+/.exec(
    lines[firstLineOfNode(node) - 1]?.slice((node.position?.start.column ?? 1) - 1) ?? '',
  )?.[0];
  return node.type === 'code' && fence !== undefined && !node.value.includes(fence);
}

/** Tell whether a line holds exactly one complete opening or closing comment, with nothing after it. */
const isWellFormed = (text: string): boolean =>
  closingCommentPattern.test(text) ||
  (openingCommentPattern.test(text) && /-->[ \t]*$/.test(text) && !/-->[ \t]*<!--/.test(text));

class BlockReader {
  readonly blocks: DirectiveBlock[] = [];
  readonly faults: BlockDelimiterError[] = [];
  /** This list holds the line numbers of the opening comments that are malformed or never closed. */
  readonly unclosed: number[] = [];
  private open: BlockComment | undefined;

  constructor(private readonly source: Source) {
    for (const comment of blockDelimiterPattern.test(source.text) ? findBlockComments(source) : [])
      this.read(comment);
    this.abandonOpenBlock(`add a line below it: ${blockEndComment}`);
  }

  private read(comment: BlockComment): void {
    const { line, container } = comment;
    const written = this.source.lines[line - 1] ?? '';
    const text = written.slice(quoteOrListPrefixOf(written).length);
    if (isInVerbatimText(comment)) {
      if (!isInGeneratedCode(comment, this.source))
        this.abandonOpenBlock(
          `the comment on line ${line} is inside code or another comment; close that above it`,
        );
    } else if (
      !/^(?:root|blockquote|listItem|footnoteDefinition)$/.test(container.type) ||
      !isWellFormed(text)
    ) {
      this.abandonOpenBlock(`see line ${line}`);
      this.faults.push({
        line,
        message: 'this comment is misspelt, or does not fill a line of its own',
        hint: `a block begins with a line such as <!-- #+transclude: [[./file]] -->, and ends with the line ${blockEndComment}`,
      });
      if (openingCommentPattern.test(text)) this.unclosed.push(line);
    } else if (openingCommentPattern.test(text)) {
      this.abandonOpenBlock(
        `add a line before the next block, which starts on line ${line}: ${blockEndComment}`,
      );
      this.open = comment;
    } else this.close(comment);
  }

  private close({ line, container }: BlockComment): void {
    const { open } = this;
    if (!open) {
      const hint = 'remove it, or add a line above it such as: <!-- #+transclude: [[./file]] -->';
      // After an earlier error, a stray closing comment most likely belongs to the broken block, so do not
      // report it.
      if (this.faults.length === 0)
        this.faults.push({ line, message: 'this ends a block, but none has begun', hint });
    } else if (open.container === container) {
      // The opening comment may be indented deep inside HTML such as `<details>`. Markdown would not recognise
      // a code fence that far in, so indent the block's content like the first line of that HTML.
      const opening = this.source.lines[firstLineOfNode(open.node) - 1];
      const margin = prefixForContinuationLines(quoteOrListPrefixOf(opening)).replace(/>$/, '> ');
      this.blocks.push({
        begin: open.line,
        end: line,
        margin,
        isInHtml: open.line > firstLineOfNode(open.node),
      });
      this.open = undefined;
    } else
      this.abandonOpenBlock(
        `the end on line ${line} is in another list item or quote; indent the whole block alike`,
      );
  }

  private abandonOpenBlock(hint: string): void {
    if (!this.open) return;
    this.faults.push({ line: this.open.line, message: 'this block has no end', hint });
    this.unclosed.push(this.open.line);
    this.open = undefined;
  }
}

export const directiveBlocksIn = memoizePerSource(
  (source): Pick<BlockReader, 'blocks' | 'faults' | 'unclosed'> => new BlockReader(source),
);

export const blockContentLines = ({ lines }: Source, { begin, end }: DirectiveBlock): string[] =>
  lines.slice(begin, end - 1);

/**
 * Return a block's content without the quote or list prefix of each line, and without leading and trailing
 * blank lines.
 */
export const trimmedBlockContent = (source: Source, block: DirectiveBlock): string =>
  blockContentLines(source, block)
    .map((line) =>
      line.startsWith(block.margin) ? line.slice(block.margin.length) : line.replace(/^[ \t>]+$/, ''),
    )
    .join('\n')
    .replace(/^\s*\n|\s+$/g, '');

/**
 * Return a Markdown source with the generated content of every block blanked, so that only the author's own
 * text remains. All lines keep their numbers.
 */
export const sourceWithBlocksBlanked = memoizePerSource((source): Source => {
  const lines = [...source.lines];
  const filled = directiveBlocksIn(source).blocks.filter(({ begin, end }) => end > begin + 1);
  for (const { begin, end, margin } of filled) lines.fill(margin.trimEnd(), begin, end - 1);
  return filled.length > 0 ? copySourceWithNewText(source, `${lines.join('\n')}\n`) : source;
});
