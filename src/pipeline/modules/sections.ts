// This module divides a file into sections, for `:modules` and for a newly created document. Each region
// between a begin and an end marker (a marker pair) gets a section. The remaining lines are shown as `:prose`.
import { regionOf, type Source } from '../../base/files/source.js';
import { findLinesWithText } from '../../pipeline/select/search.js';
import { fileHeaderTitleOf } from '../../pipeline/weave/prose.js';
import { classifyLinesAsProseOrCode } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import {
  type Marker,
  type MarkerPair,
  markerIndexOf,
  markerPairsIn,
  normaliseMarkerName,
} from '../../syntax/code/markers.js';
import { isParsedToEnd, linesStartingInsideForms } from '../../syntax/code/outline.js';
import { guessTitleForLineRange, titleFromMarkerName } from './titles.js';

/**
 * A `SubsectionLineRange` describes some lines of a file and how to show them: as code, as a marked region or
 * as prose.
 */
export type SubsectionLineRange =
  | { as: 'code' }
  | { as: 'region'; pair: MarkerPair }
  /**
   * A prose part starts below the line `after` and ends above the line `before`. These default to the start and
   * the end of the file. `level` is the outline level for the part's headings. Without a `level`, the part has
   * no headings.
   */
  | {
      as: 'prose';
      after?: LineWithUniqueText;
      before?: LineWithUniqueText;
      level?: number;
      hasHeader?: boolean;
    };

export interface SourceFileSubsection {
  title?: string;
  pieces: SubsectionLineRange[];
}

export const wholeFileAsCodeSubsections: readonly SourceFileSubsection[] = [{ pieces: [{ as: 'code' }] }];

/**
 * Return the pairs of begin and end markers that a directive can select without a warning. Such a pair has a
 * unique name and encloses some text.
 */
export function unambiguousMarkerPairs(source: Source): MarkerPair[] {
  const markers = markerIndexOf(source);
  const hasContent = ({ begin, end }: MarkerPair): boolean =>
    /\S/.test(regionOf(source, begin.line + 1, end.line - 1).text);
  const isUnique = ({ name }: MarkerPair): boolean =>
    markers.pairs.get(normaliseMarkerName(name))?.length === 1 &&
    !markers.unpaired.some((each) => normaliseMarkerName(each.name) === normaliseMarkerName(name));
  return markerPairsIn(markers).filter((pair) => isUnique(pair) && hasContent(pair));
}

/**
 * Return the pairs of begin and end markers that divide a file into sections. Skip a pair that is nested in
 * another pair or in a form. Also skip a pair if a marker's text is not unique in the file.
 */
export function topLevelMarkerPairs(source: Source): MarkerPair[] {
  const canCut = ({ line, word }: Marker): boolean =>
    !linesStartingInsideForms(source).has(line) &&
    String(findLinesWithText(source, word).lines) === String(line);
  let previousEnd = 0;
  return unambiguousMarkerPairs(source).filter(({ begin, end }) => {
    const isCut = begin.line > previousEnd && canCut(begin) && canCut(end);
    if (isCut) previousEnd = end.line;
    return isCut;
  });
}

/**
 * A `LineWithUniqueText` holds a line number and some text (`word`) that occurs only on that line. A directive
 * can therefore find the line by searching for the text.
 */
export type LineWithUniqueText = Pick<Marker, 'line' | 'word'>;

/**
 * Divide a file into subsections. The lines from a begin marker to its end marker form one subsection. All
 * other lines are shown as `:prose`. Headings in the file's comments start at outline level `level`.
 */
export function subsectionsOf(
  source: Source,
  level: number,
  start?: LineWithUniqueText,
): readonly SourceFileSubsection[] {
  const pairs = topLevelMarkerPairs(source);
  if (!languageOf(source).lineComment && pairs.length === 0) return wholeFileAsCodeSubsections;
  const subsections: SourceFileSubsection[] = [];
  /**
   * Add a subsection for the lines between one end marker and the next begin marker. If those lines are only
   * comments, add nothing and return them. They then introduce the next subsection.
   */
  const addGap = (after?: LineWithUniqueText, before?: LineWithUniqueText): SubsectionLineRange[] => {
    const [first, last] = [(after?.line ?? 0) + 1, before ? before.line - 1 : source.lines.length];
    const roles = classifyLinesAsProseOrCode(source)
      .slice(first - 1, last)
      .filter(({ kind }) => kind !== 'blank' && kind !== 'boilerplate');
    if (!roles.some(({ kind }) => kind === 'code' || kind === 'prose')) return [];
    if (before && roles.every(({ kind }) => kind === 'prose')) return [{ as: 'prose', after, before }];
    const needsTitle = roles[0]?.kind !== 'heading' && after !== start;
    const hasHeader = first === 1 && fileHeaderTitleOf(regionOf(source)) !== undefined;
    const title = needsTitle ? guessTitleForLineRange(source, first, last) : undefined;
    subsections.push({ title, pieces: [{ as: 'prose', after, before, level, hasHeader }] });
    return [];
  };
  let previous = start;
  for (const pair of pairs) {
    const introduction = addGap(previous, pair.begin);
    subsections.push({
      title: titleFromMarkerName(pair.name),
      pieces: [...introduction, { as: 'region', pair }],
    });
    previous = pair.end;
  }
  addGap(previous);
  return subsections;
}

export const mayHaveCodeOrProse = (source: Source): boolean =>
  !isParsedToEnd(source) ||
  classifyLinesAsProseOrCode(source).some(({ kind }) => kind === 'code' || kind === 'prose');
