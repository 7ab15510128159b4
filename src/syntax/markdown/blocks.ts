// The blocks of a Markdown file that holds its own directives: what stands between two comments such as these.
//
//   <!-- #+transclude: [[./app.py]] :form main -->
//   <!-- #+end_transclude -->
//
// Users' files have these comments, so every later release has to read them.

import type { Nodes } from 'mdast';
import { perSource, type Source, withText } from '../../base/files/source.js';
import { continuing, marksOf } from './containers.js';
import { firstLine, frontMatterLines, lastLine, markdownOf, nodesIn } from './parse.js';

export interface Block {
  /** The lines of its two comments. */
  begin: number;
  end: number;
  /** What each line of its content starts with, to stay in the same quotes and list items. */
  margin: string;
  /** Whether its first comment stands within other HTML, which only a blank line ends. */
  isInHtml: boolean;
}

export interface Fault {
  line: number;
  message: string;
  hint: string;
}

export const endComment = '<!-- #+end_transclude -->';

const beginning = /^<!--[ \t]*(?=#\+(?:transclude|include):)/i;
const ending = /^<!--[ \t]*#\+end_transclude[ \t]*-->[ \t]*$/i;
/** The start of either comment, or of a misspelling of one. */
export const blockComment = /<!--[ \t]*#\+(?:(?:end[-_ ]?)?transcl|include:)/i;
export const literalHtml = /^\s*<(?:!--|(?:pre|script|style|textarea)\b)/i;

const startsWithComment = (text: string): boolean => text.search(blockComment) === 0;

/** Whether a line would be one of the two comments, if it did not stand in code. */
export const looksLikeComment = (line: string): boolean => startsWithComment(line.slice(marksOf(line).length));

/** The directive in a block's first comment, with spaces in the place of all before it, so that it keeps its columns. */
export function directiveIn(line: string): string {
  const marks = marksOf(line).length;
  const start = marks + (beginning.exec(line.slice(marks))?.[0].length ?? 0);
  return ' '.repeat(start) + line.slice(start).replace(/-->[ \t]*$/, '');
}

interface Comment {
  line: number;
  node: Nodes;
  /** The quote or list item that it is in, or the root. */
  container: Nodes;
}

/** Each line that starts like one of the comments, and each such comment within a paragraph, with the node that holds it. */
function commentsIn(source: Source): Comment[] {
  const candidates = source.lines.flatMap((line, index) =>
    index >= frontMatterLines(source) && looksLikeComment(line) ? index + 1 : [],
  );
  const found = new Map<number, Comment>();
  for (const container of nodesIn(markdownOf(source))) {
    for (const node of 'children' in container ? container.children : []) {
      if (node.type !== 'html' && node.type !== 'code') continue;
      const isInline = node.type === 'html' && startsWithComment(node.value);
      const lines = candidates.filter((line) => firstLine(node) <= line && line <= lastLine(node));
      for (const line of isInline ? [firstLine(node), ...lines] : lines)
        found.set(line, { line, node, container });
    }
  }
  return [...found.values()].sort((a, b) => a.line - b.line);
}

/** In code, in `<pre>` and inside another comment, the comments are text. */
const isText = ({ line, node }: Comment): boolean =>
  node.type === 'code' || (node.type === 'html' && line > firstLine(node) && literalHtml.test(node.value));

/**
 * A build puts code that holds such a comment between tildes, and more of them than the code has in a row. Where any
 * other code hides one in a block, a fence has lost its end, and the author's own text may have been swallowed.
 */
function isShownCode({ node }: Comment, { lines }: Source): boolean {
  const fence = /^~+/.exec(
    lines[firstLine(node) - 1]?.slice((node.position?.start.column ?? 1) - 1) ?? '',
  )?.[0];
  return node.type === 'code' && fence !== undefined && !node.value.includes(fence);
}

/** The directive runs to the end of its comment, and that to the end of the line. */
const isWellFormed = (text: string): boolean =>
  ending.test(text) || (beginning.test(text) && /-->[ \t]*$/.test(text) && !/-->[ \t]*<!--/.test(text));

class BlockReader {
  readonly blocks: Block[] = [];
  readonly faults: Fault[] = [];
  /** The lines with a first comment that have no block. */
  readonly unclosed: number[] = [];
  private open: Comment | undefined;

  constructor(private readonly source: Source) {
    for (const comment of blockComment.test(source.text) ? commentsIn(source) : []) this.read(comment);
    this.abandon(`add a line below it: ${endComment}`);
  }

  private read(comment: Comment): void {
    const { line, container } = comment;
    const written = this.source.lines[line - 1] ?? '';
    const text = written.slice(marksOf(written).length);
    if (isText(comment)) {
      if (!isShownCode(comment, this.source))
        this.abandon(`the comment on line ${line} is inside code or another comment; close that above it`);
    } else if (
      !/^(?:root|blockquote|listItem|footnoteDefinition)$/.test(container.type) ||
      !isWellFormed(text)
    ) {
      this.abandon(`see line ${line}`);
      this.faults.push({
        line,
        message: 'this comment is misspelt, or does not fill a line of its own',
        hint: `a block begins with a line such as <!-- #+transclude: [[./file]] -->, and ends with the line ${endComment}`,
      });
      if (beginning.test(text)) this.unclosed.push(line);
    } else if (beginning.test(text)) {
      this.abandon(`add a line before the next block, which starts on line ${line}: ${endComment}`);
      this.open = comment;
    } else this.close(comment);
  }

  private close({ line, container }: Comment): void {
    const { open } = this;
    if (!open) {
      const hint = 'remove it, or add a line above it such as: <!-- #+transclude: [[./file]] -->';
      // After an earlier fault, this is most likely the end of that block.
      if (this.faults.length === 0)
        this.faults.push({ line, message: 'this ends a block, but none has begun', hint });
    } else if (open.container === container) {
      // Within HTML, the comments may be indented at will, but code that far in would not be fenced.
      const opening = this.source.lines[firstLine(open.node) - 1];
      const margin = continuing(marksOf(opening)).replace(/>$/, '> ');
      this.blocks.push({ begin: open.line, end: line, margin, isInHtml: open.line > firstLine(open.node) });
      this.open = undefined;
    } else
      this.abandon(`the end on line ${line} is in another list item or quote; indent the whole block alike`);
  }

  private abandon(hint: string): void {
    if (!this.open) return;
    this.faults.push({ line: this.open.line, message: 'this block has no end', hint });
    this.unclosed.push(this.open.line);
    this.open = undefined;
  }
}

export const blocksIn = perSource(
  (source): Pick<BlockReader, 'blocks' | 'faults' | 'unclosed'> => new BlockReader(source),
);

export const contentOf = ({ lines }: Source, { begin, end }: Block): string[] => lines.slice(begin, end - 1);

/** A block's content without its margin, and without the blank lines around it. */
export const shownIn = (source: Source, block: Block): string =>
  contentOf(source, block)
    .map((line) =>
      line.startsWith(block.margin) ? line.slice(block.margin.length) : line.replace(/^[ \t>]+$/, ''),
    )
    .join('\n')
    .replace(/^\s*\n|\s+$/g, '');

/** The file as its author wrote it: each line of a block's content is blank, and all lines keep their numbers. */
export const authored = perSource((source): Source => {
  const lines = [...source.lines];
  const filled = blocksIn(source).blocks.filter(({ begin, end }) => end > begin + 1);
  for (const { begin, end, margin } of filled) lines.fill(margin.trimEnd(), begin, end - 1);
  return filled.length > 0 ? withText(source, `${lines.join('\n')}\n`) : source;
});
