// This module defines `Directive`, the parsed form of both `#+transclude:` and `#+include:` lines.
import type { SourceLine, TextSpan } from '../../base/diagnostics/diagnostic.js';

/**
 * A `ParsedValueWithSpan` holds a parsed value and the columns where it is written on the directive's line.
 */
export interface ParsedValueWithSpan<T> extends TextSpan {
  value: T;
  /**
   * `from` is the column where the property's name starts. In `:lines 3-10`, that is the column of the colon.
   */
  from: number;
}

/** A `LineRange` counts from 1 and includes both ends. An end that is undefined is open, as in `3-`. */
export interface LineRange {
  first?: number;
  last?: number;
}

export const thingAtPointKinds = [
  'sexp',
  'list',
  'defun',
  'paragraph',
  'sentence',
  'line',
  'word',
  'symbol',
] as const;
export type ThingAtPointKind = (typeof thingAtPointKinds)[number];

export const indexTableKinds = ['packages', 'options', 'keys'] as const;

/** A `Directive` holds the link and the properties of one `#+transclude:` or `#+include:` line. */
export interface Directive {
  keyword: 'transclude' | 'include';
  line: SourceLine;
  /** The link's target is a path or a glob. If `byId` is true, the target is an Org id instead. */
  target: ParsedValueWithSpan<string>;
  byId?: boolean;
  /**
   * `mayBeName` is true for a link such as `[[setup]]`, which could be a file or a name in the same document. A
   * file called `setup` takes priority.
   */
  mayBeName?: boolean;
  /** The search is the part of the link after `::`, such as `*Heading` in `[[./a.org::*Heading]]`. */
  search?: ParsedValueWithSpan<string>;
  /**
   * `lines` is the range that `:lines` selects. For several ranges, such as `1-2,5-6`, it is the overall range
   * `1-6`.
   */
  lines?: ParsedValueWithSpan<LineRange>;
  /** `ranges` lists the separate ranges of `:lines 1-2,5-6`. It is undefined if there is only one range. */
  ranges?: ParsedValueWithSpan<LineRange>[];
  end?: ParsedValueWithSpan<string>;
  thing?: ParsedValueWithSpan<ThingAtPointKind>;
  region?: ParsedValueWithSpan<string>;
  form?: ParsedValueWithSpan<string>;
  /** If `withComment` is true, `:form` also shows the comment directly above the form. */
  withComment?: boolean;
  nowebChunk?: boolean;
  /**
   * `block` is the kind of Org block, such as `src`, that wraps the selected text. If `block` is undefined, the
   * text is read as Org.
   */
  block?: { kind: string; language?: string };
  /** `rest` holds the switches and header arguments for the block's first line, such as `-n :exports none`. */
  rest?: string;
  prose?: boolean;
  linksFile?: boolean;
  /**
   * `modules` is the value of `:modules`. With `loaded`, the page shows the files that a config loads. With
   * `all`, it also shows every other config file that git tracks.
   */
  modules?: 'loaded' | 'all';
  index?: (typeof indexTableKinds)[number];
  level?: number | 'auto';
  onlyContents?: boolean;
  noFirstHeading?: boolean;
  excludeElements?: string[];
  disabled?: boolean;
}

export function isLineNumberSearch(search: string): boolean {
  return /^\d+$/.test(search.trim());
}

/**
 * Split a directive with several ranges, such as `:lines 1-2,5-6`, into one directive per range. An `:end`
 * property applies only to the last range.
 */
export function splitDirectiveByLineRange(directive: Directive): Directive[] {
  const { ranges, end } = directive;
  if (!ranges) return [directive];
  return ranges.map((lines) => ({
    ...directive,
    lines,
    ranges: undefined,
    end: lines === ranges.at(-1) ? end : undefined,
  }));
}

/** Return the text of a line with each given span replaced by its new text. */
export function replaceSpansInLine(
  line: Pick<SourceLine, 'text'>,
  changes: readonly [TextSpan, string][],
): string {
  return changes
    .toSorted(([a], [b]) => b.start - a.start)
    .reduce((text, [{ start, end }, value]) => text.slice(0, start) + value + text.slice(end), line.text);
}
