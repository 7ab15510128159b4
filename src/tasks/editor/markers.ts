// This module finds the marker names that a directive mentions, and writes search texts that find a given
// marker.

import { indexOfFirstAtLeast } from '../../base/collections/sorted.js';
import type { SourceLine, TextSpan } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { memoizePerSource, type Source, sourceLineAt } from '../../base/files/source.js';
import { findLinesWithText } from '../../pipeline/select/search.js';
import {
  type Marker,
  type MarkerPair,
  markerIndexOf,
  markerPairsIn,
  normaliseMarkerName,
  possibleMarkerPattern,
  spanOfMarkerName,
} from '../../syntax/code/markers.js';
import type { Directive, ParsedValueWithSpan } from '../../syntax/directive/directive.js';

const pairsByLine = memoizePerSource(
  (source) =>
    new Map(
      markerPairsIn(markerIndexOf(source)).flatMap((pair): [number, MarkerPair][] => [
        [pair.begin.line, pair],
        [pair.end.line, pair],
      ]),
    ),
);

export function markerPairOnLine(source: Source, line: number | undefined): MarkerPair | undefined {
  return pairsByLine(source).get(line ?? 0);
}

/** Find a marker's name within part of a line, and return its span. Any spelling of the name is accepted. */
function spanOfName(
  line: SourceLine,
  name: string,
  within: TextSpan = { start: 0, end: Infinity },
): TextSpan | undefined {
  const span = spanOfMarkerName(line.text.slice(within.start, within.end), name);
  return span && { start: within.start + span.start, end: within.start + span.end };
}

export function locateNameInMarker(
  source: Source,
  marker: Marker,
): { line: SourceLine; span: TextSpan } | undefined {
  const line = sourceLineAt(source, marker.line);
  const start = line.text.indexOf(marker.word.replace(/^#/, ''));
  const span = marker.name
    ? spanOfName(line, marker.name, { start, end: start + marker.word.length })
    : undefined;
  return span && { line, span };
}

/** A `MarkerNameReference` is a place where a directive or a link contains the name of a marker pair. */
export interface MarkerNameReference {
  pair: MarkerPair;
  line: SourceLine;
  span: TextSpan;
}

export function firstMatchingLine(source: Source, search: string, from?: number): number | undefined {
  return undefinedOnExpectedError(() => findLinesWithText(source, search, from))?.lines[0];
}

export function findMarkerNameInSpan(
  pair: MarkerPair | undefined,
  line: SourceLine,
  part: TextSpan | undefined,
): MarkerNameReference[] {
  const span = pair && part && spanOfName(line, pair.name, part);
  return span ? [{ pair, line, span }] : [];
}

/**
 * Find the marker pairs that a directive mentions after the link's `::`, in `:end` or in `:region`. This works
 * even if the directive fails to select any lines.
 */
export function markerReferencesIn(
  { line, search, end, region }: Directive,
  source: Source,
): MarkerNameReference[] {
  const find = (part: ParsedValueWithSpan<string> | undefined, from?: number): number | undefined =>
    part && firstMatchingLine(source, part.value, from);
  const origin = find(search);
  return [
    ...findMarkerNameInSpan(
      region && markerIndexOf(source).pairs.get(normaliseMarkerName(region.value))?.[0],
      line,
      region,
    ),
    ...findMarkerNameInSpan(markerPairOnLine(source, origin), line, search),
    ...findMarkerNameInSpan(markerPairOnLine(source, find(end, (origin ?? 0) + 1)), line, end),
  ];
}

/**
 * Return the lines that could contain a marker, as line numbers and lower-case text. A search for a marker can
 * skip all other lines.
 */
const possibleMarkerLines = memoizePerSource(({ lines }) => {
  const numbers = lines.flatMap((text, index) => (possibleMarkerPattern.test(text) ? index + 1 : []));
  return { numbers, texts: numbers.map((number) => lines[number - 1]?.toLowerCase()) };
});

/**
 * Check that a search for a marker's text, starting at line `from`, would not stop at an earlier line.
 * org-transclusion stops at the first line that contains the text, so a search for `theme_begin` would stop at
 * `dark_theme_begin`.
 */
function isFirstLineWithWord(source: Source, { word, line }: Marker, from: number): boolean {
  const wanted = word.toLowerCase();
  const { numbers, texts } = possibleMarkerLines(source);
  const earlier = texts.slice(indexOfFirstAtLeast(numbers, from), indexOfFirstAtLeast(numbers, line));
  return !earlier.some((text) => text?.includes(wanted));
}

/**
 * Return the text that a directive can search for to find a marker, when the search starts at line `from`.
 * Prefer a text that also works in org-transclusion.
 *
 * The default is `;; theme_begin`, with the comment characters, which cannot match a longer name. With
 * `isBare`, return just `theme_begin` where that is unambiguous.
 */
export function linkSearchStringForMarker(
  source: Source,
  marker: Marker,
  { isBare = false, from = 1 } = {},
): string | undefined {
  const { word, line } = marker;
  const text = sourceLineAt(source, line).text.trim();
  if (!text.includes(word)) return undefined;
  const commented = text.slice(0, text.indexOf(word) + word.length);
  const spellings = isBare && isFirstLineWithWord(source, marker, from) ? [word, commented] : [commented, word];
  // Avoid a search text that starts with `#` or `*`, because Org would read it as a custom id or a heading.
  return spellings.find((each) => !/^[#*]/.test(each) && firstMatchingLine(source, each, from) === line);
}

/** Return the value for `:end` that finds the end marker of a pair. */
export function endPropertyValueOfMarker(source: Source, { begin, end }: MarkerPair): string | undefined {
  return linkSearchStringForMarker(source, end, { isBare: true, from: begin.line + 1 });
}
