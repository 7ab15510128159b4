import { groupBy } from '../../../base/collections/group.js';
import {
  type DiagnosticPlace,
  diagnosticPlaceInLine,
  type TextSpan,
} from '../../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { resolveRelativeToFile } from '../../../base/files/paths.js';
import { applyLineEdits, type Source, sourceFromBytes } from '../../../base/files/source.js';
import { parseDocumentWithoutWeaving } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { readLinkedSources } from '../../../pipeline/select/sources.js';
import {
  type MarkerPair,
  markerIndexOf,
  markerSuffixPattern,
  normaliseMarkerName,
} from '../../../syntax/code/markers.js';
import { type Directive, replaceSpansInLine } from '../../../syntax/directive/directive.js';
import { parseDirective } from '../../../syntax/directive/parse.js';
import { splitPathAndSearch } from '../../../syntax/directive/properties.js';
import { bracketLinkStartPattern } from '../../../syntax/org/markup.js';
import { unescapeOrgLinkTarget } from '../../../syntax/org/syntax.js';
import {
  createReplacementForLineSpan,
  type EditorCursor,
  RefusedRequestError,
  type TextReplacement,
} from '../cursor.js';
import {
  directiveElementAt,
  findDirectivesLinkingTo,
  listPossibleDocuments,
  regionsSelectedBy,
  tryParseDirective,
} from '../directives.js';
import {
  findMarkerNameInSpan,
  firstMatchingLine,
  locateNameInMarker,
  type MarkerNameReference,
  markerPairOnLine,
  markerReferencesIn,
} from '../markers.js';

interface RenameTarget extends MarkerNameReference {
  source: Source;
}

const linkTarget = new RegExp(bracketLinkStartPattern, 'g');

/**
 * Find the marker pair to rename. The cursor may be on one of the pair's markers, or on a directive that names
 * the pair.
 */
function renameTargetAt(cursor: EditorCursor): RenameTarget | undefined {
  const { project, source, line, offset } = cursor;
  const pair = markerPairOnLine(source, line);
  const own = pair && locateNameInMarker(source, pair.begin.line === line ? pair.begin : pair.end);
  if (pair && own) return { source, pair, ...own };
  const directive = tryParseDirective(directiveElementAt(cursor));
  if (!directive) return undefined;
  const named = (undefinedOnExpectedError(() => readLinkedSources(directive, project.files)) ?? []).flatMap(
    (each) => markerReferencesIn(directive, each).map((mention) => ({ ...mention, source: each })),
  );
  return named.findLast(({ span }) => span.start <= offset) ?? named[0];
}

/** Return the range of the marker name at the cursor, which the editor offers to rename. */
export function renameableMarkerRangeAt(cursor: EditorCursor): DiagnosticPlace | undefined {
  const renameTarget = renameTargetAt(cursor);
  return renameTarget && diagnosticPlaceInLine(renameTarget.line, renameTarget.span);
}

/**
 * Find the ordinary Org links that name a marker of the source, such as
 * `[[./init.el::theme_begin][the theme]]`.
 */
function markerMentionsInLinks(source: Source, project: Project): MarkerNameReference[] {
  const isSource = (holder: string, written: string): boolean =>
    undefinedOnExpectedError(() =>
      project.files.resolveInProject(resolveRelativeToFile(holder, written.replace(/^file:/, ''))),
    ) === source.path;
  return listPossibleDocuments(project)
    .flatMap(
      (document) => undefinedOnExpectedError(() => parseDocumentWithoutWeaving(document))?.elements ?? [],
    )
    .flatMap(({ element }) => (element.type === 'paragraph' || element.type === 'table' ? element.body : []))
    .map((line) => ({ ...line, text: line.written ?? line.text }))
    .flatMap((line) =>
      [...line.text.matchAll(linkTarget)].flatMap(({ 0: link, index }) => {
        const { target, search } = splitPathAndSearch(link.slice(2, -1), index + 2, unescapeOrgLinkTarget);
        if (!search || !isSource(line.file, target.value)) return [];
        return findMarkerNameInSpan(
          markerPairOnLine(source, firstMatchingLine(source, search.value)),
          line,
          search,
        );
      }),
    );
}

function renamedSource(source: Source, pair: MarkerPair, name: string): Source {
  const edits = [pair.begin, pair.end]
    .flatMap((marker) => locateNameInMarker(source, marker) ?? [])
    .map(({ line, span }) => ({
      line: line.number,
      count: 1,
      lines: [replaceSpansInLine(line, [[span, name]])],
    }));
  const bytes = /[\r\n]/.test(name) ? undefined : undefinedOnExpectedError(() => applyLineEdits(source, edits));
  const after = bytes && sourceFromBytes(bytes, source.path, source.name);
  if (!after || markerPairOnLine(after, pair.begin.line)?.name !== name) {
    throw new RefusedRequestError(`"${name}" cannot be the name of this marker`);
  }
  return after;
}

/**
 * Refuse to rename a marker if the new name would change which lines a directive selects. Every file that the
 * directive links to is checked.
 */
function requireSameSelection(directive: Directive, text: string, after: Source, { files }: Project): void {
  const { keyword, line } = directive;
  const changed = undefinedOnExpectedError(() => parseDirective({ name: keyword, line: { ...line, text } }));
  const linesOf = (source: Source, each: Directive | undefined): string =>
    String(each && regionsSelectedBy(source, each).map(({ first, last }) => `${first}-${last}`));
  for (const source of readLinkedSources(directive, files)) {
    const before = linesOf(source, directive);
    if (before && before !== linesOf(source.path === after.path ? after : source, changed)) {
      const where = `${files.name(line.file)}:${line.number}`;
      throw new RefusedRequestError(
        `with that name, ${where} would no longer show the same lines of ${source.name}`,
      );
    }
  }
}

/** Rename a marker pair, and update every directive and link in the project that names it. */
export function renameMarkerPair(cursor: EditorCursor, requestedName: string): TextReplacement[] {
  const { project } = cursor;
  const renameTarget = renameTargetAt(cursor);
  if (!renameTarget)
    throw new RefusedRequestError('there is no marker pair here, and no directive that names one');
  const { source, pair } = renameTarget;
  // Editors prefill the whole word under the cursor, so strip a suffix such as `_begin` from the new name.
  const name = requestedName.trim().replace(markerSuffixPattern, '');
  const isOther = ({ line }: { line: number }): boolean => markerPairOnLine(source, line) !== pair;
  const clashingMarker = markerIndexOf(source).all.find(
    (marker) => normaliseMarkerName(marker.name) === normaliseMarkerName(name) && isOther(marker),
  );
  if (clashingMarker?.name)
    throw new RefusedRequestError(`${source.name}:${clashingMarker.line} already has "${clashingMarker.word}"`);
  const after = renamedSource(source, pair, name);

  const directives = findDirectivesLinkingTo(source, project).map(({ directive }) => directive);
  const mentions = [
    ...directives.flatMap((each) => markerReferencesIn(each, source)),
    ...markerMentionsInLinks(source, project),
  ].filter((mention) => mention.pair === pair);
  const byLine = groupBy(mentions, ({ line }) => line);
  for (const directive of directives) {
    const respellings = (byLine.get(directive.line) ?? []).map(({ span }): [TextSpan, string] => [span, name]);
    requireSameSelection(directive, replaceSpansInLine(directive.line, respellings), after, project);
  }
  const markers = [pair.begin, pair.end].flatMap((marker) => locateNameInMarker(source, marker) ?? []);
  return [...markers, ...mentions].map(({ line, span }) => createReplacementForLineSpan(line, span, name));
}
