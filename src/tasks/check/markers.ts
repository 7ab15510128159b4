// This module reports `unused-marker` and `unpaired-marker` for the region markers in source files.

import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { isOrgFile } from '../../base/files/paths.js';
import { type Source, sourceLineAt } from '../../base/files/source.js';
import type { ExportedDocument } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { splitExcerptIntoRegions } from '../../pipeline/select/selection.js';
import { readLinkedSources } from '../../pipeline/select/sources.js';
import { type MarkerPair, markerIndexOf, markerPairsIn } from '../../syntax/code/markers.js';
import { normaliseForLinkSearch } from '../../syntax/org/targets.js';

/**
 * Return the non-Org files that the documents read. Include a file even if the directive that links to it
 * failed, since that failure is reported elsewhere.
 */
export function nonOrgSourcesOfDocuments({ files }: Project, documents: readonly ExportedDocument[]): Source[] {
  const sources = documents
    .flatMap(({ woven }) => woven.references)
    .flatMap(({ directive, selections }) =>
      selections.length > 0
        ? selections.map(({ region }) => region.source)
        : (undefinedOnExpectedError(() => readLinkedSources(directive, files), ignoreAnyFailure) ?? []),
    );
  return [...new Set(sources)].filter((source) => !isOrgFile(source.path));
}

/**
 * Warn about region markers that have no partner, and about marked regions that no document in the project
 * uses. Examine only the source files that the `chosen` documents read.
 */
export function checkMarkers(
  project: Project,
  chosen: readonly ExportedDocument[],
  all: readonly ExportedDocument[],
): void {
  const references = all.flatMap(({ woven }) => woven.references);
  const shown = new Map<Source, boolean[]>();
  for (const { directive, selections } of references) {
    for (const { region, origin } of directive.index ? [] : selections) {
      const lines = shown.get(region.source) ?? new Array<boolean>(region.source.lines.length + 2).fill(false);
      shown.set(region.source, lines);
      for (const { first, last } of splitExcerptIntoRegions(region)) lines.fill(true, first, last + 1);
      if (directive.search || directive.region) lines[origin] = true;
    }
  }
  // A failed or disabled directive shows nothing. If it names a region, still count that region as used.
  const unresolved = [
    ...all.flatMap(({ woven }) => woven.unfollowed),
    ...references.filter(({ selections }) => selections.length === 0).map(({ directive }) => directive.line),
  ];
  const mentionedWords = new Set(
    unresolved.flatMap(({ text }) => normaliseForLinkSearch(text).split(/[\s;#:"[\]]+/)),
  );
  const isUsed = (source: Source, { name, begin, end }: MarkerPair): boolean => {
    const lines = shown.get(source) ?? [];
    const isShown =
      end.line > begin.line + 1 && lines.slice(begin.line + 1, end.line).every(Boolean) && lines.length > 0;
    return (
      isShown ||
      Boolean(lines[begin.line]) ||
      mentionedWords.has(normaliseForLinkSearch(name)) ||
      mentionedWords.has(normaliseForLinkSearch(begin.word))
    );
  };

  for (const source of nonOrgSourcesOfDocuments(project, chosen)) {
    const markers = markerIndexOf(source);
    for (const { word, side, line } of markers.unpaired) {
      const message = `"${word}" has no ${side === 'begin' ? 'end after' : 'beginning before'} it`;
      project.report.add(diagnosticPlaceInLine(sourceLineAt(source, line)), {
        code: 'unpaired-marker',
        message,
      });
    }
    for (const { name, begin } of markerPairsIn(markers).filter((pair) => !isUsed(source, pair))) {
      const hint = 'transclude it, or delete its two markers';
      project.report.add(diagnosticPlaceInLine(sourceLineAt(source, begin.line)), {
        code: 'unused-marker',
        message: `no document shows the region "${name}"`,
        hint,
      });
    }
  }
}
