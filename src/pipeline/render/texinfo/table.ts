// Fits a table to Info's page. makeinfo wraps a cell, but lets a long word run into the next one.

import stringWidth from 'string-width';
import {
  type Block,
  type Inline,
  type List,
  type ListItem,
  plainText,
  type Table,
  text,
} from '../../export/tree.js';
import { pageWidth } from '../fixed-width.js';
import { nodeAt } from './inline.js';
import { descendants, type TexinfoJob } from './nodes.js';

const columnGap = 3;

/** About what Info shows. */
function sketchOf(inline: Inline, job: TexinfoJob): string {
  const words = plainText([inline]);
  if (inline.type === 'text') return words;
  if (inline.type === 'styled') return `*${inline.children.map((child) => sketchOf(child, job)).join('')}*`;
  if (inline.type === 'image') return `[${inline.alt}]`;
  if (inline.type !== 'link' || !inline.destination) return `‘${words}’`;
  return `${words} (${job.addresses.link(inline.destination) ?? ''})`;
}

const widest = (texts: string[]): number => texts.reduce((most, each) => Math.max(most, stringWidth(each)), 1);

/** The argument of `@multitable`. The widest columns are narrowed. Undefined if the table still does not fit. */
export function columnsOf({ alignments, head, body, texinfo }: Table, job: TexinfoJob): string | undefined {
  const fractions = /^[\d. ]+$/.exec(texinfo?.get('columns') ?? '')?.[0];
  if (fractions) return `@columnfractions ${fractions}`;
  // Info's reader hides a part of each reference, which would shift the columns after it.
  const isReference = (node: Block | Inline): boolean =>
    node.type === 'link' && node.destination !== undefined && nodeAt(node.destination, job) !== undefined;
  if (descendants(body.flat(2)).some(isReference)) return undefined;
  const columns = alignments.map((_, column) => {
    const cells = [...head, ...body].map((row) =>
      (row[column] ?? []).map((each) => sketchOf(each, job)).join(''),
    );
    return {
      whole: widest(cells),
      least: widest(cells.flatMap((cell) => cell.split(/\s|(?<=\p{Ideographic})/u))),
    };
  });
  for (let most = pageWidth; most > 0; most--) {
    const widths = columns.map(({ whole, least }) => Math.max(least, Math.min(whole, most)));
    if (widths.reduce((sum, width) => sum + width + columnGap, -columnGap) <= pageWidth) {
      return widths.map((width) => `{${'a'.repeat(width)}}`).join(' ');
    }
  }
  return undefined;
}

/** An item for each row, with a line for each cell, after the name of its column. */
export function asList({ head, body }: Table): List {
  const [names = [], ...rows] =
    head.length > 0 && body.length > 0 ? [...head, ...body] : [[], ...head, ...body];
  const lineOf = (cell: Inline[], column: number): Inline[] => {
    const name = plainText(names[column] ?? []);
    return cell.length > 0 ? [{ type: 'break' }, text(name && `${name}: `), ...cell] : [];
  };
  const items = rows.map(
    (cells): ListItem => ({ children: [{ type: 'paragraph', children: cells.flatMap(lineOf).slice(1) }] }),
  );
  return { type: 'list', kind: 'unordered', items };
}
