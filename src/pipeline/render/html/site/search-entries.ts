// This module builds the entries of a split site's search index.
import type { KeyBinding } from '../../../../syntax/code/binding.js';
import type { Definition } from '../../../../syntax/code/reader.js';
import { type Block, flattenBlocks, type Inline, visibleTextOfInlines } from '../../../export/tree.js';
import { splitAtHeadings } from '../parts.js';
import type { AnchoredDefinitionOrBinding } from '../places.js';
import type { Chapter } from './chapters.js';

export interface SearchEntry {
  /** The kind of an entry is `section`, `key`, or the keyword of a definition, such as `defun`. */
  kind: string;
  title: string;
  text: string;
  /** `names` lists the distinct identifiers in a section's code, separated by spaces. */
  names?: string;
  /** A search result links to the element with this id. */
  anchor: string;
}

/**
 * Return the inline content that a block holds directly, such as a paragraph's text or each cell of a table.
 */
function inlinesOf(block: Block): Inline[][] {
  if (block.type === 'table') return [...block.head, ...block.body].flat();
  if (block.type === 'list') return block.items.map(({ term = [] }) => term);
  if (block.type === 'container') return [block.summary ?? []];
  return 'children' in block ? [block.children] : [];
}

const footnotesIn = (inlines: readonly Inline[]): number[] =>
  inlines.flatMap((inline) =>
    inline.type === 'footnote' ? inline.number : 'children' in inline ? footnotesIn(inline.children) : [],
  );

/** A name may have hyphens, dots and slashes inside it, as `gc-cons-threshold` and `vim.opt.number` do. */
const nameInCode = /[\p{L}_][\p{L}\p{N}\p{M}_]*(?:[-./:]+[\p{L}\p{N}\p{M}_]+)*/gu;

export function searchEntriesForSections({
  blocks: all,
  heading: isChapter,
  title,
  job,
}: Chapter): SearchEntry[] {
  /**
   * Index each footnote once in a chapter, with the first section that refers to it. Repeating it for every
   * reference could make the index far larger than the document.
   */
  const indexedFootnotes = new Set<number>();
  const withFootnotes = (blocks: readonly Block[]): Block[] => {
    const found = flattenBlocks(blocks);
    for (const block of found) {
      for (const number of footnotesIn(inlinesOf(block).flat())) {
        if (!indexedFootnotes.has(number)) found.push(...flattenBlocks(job.page.footnotes[number - 1] ?? []));
        indexedFootnotes.add(number);
      }
    }
    return found;
  };
  return splitAtHeadings(all)
    .slice(isChapter ? 1 : 0)
    .map(({ heading, blocks: own }) => {
      const blocks = withFootnotes(own);
      const prose = blocks
        .filter((block) => block !== heading)
        .flatMap(inlinesOf)
        .map(visibleTextOfInlines);
      const names = blocks.flatMap((block) => (block.type === 'code' && block.text.match(nameInCode)) || []);
      return {
        kind: 'section',
        title: heading ? visibleTextOfInlines(heading.title) : title,
        text: prose.join(' ').replace(/\s+/g, ' ').trim(),
        names: [...new Set(names)].join(' ') || undefined,
        anchor: heading?.anchor.id ?? '',
      };
    });
}

export const searchEntryForDefinition = ({
  item,
  id,
}: AnchoredDefinitionOrBinding<Definition>): SearchEntry => ({
  kind: item.head,
  title: item.name,
  text: '',
  anchor: id,
});

export const searchEntryForKeyBinding = ({
  item: { key, command, keymap, description },
  id,
}: AnchoredDefinitionOrBinding<KeyBinding>): SearchEntry => ({
  kind: 'key',
  title: key,
  text: [command, keymap, description].filter(Boolean).join(' · '),
  anchor: id,
});
