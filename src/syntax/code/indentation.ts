// This module removes common indentation from code. `dedent` compares characters, `dedentLikeOrg` compares
// columns, and `dedentBlock` picks whichever of the two suits a block in a document.
import { indentationOf, indentationWidth } from '../org/syntax.js';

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

/**
 * Remove the leading white space that all non-blank lines share, without converting between tabs and spaces.
 */
export function dedent(text: string): string {
  const lines = text.split('\n');
  const common = commonIndentation(lines);
  if (!common) return text;
  return lines
    .map((line) => (line.startsWith(common) ? line.slice(common.length) : line.trimStart()))
    .join('\n');
}

function smallestIndentColumn(lines: readonly string[]): number {
  return lines.reduce(
    (least, line) => (hasText(line) ? Math.min(least, indentationWidth(indentationOf(line))) : least),
    Infinity,
  );
}

/**
 * Remove common indentation as Emacs's `org-remove-indentation` does. Indentation is measured in columns, so
 * tabs and spaces can be mixed. Columns are removed from the right of each line's indentation. Blank lines
 * become empty.
 */
export function dedentLikeOrg(text: string): string {
  const lines = text.split('\n');
  const excess = smallestIndentColumn(lines);
  if (excess === 0) return text;
  const shift = (line: string): string => {
    const indentation = indentationOf(line);
    if (indentation === line || !hasText(line)) return line.slice(indentation.length);
    const column = indentationWidth(indentation) - excess;
    let kept = indentation.slice(0, column);
    while (indentationWidth(kept) > column) kept = kept.slice(0, -1);
    return kept + ' '.repeat(column - indentationWidth(kept)) + line.slice(indentation.length);
  };
  return lines.map(shift).join('\n');
}

/**
 * Remove the common indentation of a block written in a document, where Emacs may have indented some lines with
 * tabs and others with spaces.
 */
export function dedentBlock(text: string): string {
  const lines = text.split('\n');
  return indentationWidth(commonIndentation(lines)) < smallestIndentColumn(lines)
    ? dedentLikeOrg(text)
    : dedent(text);
}
