// What a directive asks for, whichever keyword spells it.
import type { Line, Span } from '../../base/diagnostics/diagnostic.js';

/** A value and the characters of the directive's line that spell it. */
export interface Written<T> extends Span {
  value: T;
  /** Where the property starts, with its name. */
  from: number;
}

/** Inclusive, counted from 1; either end may be open. */
export interface LineRange {
  first?: number;
  last?: number;
}

export const things = ['sexp', 'list', 'defun', 'paragraph', 'sentence', 'line', 'word', 'symbol'] as const;
export type Thing = (typeof things)[number];

export const indexKinds = ['packages', 'options', 'keys'] as const;

/** A `#+transclude:` or `#+include:` line, understood. */
export interface Directive {
  keyword: 'transclude' | 'include';
  line: Line;
  /** A path or a glob; with `byId`, an Org id. */
  target: Written<string>;
  byId?: boolean;
  /** As in `[[name]]`: where there is no such file, the target names a place in the file that holds it. */
  mayBeName?: boolean;
  search?: Written<string>;
  /** Of several ranges, from the start of the first to the end of the last. */
  lines?: Written<LineRange>;
  /** Each range of `:lines 1-2,5-6`, where there are several. */
  ranges?: Written<LineRange>[];
  end?: Written<string>;
  thing?: Written<Thing>;
  region?: Written<string>;
  form?: Written<string>;
  /** With `form`: the comment directly above it is shown too. */
  withComment?: boolean;
  nowebChunk?: boolean;
  /** The block to put the text in; without one, the text is Org. */
  block?: { kind: string; language?: string };
  /** More for the block's first line. */
  rest?: string;
  prose?: boolean;
  linksFile?: boolean;
  /** `loaded` is what a config is seen to load. `all` adds every other config file that git tracks. */
  modules?: 'loaded' | 'all';
  index?: (typeof indexKinds)[number];
  level?: number | 'auto';
  onlyContents?: boolean;
  noFirstHeading?: boolean;
  excludeElements?: string[];
  disabled?: boolean;
}

export function isNumberSearch(search: string): boolean {
  return /^\d+$/.test(search.trim());
}

/** The directive as one for each of its ranges. `:end` belongs to the last. */
export function eachRange(directive: Directive): Directive[] {
  const { ranges, end } = directive;
  if (!ranges) return [directive];
  return ranges.map((lines) => ({
    ...directive,
    lines,
    ranges: undefined,
    end: lines === ranges.at(-1) ? end : undefined,
  }));
}

/** The line with some of its values spelled anew. */
export function respell(line: Pick<Line, 'text'>, changes: readonly [Span, string][]): string {
  return changes
    .toSorted(([a], [b]) => b.start - a.start)
    .reduce((text, [{ start, end }, value]) => text.slice(0, start) + value + text.slice(end), line.text);
}
