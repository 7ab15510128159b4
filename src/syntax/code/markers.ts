// The comments that mark where a named region begins and ends.

import { addTo } from '../../base/collections/group.js';
import type { Span } from '../../base/diagnostics/diagnostic.js';
import { perSource } from '../../base/files/source.js';
import { escapeRegExp } from '../org/regexp.js';
import { linesInCertainStrings } from './outline.js';

export interface Marker {
  /** Empty for an end that closes whatever is open, as a bare `#endregion` does. */
  name: string;
  side: 'begin' | 'end';
  line: number;
  /** The marker without its comment characters: `paths_begin`. */
  word: string;
}

export interface Pair {
  name: string;
  begin: Marker;
  end: Marker;
}

export interface Markers {
  all: Marker[];
  byLine: Map<number, Marker>;
  /** By `markerKey`. */
  pairs: Map<string, Pair[]>;
  unpaired: Marker[];
}

const commentStart = /^\s*(?:(?:;+|#+|\/\/+!?|\{?\/\*+|--+|<!--|%+|\(\*|\{-|["'!]|\.\.|::|rem\b|dnl\b)\s*)/i;
const commentEnd = /(?:\*\/\}?|-->|\*\)|-\})$/;

const spellings: { side: Marker['side']; pattern: RegExp }[] = [
  { side: 'begin', pattern: /^([^\s"'`()[\],;]+)_begin$/i },
  { side: 'end', pattern: /^([^\s"'`()[\],;]+)_end$/i },
  { side: 'begin', pattern: /^#(?:pragma +)?region(?:\s+(.*))?$/ },
  { side: 'end', pattern: /^#(?:pragma +)?endregion(?:\s+(.*))?$/ },
  { side: 'begin', pattern: /^ANCHOR:\s*(\S+)$/ },
  { side: 'end', pattern: /^ANCHOR_END:\s*(\S+)$/ },
  { side: 'begin', pattern: /^tag::(\S+)\[\]$/ },
  { side: 'end', pattern: /^end::(\S+)\[\]$/ },
];

/** A quick test, which every line with a marker passes. */
export const mayBeMarker = /_begin|_end|region|ANCHOR|::/i;

/** The end of a word such as `theme_begin`, as part of a regular expression. */
export const suffixPattern = '_(?:begin|end)';

/** At the end of a text. It captures the side. */
export const markerSuffix = /_(begin|end)$/i;

/** The pair that orgweave writes for a name. */
export const markerWords = (name: string): [begin: string, end: string] => [`${name}_begin`, `${name}_end`];

/** A file has one of these texts if it has a region of this name. */
export const beginTexts = (name: string): string[] => [
  markerWords(name)[0],
  `region ${name}`,
  `ANCHOR: ${name}`,
  `tag::${name}`,
];

/** Where a marker's name stands in a text that spells the marker. It may be a word of the syntax too, as in `end_end` and `tag::tag[]`. */
export function spanOfMarkerName(text: string, name: string): Span | undefined {
  const pattern = [name.normalize('NFC'), name.normalize('NFD')].map(escapeRegExp).join('|');
  const match =
    new RegExp(`(?:${pattern})(?=${suffixPattern})`, 'i').exec(text) ??
    [...text.matchAll(new RegExp(pattern, 'gi'))].at(-1);
  return match && { start: match.index, end: match.index + match[0].length };
}

export const markerKey = (name: string): string => name.normalize().toLowerCase();

/** A marker is a comment that holds nothing else. */
function markerIn(text: string, line: number, allowsSpace: boolean): Marker | undefined {
  if (text.length > 300 || !mayBeMarker.test(text)) return undefined;
  const lead = commentStart.exec(text)?.[0];
  if (lead === undefined) return undefined;
  const inside = text.slice(lead.length).trimEnd().replace(commentEnd, '').trimEnd();
  // The "#" of "#region" is the comment character too, where that is "#".
  for (const word of lead.endsWith('#') || allowsSpace ? [inside, `#${inside}`] : [inside]) {
    for (const { side, pattern } of spellings) {
      const match = pattern.exec(word);
      if (match) return { name: match[1] ?? '', side, line, word };
    }
  }
  return undefined;
}

export const markersOf = perSource((source): Markers => {
  // "# region of interest" is prose, unless the file also has a "# endregion".
  const allowsSpace = /^[ \t]*(?:#|\/\/) endregion\b/m.test(source.text);
  const found = source.lines.flatMap((text, index) => markerIn(text, index + 1, allowsSpace) ?? []);
  const all = found.filter(({ line }) => !linesInCertainStrings(source).has(line));
  const pairs = new Map<string, Pair[]>();
  const paired = new Set<Marker>();
  const open = new Map<string, Marker[]>();
  for (const marker of all) {
    // Regions close in the order they opened, named or not; the other spellings may overlap.
    const key = marker.word.startsWith('#') ? '#' : markerKey(marker.name);
    if (marker.side === 'begin') addTo(open, key, marker);
    const begin = marker.side === 'end' ? open.get(key)?.pop() : undefined;
    if (!begin) continue;
    paired.add(begin).add(marker);
    if (begin.name) addTo(pairs, markerKey(begin.name), { name: begin.name, begin, end: marker });
  }
  const byLine = new Map(all.map((marker) => [marker.line, marker]));
  return { all, byLine, pairs, unpaired: all.filter((marker) => !paired.has(marker)) };
});

export function pairsIn(markers: Markers): Pair[] {
  return [...markers.pairs.values()].flat().sort((a, b) => a.begin.line - b.begin.line);
}
