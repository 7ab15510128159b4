// Fits a table to Info's page. makeinfo wraps a cell, but lets a long word or a reference run into the next one.
import stringWidth from 'string-width';
import { type Block, type Inline, type List, plainText, type Table, text } from '../../export/tree.js';
import { nodeAt } from './inline.js';
import type { TexinfoJob } from './nodes.js';

export const pageWidth = 72;
const columnGap = 3;

/** About what Info shows, with `_` for the spaces at which no line can end. */
function sketchOf(inline: Inline, job: TexinfoJob): string {
  const words = plainText([inline]);
  if (inline.type === 'text') return words;
  if (inline.type === 'styled') return `*${inline.children.map((child) => sketchOf(child, job)).join('')}*`;
  if (inline.type === 'image') return `[${inline.alt}]`;
  if (inline.type !== 'link' || !inline.destination) return `‘${words}’`;
  const target = nodeAt(inline.destination, job);
  if (target) return `*note ‘${words}’: (${target.name ?? ''})${target.node}.`.replace(/\s/g, '_');
  return `${words} (${job.addresses.link(inline.destination) ?? ''})`;
}

const widest = (texts: string[]): number => texts.reduce((most, each) => Math.max(most, stringWidth(each)), 1);

/** The argument of `@multitable`. The widest columns give way, and if that is not enough there is none. */
export function columnsOf({ alignments, head, body, texinfo }: Table, job: TexinfoJob): string | undefined {
  const fractions = /^[\d. ]+$/.exec(texinfo?.get('columns') ?? '')?.[0];
  if (fractions) return `@columnfractions ${fractions}`;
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

/** An item for each row: its first cell, and under that the others, each with the name of its column. */
export function asList({ head, body }: Table): List {
  const [names = [], ...moreHead] = body.length > 0 ? head : [[], ...head];
  const lineOf = (cell: Inline[], column: number): Inline[] => {
    const name = plainText(names[column] ?? []);
    return [text(name && `${name}: `), ...cell];
  };
  const rows = [...(names.length > 0 ? [[names[0] ?? []]] : []), ...moreHead, ...body];
  const items = rows.map(([term, ...others]) => {
    const lines = others.flatMap((cell, index) => (cell.length > 0 ? [lineOf(cell, index + 1)] : []));
    const children = lines.flatMap((line, index): Inline[] =>
      index > 0 ? [{ type: 'break' }, ...line] : line,
    );
    return { term, children: [{ type: 'paragraph', children }] satisfies Block[] };
  });
  return { type: 'list', kind: 'description', items };
}
