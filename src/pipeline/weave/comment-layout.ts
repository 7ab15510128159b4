// A paragraph of comment as Org: running text, lists, and lines whose layout is their meaning.
import type { Lines } from '../../base/files/source.js';
import { commentText, guard } from '../../syntax/org/literal.js';
import { escapeCode, indentationOf } from '../../syntax/org/syntax.js';

const bullet = /^\s*(?:[-+*•]|(\d+)[.)])\s+/;
/** Wide space within a line, but for the two spaces after a sentence or a bullet. */
const wideGap = /(?<=\S)(?<!^\s*(?:[-+*•]|\d+[.)]))(?: {3,}|(?<![.?!:;]["')\]]?) {2})(?=\S)/g;
const separator = /(?<=\S) +(?:--?|—|[-=]>|→|=|::?|\|) +(?=\S)/g;

/** A line of a box or a drawn table. */
const drawing = /^\s*(?:\|.*\||[-+=|*/.,`' ]*[-=]{4}[-+=|*/.,`' ]*)$/;

const columnsAfter = (pattern: RegExp, text: string): number[] =>
  Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);

const depthOf = (text = ''): number => indentationOf(text).length;

/** Whether each line is plainly a row of a table: it has a second column where a line near it has one, or far out. */
function rowsIn(texts: readonly string[]): boolean[] {
  const columns = texts.map((text) => {
    const afterSeparator = bullet.test(text) ? [] : columnsAfter(separator, text).slice(0, 1);
    return [...columnsAfter(wideGap, text), ...afterSeparator];
  });
  return texts.map((text, index) => {
    const near = [-2, -1, 1, 2].flatMap((step) => columns[index + step] ?? []);
    const isFarOut = /[^\s.?!] {3,}\S/.test(text.replace(bullet, ''));
    return isFarOut || drawing.test(text) || near.some((column) => columns[index]?.includes(column));
  });
}

/** The first and the last line of a paragraph's table. Both are -1 if it has none. */
function tableIn(texts: readonly string[]): Lines {
  const isRow = rowsIn(texts);
  let [first, last] = [isRow.indexOf(true), isRow.lastIndexOf(true)];
  const [top = '', bottom = ''] = [texts[first], texts[last]];
  // The longest key leaves room for one space only.
  const linesUp = (text: string | undefined, row: string): boolean =>
    text !== undefined &&
    !/[.:]$/.test(text) &&
    columnsAfter(wideGap, row).some((column) => /^ \S/.test(text.slice(column - 1)));
  while (linesUp(texts[first - 1], top)) first--;
  // A description may go on in the next line.
  while (last >= 0 && (linesUp(texts[last + 1], bottom) || depthOf(texts[last + 1]) > depthOf(bottom))) last++;
  return { first, last };
}

/** Whether each line keeps its layout: it is in a table, or it is indented as an example is. */
function laidOutLines(texts: readonly string[]): boolean[] {
  const firstItem = texts.findIndex((text) => bullet.test(text));
  if (firstItem < 0 && texts.every((text) => depthOf(text) >= 2)) return texts.map(() => true);
  const { first, last } = tableIn(texts);
  /** How far the line with a colon is indented that introduces the present one. */
  let margin = Infinity;
  return texts.map((text, index) => {
    const isIntroduced = depthOf(text) >= margin + 2;
    if (!isIntroduced) margin = text.endsWith(':') ? depthOf(text) : Infinity;
    const isInList = firstItem >= 0 && index >= firstItem;
    return (index >= first && index <= last) || (isIntroduced && !isInList);
  });
}

/** Whether the open list at each indentation is numbered. It goes on from one paragraph to the next. */
export type OpenLists = Map<string, boolean>;

function runningText(texts: readonly string[], lists: OpenLists): string[] {
  let indentation: string | undefined;
  return texts.flatMap((text) => {
    const [marks, number] = bullet.exec(text) ?? [];
    if (marks === undefined) {
      if (indentation === undefined) lists.clear();
      return (indentation === undefined ? '' : `${indentation}  `) + commentText(text.trim());
    }
    indentation = indentationOf(text);
    // To Org, the first item decides the kind of a whole list, and only something between them ends one.
    const separator = lists.get(indentation) === !number ? [`${indentation}#`] : [];
    lists.set(indentation, Boolean(number));
    const item = commentText(text.slice(marks.length).trim()).replace(/ ::/g, ` ${guard}::`);
    return [...separator, `${indentation}${number ? `${number}. [@${number}]` : '-'} ${item}`];
  });
}

export const example = (texts: readonly string[]): string[] => [
  '#+begin_example',
  ...texts.map(escapeCode),
  '#+end_example',
];

export function commentParagraph(texts: readonly string[], lists: OpenLists): string[] {
  const isLaidOut = laidOutLines(texts);
  const starts = [...texts.keys()].filter((index) => isLaidOut[index] !== isLaidOut[index - 1]);
  return starts.flatMap((start, position) => {
    const run = texts.slice(start, starts[position + 1]);
    return isLaidOut[start] ? example(run) : runningText(run, lists);
  });
}
