// This module selects lines by name: the region between a pair of markers, or a noweb chunk.

import { didYouMean } from '../../base/diagnostics/nearest.js';
import type { InclusiveLineRange } from '../../base/files/source.js';
import { regionOf } from '../../base/files/source.js';
import { markerIndexOf, markerPairsIn, normaliseMarkerName } from '../../syntax/code/markers.js';
import type { ParsedValueWithSpan } from '../../syntax/directive/directive.js';
import type { DirectiveSelectionRequest, SelectedSourceLines } from './selection.js';

/** Select the lines for `:region NAME`, which lie between the begin marker and the end marker of that name. */
export function selectMarkedRegion(
  query: DirectiveSelectionRequest,
  name: ParsedValueWithSpan<string>,
): SelectedSourceLines {
  const { source } = query;
  const markers = markerIndexOf(source);
  const key = normaliseMarkerName(name.value);
  const pairs = markers.pairs.get(key) ?? [];
  const unpaired = markers.unpaired.filter((marker) => normaliseMarkerName(marker.name) === key);
  const begin = unpaired.find(({ side }) => side === 'begin');
  const end = unpaired.find(({ side }) => side === 'end');
  const [pair] = pairs;
  if (pair && !(begin && begin.line < pair.begin.line)) {
    query.pickFirstMatch(
      name,
      pairs.map((each) => each.begin.line),
    );
    return { region: regionOf(source, pair.begin.line + 1, pair.end.line - 1), origin: pair.begin.line };
  }
  if (begin && end) {
    const message = `"${end.word}" (line ${end.line}) comes before "${begin.word}" (line ${begin.line}) in ${source.name}`;
    throw query.failure(name, { code: 'reversed-markers', message });
  }
  if (begin) {
    const stray = markers.unpaired.find(({ side, line }) => side === 'end' && line > begin.line);
    const message = `"${begin.word}" on line ${begin.line} of ${source.name} is never closed`;
    throw query.failure(name, {
      code: 'missing-end',
      message,
      hint: stray && `${source.name}:${stray.line} has "${stray.word}"`,
    });
  }
  const advice = didYouMean(
    name.value,
    markerPairsIn(markers).map((each) => each.name),
  );
  throw query.failure(name, {
    code: 'missing-begin',
    message: `no region "${name.value}" in ${source.name}`,
    ...advice,
  });
}

/**
 * Return the lines of the noweb chunk that follows `<<name>>=`. The chunk ends before the next chunk or `@`
 * line, and its trailing blank lines are dropped.
 */
export function findNowebChunk(
  query: DirectiveSelectionRequest,
  name: ParsedValueWithSpan<string>,
): InclusiveLineRange {
  const { lines, name: file } = query.source;
  const names = lines.map((line) => /^\s*<<(.+)>>=/.exec(line)?.[1]);
  const head = query.pickFirstMatch(
    name,
    names.flatMap((each, index) => (each === name.value ? [index + 1] : [])),
  );
  if (head === undefined) {
    const advice = didYouMean(
      name.value,
      names.filter((each) => each !== undefined),
    );
    throw query.failure(name, {
      code: 'missing-begin',
      message: `no chunk <<${name.value}>>= in ${file}`,
      ...advice,
    });
  }
  let last = head;
  while (last < lines.length && names[last] === undefined && !/^@(?:\s|$)/.test(lines[last] ?? '')) last++;
  while (last > head && !lines[last - 1]?.trim()) last--;
  return { first: head + 1, last };
}
