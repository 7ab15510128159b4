// This module helps to parse inline Org markup. It searches a piece of text for patterns, such as the bracket
// that closes a link.
import type { InlineMarkupContext, InlineParseOptions, PositionedInlineObject } from '../markup.js';

type BracketPair = '[]' | '{}' | '()';

/**
 * An `InlineMarkupScanner` searches a piece of text, such as a paragraph, for inline markup. As in Org, the
 * ends of that text count as the start and end of a line. Searches are cached, so that parsing takes linear
 * time even with many unclosed markers.
 */
export class InlineMarkupScanner {
  private lastSearches: Map<RegExp, { from: number; found: number }> | undefined;
  private closers: Map<BracketPair, Map<number, number>> | undefined;

  constructor(
    readonly text: string,
    readonly scripts: InlineParseOptions['scripts'],
    /**
     * The `parseContents` callback parses a range of the text for nested objects, such as a link inside bold
     * text.
     */
    readonly parseContents: (
      start: number,
      end: number,
      holder?: InlineMarkupContext,
    ) => PositionedInlineObject[],
  ) {}

  /**
   * Run a pattern from an offset. A sticky pattern must match exactly there, and a global one may match later.
   */
  match(pattern: RegExp, offset: number): RegExpExecArray | null {
    pattern.lastIndex = offset;
    return pattern.exec(this.text);
  }

  /** Return the offset of the next match of a global pattern, or `Infinity` if there is none. */
  find(pattern: RegExp, from: number): number {
    this.lastSearches ??= new Map();
    const last = this.lastSearches.get(pattern);
    if (last && last.from <= from && from <= last.found) return last.found;
    const found = this.match(pattern, from)?.index ?? Infinity;
    this.lastSearches.set(pattern, { from, found });
    return found;
  }

  /** Return the offset just after the bracket that closes the opening bracket at `start`. */
  offsetAfterBrackets(start: number, pair: BracketPair): number | undefined {
    if (this.text[start] !== pair[0]) return undefined;
    this.closers ??= new Map();
    const closers = this.closers.get(pair) ?? matchBrackets(this.text, pair);
    this.closers.set(pair, closers);
    return closers.get(start);
  }
}

function matchBrackets(text: string, [opening, closing]: BracketPair): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (let offset = 0; offset < text.length; offset++) {
    if (text[offset] === opening) open.push(offset);
    const start = text[offset] === closing ? open.pop() : undefined;
    if (start !== undefined) closers.set(start, offset + 1);
  }
  return closers;
}
