// This module finds the part of a file that a directive selects.

import type { Report } from '../../base/diagnostics/report.js';
import { isMarkdownFile, isOrgFile } from '../../base/files/paths.js';
import type { InclusiveLineRange } from '../../base/files/source.js';
import {
  lineAtOffset,
  offsetOfLine,
  type Region,
  regionBetweenOffsets,
  regionOf,
  type Source,
} from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { linesStartingInStrings, whichLinesHaveCode } from '../../syntax/code/outline.js';
import {
  type Directive,
  isLineNumberSearch,
  type ParsedValueWithSpan,
  splitDirectiveByLineRange,
} from '../../syntax/directive/directive.js';
import { linkTargetKeyFormatters, lookupKeysForLinkSearch } from '../../syntax/org/targets.js';
import { selectForm, sourceWithInferredLanguage } from './form.js';
import { findNowebChunk, selectMarkedRegion } from './named.js';
import {
  enclosingOrgElementRange,
  findLinkTargetLines,
  orgSourceMatchesLinkSearch,
  suggestSimilarTarget,
} from './org.js';
import { findLinesWithText, suggestLineAsSearchText, suggestSimilarLine } from './search.js';
import {
  DirectiveSelectionRequest,
  type Excerpt,
  joinRegionsIntoExcerpt,
  type SelectedSourceLines,
} from './selection.js';
import { findThingAtPointSpan } from './things.js';

/**
 * A `LinkDestination` is the line that a link leads to. If the link names a whole subtree or element, `extent`
 * holds all of its lines.
 */
interface LinkDestination {
  line: number;
  extent?: InclusiveLineRange;
}

function warnIfPartial(
  query: DirectiveSelectionRequest,
  search: ParsedValueWithSpan<string>,
  line: number,
  isPartial: boolean,
): void {
  if (!isPartial) return;
  query.warn(search, {
    code: 'partial-match',
    message: `"${search.value}" is only part of a longer name in ${query.source.name}`,
    ...suggestLineAsSearchText(query.source, line),
  });
}

function findSearchLine(query: DirectiveSelectionRequest, search: ParsedValueWithSpan<string>): number {
  const { source, directive } = query;
  if (isLineNumberSearch(search.value)) {
    const line = Math.max(1, Number(search.value));
    if (line <= source.lines.length) return line;
    throw query.failure(search, {
      code: 'line-range',
      message: `${source.name} has ${source.lines.length} lines, not ${line}`,
    });
  }
  const { lines: found, isPartial } = findLinesWithText(source, search.value);
  // When searching for a Lisp form, skip matches that are commented out or quoted in a docstring.
  const wantsForm = directive.thing && search.value.startsWith('(') && languageOf(source).expressions;
  const lines = wantsForm
    ? found.filter((each) => whichLinesHaveCode(source)[each - 1] && !linesStartingInStrings(source).has(each))
    : found;
  // Two kinds of match must not make a search ambiguous. The directive's own line always contains the search
  // text, so ignore it. The `:end` line may contain it too, as "part one ends here" contains "part one". Ignore
  // that line unless it is the first match.
  const ends =
    lines.length > 1 && directive.end && !directive.thing
      ? findLinesWithText(source, directive.end.value).lines
      : [];
  const directiveLineNumber = source.path === directive.line.file ? directive.line.number : 0;
  const line = query.pickFirstMatch(
    search,
    lines.filter((each, index) => each !== directiveLineNumber && (index === 0 || !ends.includes(each))),
  );
  if (line === undefined) {
    const hasTargets = isOrgFile(source.path) || isMarkdownFile(source.path);
    const advice =
      (hasTargets && suggestSimilarTarget(source, search.value)) || suggestSimilarLine(source, search.value);
    throw query.failure(search, {
      code: 'missing-begin',
      message: `no "${search.value}" in ${source.name}`,
      ...advice,
    });
  }
  warnIfPartial(query, search, line, isPartial);
  return line;
}

