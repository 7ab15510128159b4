import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { limitExceededFailure, resourceLimits } from '../../base/diagnostics/limits.js';
import type { OrgElement } from '../../syntax/org/elements.js';
import type { ExportContext } from './context.js';
import { convertInlinesInSubstring } from './inline.js';
import type { Block, Inline, Table } from './tree.js';

interface Row {
  line: SourceLine;
  cells: string[];
  /** `group` is the number of horizontal rules above the row. */
  group: number;
}

const cookiePattern = /^<([lcr]?)\d*>$/;
const numberPattern = /^[<>]?[-+^.\d]*\d[-+^.\deEdDx()%:]*$/;
const alignments: Record<string, Table['alignments'][number]> = { l: 'left', c: 'center', r: 'right' };

function rowsOf(lines: readonly SourceLine[]): Row[] {
  let group = 0;
  return lines.flatMap((line) => {
    const text = line.text.trim();
    if (!text.startsWith('|-')) {
      return [
        {
          line,
          group,
          cells: text
            .slice(1)
            .replace(/\|$/, '')
            .split('|')
            .map((cell) => cell.trim()),
        },
      ];
    }
    group++;
    return [];
  });
}

/**
 * Return a column's alignment. As in Org, a column without an alignment cookie such as `<l>` is right-aligned
 * if at least half of its non-empty cells are numbers.
 */
function alignmentOf(column: number, cookies: Row[], rows: Row[]): Table['alignments'][number] {
  const letter = cookies.map(({ cells }) => cookiePattern.exec(cells[column] ?? '')?.[1]).findLast(Boolean);
  const filled = rows.map(({ cells }) => cells[column] ?? '').filter(Boolean);
  const isNumeric =
    filled.length > 0 && filled.filter((cell) => numberPattern.test(cell)).length * 2 >= filled.length;
  return letter ? alignments[letter] : isNumeric ? 'right' : undefined;
}

/** Split an Org table into its visible rows and the rows that hold only alignment cookies such as `<r>`. */
export function separateAlignmentRows(body: readonly SourceLine[]): { rows: Row[]; cookies: Row[] } {
  const all = rowsOf(body);
  // Org does not export a first column that holds only spreadsheet marks such as `#` and `!`. It also omits the
  // rows that are marked `/`, `!`, `$`, `_` or `^`.
  const hasMarks =
    all.every(({ cells }) => /^[/#!$*_^]?$/.test(cells[0] ?? '')) && all.some(({ cells }) => cells[0]);
  const isSpreadsheetRow = ({ cells: [mark = '', ...rest] }: Row): boolean =>
    hasMarks ? /^[/!$_^]$/.test(mark) : mark === '/' && rest.every((cell) => /^<?>?$/.test(cell));
  const data = all
    .filter((row) => !isSpreadsheetRow(row))
    .map((row) => (hasMarks ? { ...row, cells: row.cells.slice(1) } : row));
  const isCookieRow = ({ cells }: Row): boolean =>
    cells.some(Boolean) && cells.every((cell) => !cell || cookiePattern.test(cell));
  return { rows: data.filter((row) => !isCookieRow(row)), cookies: data.filter(isCookieRow) };
}

export function convertTable({ body }: OrgElement, context: ExportContext): Block[] {
  // Cells in a table.el table can span rows and columns, so show the table as preformatted text.
  if (body[0]?.text.trimStart().startsWith('+')) {
    return [{ type: 'code', text: body.map(({ text }) => text.trim()).join('\n') }];
  }
  const { rows, cookies } = separateAlignmentRows(body);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  if (width === 0) return [];
  if (width * rows.length > resourceLimits.tableCells) {
    throw limitExceededFailure(`this table has more than ${resourceLimits.tableCells} cells`, body[0]);
  }
  const columns = Array.from({ length: width }, (_, column) => column);
  const convert = ({ line, cells }: Row): Inline[][] =>
    columns.map((column) => convertInlinesInSubstring(line, cells[column] ?? '', context, 'cell'));
  const headRows = Math.max(
    0,
    rows.findIndex(({ group }) => group !== rows[0]?.group),
  );
  return [
    {
      type: 'table',
      alignments: columns.map((column) => alignmentOf(column, cookies, rows)),
      head: rows.slice(0, headRows).map(convert),
      body: rows.slice(headRows).map(convert),
    },
  ];
}
