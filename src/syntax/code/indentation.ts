// Three ways to take indentation off code: exactly, as Org does, and for a block in a document.
import { columnAfter, indentationOf } from '../org/syntax.js';

const hasText = (line: string): boolean => /\S/.test(line);

function commonIndentation(lines: readonly string[]): string {
  let common: string | undefined;
  for (const line of lines) {
    if (!hasText(line)) continue;
    common ??= indentationOf(line);
    while (!line.startsWith(common)) common = common.slice(0, -1);
    if (!common) break;
  }
  return common ?? '';
}

/** Takes off the white space that all lines start with, and changes nothing else. */
export function dedent(text: string): string {
  const lines = text.split('\n');
  const common = commonIndentation(lines);
  if (!common) return text;
  return lines
    .map((line) => (line.startsWith(common) ? line.slice(common.length) : line.trimStart()))
    .join('\n');
}

function leastColumn(lines: readonly string[]): number {
  return lines.reduce(
    (least, line) => (hasText(line) ? Math.min(least, columnAfter(indentationOf(line))) : least),
    Infinity,
  );
}

/** `org-remove-indentation`: counts in columns, cuts from the right of the indentation and empties blank lines. */
export function dedentLikeOrg(text: string): string {
  const lines = text.split('\n');
  const excess = leastColumn(lines);
  if (excess === 0) return text;
  const shift = (line: string): string => {
    const indentation = indentationOf(line);
    if (indentation === line || !hasText(line)) return line.slice(indentation.length);
    const column = columnAfter(indentation) - excess;
    let kept = indentation.slice(0, column);
    while (columnAfter(kept) > column) kept = kept.slice(0, -1);
    return kept + ' '.repeat(column - columnAfter(kept)) + line.slice(indentation.length);
  };
  return lines.map(shift).join('\n');
}

/** For a block written in a document, where Emacs may have indented some lines with tabs and others with spaces. */
export function dedentBlock(text: string): string {
  const lines = text.split('\n');
  return columnAfter(commonIndentation(lines)) < leastColumn(lines) ? dedentLikeOrg(text) : dedent(text);
}
