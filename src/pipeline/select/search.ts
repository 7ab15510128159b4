// Finds the lines that hold a text, preferring whole names to parts of longer ones.

import { addTo } from '../../base/collections/group.js';
import { firstAtLeast } from '../../base/collections/sorted.js';
import type { Advice } from '../../base/diagnostics/diagnostic.js';
import { withinTime } from '../../base/diagnostics/limits.js';
import { nearest } from '../../base/diagnostics/nearest.js';
import { lineAtOffset, perSource, type Source } from '../../base/files/source.js';
import { markerSuffix, markersOf, suffixPattern } from '../../syntax/code/markers.js';
import { emacsRegExp } from '../../syntax/org/regexp.js';
import { fold } from '../../syntax/org/targets.js';

export interface Matches {
  /** In rising order. */
  lines: number[];
  /** Whether the text was found only as part of a longer name. */
  isPartial: boolean;
}

/** A source folded into one line, with each word's places, so that a search does not scan the file. */
interface SearchIndex {
  text: string;
  lineStarts: number[];
  /** By the pattern that finds the words. */
  words: Map<RegExp, Map<string, number[]>>;
}

/** Letters, digits and `_`; beyond ASCII, everything but the blocks of punctuation and symbols. */
const letter = '[\\w\\u00c0-\\u1fff\\u3040-\\ud7ff]';
const word = new RegExp(`${letter}+`, 'g');
const wordOfMarker = new RegExp(`(?<!${letter})${letter}*${suffixPattern}(?!${letter})`, 'g');
/** A name goes on across these where a word follows: `org-roam`, `my/greet`, `os.path`, `a->b`. */
const joiner = '[-/.+:>]{0,3}';
const nameGoesOn = new RegExp(`(?<=${letter}${joiner})(?=${joiner}${letter})`, 'y');
/** In Lisp, `let*` and `empty?` are other names than `let` and `empty`. */
const symbolGoesOn = new RegExp(`(?<=${letter})[*+?!][ ()]`, 'y');
const unusualSpace = /[^\S ]| {2}/;
const markerWord = new RegExp(`${suffixPattern}(?!\\w)`);

const indexOf = perSource((source): SearchIndex => {
  const lines = source.text.normalize().toLowerCase().split('\n');
  const lineStarts: number[] = [];
  const parts: string[] = [];
  let length = 0;
  for (const line of lines) {
    lineStarts.push(length);
    const part = line.trim();
    if (!part) continue;
    const folded = unusualSpace.test(part) ? part.replace(/\s+/g, ' ') : part;
    parts.push(folded);
    length += folded.length + 1;
  }
  return { text: parts.join(' '), lineStarts, words: new Map() };
});

function placesOf({ text, words }: SearchIndex, kind: RegExp): Map<string, number[]> {
  let places = words.get(kind);
  if (!places) {
    places = new Map();
    words.set(kind, places);
    for (const { 0: found, index } of text.matchAll(kind)) addTo(places, found, index);
  }
  return places;
}

function holdsAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function everyOffset(text: string, query: string): number[] {
  const offsets: number[] = [];
  for (let offset = text.indexOf(query); offset >= 0; offset = text.indexOf(query, offset + query.length)) {
    offsets.push(offset);
  }
  return offsets;
}

/** A whole match has each of the query's words as a word, so the rarest of them names every candidate. */
function wholeOffsets(index: SearchIndex, query: string): number[] {
  const { text } = index;
  // Most searches are for markers, and indexing only those words is much faster.
  const kind = query.search(wordOfMarker) >= 0 ? wordOfMarker : word;
  const [rarest] = [...query.matchAll(kind)]
    .map((match) => ({ shift: match.index, places: placesOf(index, kind).get(match[0]) ?? [] }))
    .sort((a, b) => a.places.length - b.places.length);
  const candidates = rarest ? rarest.places.map((place) => place - rarest.shift) : everyOffset(text, query);
  return candidates.filter(
    (offset) =>
      offset >= 0 &&
      text.startsWith(query, offset) &&
      !holdsAt(nameGoesOn, text, offset) &&
      !holdsAt(nameGoesOn, text, offset + query.length) &&
      !(query.includes('(') && holdsAt(symbolGoesOn, text, offset + query.length)),
  );
}

