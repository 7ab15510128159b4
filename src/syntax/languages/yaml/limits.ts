// What the grammar's scanner cannot take. It checks neither limit itself, and gives a wrong tree or damages its memory.

import type { Source } from '../../../base/files/source.js';

/** It keeps the number of the line in 16 bits. */
const mostLines = 32_767;
/** It saves 4 bytes for each open block in a buffer of 1,024, of which it needs some for other things. */
const mostLevels = 250;

/** No less than the most blocks that are open at once. A list may have the column of its key, so it counts from half a column on. */
function depthOf(lines: readonly string[]): number {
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

export function limitPassedBy({ lines }: Source): string | undefined {
  if (lines.length > mostLines) return `has more than the ${mostLines} lines that its parser can count`;
  return depthOf(lines) > mostLevels
    ? `is nested more than the ${mostLevels} levels that its parser can take`
    : undefined;
}
