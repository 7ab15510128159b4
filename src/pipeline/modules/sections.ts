// The sections that a file gets on a first page: one for each pair of markers, and prose between them.
import { regionOf, type Source } from '../../base/files/source.js';
import { findText } from '../../pipeline/select/search.js';
import { headerOf } from '../../pipeline/weave/prose.js';
import { rolesOf } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import { type Marker, markerKey, markersOf, type Pair, pairsIn } from '../../syntax/code/markers.js';
import { isReadable, linesInForms } from '../../syntax/code/outline.js';
import { titleFor, titleOf } from './titles.js';

/** Some lines of a file, and how to show them. */
export type Piece =
  | { as: 'code' }
  | { as: 'region'; pair: Pair }
  /** Between two landmarks, or the file's ends. With a `level`, it may have headings. */
  | { as: 'prose'; after?: Landmark; before?: Landmark; level?: number; hasHeader?: boolean };

export interface Subsection {
  title?: string;
  pieces: Piece[];
}

export const asCode: readonly Subsection[] = [{ pieces: [{ as: 'code' }] }];

/** The pairs that a directive can name without a warning. */
export function usablePairs(source: Source): Pair[] {
  const markers = markersOf(source);
  const hasContent = ({ begin, end }: Pair): boolean =>
    /\S/.test(regionOf(source, begin.line + 1, end.line - 1).text);
  const isUnique = ({ name }: Pair): boolean =>
    markers.pairs.get(markerKey(name))?.length === 1 &&
    !markers.unpaired.some((each) => markerKey(each.name) === markerKey(name));
  return pairsIn(markers).filter((pair) => isUnique(pair) && hasContent(pair));
}

/** The outermost pairs at which the file can be cut: they stand between forms, and a search finds each marker. */
export function cuts(source: Source): Pair[] {
  const canCut = ({ line, word }: Marker): boolean =>
    !linesInForms(source).has(line) && String(findText(source, word).lines) === String(line);
  let reached = 0;
  return usablePairs(source).filter(({ begin, end }) => {
    const isCut = begin.line > reached && canCut(begin) && canCut(end);
    if (isCut) reached = end.line;
    return isCut;
  });
}

/** A line that a search finds, and nothing else. */
export type Landmark = Pick<Marker, 'line' | 'word'>;

/**
 * A section for each outermost marker pair, and `:prose` for what lies between them, so that each line is shown
 * once. The file's own headings go at `level`.
 */
export function subsectionsOf(source: Source, level: number, start?: Landmark): readonly Subsection[] {
  const pairs = cuts(source);
  if (!languageOf(source).lineComment && pairs.length === 0) return asCode;
  const subsections: Subsection[] = [];
  /** Returns the section instead of adding it, where it is only a comment about the pair that follows. */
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
    const lead = addGap(previous, pair.begin);
    subsections.push({ title: titleOf(pair.name), pieces: [...lead, { as: 'region', pair }] });
    previous = pair.end;
  }
  addGap(previous);
  return subsections;
}

export const hasSomethingToShow = (source: Source): boolean =>
  !isReadable(source) || rolesOf(source).some(({ kind }) => kind === 'code' || kind === 'prose');
