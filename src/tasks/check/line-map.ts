// Follows single lines from one version of a file to another.
import { diffArrays } from 'diff';
import { nearest } from '../../base/diagnostics/nearest.js';
import { lineAtOffset, perSource, type Region, type Source } from '../../base/files/source.js';

const mostEdits = 5000;

/** Old lines from `start` that gave way to new lines from `newStart`. Between hunks, lines only shift. */
interface Hunk {
  start: number;
  removed: number;
  newStart: number;
  added: number;
}

export interface Whereabouts {
  line: number;
  isCertain: boolean;
  /** The line itself is gone, and this is its neighbour. */
  isDeleted?: boolean;
}

/** Where a range's first or last line is now. If that line was deleted, the range shrinks. */
export type Follower = (line: number, side: 'first' | 'last') => Whereabouts;

/** The first line of each place where `source` has exactly the region's lines. */
export function occurrences(source: Source, region: Region): number[] {
  const wanted = `\n${region.source.lines.slice(region.first - 1, region.last).join('\n')}\n`;
  const text = `\n${source.text}\n`;
  const lines: number[] = [];
  for (let offset = text.indexOf(wanted); offset >= 0; offset = text.indexOf(wanted, offset + 1)) {
    lines.push(lineAtOffset(source, offset));
  }
  return lines;
}

/** Tells where the lines of one version of a file are in another. */
class LineMap {
  private readonly hunks: Hunk[] = [];

  constructor(
    private readonly before: Source,
    private readonly after: Source,
  ) {
    const everything = [
      { removed: true, count: before.lines.length },
      { added: true, count: after.lines.length },
    ];
    const changes: { added?: boolean; removed?: boolean; count: number }[] =
      diffArrays(before.lines, after.lines, { maxEditLength: mostEdits }) ?? everything;
    let [start, newStart] = [1, 1];
    let open: Hunk | undefined;
    for (const { added, removed, count } of changes) {
      if (!added && !removed) open = undefined;
      else {
        if (!open) {
          open = { start, removed: 0, newStart, added: 0 };
          this.hunks.push(open);
        }
        open[added ? 'added' : 'removed'] += count;
      }
      if (!added) start += count;
      if (!removed) newStart += count;
    }
  }

  follow(line: number, side: 'first' | 'last'): Whereabouts {
    const hunk = this.hunks.findLast(({ start }) => start <= line);
    if (!hunk) return { line, isCertain: true };
    const { start, removed, newStart, added } = hunk;
    if (line >= start + removed) return { line: line - start - removed + newStart + added, isCertain: true };
    if (added === removed) return { line: line - start + newStart, isCertain: true };
    if (added === 0)
      return { line: side === 'first' ? newStart : newStart - 1, isCertain: true, isDeleted: true };
    const candidates = Array.from({ length: added }, (_, index) => newStart + index);
    const similar = nearest(
      this.before.lines[line - 1] ?? '',
      candidates,
      (each) => this.after.lines[each - 1] ?? '',
    );
    const guess = side === 'first' ? newStart : newStart + added - 1;
    // A last line that was split in two is like neither half, and like the first more than the second.
    const wasSplit =
      side === 'last' &&
      similar !== undefined &&
      similar < guess &&
      /^\s/.test(this.after.lines[similar] ?? '');
    return { line: wasSplit ? guess : (similar ?? guess), isCertain: similar !== undefined && !wasSplit };
  }
}

/** One diff a file, however many directives point into it. */
const mapsFrom = perSource((before: Source) => perSource((after: Source) => new LineMap(before, after)));

/** Follows the lines of a region: by their text if they moved as a whole, which a diff cannot see, or else by the diff. */
export function followerFor(region: Region, after: Source): Follower {
  const copies = occurrences(after, region);
  const [copy] = copies;
  // Where the old file had these lines twice, the copy that is left may be the other one.
  if (copy !== undefined && copies.length === 1 && occurrences(region.source, region).length === 1) {
    return (line) => ({ line: line + copy - region.first, isCertain: true });
  }
  return (line, side) => mapsFrom(region.source)(after).follow(line, side);
}
