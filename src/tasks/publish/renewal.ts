// This module renews the blocks of a Markdown document that is its own output: it replaces their content, and
// changes no other byte of the file.

import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../base/collections/group.js';
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import {
  applyLineEdits,
  copySourceWithNewText,
  type Source,
  sourceFromBytes,
  sourceLineAt,
} from '../../base/files/source.js';
import type { FileWrite } from '../../base/files/write.js';
import {
  blockContentLines,
  type DirectiveBlock,
  directiveBlocksIn,
  trimmedBlockContent,
} from '../../syntax/markdown/blocks.js';

/** A `MarkdownBlockUpdate` holds a Markdown document before and after the content of its blocks is replaced. */
export interface MarkdownBlockUpdate {
  before: Source;
  after: Source;
}

/**
 * An `OutputPathAndBytes` holds the path and new bytes of one output. It has a `renewal` if the output is a
 * Markdown document that is updated in place.
 */
export type OutputPathAndBytes = FileWrite & { renewal?: MarkdownBlockUpdate };

/** Make a `Source` for another version of the same file, such as a committed one, from that version's bytes. */
export const decodeOtherVersionOfSource = ({ path, name, saved }: Source, bytes: Buffer): Source =>
  sourceFromBytes(bytes, path, name, saved.gitEncoding);

/**
 * Parse the updated Markdown document, and throw if any block is not found where it was written. This can
 * happen if raw Markdown or HTML inside a block hides the comment that ends the block.
 */
function requireSameBlocks(before: Source, after: Source, contents: readonly string[][]): void {
  const [old, now] = [directiveBlocksIn(before).blocks, directiveBlocksIn(after)];
  let shift = 0;
  const broken = old.find(({ begin, end }, index) => {
    const isBeginFound = now.blocks[index]?.begin === begin + shift;
    shift += (contents[index]?.length ?? 0) - (end - begin - 1);
    return !isBeginFound || now.blocks[index]?.end !== end + shift;
  });
  const blamed = broken ?? (now.faults.length > 0 || now.blocks.length > old.length ? old.at(-1) : undefined);
  if (!blamed) return;
  throw new Failure(
    'unsafe-output',
    'with its new content, this block could not be told from the text around it',
    {
      hint: 'indent both its comments like the text around them; if it shows raw Markdown or HTML, show that as code with :src',
      place: diagnosticPlaceInLine(sourceLineAt(before, blamed.begin)),
    },
  );
}

/**
 * Return the write that replaces the content of a document's blocks. `contents` has the new lines for each
 * block, in order. The write will fail if the file has changed on disk since it was read.
 */
export function replaceBlockContents(
  before: Source,
  contents: readonly string[][],
): FileWrite & { renewal: MarkdownBlockUpdate } {
  const edits = directiveBlocksIn(before).blocks.flatMap((block, index) => {
    const [old, lines = []] = [blockContentLines(before, block), contents[index]];
    return isDeepStrictEqual(old, lines) ? [] : { line: block.begin + 1, count: old.length, lines };
  });
  const bytes = edits.length > 0 ? applyLineEdits(before, edits) : before.saved.bytes;
  const lines = edits.reduceRight(
    (all, { line, count, lines: fresh }) => [
      ...all.slice(0, line - 1),
      ...fresh,
      ...all.slice(line - 1 + count),
    ],
    before.lines,
  );
  // A git clean filter may remove secrets from this document, and the document's bytes still hold them. So take
  // the rebuilt document's text from the filtered lines, and not from the bytes.
  const after =
    edits.length > 0
      ? copySourceWithNewText(
          decodeOtherVersionOfSource(before, bytes),
          lines.join('\n') + (before.text.endsWith('\n') ? '\n' : ''),
        )
      : before;
  requireSameBlocks(before, after, contents);
  return { path: before.path, bytes, expectedOldBytes: before.saved.bytes, renewal: { before, after } };
}

/**
 * Create a function that takes a block from one version of a Markdown file, and finds the same block in the
 * `other` version. Blocks are matched by their opening comments. Blocks with identical comments are paired in
 * order.
 */
function createCounterpartFinder(
  other: Source,
): (source: Source, block: DirectiveBlock) => DirectiveBlock | undefined {
  const byComment = groupBy(directiveBlocksIn(other).blocks, ({ begin }) => other.lines[begin - 1]);
  const used = new Map<string | undefined, number>();
  return (source, { begin }) => {
    const comment = source.lines[begin - 1];
    const count = used.get(comment) ?? 0;
    used.set(comment, count + 1);
    return byComment.get(comment)?.[count];
  };
}

/**
 * Copy the rebuilt blocks into another version of the same Markdown document, such as the one in the working
 * tree. Its prose is kept, and so are any blocks that have no rebuilt counterpart.
 */
export function copyRebuiltBlocksToVersion(
  { after }: MarkdownBlockUpdate,
  other: Source,
): FileWrite & { renewal: MarkdownBlockUpdate } {
  const counterpartOf = createCounterpartFinder(after);
  const contents = directiveBlocksIn(other).blocks.map((block) => {
    const counterpart = counterpartOf(other, block);
    return counterpart ? blockContentLines(after, counterpart) : blockContentLines(other, block);
  });
  return replaceBlockContents(other, contents);
}

/** Return the text of each non-empty block in a Markdown document. */
export const markdownBlockContentsIn = (source: Source): string[] =>
  directiveBlocksIn(source)
    .blocks.map((block) => trimmedBlockContent(source, block))
    .filter(Boolean);

/**
 * Return the texts that rebuilding a Markdown document would remove. A text counts as removed if an old block
 * has it and no new block does.
 */
export function blockTextsLostOnRebuild({ before, after }: MarkdownBlockUpdate): string[] {
  const kept = new Set(markdownBlockContentsIn(after));
  return markdownBlockContentsIn(before).filter((text) => !kept.has(text));
}
