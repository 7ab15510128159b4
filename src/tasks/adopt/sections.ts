// The sections that `init` makes of a file without changing it.
import { regionOf, type Source } from '../../base/files/source.js';
import { findText } from '../../pipeline/select/search.js';
import { headerOf } from '../../pipeline/weave/prose.js';
import { rolesOf } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import { type Marker, markerKey, markersOf, type Pair, pairsIn } from '../../syntax/code/markers.js';
import { linesInForms } from '../../syntax/code/outline.js';
import { linkTo, quoted } from './naming.js';
import { titleFor, titleOf } from './titles.js';

/** A heading of a first document, and the directives under it. */
export interface Part {
  title?: string;
  /** Below the file's own heading. */
  depth: number;
  directives: string[];
}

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
export function partsOf(source: Source, document: string, level: number, start?: Landmark): Part[] {
  const { lineComment, name: language } = languageOf(source);
  const pairs = cuts(source);
  if (!lineComment && pairs.length === 0) {
    return [{ depth: 0, directives: [`${linkTo(document, source.path)} :src ${language}`] }];
  }
  const parts: Part[] = [];
  /** Returns the directive instead of adding it, where it is only a comment about the pair that follows. */
  const addGap = (after?: Landmark, before?: Landmark): string[] => {
    const [first, last] = [(after?.line ?? 0) + 1, before ? before.line - 1 : source.lines.length];
    const roles = rolesOf(source)
      .slice(first - 1, last)
      .filter(({ kind }) => kind !== 'blank' && kind !== 'boilerplate');
    if (!roles.some(({ kind }) => kind === 'code' || kind === 'prose')) return [];
    const directive = `${linkTo(document, source.path, after?.word)} :prose${before ? ` :end ${quoted(before.word)}` : ''}`;
    if (before && roles.every(({ kind }) => kind === 'prose')) return [directive];
    const needsTitle = roles[0]?.kind !== 'heading' && after !== start;
    const hasHeader = first === 1 && headerOf(regionOf(source)) !== undefined;
    parts.push({
      title: needsTitle ? titleFor(source, first, last) : undefined,
      depth: 0,
      directives: [`${directive}${hasHeader ? ' :no-first-heading' : ''} :level ${level}`],
    });
    return [];
  };
  let previous = start;
  for (const { name, begin, end } of pairs) {
    const lead = addGap(previous, begin);
    const region = `${linkTo(document, source.path)} :region ${/\s/.test(name) ? quoted(name) : name}`;
    parts.push({ title: titleOf(name), depth: 0, directives: [...lead, region] });
    previous = end;
  }
  addGap(previous);
  return parts;
}
