// This module reports `unused-marker` and `unpaired-marker` for the region markers in source files.

import { at } from '../../base/diagnostics/diagnostic.js';
import { anyFailure, orNothing } from '../../base/diagnostics/or-nothing.js';
import { isOrgFile } from '../../base/files/paths.js';
import { lineOf, type Source } from '../../base/files/source.js';
import type { Document } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { partsOf } from '../../pipeline/select/selection.js';
import { sourcesOf } from '../../pipeline/select/sources.js';
import { markersOf, type Pair, pairsIn } from '../../syntax/code/markers.js';
import { fold } from '../../syntax/org/targets.js';

/**
 * Return the non-Org files that the documents read. A file is included even if its directive failed; that
 * failure is reported elsewhere.
 */
export function sourcesRead({ files }: Project, documents: readonly Document[]): Source[] {
  const sources = documents
    .flatMap(({ woven }) => woven.references)
    .flatMap(({ directive, selections }) =>
      selections.length > 0
        ? selections.map(({ region }) => region.source)
        : (orNothing(() => sourcesOf(directive, files), anyFailure) ?? []),
    );
  return [...new Set(sources)].filter((source) => !isOrgFile(source.path));
}

/**
 * Warn about markers that have no partner, and about marked regions that no document in `all` uses. Only the
 * files that the `chosen` documents read are examined.
 */
export function checkMarkers(project: Project, chosen: readonly Document[], all: readonly Document[]): void {
  const references = all.flatMap(({ woven }) => woven.references);
  const shown = new Map<Source, boolean[]>();
  for (const { directive, selections } of references) {
    for (const { region, origin } of directive.index ? [] : selections) {
      const lines = shown.get(region.source) ?? new Array<boolean>(region.source.lines.length + 2).fill(false);
      shown.set(region.source, lines);
      for (const { first, last } of partsOf(region)) lines.fill(true, first, last + 1);
      if (directive.search || directive.region) lines[origin] = true;
    }
  }
  // A region also counts as used if a directive that failed, or that is switched off, mentions its name.
  const unresolved = [
    ...all.flatMap(({ woven }) => woven.unfollowed),
    ...references.filter(({ selections }) => selections.length === 0).map(({ directive }) => directive.line),
  ];
  const mentionedWords = new Set(unresolved.flatMap(({ text }) => fold(text).split(/[\s;#:"[\]]+/)));
  const isUsed = (source: Source, { name, begin, end }: Pair): boolean => {
    const lines = shown.get(source) ?? [];
    const isShown =
      end.line > begin.line + 1 && lines.slice(begin.line + 1, end.line).every(Boolean) && lines.length > 0;
    return (
      isShown ||
      Boolean(lines[begin.line]) ||
      mentionedWords.has(fold(name)) ||
      mentionedWords.has(fold(begin.word))
    );
  };

  for (const source of sourcesRead(project, chosen)) {
    const markers = markersOf(source);
    for (const { word, side, line } of markers.unpaired) {
      const message = `"${word}" has no ${side === 'begin' ? 'end after' : 'beginning before'} it`;
      project.report.add(at(lineOf(source, line)), { code: 'unpaired-marker', message });
    }
    for (const { name, begin } of pairsIn(markers).filter((pair) => !isUsed(source, pair))) {
      const hint = 'transclude it, or delete its two markers';
      project.report.add(at(lineOf(source, begin.line)), {
        code: 'unused-marker',
        message: `no document shows the region "${name}"`,
        hint,
      });
    }
  }
}
