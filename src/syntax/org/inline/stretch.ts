// The text that an inline reader looks at, and its searches.
import type { Holder, Markup, MarkupOptions } from '../markup.js';

type Pair = '[]' | '{}' | '()';

/**
 * Text that is being read for objects: a paragraph, or the inside of one object. As in Org, its two ends count
 * as the ends of a line. It remembers its searches, so marks that are never closed cost linear time.
 */
export class Stretch {
  private searches: Map<RegExp, { from: number; found: number }> | undefined;
  private closers: Map<Pair, Map<number, number>> | undefined;

  constructor(
    readonly text: string,
    readonly scripts: MarkupOptions['scripts'],
    /** Reads the objects inside one of its objects. */
    readonly contents: (start: number, end: number, holder?: Holder) => Markup[],
  ) {}

  /** What a sticky pattern matches at an offset. */
  match(pattern: RegExp, offset: number): RegExpExecArray | null {
    pattern.lastIndex = offset;
    return pattern.exec(this.text);
  }

  /** Where a global pattern next matches; `Infinity` if nowhere. */
  find(pattern: RegExp, from: number): number {
    this.searches ??= new Map();
    const last = this.searches.get(pattern);
    if (last && last.from <= from && from <= last.found) return last.found;
    const found = this.match(pattern, from)?.index ?? Infinity;
    this.searches.set(pattern, { from, found });
    return found;
  }

  /** The offset after the bracket that closes the one at `start`. */
  afterBrackets(start: number, pair: Pair): number | undefined {
    if (this.text[start] !== pair[0]) return undefined;
    this.closers ??= new Map();
    const closers = this.closers.get(pair) ?? pairUp(this.text, pair);
    this.closers.set(pair, closers);
    return closers.get(start);
  }
}

function pairUp(text: string, [opening, closing]: Pair): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (let offset = 0; offset < text.length; offset++) {
    if (text[offset] === opening) open.push(offset);
    const start = text[offset] === closing ? open.pop() : undefined;
    if (start !== undefined) closers.set(start, offset + 1);
  }
  return closers;
}
