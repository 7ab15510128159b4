// This module fits a table to the width of an Info page. makeinfo wraps the text of a cell, but lets a long
// word overflow into the next column.

import stringWidth from 'string-width';
import {
  type Block,
  createTextNode,
  type Inline,
  type List,
  type ListItem,
  type Table,
  visibleTextOfInlines,
} from '../../export/tree.js';
import { textPageWidthInColumns } from '../fixed-width.js';
import { infoNodeForLinkDestination } from './inline.js';
import { flattenBlocksAndInlines, type TexinfoRenderJob } from './nodes.js';

const columnGap = 3;

/** Approximate the text that Info displays for an inline node, in order to measure its width. */
function approximateInfoText(inline: Inline, job: TexinfoRenderJob): string {
  const words = visibleTextOfInlines([inline]);
  if (inline.type === 'text') return words;
  if (inline.type === 'styled')
    return `*${inline.children.map((child) => approximateInfoText(child, job)).join('')}*`;
  if (inline.type === 'image') return `[${inline.alt}]`;
  if (inline.type !== 'link' || !inline.destination) return `‘${words}’`;
  return `${words} (${job.addresses.link(inline.destination) ?? ''})`;
}

const maxWidthOf = (texts: string[]): number =>
  texts.reduce((most, each) => Math.max(most, stringWidth(each)), 1);

/**
 * Return the column widths of a table as the argument of `@multitable`, narrowing the widest columns to fit the
 * page. Return undefined if the table cannot be laid out in columns.
 */
export function multitableColumnsOf(
  { alignments, head, body, texinfo }: Table,
  job: TexinfoRenderJob,
): string | undefined {
  const fractions = /^[\d. ]+$/.exec(texinfo?.get('columns') ?? '')?.[0];
  if (fractions) return `@columnfractions ${fractions}`;
  // The Info reader hides part of each cross-reference, which would misalign the columns after it.
  const isReference = (node: Block | Inline): boolean =>
    node.type === 'link' &&
    node.destination !== undefined &&
    infoNodeForLinkDestination(node.destination, job) !== undefined;
  if (flattenBlocksAndInlines(body.flat(2)).some(isReference)) return undefined;
  const columns = alignments.map((_, column) => {
    const cells = [...head, ...body].map((row) =>
      (row[column] ?? []).map((each) => approximateInfoText(each, job)).join(''),
    );
    return {
      fullWidth: maxWidthOf(cells),
      minimumWidth: maxWidthOf(cells.flatMap((cell) => cell.split(/\s|(?<=\p{Ideographic})/u))),
    };
  });
  for (let most = textPageWidthInColumns; most > 0; most--) {
    const widths = columns.map(({ fullWidth, minimumWidth }) =>
      Math.max(minimumWidth, Math.min(fullWidth, most)),
    );
    if (widths.reduce((sum, width) => sum + width + columnGap, -columnGap) <= textPageWidthInColumns) {
      return widths.map((width) => `{${'a'.repeat(width)}}`).join(' ');
    }
  }
  return undefined;
}

/**
 * Convert a table to a list with one item for each row. Each cell becomes a line of the form `Column: value`.
 */
export function convertTableToList({ head, body }: Table): List {
  const [columnNames = [], ...rows] =
    head.length > 0 && body.length > 0 ? [...head, ...body] : [[], ...head, ...body];
  const lineOf = (cell: Inline[], column: number): Inline[] => {
    const name = visibleTextOfInlines(columnNames[column] ?? []);
    return cell.length > 0 ? [{ type: 'break' }, createTextNode(name && `${name}: `), ...cell] : [];
  };
  const items = rows.map(
    (cells): ListItem => ({ children: [{ type: 'paragraph', children: cells.flatMap(lineOf).slice(1) }] }),
  );
  return { type: 'list', kind: 'unordered', items };
}
