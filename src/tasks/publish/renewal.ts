// Puts new content into the blocks of a Markdown document that is its own output. No other byte changes.

import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../base/collections/group.js';
import { at } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { edited, lineOf, type Source, sourceFrom, withText } from '../../base/files/source.js';
import type { Write } from '../../base/files/write.js';
import { type Block, blocksIn, contentOf, shownIn } from '../../syntax/markdown/blocks.js';

/** A document before and after its blocks are renewed. */
export interface Renewal {
  before: Source;
  after: Source;
}

/** A write that may be that of such a document. */
export type Renewing = Write & { renewal?: Renewal };

/** Another version of the same file. */
export const versionOf = ({ path, name, saved }: Source, bytes: Buffer): Source =>
  sourceFrom(bytes, path, name, saved.imposed);

/** Stops unless the blocks would be found again just where they were put. Raw Markdown or HTML in one could hide its end. */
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

/** `contents` has the lines for each block. The write fails if the file has been saved again since it was read. */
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
  // Under a clean filter, the text is not all that the bytes hold.
  const after =
    edits.length > 0
      ? withText(versionOf(before, bytes), lines.join('\n') + (before.text.endsWith('\n') ? '\n' : ''))
      : before;
  requireSameBlocks(before, after, contents);
  return { path: before.path, bytes, replaces: before.saved.bytes, renewal: { before, after } };
}

/** Gives a block's namesake in another version: the block that has the same first comment. */
function namesakeIn(other: Source): (source: Source, block: Block) => Block | undefined {
  const byComment = groupBy(blocksIn(other).blocks, ({ begin }) => other.lines[begin - 1]);
  const used = new Map<string | undefined, number>();
  return (source, { begin }) => {
    const comment = source.lines[begin - 1];
    const count = used.get(comment) ?? 0;
    used.set(comment, count + 1);
    return byComment.get(comment)?.[count];
  };
}

/** The same renewal for another version of the file, which keeps its own prose, and the blocks that only it has. */
export function carriedOver({ after }: Renewal, other: Source): Write & { renewal: Renewal } {
  const namesakeOf = namesakeIn(after);
  const contents = blocksIn(other).blocks.map((block) => {
    const namesake = namesakeOf(other, block);
    return namesake ? contentOf(after, namesake) : contentOf(other, block);
  });
  return renewed(other, contents);
}

/** What the blocks of a version show, less the empty ones. */
export const textsShownIn = (source: Source): string[] =>
  blocksIn(source)
    .blocks.map((block) => shownIn(source, block))
    .filter(Boolean);

/** The texts that the renewal takes out of the file. */
export function textsLostBy({ before, after }: Renewal): string[] {
  const kept = new Set(textsShownIn(after));
  return textsShownIn(before).filter((text) => !kept.has(text));
}
