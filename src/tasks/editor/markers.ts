// How a directive names a marker: reading that, and writing it.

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

/** Where a marker's name stands in a part of a line, whichever way the marker is spelled there. */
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

/** A place where a directive or a link spells the name of a pair. */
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

/** The pairs that a directive names. It need not work as a whole. */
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

/** The few lines that could hold a marker's word, in lower case. */
const likeMarkers = perSource(({ lines }) => {
  const numbers = lines.flatMap((text, index) => (mayBeMarker.test(text) ? index + 1 : []));
  return { numbers, texts: numbers.map((number) => lines[number - 1]?.toLowerCase()) };
});

/** org-transclusion takes the first line that has a text, even inside a longer name. */
function isFirstWith(source: Source, { word, line }: Marker, from: number): boolean {
  const wanted = word.toLowerCase();
  const { numbers, texts } = likeMarkers(source);
  const earlier = texts.slice(firstAtLeast(numbers, from), firstAtLeast(numbers, line));
  return !earlier.some((text) => text?.includes(wanted));
}

/**
 * A text that finds the marker from line `from` on, in org-transclusion too if there is one.
 * It has the comment characters, which keep it from matching a longer name, unless it is wanted bare.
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
  const spellings = isBare && isFirstWith(source, marker, from) ? [word, commented] : [commented, word];
  // To Org, "#" and "*" start the search for a custom id or a heading.
  return spellings.find((each) => !/^[#*]/.test(each) && firstMatch(source, each, from) === line);
}

/** The `:end` of a pair. */
export function endOf(source: Source, { begin, end }: Pair): string | undefined {
  return searchFor(source, end, { isBare: true, from: begin.line + 1 });
}