/** Many directives may share one end, such as "# done". */
const remembered = perSource((): Map<string, number[]> => new Map());

function linesWith(source: Source, kind: 'pattern' | 'whole' | 'part', query: string): number[] {
  const key = `${kind} ${query}`;
  const known = remembered(source).get(key);
  if (known) return known;
  const find = (): number[] => {
    if (kind === 'pattern') {
      const pattern = emacsRegExp(query);
      return withinTime(`/${query}/`, () =>
        Array.from(source.text.matchAll(pattern), ({ index }) => lineAtOffset(source, index)),
      );
    }
    const index = indexOf(source);
    const offsets = kind === 'whole' ? wholeOffsets(index, query) : everyOffset(index.text, query);
    return offsets.map((offset) => firstAtLeast(index.lineStarts, offset + 1));
  };
  const lines = [...new Set(find())].filter((line) => line <= source.lines.length);
  remembered(source).set(key, lines);
  return lines;
}

/** A search for a marker skips lines that only mention it, even when the marker is missing. */
function withoutMentions(source: Source, query: string, lines: number[]): number[] {
  const name = query.replace(/^\W+/, '');
  // More forgiving than `markersOf`: such a comment may follow code, or go on after the name.
  const opensComment = (line: number): boolean => {
    const text = fold(source.lines[line - 1] ?? '');
    return /^\W*$|\s(?:;+|#+|\/\/|--|\/\*|%+) ?$/.test(text.slice(0, text.indexOf(name)));
  };
  if (lines.length === 1 && lines.every(opensComment)) return lines;
  const { byLine, unpaired } = markersOf(source);
  const ranks = [lines.filter((line) => byLine.has(line)), lines.filter(opensComment)];
  const hasLostItsMarker = unpaired.some((marker) => fold(marker.name) === name.replace(markerWord, ''));
  return ranks.find((rank) => rank.length > 0) ?? (hasLostItsMarker ? [] : lines);
}

/** The lines where `search` is found, from line `from` on: only the best kind of match that there is. */
export function findText(source: Source, search: string, from = 1): Matches {
  const onward = (lines: number[]): number[] => lines.slice(firstAtLeast(lines, from));
  const pattern = /^\/(.+)\/$/s.exec(search)?.[1];
  if (pattern) return { lines: onward(linesWith(source, 'pattern', pattern)), isPartial: false };
  const query = fold(search);
  const isMarker = (line: number): boolean => markersOf(source).byLine.has(line);
  const found = onward(linesWith(source, 'whole', query));
  const whole = markerWord.test(query) ? withoutMentions(source, query, found) : found;
  if (whole.length > 0) return { lines: whole, isPartial: false };
  const partial = markerWord.test(query) ? [] : onward(linesWith(source, 'part', query));
  return { lines: partial.filter((line) => !isMarker(line)), isPartial: true };
}

/** Points at the line that `search` most likely meant. */
export function searchAdvice(source: Source, search: string): Advice | undefined {
  const query = fold(search).replace(/^\W+/, '');
  const side = markerSuffix.exec(query)?.[1];
  const markers = markersOf(source).all.filter((marker) => marker.side === side);
  const marker =
    nearest(query, markers, ({ word }) => word) ?? markers.find(({ word }) => fold(word).includes(query));
  const opening = (line: number): string =>
    fold(source.lines[line - 1] ?? '')
      .replace(/^\W+/, '')
      .slice(0, query.length + 2);
  const numbers = side ? [] : source.lines.slice(0, 5000).map((_, index) => index + 1);
  const line = marker?.line ?? nearest(query, numbers, opening);
  return line === undefined ? undefined : suggestLine(source, line);
}

export const suggestLine = ({ name, lines }: Source, line: number): Advice => ({
  hint: `${name}:${line} has "${lines[line - 1]?.trim().slice(0, 80)}"`,
  fix: { kind: 'search', line },
});