function findLinkDestination(query: DirectiveSelectionRequest): LinkDestination {
  const { source, directive } = query;
  const { search, target, byId } = directive;
  const scope = byId
    ? findLinkTargetLines(query, target, [linkTargetKeyFormatters.id(target.value)])
    : undefined;
  if (!search) return { line: scope?.first ?? 1, extent: scope };
  const isOrg = isOrgFile(source.path) && !isLineNumberSearch(search.value);
  // In Markdown, `*Title` and `#slug` name a section, but `*stressed*` and `## Title` are plain text searches.
  const namesSection = isMarkdownFile(source.path) && /^(?:\*[^\s*][^*]*|#[^\s#+]+)$/.test(search.value);
  if (!isOrg && !namesSection) return { line: findSearchLine(query, search) };
  const extent = findLinkTargetLines(query, search, lookupKeysForLinkSearch(search.value), scope);
  if (extent) return { line: extent.first, extent };
  if (!/^(?:\*|#[^\s+])/.test(search.value)) return { line: findSearchLine(query, search) };
  const what = search.value.startsWith('*') ? 'heading' : 'custom id';
  const message = `no ${what} "${search.value.slice(1)}" in ${source.name}`;
  throw query.failure(search, {
    code: 'missing-begin',
    message,
    ...suggestSimilarTarget(source, search.value),
  });
}

/** Return the number of the first line below line `after` that matches the directive's `:end`. */
function findEndLine(
  query: DirectiveSelectionRequest,
  end: ParsedValueWithSpan<string>,
  after: number,
): number {
  const { source } = query;
  const outline = isOrgFile(source.path) && /^[*#]/.test(end.value);
  const target = outline
    ? findLinkTargetLines(query, end, lookupKeysForLinkSearch(end.value), { first: after + 1, last: Infinity })
    : undefined;
  if (target) return target.first;
  const {
    lines: [line],
    isPartial,
  } = findLinesWithText(source, end.value, after + 1);
  if (line !== undefined) {
    warnIfPartial(query, end, line, isPartial);
    return line;
  }
  const everywhere = findLinesWithText(source, end.value);
  const earlier = everywhere.isPartial ? undefined : everywhere.lines.findLast((each) => each < after);
  if (earlier !== undefined) {
    const message = `"${end.value}" (line ${earlier}) comes before the beginning (line ${after}) in ${source.name}`;
    throw query.failure(end, { code: 'reversed-markers', message });
  }
  const message = `no "${end.value}" after line ${after} of ${source.name}`;
  throw query.failure(end, { code: 'missing-end', message, ...suggestSimilarLine(source, end.value) });
}

function selectThings(
  query: DirectiveSelectionRequest,
  origin: number,
  thing: NonNullable<Directive['thing']>,
): SelectedSourceLines {
  const { source, directive } = query;
  const count = Number(directive.end?.value ?? 1);
  const span = findThingAtPointSpan(
    sourceWithInferredLanguage(source, directive),
    thing.value,
    count,
    origin,
    directive.search?.value,
  );
  if (!span) {
    const message = `${source.name} has ${count === 1 ? 'no' : `fewer than ${count} of`} ${thing.value} from line ${origin} on`;
    throw query.failure(thing, { code: 'missing-end', message });
  }
  const skipTo = directive.lines?.value.first ?? 1;
  const start = skipTo > 1 ? Math.max(span.start, offsetOfLine(source, origin + skipTo - 1)) : span.start;
  if (start > span.end) {
    const message = `the ${thing.value} ends on line ${lineAtOffset(source, span.end)} of ${source.name}, before the range starts`;
    throw query.failure(directive.lines, { code: 'line-range', message });
  }
  return {
    region: regionBetweenOffsets(source, start, span.end),
    origin,
    standsAlone: thing.value === 'paragraph',
  };
}

/**
 * Select the lines that a directive's `:lines` and `:end` ask for. `origin` is the line of the file that
 * `:lines` counts as line 1, and `limit` is the last line that `:lines` may select.
 */
function selectLines(query: DirectiveSelectionRequest, origin: number, limit: number): SelectedSourceLines {
  const { source, directive } = query;
  const { lines, end, search, byId } = directive;
  const first = origin + (lines?.value.first ?? 1) - 1;
  const refuse = (message: string): never => {
    throw query.failure(lines ?? end, { code: 'line-range', message });
  };
  const stopsAt = `${source.name} ${limit === source.lines.length ? 'ends' : 'has its last line for this link'} at line ${limit}`;
  if (first > Math.max(limit, origin)) refuse(`the range starts at line ${first}, but ${stopsAt}`);
  if (end) {
    const last = findEndLine(query, end, search || byId ? origin : first) - 1;
    if (last < first - 1) {
      refuse(`the range starts at line ${first} of ${source.name}, after its end on line ${last + 1}`);
    }
    return { region: regionOf(source, first, last), origin };
  }
  const wanted = lines?.value.last === undefined ? limit : origin + lines.value.last - 1;
  const last = directive.nowebChunk ? Math.min(wanted, limit) : wanted;
  if (last > limit) refuse(`the range ends at line ${last}, but ${stopsAt}`);
  if (lines && last < first) {
    refuse(`the range runs backwards, from line ${first} to line ${last} of ${source.name}`);
  }
  return { region: regionOf(source, first, last), origin };
}

function selectOneRange(query: DirectiveSelectionRequest): SelectedSourceLines {
  const { directive, source } = query;
  const { region, form, search, thing, lines, end, block } = directive;
  if (region) return selectMarkedRegion(query, region);
  if (form) return selectForm(query, form, search && findSearchLine(query, search));
  if (directive.nowebChunk && search) {
    const chunk = findNowebChunk(query, search);
    return selectLines(query, chunk.first, chunk.last);
  }
  const start = findLinkDestination(query);
  if (thing) return selectThings(query, start.line, thing);
  const byElement = isOrgFile(source.path) && !lines && !end && !block;
  if (byElement && search && !start.extent && /^[^\s/\d]\S*$/.test(search.value)) {
    const message = `nothing in ${source.name} is named "${search.value}"; the word is found on line ${start.line}`;
    query.warn(search, { code: 'partial-match', message, ...suggestSimilarTarget(source, search.value) });
  }
  const extent =
    start.extent ?? (byElement && search ? enclosingOrgElementRange(source, start.line) : undefined);
  // As in org-transclusion, a `#+transclude:` with `:lines` or `:end` may run past the subtree where it starts.
  const isBounded = extent && (directive.keyword === 'include' || (!lines && !end));
  const selection = isBounded
    ? selectLines(query, extent.first, extent.last)
    : selectLines(query, start.line, source.lines.length);
  return { ...selection, standsAlone: byElement };
}

/** Combine regions of one file, given in ascending order, into one excerpt. Adjacent regions are merged. */
function joinRegions(source: Source, regions: readonly Region[]): Excerpt {
  const parts: Region[] = [];
  for (const region of regions.filter(({ first, last }) => first <= last)) {
    const touches = parts.at(-1)?.last === region.first - 1;
    parts.push(touches ? regionOf(source, parts.pop()?.first, region.last) : region);
  }
  return joinRegionsIntoExcerpt(source, parts);
}

/** Return the part of `source` that the directive selects. */
export function selectFromSource(directive: Directive, source: Source, report: Report): SelectedSourceLines {
  const { mayBeName, line, target } = directive;
  const isOwnName = mayBeName && source.path === line.file && orgSourceMatchesLinkSearch(source, target.value);
  const selections = splitDirectiveByLineRange(isOwnName ? { ...directive, search: target } : directive).map(
    (each) => selectOneRange(new DirectiveSelectionRequest(each, source, report)),
  );
  const selection = selections[0] as SelectedSourceLines;
  if (selections.length === 1) return selection;
  const regions = selections.map(({ region }) => region);
  return { ...selection, region: joinRegions(source, regions) };
}
