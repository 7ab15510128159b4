// This module finds the lines that contain a search text. It prefers a whole name (`org`) to a part of a longer
// name (`org-roam`).

import { addToGroup } from '../../base/collections/group.js';
import { indexOfFirstAtLeast } from '../../base/collections/sorted.js';
import type { HintAndFix } from '../../base/diagnostics/diagnostic.js';
import { runWithTimeLimit } from '../../base/diagnostics/limits.js';
import { findMostSimilar } from '../../base/diagnostics/nearest.js';
import { lineAtOffset, memoizePerSource, type Source } from '../../base/files/source.js';
import { markerIndexOf, markerSuffixPattern, markerSuffixRegExpSource } from '../../syntax/code/markers.js';
import { compileEmacsRegExp } from '../../syntax/org/regexp.js';
import { normaliseForLinkSearch } from '../../syntax/org/targets.js';

export interface TextSearchMatches {
  /** `lines` holds the numbers of the matching lines, in ascending order. */
  lines: number[];
  /**
   * `isPartial` is true if the search fell back on matching inside longer names, such as `org` in `org-roam`.
   */
  isPartial: boolean;
}

/**
 * A `SearchIndex` holds a source's text as one lower-case line with single spaces. It also records the offsets
 * of each word, so that a search does not have to scan the file.
 */
interface SearchIndex {
  text: string;
  lineStarts: number[];
  /**
   * `words` caches the offsets of each word in the text. It holds up to two indexes: a full one, and a small
   * one that has only marker names such as `theme_begin`.
   */
  words: Map<RegExp, Map<string, number[]>>;
}

/**
 * A word consists of letters, digits and `_`. Outside ASCII, whole Unicode ranges count as letters, leaving out
 * the blocks of punctuation and symbols.
 */
const letter = '[\\w\\u00c0-\\u1fff\\u3040-\\ud7ff]';
const word = new RegExp(`${letter}+`, 'g');
const wordOfMarker = new RegExp(`(?<!${letter})${letter}*${markerSuffixRegExpSource}(?!${letter})`, 'g');
/** These punctuation characters join two words into one name: `org-roam`, `my/greet`, `os.path`, `a->b`. */
const joiner = '[-/.+:>]{0,3}';
const insideNamePattern = new RegExp(`(?<=${letter}${joiner})(?=${joiner}${letter})`, 'y');
/**
 * In Lisp, a trailing `*`, `+`, `?` or `!` is part of the name, so a search for `(let` must not match `(let*`.
 */
const lispSuffixPattern = new RegExp(`(?<=${letter})[*+?!][ ()]`, 'y');
const unusualSpace = /[^\S ]| {2}/;
const markerWord = new RegExp(`${markerSuffixRegExpSource}(?!\\w)`);

