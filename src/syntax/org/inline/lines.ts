import { indexOfFirstAtLeast } from '../../../base/collections/sorted.js';
import type { SourceLine } from '../../../base/diagnostics/diagnostic.js';

/**
 * Return a function that maps an offset in `joined`, the text of several lines, to the line that contains it.
 */
export function createOffsetToLineLookup<Kind extends SourceLine>(
  lines: readonly Kind[],
  joined: string,
): (offset: number) => Kind {
  const breaks: number[] = [];
  for (let offset = joined.indexOf('\n'); offset >= 0; offset = joined.indexOf('\n', offset + 1)) {
    breaks.push(offset);
  }
  return (offset) => (lines[indexOfFirstAtLeast(breaks, offset)] ?? lines.at(-1)) as Kind;
}
