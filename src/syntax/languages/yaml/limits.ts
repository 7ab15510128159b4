// This module detects YAML files that are too long or too deeply nested for the tree-sitter grammar. Its
// scanner checks neither limit itself, and would return a wrong tree or corrupt its memory.

import type { Source } from '../../../base/files/source.js';

/** The YAML scanner stores the line number in a signed 16-bit integer. */
const maxLines = 32_767;
/** The YAML scanner stores 4 bytes for each open block in a 1,024-byte buffer, which also holds other state. */
const maxNestingLevels = 250;

/**
 * Return an upper bound on how deeply a YAML file's blocks are nested. A list may start in the same column as
 * its parent key, so its `-` counts as half a column further in.
 */
function estimateNestingDepth(lines: readonly string[]): number {
  const open: number[] = [];
  let deepest = 0;
  for (const line of lines.filter((each) => /^\s*[^\s#]/.test(each))) {
    const lead = /^(?:\s|[-?:](?=\s))*/.exec(line)?.[0] ?? '';
    const columns = [...Array.from(lead.matchAll(/\S/g), ({ index }) => index + 0.5), lead.length];
    while ((open.at(-1) ?? -1) >= (columns[0] ?? 0)) open.pop();
    for (const column of columns) open.push(column);
    deepest = Math.max(deepest, open.length);
  }
  return deepest;
}

export function describeExceededYamlLimit({ lines }: Source): string | undefined {
  if (lines.length > maxLines) return `has more than the ${maxLines} lines that its parser can count`;
  return estimateNestingDepth(lines) > maxNestingLevels
    ? `is nested more than the ${maxNestingLevels} levels that its parser can take`
    : undefined;
}
