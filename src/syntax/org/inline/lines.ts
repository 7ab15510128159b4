import { firstAtLeast } from '../../../base/collections/sorted.js';
import type { Line } from '../../../base/diagnostics/diagnostic.js';

/** From an offset in the text of some lines, back to its line. */
export function lineFinder<Kind extends Line>(
  lines: readonly Kind[],
  joined: string,
): (offset: number) => Kind {
  const breaks: number[] = [];
  for (let offset = joined.indexOf('\n'); offset >= 0; offset = joined.indexOf('\n', offset + 1)) {
    breaks.push(offset);
  }
  return (offset) => (lines[firstAtLeast(breaks, offset)] ?? lines.at(-1)) as Kind;
}
