// What a split site's search can find.
import type { Binding } from '../../../../syntax/code/binding.js';
import type { Definition } from '../../../../syntax/code/reader.js';
import { allBlocks, type Block, plainText } from '../../../export/tree.js';
import { sectionsOf } from '../parts.js';
import type { Placed } from '../places.js';
import type { Chapter } from './chapters.js';

export interface Entry {
  /** `section`, `key`, or what defines a name: `defun`. */
  kind: string;
  title: string;
  text: string;
  /** The id that it leads to. */
  anchor: string;
}

function proseOf(block: Block): string[] {
  if (block.type === 'table') return [...block.head, ...block.body].flat().map(plainText);
  if (block.type === 'list') return block.items.map(({ term = [] }) => plainText(term));
  if (block.type === 'container') return [plainText(block.summary ?? [])];
  return block.type !== 'heading' && 'children' in block ? [plainText(block.children)] : [];
}

export function sectionEntries({ blocks: all, heading: isChapter, title }: Chapter): Entry[] {
  return sectionsOf(all)
    .slice(isChapter ? 1 : 0)
    .map(({ heading, blocks }) => ({
      kind: 'section',
      title: heading ? plainText(heading.title) : title,
      text: allBlocks(blocks).flatMap(proseOf).join(' ').replace(/\s+/g, ' ').trim(),
      anchor: heading?.anchor.id ?? '',
    }));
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
