// This module divides a file into sections, for `:modules` and for a newly created document. Each region
// between a begin and an end marker (a marker pair) gets a section. The remaining lines are shown as `:prose`.
import { regionOf, type Source } from '../../base/files/source.js';
import { findLinesWithText } from '../../pipeline/select/search.js';
import { fileHeaderTitleOf } from '../../pipeline/weave/prose.js';
import { lineRolesOf } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import {
  type Marker,
  type MarkerPair,
  markerPairsIn,
  markersOf,
  normaliseMarkerName,
} from '../../syntax/code/markers.js';
import { isParsedToEnd, linesInForms } from '../../syntax/code/outline.js';
import { titleForLines, titleFromName } from './titles.js';

/**
 * A `SubsectionPart` describes some lines of a file and how to show them: as code, as a marked region or as
 * prose.
 */
export type SubsectionPart =
  | { as: 'code' }
  | { as: 'region'; pair: MarkerPair }
  /**
   * A prose part covers the lines between two boundary lines, `after` and `before`. A missing boundary means
   * the start or end of the file. The part may contain headings only if it has a `level` for them.
   */
  | {
      as: 'prose';
      after?: LineWithUniqueText;
      before?: LineWithUniqueText;
      level?: number;
      hasHeader?: boolean;
    };

export interface Subsection {
  title?: string;
  pieces: SubsectionPart[];
}

export const wholeFileAsCode: readonly Subsection[] = [{ pieces: [{ as: 'code' }] }];

/**
 * Return the pairs of begin and end markers that a directive can select without a warning. Such a pair has a
 * unique name and encloses some text.
 */
export function usableMarkerPairs(source: Source): MarkerPair[] {
  const markers = markersOf(source);
  const hasContent = ({ begin, end }: MarkerPair): boolean =>
    /\S/.test(regionOf(source, begin.line + 1, end.line - 1).text);
  const isUnique = ({ name }: MarkerPair): boolean =>
    markers.pairs.get(normaliseMarkerName(name))?.length === 1 &&
    !markers.unpaired.some((each) => normaliseMarkerName(each.name) === normaliseMarkerName(name));
  return markerPairsIn(markers).filter((pair) => isUnique(pair) && hasContent(pair));
}

/**
 * Return the outermost pairs of begin and end markers at which a file can be split into sections. Each marker
 * must lie outside any form, and a search for its text must match no other line.
 */
export function sectionMarkerPairs(source: Source): MarkerPair[] {
  const canCut = ({ line, word }: Marker): boolean =>
    !linesInForms(source).has(line) && String(findLinesWithText(source, word).lines) === String(line);
  let previousEnd = 0;
  return usableMarkerPairs(source).filter(({ begin, end }) => {
    const isCut = begin.line > previousEnd && canCut(begin) && canCut(end);
    if (isCut) previousEnd = end.line;
    return isCut;
  });
}

/**
 * A `LineWithUniqueText` is a line that a directive can find by searching, because no other line of the file
 * contains its `word`.
 */
export type LineWithUniqueText = Pick<Marker, 'line' | 'word'>;

/**
 * Divide a file into subsections, so that each line is shown once. Each outermost marker pair gets a
 * subsection, and the lines between pairs are shown as `:prose`. The file's own headings are placed at `level`.
 */
export function subsectionsOf(
  source: Source,
  level: number,
  start?: LineWithUniqueText,
): readonly Subsection[] {
  const pairs = sectionMarkerPairs(source);
  if (!languageOf(source).lineComment && pairs.length === 0) return wholeFileAsCode;
  const subsections: Subsection[] = [];
  /**
   * Add a subsection for the gap between two marked regions. If the gap holds only comments, return it instead,
   * so that the caller can use it to introduce the next region.
   */
  const addGap = (after?: LineWithUniqueText, before?: LineWithUniqueText): SubsectionPart[] => {
    const [first, last] = [(after?.line ?? 0) + 1, before ? before.line - 1 : source.lines.length];
    const roles = lineRolesOf(source)
      .slice(first - 1, last)
      .filter(({ kind }) => kind !== 'blank' && kind !== 'boilerplate');
    if (!roles.some(({ kind }) => kind === 'code' || kind === 'prose')) return [];
    if (before && roles.every(({ kind }) => kind === 'prose')) return [{ as: 'prose', after, before }];
    const needsTitle = roles[0]?.kind !== 'heading' && after !== start;
    const hasHeader = first === 1 && fileHeaderTitleOf(regionOf(source)) !== undefined;
    const title = needsTitle ? titleForLines(source, first, last) : undefined;
    subsections.push({ title, pieces: [{ as: 'prose', after, before, level, hasHeader }] });
    return [];
  };
  let previous = start;
  for (const pair of pairs) {
    const introduction = addGap(previous, pair.begin);
    subsections.push({ title: titleFromName(pair.name), pieces: [...introduction, { as: 'region', pair }] });
    previous = pair.end;
  }
  addGap(previous);
  return subsections;
}

export const hasSomethingToShow = (source: Source): boolean =>
  !isParsedToEnd(source) || lineRolesOf(source).some(({ kind }) => kind === 'code' || kind === 'prose');
