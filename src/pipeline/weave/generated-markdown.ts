// This module builds the tables and links that orgweave generates. They are built as Markdown nodes, so their
// text is never parsed and needs no escaping.
import type { Link, PhrasingContent, Table } from 'mdast';
import { relativeLinkPath } from '../../base/files/paths.js';
import { quotedSymbolPattern, webAddressPattern } from '../../syntax/org/literal.js';

export type IndexTableCell = PhrasingContent[];

export const inlineCodeTableCell = (value: string): IndexTableCell =>
  value ? [{ type: 'inlineCode', value }] : [];
export const plainTextTableCell = (value: string): IndexTableCell => [{ type: 'text', value }];

/**
 * Return a link from `containingFile` to `file`, with its label styled as code. If the line number `shownLine`
 * is given, the link leads to where the page shows that line of `file`.
 */
export function createLinkToSourceFile(
  containingFile: string,
  file: string,
  label: string,
  shownLine?: number,
): Link {
  const url = relativeLinkPath(containingFile, file).replace(/[%?#]/g, encodeURIComponent);
  return { type: 'link', url, children: inlineCodeTableCell(label), data: { shownLine } };
}

/**
 * Convert a docstring's summary to a table cell. Symbols in Emacs-style quotes become code, and URLs become
 * links.
 */
export function docstringSummaryToTableCell(summary: string): IndexTableCell {
  return summary.split(quotedSymbolPattern).flatMap((part, index) =>
    index % 2
      ? inlineCodeTableCell(part)
      : part.split(webAddressPattern).flatMap((piece, position): IndexTableCell => {
          const url = piece.replace(/^<|>$/g, '');
          return position % 2
            ? [{ type: 'link', url, children: plainTextTableCell(url) }]
            : plainTextTableCell(piece);
        }),
  );
}

/**
 * Build an `:index` table, which readers can filter on a web page. If the last column is "When" and all its
 * cells are empty, leave that column out.
 */
export function buildIndexTable(header: readonly string[], rows: readonly IndexTableCell[][]): Table {
  const isUnused = header.at(-1) === 'When' && rows.every((cells) => cells.at(-1)?.length === 0);
  return {
    type: 'table',
    data: { isIndex: true },
    children: [header.map(plainTextTableCell), ...rows].map((cells) => ({
      type: 'tableRow',
      children: cells.slice(0, isUnused ? -1 : undefined).map((children) => ({ type: 'tableCell', children })),
    })),
  };
}
