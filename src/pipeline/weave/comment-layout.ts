// A paragraph of comment as Org: running text, lists, and lines whose layout is their meaning.
import { commentText, guard } from '../../syntax/org/literal.js';
import { escapeCode, indentationOf } from '../../syntax/org/syntax.js';

const bullet = /^\s*(?:[-+*•]|(\d+)[.)])\s+/;
/** Wide space within a line, but for the two spaces after a sentence or a bullet. */
const wideGap = /(?<=\S)(?<!^\s*(?:[-+*•]|\d+[.)]))(?: {3,}|(?<![.?!:;]["')\]]?) {2})(?=\S)/g;
const separator = /(?<=\S) +(?:--?|—|[-=]>|→|=|::?|\|) +(?=\S)/g;

const columnsAfter = (pattern: RegExp, text: string): number[] =>
  Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);

const startsWordAt = (text: string, column: number): boolean =>
  text[column - 1] === ' ' && /\S/.test(text[column] ?? '');

/** Whether each line is a row of a table: it has a second column, and so has another line. */
function alignedLines(texts: readonly string[]): boolean[] {
  const gaps = texts.map((text) => columnsAfter(wideGap, text));
  const separators = texts.map((text) => (bullet.test(text) ? [] : columnsAfter(separator, text).slice(0, 1)));
  const isRow = texts.map((text, index) => {
    const near = (columns: number[][]): number[] =>
      [-2, -1, 1, 2].flatMap((step) => columns[index + step] ?? []);
    const isShared = (columns: number[][]): boolean =>
      (columns[index] ?? []).some((each) => near(columns).includes(each));
    return (
      isShared(gaps) ||
      isShared(separators) ||
      (/\S {3,}\S/.test(text) && (gaps[index]?.length ?? 0) > 0 && !/[.?!] {3}\S/.test(text))
    );
  });
  // The longest key leaves room for one space only, and a description may go on in the next line.
  const joins = (index: number, row: number): boolean => {
    const text = texts[index] ?? '';
    const isBelow = index > row && indentationOf(text) > indentationOf(texts[row] ?? '');
    const sharesColumn = !text.endsWith(':') && (gaps[row] ?? []).some((column) => startsWordAt(text, column));
    return isRow[row] === true && (isBelow || sharesColumn || (gaps[index]?.length ?? 0) > 0);
  };
  let row = -1;
  for (const index of texts.keys()) {
    if (isRow[index]) row = index;
    else if (isRow[index - 1] && joins(index, row)) isRow[index] = true;
  }
  for (let index = texts.length - 2; index >= 0; index--) isRow[index] ||= joins(index, index + 1);
  return isRow;
}

/** Whether each line keeps its layout: it is a row, or it is indented as an example is. */
function laidOutLines(texts: readonly string[]): boolean[] {
  if (!texts.some((text) => bullet.test(text)) && texts.every((text) => text.startsWith('  ')))
    return texts.map(() => true);
  const isRow = alignedLines(texts);
  let introduction: string | undefined;
  let isInList = false;
  return texts.map((text, index) => {
    if (introduction !== undefined && indentationOf(text) <= indentationOf(introduction))
      introduction = undefined;
    const isIntroduced =
      introduction !== undefined && indentationOf(text).length > indentationOf(introduction).length + 1;
    isInList ||= bullet.test(text);
    if (text.endsWith(':')) introduction ??= text;
    return isRow[index] || (isIntroduced && !isInList);
  });
}

function runningText(texts: readonly string[]): string[] {
  let indentation: string | undefined;
  return texts.map((text) => {
    const [marks, number] = bullet.exec(text) ?? [];
    if (marks === undefined)
      return (indentation === undefined ? '' : `${indentation}  `) + commentText(text.trim());
    indentation = indentationOf(text);
    const item = commentText(text.slice(marks.length).trim()).replace(/ ::/g, ` ${guard}::`);
    return `${indentation}${number ? `${number}. [@${number}]` : '-'} ${item}`;
  });
}

export function commentParagraph(texts: readonly string[]): string[] {
  const isLaidOut = laidOutLines(texts);
  const starts = [...texts.keys()].filter((index) => isLaidOut[index] !== isLaidOut[index - 1]);
  return starts.flatMap((start, position) => {
    const run = texts.slice(start, starts[position + 1]);
    return isLaidOut[start] ? ['#+begin_example', ...run.map(escapeCode), '#+end_example'] : runningText(run);
  });
}
