import { at, type Span } from '../../base/diagnostics/diagnostic.js';
import { quietly } from '../../base/diagnostics/report.js';
import { perSource, type Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Selection } from '../../pipeline/select/selection.js';
import { sourcesOf } from '../../pipeline/select/sources.js';
import type { Reference } from '../../pipeline/weave/woven.js';
import { type Directive, isNumberSearch } from '../../syntax/directive/directive.js';
import { type Base, selectionIn } from './base.js';
import { LineMap, occurrences } from './line-map.js';

export type Respelling = [Span, string][];

export interface Drift {
  directive: Directive;
  /** What became of the lines, for the message. */
  whereTo: string;
  /** Nothing if the lines are gone, or if it is not clear where they went. */
  mend?: Respelling;
}

/** Which of a directive's ends are numbers that an edit elsewhere can falsify. */
function fixedEnds({ search, lines, end, thing, byId }: Directive): {
  origin: boolean;
  first: boolean;
  last: boolean;
} {
  const origin = search !== undefined && isNumberSearch(search.value);
  const isSearched = Boolean(byId) || (search !== undefined && !origin);
  // `:lines 2-` after a search only skips the marker, wherever that is.
  return {
    origin,
    first: (lines?.value.first ?? 0) > (isSearched || origin ? 2 : 0),
    last: lines?.value.last !== undefined && !end && !thing,
  };
}

export function hasFixedLines(directive: Directive): boolean {
  return Object.values(fixedEnds(directive)).includes(true);
}

/** The numbers that make the directive show lines `first` to `last`, counting from `origin`. Empty if it does. */
export function renumbered(directive: Directive, origin: number, first: number, last: number): Respelling {
  const { search, lines, keyword } = directive;
  const fixed = fixedEnds(directive);
  const changes: Respelling = [];
  if (search && fixed.origin && origin !== Number(search.value)) changes.push([search, String(origin)]);
  if (!lines) return changes;
  const range = {
    first: fixed.first ? first - origin + 1 : lines.value.first,
    last: fixed.last ? last - origin + 1 : lines.value.last,
  };
  if (range.first === lines.value.first && range.last === lines.value.last) return changes;
  const lastWritten = range.last === undefined ? '' : range.last + (keyword === 'include' ? 1 : 0);
  return [...changes, [lines, `${range.first ?? ''}-${lastWritten}`]];
}

/** One diff a file, however many directives point into it. */
const mapsFrom = perSource((before: Source) => perSource((after: Source) => new LineMap(before, after)));

function driftOf(project: Project, directive: Directive, before: Selection): Drift | undefined {
  const { region } = before;
  const source = quietly(() => sourcesOf(directive, project.files)[0]);
  if (
    !source ||
    source.text === region.source.text ||
    selectionIn(project.files, directive)?.region.text === region.text
  ) {
    return undefined;
  }

  const copies = occurrences(source, region);
  const follow = (line: number, side: 'first' | 'last'): { line: number; isCertain: boolean } =>
    copies.length === 1
      ? { line: line + (copies[0] ?? 0) - region.first, isCertain: true }
      : mapsFrom(region.source)(source).follow(line, side);
  const [first, last] = [follow(region.first, 'first'), follow(region.last, 'last')];
  const fixed = fixedEnds(directive);
  const anchored = { ...directive, lines: undefined, end: undefined, thing: undefined };
  const origin = fixed.origin
    ? first.line - (region.first - before.origin)
    : selectionIn(project.files, anchored)?.origin;
  if (origin === undefined) return undefined;
  if (last.line < first.line) return { directive, whereTo: 'are gone' };
  const mend = renumbered(directive, origin, first.line, last.line);
  if (mend.length === 0) return undefined;
  const isCertain =
    copies.length < 2 &&
    first.line >= origin &&
    origin > 0 &&
    (first.isCertain || (!fixed.first && !fixed.origin)) &&
    (last.isCertain || !fixed.last);
  return {
    directive,
    mend: isCertain ? mend : undefined,
    whereTo: `${isCertain ? 'are' : 'may be'} lines ${first.line}-${last.line} now`,
  };
}

/** Reports directives whose line numbers are as they were, although the lines that they showed have moved. */
export function checkDrift(project: Project, references: readonly Reference[], base: Base): Drift[] {
  return references.flatMap(({ directive }) => {
    const before = hasFixedLines(directive) ? base.pastOf(directive) : undefined;
    const drift = before && driftOf(project, directive, before);
    if (!before || !drift) return [];
    const { source, first, last } = before.region;
    const { lines, search, line } = directive;
    project.report.add(at(line, lines ?? search), {
      code: 'line-drift',
      message: `lines ${first}-${last} of ${source.name}, which this showed at ${before.revision}, ${drift.whereTo}`,
      hint: drift.mend
        ? 'run: orgweave check --fix'
        : 'correct the numbers; any edit to the directive confirms them',
    });
    return [drift];
  });
}
