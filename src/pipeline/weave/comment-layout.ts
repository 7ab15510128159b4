// This module converts a paragraph of a code comment to Org. It distinguishes running text, lists, and
// preformatted lines such as tables and examples.
import type { InclusiveLineRange } from '../../base/files/source.js';
import { commentToOrg, zeroWidthSpace } from '../../syntax/org/literal.js';
import { escapeOrgBlockText, indentationOf } from '../../syntax/org/syntax.js';

const bullet = /^\s*(?:[-+*•]|(\d+)[.)])\s+/;
/**
 * This pattern matches a run of spaces that may separate columns. It skips the spaces after a bullet, and the
 * two spaces after a sentence.
 */
const wideGap = /(?<=\S)(?<!^\s*(?:[-+*•]|\d+[.)]))(?: {3,}|(?<![.?!:;]["')\]]?) {2})(?=\S)/g;
const separator = /(?<=\S) +(?:--?|—|[-=]>|→|=|::?|\|) +(?=\S)/g;

/** This pattern matches a line of an ASCII-art box or table. */
const drawing = /^\s*(?:\|.*\||[-+=|*/.,`' ]*[-=]{4}[-+=|*/.,`' ]*)$/;

const columnsAfter = (pattern: RegExp, text: string): number[] =>
  Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);

const indentWidthOf = (text = ''): number => indentationOf(text).length;

/**
 * Return a flag for each line, which is true if the line is clearly a table row. The signs are ASCII art, a gap
 * of three or more spaces, or a column that lines up with a nearby line.
 */
function detectTableRows(texts: readonly string[]): boolean[] {
  const columns = texts.map((text) => {
    const afterSeparator = bullet.test(text) ? [] : columnsAfter(separator, text).slice(0, 1);
    return [...columnsAfter(wideGap, text), ...afterSeparator];
  });
  return texts.map((text, index) => {
    const near = [-2, -1, 1, 2].flatMap((step) => columns[index + step] ?? []);
    const hasVeryWideGap = /[^\s.?!] {3,}\S/.test(text.replace(bullet, ''));
    return hasVeryWideGap || drawing.test(text) || near.some((column) => columns[index]?.includes(column));
  });
}

/**
 * Return the indexes of the first and last lines of the table in a paragraph. Both are -1 if there is no table.
 */
function tableIn(texts: readonly string[]): InclusiveLineRange {
  const isRow = detectTableRows(texts);
  let [first, last] = [isRow.indexOf(true), isRow.lastIndexOf(true)];
  const [top = '', bottom = ''] = [texts[first], texts[last]];
  // Rows are normally detected by the wide gap between their columns, but the longest row may have only one
  // space there. So also accept a line next to the table if one of its words lines up with a column.
  const linesUp = (text: string | undefined, row: string): boolean =>
    text !== undefined &&
    !/[.:]$/.test(text) &&
    columnsAfter(wideGap, row).some((column) => /^ \S/.test(text.slice(column - 1)));
  while (linesUp(texts[first - 1], top)) first--;
  // The last cell of a table may wrap onto further lines, which are indented more deeply than the last row.
  while (
    last >= 0 &&
    (linesUp(texts[last + 1], bottom) || indentWidthOf(texts[last + 1]) > indentWidthOf(bottom))
  )
    last++;
  return { first, last };
}

/**
 * Return for each line whether its layout must be preserved, because it is in a table or indented like an
 * example.
 */
function detectPreformattedLines(texts: readonly string[]): boolean[] {
  const firstItem = texts.findIndex((text) => bullet.test(text));
  if (firstItem < 0 && texts.every((text) => indentWidthOf(text) >= 2)) return texts.map(() => true);
  const { first, last } = tableIn(texts);
  /**
   * A line that ends in a colon, such as "Usage:", may introduce an indented example. Remember that line's
   * indentation in `margin` until the example ends.
   */
  let margin = Infinity;
  return texts.map((text, index) => {
    const isIntroduced = indentWidthOf(text) >= margin + 2;
    if (!isIntroduced) margin = text.endsWith(':') ? indentWidthOf(text) : Infinity;
    const isInList = firstItem >= 0 && index >= firstItem;
    return (index >= first && index <= last) || (isIntroduced && !isInList);
  });
}

/**
 * `UnfinishedListsInComment` tracks the lists in a comment that have not ended yet, since a list can span
 * paragraphs. Each key is a list's indentation, and its value is true if the list is numbered.
 */
export type UnfinishedListsInComment = Map<string, boolean>;

function runningText(texts: readonly string[], lists: UnfinishedListsInComment): string[] {
  let indentation: string | undefined;
  return texts.flatMap((text) => {
    const [marks, number] = bullet.exec(text) ?? [];
    if (marks === undefined) {
      if (indentation === undefined) lists.clear();
      return (indentation === undefined ? '' : `${indentation}  `) + commentToOrg(text.trim());
    }
    indentation = indentationOf(text);
    // In Org, the first item decides whether a whole list is numbered. When the kind of item changes, end the
    // list with an empty comment line.
    const separator = lists.get(indentation) === !number ? [`${indentation}#`] : [];
    lists.set(indentation, Boolean(number));
    const item = commentToOrg(text.slice(marks.length).trim()).replace(/ ::/g, ` ${zeroWidthSpace}::`);
    return [...separator, `${indentation}${number ? `${number}. [@${number}]` : '-'} ${item}`];
  });
}

export const wrapInOrgExampleBlock = (texts: readonly string[]): string[] => [
  '#+begin_example',
  ...texts.map(escapeOrgBlockText),
  '#+end_example',
];

export function commentParagraphToOrg(texts: readonly string[], lists: UnfinishedListsInComment): string[] {
  const isPreformatted = detectPreformattedLines(texts);
  const starts = [...texts.keys()].filter((index) => isPreformatted[index] !== isPreformatted[index - 1]);
  return starts.flatMap((start, position) => {
    const run = texts.slice(start, starts[position + 1]);
    return isPreformatted[start] ? wrapInOrgExampleBlock(run) : runningText(run, lists);
  });
}
