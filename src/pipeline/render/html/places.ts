// This module finds where the code blocks of a page define names and bind keys, and gives those positions HTML
// ids.

import { groupBy } from '../../../base/collections/group.js';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { isOrgOrMarkdownFile } from '../../../base/files/paths.js';
import { lineAtOffset, memoizePerSource, offsetOfLine, type Source } from '../../../base/files/source.js';
import type { KeyBinding } from '../../../syntax/code/binding.js';
import { maxHighlightedBlockLength } from '../../../syntax/code/colours.js';
import { commentsAndStringsOf, definitionsExceptPackageInstalls } from '../../../syntax/code/facts.js';
import { isKnownLanguage, languageOf } from '../../../syntax/code/languages.js';
import { sourceFromSnippet } from '../../../syntax/code/outline.js';
import type { Definition } from '../../../syntax/code/reader.js';
import { blankOutSpans } from '../../../syntax/code/reader.js';
import { keysAndPackagesOf } from '../../../syntax/code/setup.js';
import type { Block, Inline } from '../../export/tree.js';
import { type CodeBlock, flattenBlocks } from '../../export/tree.js';
import type { RenderJob } from '../renderer.js';

/**
 * A `CodeBlockWithSource` pairs a code block with the source that is parsed to find its definitions. The source
 * is normally the file that the code came from. If there is no suitable file, it is the block's own text.
 */
export interface CodeBlockWithSource {
  block: CodeBlock;
  source: Source;
}

/** An `AnchorInCodeBlock` is a position in a code block that has an HTML id, so that links can point to it. */
export interface AnchorInCodeBlock extends CodeBlockWithSource {
  id: string;
  /** The offset counts from the start of the code block's text. */
  offset: number;
}

export type AnchoredDefinitionOrBinding<T> = AnchorInCodeBlock & { item: T };

export function pairCodeBlocksWithSources({ page, files }: RenderJob): CodeBlockWithSource[] {
  return flattenBlocks([...page.blocks, ...page.footnotes.flat()]).flatMap((block): CodeBlockWithSource[] => {
    if (block.type !== 'code' || !block.language || block.text.length > maxHighlightedBlockLength) return [];
    const file =
      block.origin && !isOrgOrMarkdownFile(block.origin.path)
        ? files.alreadyRead(block.origin.path)
        : undefined;
    return [
      {
        block,
        source:
          file && isKnownLanguage(languageOf(file)) ? file : sourceFromSnippet(block.text, block.language),
      },
    ];
  });
}

const unlinkableSpansOf = memoizePerSource((source) => {
  const { strings, comments } = commentsAndStringsOf(source);
  const unrelatedNames =
    undefinedOnExpectedError(() => languageOf(source).names?.unlinkableNamesIn?.(source)) ?? [];
  return [...strings, ...comments, ...unrelatedNames].sort((a, b) => a.start - b.start);
});

const blankedLinesOf = memoizePerSource((source) =>
  blankOutSpans(source.text, unlinkableSpansOf(source)).split('\n'),
);

/**
 * Return, in order, the ranges of a code block that must not link to definitions: strings, comments and names
 * such as local variables. The ranges come from the parsed source file, so the block is not parsed again.
 */
export function codeSpansExcludedFromLinking({
  block: { text, origin },
  source,
}: CodeBlockWithSource): TextSpan[] {
  if (!source.path || !origin) return unlinkableSpansOf(source);
  const spans: TextSpan[] = [];
  let [next, lineEnd] = [origin.first - 1, -1];
  for (const line of text.split('\n')) {
    lineEnd += line.length + 1;
    const shown = line.trim();
    let index = next;
    while (index < origin.last && !source.lines[index]?.includes(shown)) index++;
    if (index === origin.last) continue;
    next = index + 1;
    const column = source.lines[index]?.indexOf(shown) ?? 0;
    const start = lineEnd - line.trimStart().length;
    for (const gap of (blankedLinesOf(source)[index] ?? '')
      .slice(column, column + shown.length)
      .matchAll(/ +/g))
      spans.push({ start: start + gap.index, end: start + gap.index + gap[0].length });
  }
  return spans;
}

