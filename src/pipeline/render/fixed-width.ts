// This module holds what the two fixed-width formats, plain text and Info, have in common.
import type { CodeBlock } from '../export/tree.js';

export const textPageWidthInColumns = 72;

export const checkboxMarks = { on: '[X] ', off: '[ ] ', partly: '[-] ' };

/** Return the lines of a code block. If the block is numbered, each line starts with its number. */
export function codeLinesWithLineNumbers({ text, firstNumber }: CodeBlock): string[] {
  const lines = text.split('\n');
  if (firstNumber === undefined) return lines;
  const digits = String(firstNumber + lines.length).length;
  return lines.map((line, index) => `${String(firstNumber + index).padStart(digits)}  ${line}`);
}
