// This module finds the marker names that a directive mentions, and writes search texts that find a given
// marker.

import { firstAtLeast } from '../../base/collections/sorted.js';
import type { Line, Span } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { lineOf, perSource, type Source } from '../../base/files/source.js';
import { findText } from '../../pipeline/select/search.js';
import {
  type Marker,
  markerKey,
  markersOf,
  mayBeMarker,
  type Pair,
  pairsIn,
  spanOfMarkerName,
} from '../../syntax/code/markers.js';
import type { Directive, Written } from '../../syntax/directive/directive.js';

const pairsByLine = perSource(
  (source) =>
    new Map(
      pairsIn(markersOf(source)).flatMap((pair): [number, Pair][] => [
        [pair.begin.line, pair],
        [pair.end.line, pair],
      ]),
    ),
);

export function pairOnLine(source: Source, line: number | undefined): Pair | undefined {
  return pairsByLine(source).get(line ?? 0);
}

/**
 * Find the span of a marker's name within a part of a line, in any of the ways that a marker can be spelled.
 */
function spanOfName(line: Line, name: string, within: Span = { start: 0, end: Infinity }): Span | undefined {
  const span = spanOfMarkerName(line.text.slice(within.start, within.end), name);
  return span && { start: within.start + span.start, end: within.start + span.end };
}

export function placeOfMarkerName(source: Source, marker: Marker): { line: Line; span: Span } | undefined {
  const line = lineOf(source, marker.line);
  const start = line.text.indexOf(marker.word.replace(/^#/, ''));
  const span = marker.name
    ? spanOfName(line, marker.name, { start, end: start + marker.word.length })
    : undefined;
  return span && { line, span };
}

/** A `MarkerMention` is a place where a directive or a link contains the name of a marker pair. */
export interface Mention {
  pair: Pair;
  line: Line;
  span: Span;
}

export function firstMatch(source: Source, search: string, from?: number): number | undefined {
  return orNothing(() => findText(source, search, from))?.lines[0];
}

export function mentionOf(pair: Pair | undefined, line: Line, part: Span | undefined): Mention[] {
  const span = pair && part && spanOfName(line, pair.name, part);
  return span ? [{ pair, line, span }] : [];
}

/**
 * Find the marker pairs that a directive names in its search, `:end` or `:region`. This works even if the
 * directive as a whole is broken.
 */
export function mentionsIn({ line, search, end, region }: Directive, source: Source): Mention[] {
  const find = (part: Written<string> | undefined, from?: number): number | undefined =>
    part && firstMatch(source, part.value, from);
  const origin = find(search);
  return [
    ...mentionOf(region && markersOf(source).pairs.get(markerKey(region.value))?.[0], line, region),
    ...mentionOf(pairOnLine(source, origin), line, search),
    ...mentionOf(pairOnLine(source, find(end, (origin ?? 0) + 1)), line, end),
  ];
}

/**
 * Return the numbers and the lower-case text of the lines that could contain a marker, so that searches can
 * skip all other lines.
 */
const possibleMarkerLines = perSource(({ lines }) => {
  const numbers = lines.flatMap((text, index) => (mayBeMarker.test(text) ? index + 1 : []));
  return { numbers, texts: numbers.map((number) => lines[number - 1]?.toLowerCase()) };
});

/**
 * Check that no line between line `from` and a marker contains the marker's word. org-transclusion takes the
 * first line that contains the search text, even as part of a longer name.
 */
function isFirstLineWithWord(source: Source, { word, line }: Marker, from: number): boolean {
  const wanted = word.toLowerCase();
  const { numbers, texts } = possibleMarkerLines(source);
  const earlier = texts.slice(firstAtLeast(numbers, from), firstAtLeast(numbers, line));
  return !earlier.some((text) => text?.includes(wanted));
}

/**
 * Return a search text that finds a marker when searching from line `from`, preferably one that also works in
 * org-transclusion. The text includes the comment characters, so that it cannot match a longer name. With
 * `isBare`, they are left out where that is safe.
 */
export function searchFor(
  source: Source,
  marker: Marker,
  { isBare = false, from = 1 } = {},
): string | undefined {
  const { word, line } = marker;
  const text = lineOf(source, line).text.trim();
  if (!text.includes(word)) return undefined;
  const commented = text.slice(0, text.indexOf(word) + word.length);
  const spellings = isBare && isFirstLineWithWord(source, marker, from) ? [word, commented] : [commented, word];
  // Org takes a search that starts with `#` for a custom id, and one that starts with `*` for a heading.
  return spellings.find((each) => !/^[#*]/.test(each) && firstMatch(source, each, from) === line);
}

/** Return the value for `:end` that finds the end marker of a pair. */
export function endOf(source: Source, { begin, end }: Pair): string | undefined {
  return searchFor(source, end, { isBare: true, from: begin.line + 1 });
}