/**
 * Convert an offset in a source file to an offset in a code block that shows part of the file. Return undefined
 * if the block omits the line at that offset. The line is found by its text, because the block may omit other
 * lines and indentation.
 */
function offsetInBlock(
  { block: { text, origin }, source }: CodeBlockWithSource,
  offset: number,
  line: number,
): number | undefined {
  if (!source.path || !origin) return offset;
  if (line < origin.first || line > origin.last) return undefined;
  const written = source.lines[line - 1] ?? '';
  const lines = text.split('\n');
  const isSame = (each: string | undefined): boolean => each?.trim() === written.trim();
  const index = isSame(lines[line - origin.first]) ? line - origin.first : lines.findIndex(isSame);
  if (index < 0) return undefined;
  const lineEnd = lines.slice(0, index + 1).join('\n').length;
  return lineEnd - (offsetOfLine(source, line) + written.length - offset);
}

/**
 * Give each item, such as a definition, an HTML id in the first code block that shows it. If the item's
 * preferred id is already taken, add a suffix such as `~2`.
 */
function anchorItems<T extends { at: number }>(
  listings: readonly CodeBlockWithSource[],
  itemsOf: (source: Source) => T[],
  preferredId: (item: T) => string,
): AnchoredDefinitionOrBinding<T>[] {
  const counts = new Map<string, number>();
  return [...groupBy(listings, ({ source }) => source)].flatMap(([source, sourceListings]) =>
    itemsOf(source).flatMap((item) => {
      const line = lineAtOffset(source, item.at);
      for (const listing of sourceListings) {
        const offset = offsetInBlock(listing, item.at, line);
        if (offset === undefined) continue;
        const id = preferredId(item).replace(/[\s~]/g, '_');
        const count = (counts.get(id) ?? 0) + 1;
        counts.set(id, count);
        return [{ ...listing, item, offset, id: count > 1 ? `${id}~${count}` : id }];
      }
      return [];
    }),
  );
}

/**
 * Give each definition in the code blocks an id such as `def.my-function`. The dot prevents a clash with the id
 * of a heading. Code that cannot be parsed is skipped.
 */
export function assignAnchorsToDefinitions(
  listings: readonly CodeBlockWithSource[],
): AnchoredDefinitionOrBinding<Definition>[] {
  const isDefinition = ({ role, kind, isUse }: Definition): boolean =>
    role === 'definition' && kind !== 'key' && !isUse;
  const ownDefinitions = (source: Source): Definition[] =>
    undefinedOnExpectedError(() => definitionsExceptPackageInstalls(source).filter(isDefinition)) ?? [];
  return anchorItems(listings, ownDefinitions, ({ name }) => `def.${name}`);
}

export function assignAnchorsToKeyBindings(
  listings: readonly CodeBlockWithSource[],
): AnchoredDefinitionOrBinding<KeyBinding>[] {
  const sources = [...new Set(listings.map(({ source }) => source))].filter((source) =>
    undefinedOnExpectedError(() => definitionsExceptPackageInstalls(source)),
  );
  const bySource = groupBy(keysAndPackagesOf(sources).bindings, ({ source }) => source);
  return anchorItems(
    listings,
    (source) => bySource.get(source) ?? [],
    ({ key }) => `key.${key}`,
  );
}

export const urlFragmentFor = (id: string): string => `#${id.replace(/[%#]/g, encodeURIComponent)}`;

/** Check whether any table, such as the table of key bindings, links to individual lines of code. */
export function hasLinksToCodeLines(blocks: readonly Block[]): boolean {
  const isToLine = (inline: Inline): boolean =>
    inline.type === 'link' && inline.destination?.kind === 'document' && Boolean(inline.destination.shown);
  return flattenBlocks(blocks).some((block) => block.type === 'table' && block.body.flat(2).some(isToLine));
}
