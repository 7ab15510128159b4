// What a split site's search can find.
import type { Binding } from '../../../../syntax/code/binding.js';
import type { Definition } from '../../../../syntax/code/reader.js';
import { allBlocks, type Block, type Inline, plainText } from '../../../export/tree.js';
import { sectionsOf } from '../parts.js';
import type { Placed } from '../places.js';
import type { Chapter } from './chapters.js';

export interface Entry {
  /** `section`, `key`, or what defines a name: `defun`. */
  kind: string;
  title: string;
  text: string;
  /** The words in a section's code, each once. */
  names?: string;
  /** The id that it leads to. */
  anchor: string;
}

/** The runs of text in a block. */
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

export function sectionEntries({ blocks: all, heading: isChapter, title, job }: Chapter): Entry[] {
  /** A footnote is found in the first section that refers to it, so that the index does not outgrow the input. */
  const notes = new Set<number>();
  const withFootnotes = (blocks: readonly Block[]): Block[] => {
    const found = allBlocks(blocks);
    for (const block of found) {
      for (const number of footnotesIn(inlinesOf(block).flat())) {
        if (!notes.has(number)) found.push(...allBlocks(job.page.footnotes[number - 1] ?? []));
        notes.add(number);
      }
    }
    return found;
  };
  return sectionsOf(all)
    .slice(isChapter ? 1 : 0)
    .map(({ heading, blocks: own }) => {
      const blocks = withFootnotes(own);
      const prose = blocks
        .filter((block) => block !== heading)
        .flatMap(inlinesOf)
        .map(plainText);
      const names = blocks.flatMap((block) => (block.type === 'code' && block.text.match(nameInCode)) || []);
      return {
        kind: 'section',
        title: heading ? plainText(heading.title) : title,
        text: prose.join(' ').replace(/\s+/g, ' ').trim(),
        names: [...new Set(names)].join(' ') || undefined,
        anchor: heading?.anchor.id ?? '',
      };
    });
}

export const definitionEntry = ({ item, id }: Placed<Definition>): Entry => ({
  kind: item.head,
  title: item.name,
  text: '',
  anchor: id,
});

export const keyEntry = ({ item: { key, command, keymap, description }, id }: Placed<Binding>): Entry => ({
  kind: 'key',
  title: key,
  text: [command, keymap, description].filter(Boolean).join(' · '),
  anchor: id,
});
