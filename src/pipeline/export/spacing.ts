// This module merges adjacent inline nodes and tidies the whitespace between them.
import { createTextNode, type Inline } from './tree.js';

/**
 * Merge adjacent text nodes, and adjacent raw nodes of one format. Renderers need this, because how they escape
 * a character depends on the characters next to it.
 */
export function mergeAdjacentText(parts: readonly Inline[]): Inline[] {
  const joined: Inline[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (part.type === 'text' && last?.type === 'text') {
      // Markup that exports nothing may be alone on its line. Drop the whitespace after the previous line
      // ending, so that no blank line is left behind.
      const next = last.value.endsWith('\n') ? part.value.replace(/^[ \t\n]+/, '') : part.value;
      joined[joined.length - 1] = createTextNode(last.value + next);
    } else if (part.type === 'raw' && last?.type === 'raw' && part.format === last.format) {
      joined[joined.length - 1] = { ...last, value: last.value + part.value };
    } else if (part.type === 'break' && last?.type === 'text') {
      joined.splice(-1, 1, createTextNode(last.value.replace(/\n$/, '')), part);
    } else if (part.type !== 'text' || part.value) joined.push(part);
  }
  return joined;
}

/** Trim the whitespace at both ends of inline content, such as a space next to markup that exports nothing. */
export function trimWhitespaceAroundInlines(parts: readonly Inline[]): Inline[] {
  const result = mergeAdjacentText(parts);
  const [opening, closing] = [result[0], result.at(-1)];
  const isTidy = (part: Inline | undefined, edge: RegExp): boolean =>
    part?.type === 'text' && !edge.test(part.value);
  if (isTidy(opening, /^\s/) && isTidy(closing, /\s$/)) return result;
  while (result.at(-1)?.type === 'break') result.pop();
  const first = result.findIndex(({ type }) => type !== 'anchor');
  const [start, end] = [result[first], result.at(-1)];
  if (end?.type === 'text')
    result[result.length - 1] = createTextNode(end.value.replace(/(?<![ \t\n])[ \t\n]+$/, ''));
  if (start?.type === 'text') {
    result[first] = createTextNode((result[first] as typeof start).value.replace(/^[ \t\n]+/, ''));
  }
  return mergeAdjacentText(result);
}
