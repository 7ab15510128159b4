// This module divides a file into default sections, for `:modules` and for a newly created document. Each pair
// of markers gets a section, and the lines between pairs are shown as `:prose`.
import { regionOf, type Source } from '../../base/files/source.js';
import { findText } from '../../pipeline/select/search.js';
import { headerOf } from '../../pipeline/weave/prose.js';
import { rolesOf } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import { type Marker, markerKey, markersOf, type Pair, pairsIn } from '../../syntax/code/markers.js';
import { isReadable, linesInForms } from '../../syntax/code/outline.js';
import { titleFor, titleOf } from './titles.js';

/**
 * A `SubsectionPart` describes some lines of a file and how to show them: as code, as a marked region or as
 * prose.
 */
export type Piece =
  | { as: 'code' }
  | { as: 'region'; pair: Pair }
  /**
   * A prose part lies between the lines `after` and `before`, which default to the start and end of the file.
   * It may contain headings only if `level` is set.
   */
  | { as: 'prose'; after?: Landmark; before?: Landmark; level?: number; hasHeader?: boolean };

export interface Subsection {
  title?: string;
  pieces: Piece[];
}

export const asCode: readonly Subsection[] = [{ pieces: [{ as: 'code' }] }];

/**
 * Return the marker pairs that a directive can select without a warning, because they are unique and not empty.
 */
export function usablePairs(source: Source): Pair[] {
  const markers = markersOf(source);
  const hasContent = ({ begin, end }: Pair): boolean =>
    /\S/.test(regionOf(source, begin.line + 1, end.line - 1).text);
  const isUnique = ({ name }: Pair): boolean =>
    markers.pairs.get(markerKey(name))?.length === 1 &&
    !markers.unpaired.some((each) => markerKey(each.name) === markerKey(name));
  return pairsIn(markers).filter((pair) => isUnique(pair) && hasContent(pair));
}

/**
 * Return the outermost marker pairs at which a file can be split into sections. Both markers must lie outside
 * any form, and a text search for each must find only that marker's line.
 */
export function cuts(source: Source): Pair[] {
  const canCut = ({ line, word }: Marker): boolean =>
    !linesInForms(source).has(line) && String(findText(source, word).lines) === String(line);
  let previousEnd = 0;
  return usablePairs(source).filter(({ begin, end }) => {
    const isCut = begin.line > previousEnd && canCut(begin) && canCut(end);
    if (isCut) previousEnd = end.line;
    return isCut;
  });
}

/** A `SearchableLine` is a line together with a search text, `word`, that matches no other line of the file. */
export type Landmark = Pick<Marker, 'line' | 'word'>;

/**
 * Divide a file into subsections, so that each line is shown once. Each outermost marker pair gets a
 * subsection, and the lines between pairs are shown as `:prose`. The file's own headings are placed at `level`.
 */
export function subsectionsOf(source: Source, level: number, start?: Landmark): readonly Subsection[] {
  const pairs = cuts(source);
  if (!languageOf(source).lineComment && pairs.length === 0) return asCode;
  const subsections: Subsection[] = [];
  /**
   * Add a subsection for the lines between two marker pairs. If those lines are only a comment about the next
   * pair, return them instead, so that they can introduce that pair's subsection.
   */
  const addGap = (after?: Landmark, before?: Landmark): Piece[] => {
    const [first, last] = [(after?.line ?? 0) + 1, before ? before.line - 1 : source.lines.length];
    const roles = rolesOf(source)
      .slice(first - 1, last)
      .filter(({ kind }) => kind !== 'blank' && kind !== 'boilerplate');
    if (!roles.some(({ kind }) => kind === 'code' || kind === 'prose')) return [];
    if (before && roles.every(({ kind }) => kind === 'prose')) return [{ as: 'prose', after, before }];
    const needsTitle = roles[0]?.kind !== 'heading' && after !== start;
    const hasHeader = first === 1 && headerOf(regionOf(source)) !== undefined;
    const title = needsTitle ? titleFor(source, first, last) : undefined;
    subsections.push({ title, pieces: [{ as: 'prose', after, before, level, hasHeader }] });
    return [];
  };
  let previous = start;
  for (const pair of pairs) {
    const introduction = addGap(previous, pair.begin);
    subsections.push({ title: titleOf(pair.name), pieces: [...introduction, { as: 'region', pair }] });
    previous = pair.end;
  }
  addGap(previous);
  return subsections;
}

export const hasSomethingToShow = (source: Source): boolean =>
  !isReadable(source) || rolesOf(source).some(({ kind }) => kind === 'code' || kind === 'prose');