const searchIndexOf = memoizePerSource((source): SearchIndex => {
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

function wordOffsetsOf({ text, words }: SearchIndex, kind: RegExp): Map<string, number[]> {
  let places = words.get(kind);
  if (!places) {
    places = new Map();
    words.set(kind, places);
    for (const { 0: found, index } of text.matchAll(kind)) addToGroup(places, found, index);
  }
  return places;
}

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function findAllOffsets(text: string, query: string): number[] {
  const offsets: number[] = [];
  for (let offset = text.indexOf(query); offset >= 0; offset = text.indexOf(query, offset + query.length)) {
    offsets.push(offset);
  }
  return offsets;
}

/**
 * Return the offsets where the search text occurs, except inside a longer name. For speed, test only the places
 * where the search text's rarest word occurs.
 */
function findWholeMatches(index: SearchIndex, query: string): number[] {
  const { text } = index;
  // Most searches are for markers such as `theme_begin`. For those, index only the words that end in `_begin`
  // or `_end`, which is much faster than indexing every word.
  const kind = query.search(wordOfMarker) >= 0 ? wordOfMarker : word;
  const [rarest] = [...query.matchAll(kind)]
    .map((match) => ({ shift: match.index, places: wordOffsetsOf(index, kind).get(match[0]) ?? [] }))
    .sort((a, b) => a.places.length - b.places.length);
  const candidates = rarest ? rarest.places.map((place) => place - rarest.shift) : findAllOffsets(text, query);
  return candidates.filter(
    (offset) =>
      offset >= 0 &&
      text.startsWith(query, offset) &&
      !matchesAt(insideNamePattern, text, offset) &&
      !matchesAt(insideNamePattern, text, offset + query.length) &&
      !(query.includes('(') && matchesAt(lispSuffixPattern, text, offset + query.length)),
  );
}

/**
 * Search results are cached for each source, since many directives may have the same `:end`, such as "# done".
 */
const searchCacheOf = memoizePerSource((): Map<string, number[]> => new Map());

function linesWith(source: Source, kind: 'pattern' | 'whole' | 'part', query: string): number[] {
  const key = `${kind} ${query}`;
  const cached = searchCacheOf(source).get(key);
  if (cached) return cached;
  const find = (): number[] => {
    if (kind === 'pattern') {
      const pattern = compileEmacsRegExp(query);
      return runWithTimeLimit(`/${query}/`, () =>
        Array.from(source.text.matchAll(pattern), ({ index }) => lineAtOffset(source, index)),
      );
    }
    const index = searchIndexOf(source);
    const offsets = kind === 'whole' ? findWholeMatches(index, query) : findAllOffsets(index.text, query);
    return offsets.map((offset) => indexOfFirstAtLeast(index.lineStarts, offset + 1));
  };
  const lines = [...new Set(find())].filter((line) => line <= source.lines.length);
  searchCacheOf(source).set(key, lines);
  return lines;
}

/**
 * Narrow down the lines that a search for a marker such as `theme_begin` has found. Prefer real markers, then
 * comments that start with the name, then lines that merely mention it. But if only mentions and an unpaired
 * `theme_end` remain, the marker was deleted, so return no lines.
 */
function withoutMentions(source: Source, query: string, lines: number[]): number[] {
  const name = query.replace(/^\W+/, '');
  // Test whether a comment on the line starts with the marker's name. This test is looser than the one for a
  // real marker: code may come before the comment, and text may follow the name.
  const opensComment = (line: number): boolean => {
    const text = normaliseForLinkSearch(source.lines[line - 1] ?? '');
    return /^\W*$|\s(?:;+|#+|\/\/|--|\/\*|%+) ?$/.test(text.slice(0, text.indexOf(name)));
  };
  if (lines.length === 1 && lines.every(opensComment)) return lines;
  const { byLine, unpaired } = markerIndexOf(source);
  const ranks = [lines.filter((line) => byLine.has(line)), lines.filter(opensComment)];
  const hasUnpairedPartner = unpaired.some(
    (marker) => normaliseForLinkSearch(marker.name) === name.replace(markerWord, ''),
  );
  return ranks.find((rank) => rank.length > 0) ?? (hasUnpairedPartner ? [] : lines);
}

/**
 * Return the lines that match `search`, from line `from` onwards. A search between slashes is an Emacs regular
 * expression. Matches inside longer names are returned only if there is no whole match.
 */
export function findLinesWithText(source: Source, search: string, from = 1): TextSearchMatches {
  const onward = (lines: number[]): number[] => lines.slice(indexOfFirstAtLeast(lines, from));
  const pattern = /^\/(.+)\/$/s.exec(search)?.[1];
  if (pattern) return { lines: onward(linesWith(source, 'pattern', pattern)), isPartial: false };
  const query = normaliseForLinkSearch(search);
  const isMarker = (line: number): boolean => markerIndexOf(source).byLine.has(line);
  const found = onward(linesWith(source, 'whole', query));
  const whole = markerWord.test(query) ? withoutMentions(source, query, found) : found;
  if (whole.length > 0) return { lines: whole, isPartial: false };
  const partial = markerWord.test(query) ? [] : onward(linesWith(source, 'part', query));
  return { lines: partial.filter((line) => !isMarker(line)), isPartial: true };
}

/** Suggest the line that was most likely meant by a search that found nothing. */
export function suggestSimilarLine(source: Source, search: string): HintAndFix | undefined {
  const query = normaliseForLinkSearch(search).replace(/^\W+/, '');
  const side = markerSuffixPattern.exec(query)?.[1];
  const markers = markerIndexOf(source).all.filter((marker) => marker.side === side);
  const marker =
    findMostSimilar(query, markers, ({ word }) => word) ??
    markers.find(({ word }) => normaliseForLinkSearch(word).includes(query));
  const opening = (line: number): string =>
    normaliseForLinkSearch(source.lines[line - 1] ?? '')
      .replace(/^\W+/, '')
      .slice(0, query.length + 2);
  const numbers = side ? [] : source.lines.slice(0, 5000).map((_, index) => index + 1);
  const line = marker?.line ?? findMostSimilar(query, numbers, opening);
  return line === undefined ? undefined : suggestLineAsSearchText(source, line);
}

export const suggestLineAsSearchText = ({ name, lines }: Source, line: number): HintAndFix => ({
  hint: `${name}:${line} has "${lines[line - 1]?.trim().slice(0, 80)}"`,
  fix: { kind: 'search', line },
});
