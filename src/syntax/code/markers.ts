// This module finds markers: the comments, such as `;; theme_begin`, that mark where a named region begins and
// ends.

import { addToGroup } from '../../base/collections/group.js';
import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import { memoizePerSource } from '../../base/files/source.js';
import { escapeRegExp } from '../org/regexp.js';
import { linesCertainlyInStrings } from './outline.js';

export interface Marker {
  /**
   * `name` is the name of the region. It is empty for a bare `#endregion`, which closes the innermost open
   * region.
   */
  name: string;
  side: 'begin' | 'end';
  line: number;
  /** `word` is the marker's text without its comment characters, such as `paths_begin`. */
  word: string;
}

export interface MarkerPair {
  name: string;
  begin: Marker;
  end: Marker;
}

export interface MarkerIndex {
  all: Marker[];
  byLine: Map<number, Marker>;
  /**
   * Each pair of begin and end markers is stored under its region's name, as normalised by
   * `normaliseMarkerName`.
   */
  pairs: Map<string, MarkerPair[]>;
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

/**
 * This pattern is a cheap first filter: every line that has a marker matches it, but some other lines do too.
 */
export const possibleMarkerPattern = /_begin|_end|region|ANCHOR|::/i;

/**
 * This fragment of a regular expression matches the suffix of a marker such as `theme_begin` or `theme_end`.
 */
export const markerSuffixRegExpSource = '_(?:begin|end)';

/** This pattern matches `_begin` or `_end` at the end of a text, and captures `begin` or `end`. */
export const markerSuffixPattern = /_(begin|end)$/i;

/** Return the two marker words that orgweave writes for a region, such as `theme_begin` and `theme_end`. */
export const beginAndEndMarkersFor = (name: string): [begin: string, end: string] => [
  `${name}_begin`,
  `${name}_end`,
];

/** Return the possible spellings of a region's begin marker, for searching files for that region. */
export const beginMarkerSpellings = (name: string): string[] => [
  beginAndEndMarkersFor(name)[0],
  `region ${name}`,
  `ANCHOR: ${name}`,
  `tag::${name}`,
];

/**
 * Return the position of a region's name within its marker, such as `theme` in `theme_begin`. A plain search is
 * not enough, because the name may occur twice, as `tag` does in `tag::tag[]`.
 */
export function spanOfMarkerName(text: string, name: string): TextSpan | undefined {
  const pattern = [name.normalize('NFC'), name.normalize('NFD')].map(escapeRegExp).join('|');
  const match =
    new RegExp(`(?:${pattern})(?=${markerSuffixRegExpSource})`, 'i').exec(text) ??
    [...text.matchAll(new RegExp(pattern, 'gi'))].at(-1);
  return match && { start: match.index, end: match.index + match[0].length };
}

export const normaliseMarkerName = (name: string): string => name.normalize().toLowerCase();

/** Parse a line as a marker. The line must be a comment that contains the marker and nothing else. */
function parseMarker(text: string, line: number, allowsSpace: boolean): Marker | undefined {
  if (text.length > 300 || !possibleMarkerPattern.test(text)) return undefined;
  const lead = commentStart.exec(text)?.[0];
  if (lead === undefined) return undefined;
  const inside = text.slice(lead.length).trimEnd().replace(commentEnd, '').trimEnd();
  // In languages whose comments start with "#", the "#" of "#region" also serves as the comment character.
  for (const word of lead.endsWith('#') || allowsSpace ? [inside, `#${inside}`] : [inside]) {
    for (const { side, pattern } of spellings) {
      const match = pattern.exec(word);
      if (match) return { name: match[1] ?? '', side, line, word };
    }
  }
  return undefined;
}

export const markerIndexOf = memoizePerSource((source): MarkerIndex => {
  // Treat a comment such as "# region of interest" as prose, unless the file also has a "# endregion".
  const allowsSpace = /^[ \t]*(?:#|\/\/) endregion\b/m.test(source.text);
  const found = source.lines.flatMap((text, index) => parseMarker(text, index + 1, allowsSpace) ?? []);
  const all = found.filter(({ line }) => !linesCertainlyInStrings(source).has(line));
  const pairs = new Map<string, MarkerPair[]>();
  const paired = new Set<Marker>();
  const open = new Map<string, Marker[]>();
  for (const marker of all) {
    // `#region` markers nest, so `#endregion` always closes the innermost open region. Other markers, such as
    // `theme_begin` and `theme_end`, are paired by name, and their regions may overlap.
    const key = marker.word.startsWith('#') ? '#' : normaliseMarkerName(marker.name);
    if (marker.side === 'begin') addToGroup(open, key, marker);
    const begin = marker.side === 'end' ? open.get(key)?.pop() : undefined;
    if (!begin) continue;
    paired.add(begin).add(marker);
    if (begin.name)
      addToGroup(pairs, normaliseMarkerName(begin.name), { name: begin.name, begin, end: marker });
  }
  const byLine = new Map(all.map((marker) => [marker.line, marker]));
  return { all, byLine, pairs, unpaired: all.filter((marker) => !paired.has(marker)) };
});

export function markerPairsIn(markers: MarkerIndex): MarkerPair[] {
  return [...markers.pairs.values()].flat().sort((a, b) => a.begin.line - b.begin.line);
}
