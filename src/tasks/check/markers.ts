// `unused-marker` and `unpaired-marker`.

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

/** The files other than Org that the documents read, also where a directive failed, which has its own error. */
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

/** Warns of markers, in the files that `chosen` read, which have no partner or which none of `all` uses. */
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
  // Failed and unexported directives count as uses.
  const unresolved = [
    ...all.flatMap(({ woven }) => woven.unfollowed),
    ...references.filter(({ selections }) => selections.length === 0).map(({ directive }) => directive.line),
  ];
  const claims = new Set(unresolved.flatMap(({ text }) => fold(text).split(/[\s;#:"[\]]+/)));
  const isUsed = (source: Source, { name, begin, end }: Pair): boolean => {
    const lines = shown.get(source) ?? [];
    const isShown =
      end.line > begin.line + 1 && lines.slice(begin.line + 1, end.line).every(Boolean) && lines.length > 0;
    return isShown || Boolean(lines[begin.line]) || claims.has(fold(name)) || claims.has(fold(begin.word));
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
