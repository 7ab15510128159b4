// This module renews the blocks of a Markdown document that is its own output: it replaces their content, and
// changes no other byte of the file.

import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../base/collections/group.js';
import { at } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { edited, lineOf, type Source, sourceFrom, withText } from '../../base/files/source.js';
import type { Write } from '../../base/files/write.js';
import { type Block, blocksIn, contentOf, shownIn } from '../../syntax/markdown/blocks.js';

/** A `BlockRenewal` holds a Markdown document before and after the content of its blocks is replaced. */
export interface Renewal {
  before: Source;
  after: Source;
}

/**
 * An `OutputWrite` is the write of one output. It has a `renewal` if the output is a Markdown document that is
 * updated in place.
 */
export type Renewing = Write & { renewal?: Renewal };

/** Decode other bytes, such as a committed version, as a `Source` for the same file. */
export const versionOf = ({ path, name, saved }: Source, bytes: Buffer): Source =>
  sourceFrom(bytes, path, name, saved.imposed);

/**
 * Throw unless parsing the renewed document finds every block exactly where it was written. Raw Markdown or
 * HTML inside a block could hide the comment that ends the block.
 */
function requireSameBlocks(before: Source, after: Source, contents: readonly string[][]): void {
  const [old, now] = [blocksIn(before).blocks, blocksIn(after)];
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
      place: at(lineOf(before, blamed.begin)),
    },
  );
}

/**
 * Return the write that replaces the content of a document's blocks. `contents` has the new lines for each
 * block, in order. The write will fail if the file has changed on disk since it was read.
 */
export function renewed(before: Source, contents: readonly string[][]): Write & { renewal: Renewal } {
  const edits = blocksIn(before).blocks.flatMap((block, index) => {
    const [old, lines = []] = [contentOf(before, block), contents[index]];
    return isDeepStrictEqual(old, lines) ? [] : { line: block.begin + 1, count: old.length, lines };
  });
  const bytes = edits.length > 0 ? edited(before, edits) : before.saved.bytes;
  const lines = edits.reduceRight(
    (all, { line, count, lines: fresh }) => [
      ...all.slice(0, line - 1),
      ...fresh,
      ...all.slice(line - 1 + count),
    ],
    before.lines,
  );
  // Set the text from the edited lines. Under a git clean filter, the bytes contain more than may be published,
  // so the text cannot be decoded from them.
  const after =
    edits.length > 0
      ? withText(versionOf(before, bytes), lines.join('\n') + (before.text.endsWith('\n') ? '\n' : ''))
      : before;
  requireSameBlocks(before, after, contents);
  return { path: before.path, bytes, replaces: before.saved.bytes, renewal: { before, after } };
}

/**
 * Create a function that finds a block's counterpart in another version of the file, which is the block with
 * the same opening comment. Blocks with identical comments are paired in order.
 */
function createCounterpartFinder(other: Source): (source: Source, block: Block) => Block | undefined {
  const byComment = groupBy(blocksIn(other).blocks, ({ begin }) => other.lines[begin - 1]);
  const used = new Map<string | undefined, number>();
  return (source, { begin }) => {
    const comment = source.lines[begin - 1];
    const count = used.get(comment) ?? 0;
    used.set(comment, count + 1);
    return byComment.get(comment)?.[count];
  };
}

/**
 * Apply a renewal to another version of the same file, such as the one in the working tree. That version keeps
 * its own prose, and any blocks that the renewal does not have.
 */
export function carriedOver({ after }: Renewal, other: Source): Write & { renewal: Renewal } {
  const counterpartOf = createCounterpartFinder(after);
  const contents = blocksIn(other).blocks.map((block) => {
    const counterpart = counterpartOf(other, block);
    return counterpart ? contentOf(after, counterpart) : contentOf(other, block);
  });
  return renewed(other, contents);
}

/** Return the text of each non-empty block in a Markdown document. */
export const textsShownIn = (source: Source): string[] =>
  blocksIn(source)
    .blocks.map((block) => shownIn(source, block))
    .filter(Boolean);

/** Return the old block texts that no block contains after the renewal. */
export function textsLostBy({ before, after }: Renewal): string[] {
  const kept = new Set(textsShownIn(after));
  return textsShownIn(before).filter((text) => !kept.has(text));
}
