import { groupBy } from '../../../base/collections/group.js';
import { at, type Place, type Span } from '../../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { resolveFrom } from '../../../base/files/paths.js';
import { edited, type Source, sourceFrom } from '../../../base/files/source.js';
import { writtenOrg } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { sourcesOf } from '../../../pipeline/select/sources.js';
import { markerKey, markerSuffix, markersOf, type Pair } from '../../../syntax/code/markers.js';
import { type Directive, respell } from '../../../syntax/directive/directive.js';
import { parseDirective } from '../../../syntax/directive/parse.js';
import { splitSearch } from '../../../syntax/directive/properties.js';
import { linkTargetPattern } from '../../../syntax/org/markup.js';
import { unescapeLink } from '../../../syntax/org/syntax.js';
import { type Change, type Cursor, change, Refusal } from '../cursor.js';
import { directiveIn, locatedAt, pointersTo, proseFiles, regionsIn } from '../directives.js';
import { firstMatch, type Mention, mentionOf, mentionsIn, pairOnLine, placeOfMarkerName } from '../markers.js';

interface RenameTarget extends Mention {
  source: Source;
}

const linkTarget = new RegExp(linkTargetPattern, 'g');

/**
 * Find the marker pair to rename. The cursor may be on one of the pair's markers, or on a directive that names
 * the pair.
 */
function renameTargetAt(cursor: Cursor): RenameTarget | undefined {
  const { project, source, line, offset } = cursor;
  const pair = pairOnLine(source, line);
  const own = pair && placeOfMarkerName(source, pair.begin.line === line ? pair.begin : pair.end);
  if (pair && own) return { source, pair, ...own };
  const directive = directiveIn(locatedAt(cursor));
  if (!directive) return undefined;
  const named = (orNothing(() => sourcesOf(directive, project.files)) ?? []).flatMap((each) =>
    mentionsIn(directive, each).map((mention) => ({ ...mention, source: each })),
  );
  return named.findLast(({ span }) => span.start <= offset) ?? named[0];
}

/** Return the place of the marker name that a rename at the cursor would change. */
export function renamable(cursor: Cursor): Place | undefined {
  const renameTarget = renameTargetAt(cursor);
  return renameTarget && at(renameTarget.line, renameTarget.span);
}

/**
 * Find the ordinary Org links that name a marker of the source, such as
 * `[[./init.el::theme_begin][the theme]]`.
 */
function markerMentionsInLinks(source: Source, project: Project): Mention[] {
  const isSource = (holder: string, written: string): boolean =>
    orNothing(() => project.files.confine(resolveFrom(holder, written.replace(/^file:/, '')))) === source.path;
  return proseFiles(project)
    .flatMap((document) => orNothing(() => writtenOrg(document))?.elements ?? [])
    .flatMap(({ element }) => (element.type === 'paragraph' || element.type === 'table' ? element.body : []))
    .map((line) => ({ ...line, text: line.written ?? line.text }))
    .flatMap((line) =>
      [...line.text.matchAll(linkTarget)].flatMap(({ 0: link, index }) => {
        const { target, search } = splitSearch(link.slice(2, -1), index + 2, unescapeLink);
        if (!search || !isSource(line.file, target.value)) return [];
        return mentionOf(pairOnLine(source, firstMatch(source, search.value)), line, search);
      }),
    );
}

function renamedSource(source: Source, pair: Pair, name: string): Source {
  const edits = [pair.begin, pair.end]
    .flatMap((marker) => placeOfMarkerName(source, marker) ?? [])
    .map(({ line, span }) => ({ line: line.number, count: 1, lines: [respell(line, [[span, name]])] }));
  const bytes = /[\r\n]/.test(name) ? undefined : orNothing(() => edited(source, edits));
  const after = bytes && sourceFrom(bytes, source.path, source.name);
  if (!after || pairOnLine(after, pair.begin.line)?.name !== name) {
    throw new Refusal(`"${name}" cannot be the name of this marker`);
  }
  return after;
}

/** Refuse a rename if it would make the directive select different lines in any of its files. */
function requireSameSelection(directive: Directive, text: string, after: Source, { files }: Project): void {
  const { keyword, line } = directive;
  const changed = orNothing(() => parseDirective({ name: keyword, line: { ...line, text } }));
  const linesOf = (source: Source, each: Directive | undefined): string =>
    String(each && regionsIn(source, each).map(({ first, last }) => `${first}-${last}`));
  for (const source of sourcesOf(directive, files)) {
    const before = linesOf(source, directive);
    if (before && before !== linesOf(source.path === after.path ? after : source, changed)) {
      const where = `${files.name(line.file)}:${line.number}`;
      throw new Refusal(`with that name, ${where} would no longer show the same lines of ${source.name}`);
    }
  }
}

/** Rename a marker pair, and update every directive and link in the project that names it. */
export function rename(cursor: Cursor, requestedName: string): Change[] {
  const { project } = cursor;
  const renameTarget = renameTargetAt(cursor);
  if (!renameTarget) throw new Refusal('there is no marker pair here, and no directive that names one');
  const { source, pair } = renameTarget;
  // Editors prefill the whole word under the cursor, so strip a suffix such as `_begin` from the new name.
  const name = requestedName.trim().replace(markerSuffix, '');
  const isOther = ({ line }: { line: number }): boolean => pairOnLine(source, line) !== pair;
  const clashingMarker = markersOf(source).all.find(
    (marker) => markerKey(marker.name) === markerKey(name) && isOther(marker),
  );
  if (clashingMarker?.name)
    throw new Refusal(`${source.name}:${clashingMarker.line} already has "${clashingMarker.word}"`);
  const after = renamedSource(source, pair, name);

  const directives = pointersTo(source, project).map(({ directive }) => directive);
  const mentions = [
    ...directives.flatMap((each) => mentionsIn(each, source)),
    ...markerMentionsInLinks(source, project),
  ].filter((mention) => mention.pair === pair);
  const byLine = groupBy(mentions, ({ line }) => line);
  for (const directive of directives) {
    const respellings = (byLine.get(directive.line) ?? []).map(({ span }): [Span, string] => [span, name]);
    requireSameSelection(directive, respell(directive.line, respellings), after, project);
  }
  const markers = [pair.begin, pair.end].flatMap((marker) => placeOfMarkerName(source, marker) ?? []);
  return [...markers, ...mentions].map(({ line, span }) => change(line, span, name));
}
