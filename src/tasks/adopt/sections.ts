import { regionOf, type Source } from '../../base/files/source.js';
import { findText } from '../../pipeline/select/search.js';
import { rolesOf } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import { linesInForms } from '../../syntax/code/lines.js';
import { type Marker, markerKey, markersOf, type Pair, pairsIn } from '../../syntax/code/markers.js';
import { linkTo, quoted } from './naming.js';

/** A heading of a first document, and the directives under it. */
export interface Part {
  title?: string;
  /** Below the file's own heading. */
  depth: number;
  directives: string[];
}

export const titleOf = (name: string): string =>
  name.replace(/[-_]+/g, ' ').replace(/^./, (first) => first.toUpperCase());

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

/** A section for each marker pair, and `:prose` for what lies between them. Its own headings go at `level`. */
export function partsOf(source: Source, document: string, level: number): Part[] {
  const roles = rolesOf(source);
  const parts: Part[] = [];
  /** Returns the directive instead of adding it, where it is only a comment about the pair that follows. */
  const addGap = (after?: Marker, before?: Marker): string[] => {
    const kinds = roles
      .slice(after?.line ?? 0, before ? before.line - 1 : undefined)
      .filter(({ kind }) => kind !== 'blank' && kind !== 'boilerplate');
    if (!kinds.some(({ kind }) => kind === 'code' || kind === 'prose')) return [];
    const directive = `${linkTo(document, source.path, after?.word)} :prose${before ? ` :end ${quoted(before.word)}` : ''}`;
    if (before && kinds.every(({ kind }) => kind === 'prose')) return [directive];
    const needsTitle = kinds[0]?.kind !== 'heading' && after !== undefined;
    parts.push(
      needsTitle
        ? { title: 'More', depth: 0, directives: [directive] }
        : { depth: 0, directives: [`${directive} :level ${level}`] },
    );
    return [];
  };
  const outermost = cuts(source);
  const isInside = (pair: Pair): boolean =>
    outermost.some(({ begin, end }) => begin.line < pair.begin.line && pair.end.line < end.line);
  const addPair = (pair: Pair, lead: string[] = []): void => {
    const name = /\s/.test(pair.name) ? quoted(pair.name) : pair.name;
    parts.push({
      title: titleOf(pair.name),
      depth: isInside(pair) ? 1 : 0,
      directives: [...lead, `${linkTo(document, source.path)} :region ${name}`],
    });
  };
  if (!languageOf(source).lineComment && usablePairs(source).length === 0) {
    return [{ depth: 0, directives: [`${linkTo(document, source.path)} :src ${languageOf(source).name}`] }];
  }
  let previous: Marker | undefined;
  for (const pair of usablePairs(source)) {
    const isCut = outermost.includes(pair);
    if (isCut || isInside(pair)) addPair(pair, isCut ? addGap(previous, pair.begin) : []);
    if (isCut) previous = pair.end;
  }
  addGap(previous);
  for (const pair of usablePairs(source)) if (!outermost.includes(pair) && !isInside(pair)) addPair(pair);
  return parts;
}
