// What the formats that are read as bare characters share: plain text and Info.
import type { CodeBlock } from '../export/tree.js';

export const pageWidth = 72;

export const checkboxes = { on: '[X] ', off: '[ ] ', partly: '[-] ' };

/** A block's lines, each after its number if it has one. */
export function numberedLines({ text, firstNumber }: CodeBlock): string[] {
  const lines = text.split('\n');
  if (firstNumber === undefined) return lines;
  const digits = String(firstNumber + lines.length).length;
  return lines.map((line, index) => `${String(firstNumber + index).padStart(digits)}  ${line}`);
}
