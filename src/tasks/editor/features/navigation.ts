import { type DiagnosticPlace, diagnosticPlaceInLine } from '../../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { type Region, regionOf } from '../../../base/files/source.js';
import { readLinkedSources } from '../../../pipeline/select/sources.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import type { EditorCursor } from '../cursor.js';
import {
  directiveElementAt,
  findDirectivesLinkingTo,
  regionsSelectedBy,
  tryParseDirective,
} from '../directives.js';
import { markerPairOnLine, markerReferencesIn } from '../markers.js';

/**
 * Return the targets of "go to definition": the regions that the directive under the cursor shows. If the
 * directive selects nothing in a file, the target is the top of that file.
 */
export function definitionTargetsAt(cursor: EditorCursor): Region[] {
  const directive = tryParseDirective(directiveElementAt(cursor));
  if (!directive) return [];
  return (undefinedOnExpectedError(() => readLinkedSources(directive, cursor.project.files)) ?? []).flatMap(
    (source) => {
      const regions = regionsSelectedBy(source, directive);
      return regions.length > 0 ? regions : regionOf(source, 1, 0);
    },
  );
}

/**
 * Return the results of "find references": the directives that show the cursor's line, or that name a marker on
 * that line.
 */
export function findDirectivesReferringToLine({ project, source, line }: EditorCursor): DiagnosticPlace[] {
  const pair = markerPairOnLine(source, line);
  const namesPair = (directive: Directive): boolean =>
    pair !== undefined && markerReferencesIn(directive, source).some((mention) => mention.pair === pair);
  const showsLine = (directive: Directive): boolean =>
    !directive.index &&
    regionsSelectedBy(source, directive).some(({ first, last }) => first <= line && line <= last);
  return findDirectivesLinkingTo(source, project)
    .filter(({ directive, isUnfollowed }) => namesPair(directive) || (!isUnfollowed && showsLine(directive)))
    .map(({ directive }) => diagnosticPlaceInLine(directive.line));
}
