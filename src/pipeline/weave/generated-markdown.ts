// Tables and links that orgweave composes itself, as Markdown nodes: their text is never parsed.
import type { Link, PhrasingContent, Table } from 'mdast';
import { linkPath } from '../../base/files/paths.js';
import { quotedSymbol, webAddress } from '../../syntax/org/literal.js';

export type Cell = PhrasingContent[];

export const codeCell = (value: string): Cell => (value ? [{ type: 'inlineCode', value }] : []);
export const textCell = (value: string): Cell => [{ type: 'text', value }];

/** A link from the file `holder` to `file`; with `shownLine`, to where the page shows that line. */
export function codeLink(holder: string, file: string, label: string, shownLine?: number): Link {
  const url = linkPath(holder, file).replace(/[%?#]/g, encodeURIComponent);
  return { type: 'link', url, children: codeCell(label), data: { shownLine } };
}

/** From a docstring: `quoted' symbols are code, and web addresses are links. */
export function docstringCell(summary: string): Cell {
  return summary.split(quotedSymbol).flatMap((part, index) =>
    index % 2
      ? codeCell(part)
      : part.split(webAddress).flatMap((piece, position): Cell => {
          const url = piece.replace(/^<|>$/g, '');
          return position % 2 ? [{ type: 'link', url, children: textCell(url) }] : textCell(piece);
        }),
  );
}

/** A table for looking things up, which a page lets its reader filter. A last column "When" is left out if it is empty. */
export function tableOf(header: readonly string[], rows: readonly Cell[][]): Table {
  const isUnused = header.at(-1) === 'When' && rows.every((cells) => cells.at(-1)?.length === 0);
  return {
    type: 'table',
    data: { isIndex: true },
    children: [header.map(textCell), ...rows].map((cells) => ({
      type: 'tableRow',
      children: cells.slice(0, isUnused ? -1 : undefined).map((children) => ({ type: 'tableCell', children })),
    })),
  };
}
