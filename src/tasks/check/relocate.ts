// This module finds the code that a broken directive used to show, after that code was renamed or moved to
// another file.

import path from 'node:path';
import { addToGroup, groupBy } from '../../base/collections/group.js';
import {
  type DiagnosticCode,
  diagnosticPlaceAtLineStart,
  diagnosticPlaceInLine,
} from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { relativeLinkPath } from '../../base/files/paths.js';
import { memoizePerSource, regionOf, type Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';
import { type SelectedSourceLines, splitExcerptIntoRegions } from '../../pipeline/select/selection.js';
import { dedent } from '../../syntax/code/indentation.js';
import {
  beginMarkerSpellings,
  type MarkerPair,
  markerIndexOf,
  markerPairsIn,
  markerSuffixRegExpSource,
} from '../../syntax/code/markers.js';
import {
  type Directive,
  isLineNumberSearch,
  replaceSpansInLine,
  splitDirectiveByLineRange,
} from '../../syntax/directive/directive.js';
import { escapeRegExp } from '../../syntax/org/regexp.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';
import { readSourceIfPresent, trySelectFromLinkedFile, trySelectLinesFromSource } from './base.js';
import { reparseDirective } from './directives.js';
import type { Baseline } from './drift/baseline.js';
import type { BaselineFinder } from './drift/find-baseline.js';
import type { DirectiveLineEdits } from './drift/numbers.js';
import { editsToCorrectLineNumbers, hasHardCodedLineNumbers } from './drift/numbers.js';
import { areFormsStillComplete, findCopiesOfRegion } from './drift/units.js';
import { filesToSearchForMovedCode, type MovedCodeSearchHints } from './suspects.js';
import { runCheckOrReportSkipped } from './unchecked.js';

/**
 * A `BrokenDirective` is a directive that can no longer find its code. `cause` is the diagnostic code, such as
 * `missing-file`.
 */
export interface BrokenDirective {
  directive: Directive;
  cause: DiagnosticCode;
}

interface RelocationSearch extends BrokenDirective {
  baseline: Baseline | undefined;
}

interface Candidate {
  text: string;
  /**
   * This says how the candidate was found: it has the same content as the moved code, or only the same name. A
   * match by content is preferred.
   */
  matchedBy: 'content' | 'name';
}

const textBetweenMarkers = (source: Source, { begin, end }: MarkerPair): string =>
  dedent(regionOf(source, begin.line + 1, end.line - 1).text);

const pairsByContent = memoizePerSource((source) =>
  groupBy(markerPairsIn(markerIndexOf(source)), (pair) => textBetweenMarkers(source, pair)),
);

function retargetEdits({ line, target, keyword }: Directive, source: Source): DirectiveLineEdits {
  const written = relativeLinkPath(line.file, source.path);
  // Keep the author's style of path. `file:init.el` and `#+include: "init.el"` need no leading `./`.
  const needsDot = target.value.startsWith('./') || line.text.slice(0, target.start).endsWith('[[');
  const value = needsDot ? written : written.replace(/^\.\//, '');
  return [[target, keyword === 'include' ? value : escapeOrgLinkTarget(value)]];
}

/**
 * Return the edits that update a directive after its marked region was renamed. The renamed region is
 * recognised by its unchanged content. If several regions match, return one list of edits for each.
 */
function renameEdits(directive: Directive, before: SelectedSourceLines, source: Source): DirectiveLineEdits[] {
  const old = markerPairsIn(markerIndexOf(before.region.source)).find(
    ({ begin }) => begin.line === before.origin,
  );
  if (!old) return [];
  const content = textBetweenMarkers(before.region.source, old);
  const oldName = new RegExp(
    `${escapeRegExp(old.name)}(?=${markerSuffixRegExpSource}|(?:\\\\?\\[\\\\?\\])?\\s*$)`,
    'i',
  );
  const parts = [directive.search, directive.end, directive.region].filter((part) => part !== undefined);
  return (pairsByContent(source).get(content) ?? [])
    .filter((pair) => pair.name !== old.name)
    .map(({ name }) =>
      parts.map((part) => [part, directive.line.text.slice(part.start, part.end).replace(oldName, () => name)]),
    );
}

/**
 * Search `source` for the lines that a directive used to show. For each match, return the edits that point the
 * directive's line numbers at it.
 */
function renumberEdits(directive: Directive, baseline: Baseline, source: Source): DirectiveLineEdits[] {
  const { search } = directive;
  if (!hasHardCodedLineNumbers(directive) || (search && !isLineNumberSearch(search.value))) return [];
  const ranges = splitDirectiveByLineRange(directive).flatMap((range) => {
    const region = trySelectLinesFromSource(baseline.region.source, range)?.region;
    return region ? [{ range, region, copies: findCopiesOfRegion(source, region) }] : [];
  });
  const [opening, ...later] = ranges;
  if (!opening?.copies.length || later.some(({ copies }) => copies.length !== 1)) return [];
  const old = baseline.revision && readSourceIfPresent(baseline.revision.files, source.path);
  if (old && findCopiesOfRegion(old, opening.region).length >= opening.copies.length) return [];
  return opening.copies.map((start) => {
    const origin = search ? baseline.origin + start - opening.region.first : 1;
    const changes = ranges.flatMap(({ range, region, copies: [copy = start] }, index) => {
      const first = index === 0 ? start : copy;
      return editsToCorrectLineNumbers(range, origin, { first, last: first + region.last - region.first });
    });
    return [...new Map(changes)];
  });
}

/**
 * Return the region name, form name or search text that a directive looks for. Return undefined if the
 * directive has none of these, for example if it selects only by line number.
 */
function searchedNameOf({ region, form, search }: Directive): string | undefined {
  return (region ?? form ?? (search && !isLineNumberSearch(search.value) ? search : undefined))?.value;
}

function matchKindOf(
  { directive, cause, baseline }: RelocationSearch,
  { region }: SelectedSourceLines,
  isRespelled: boolean,
): Candidate['matchedBy'] | undefined {
  if (baseline && dedent(region.text) === dedent(baseline.region.text)) {
    const parts = splitExcerptIntoRegions(region);
    const isWhole = splitExcerptIntoRegions(baseline.region).every((part, index) =>
      areFormsStillComplete(part, parts[index] ?? region),
    );
    return isWhole || !hasHardCodedLineNumbers(directive) ? 'content' : undefined;
  }
  if (isRespelled || (cause !== 'missing-file' && cause !== 'missing-begin')) return undefined;
  const hasSameFileName = path.basename(region.source.path) === path.basename(directive.target.value);
  return searchedNameOf(directive) !== undefined || (hasSameFileName && !hasHardCodedLineNumbers(directive))
    ? 'name'
    : undefined;
}

function candidatesIn(files: Files, source: Source, search: RelocationSearch): Candidate[] {
  const { directive, baseline } = search;
  const { line, target } = directive;
  if (path.extname(source.path) !== path.extname(target.value) || source.path === line.file) return [];
  const elsewhere = source.path === baseline?.region.source.path ? [] : retargetEdits(directive, source);
  const respellings = baseline
    ? [...renameEdits(directive, baseline, source), ...renumberEdits(directive, baseline, source)]
    : [];
  return [[], ...respellings.filter((changes) => changes.length > 0)].flatMap((changes) => {
    const text = replaceSpansInLine(line, [...elsewhere, ...changes]);
    const changed = text === line.text ? undefined : reparseDirective(directive, text);
    const warnings = new Report();
    const selection = changed && trySelectFromLinkedFile(files, changed, warnings);
    const matchedBy = selection && matchKindOf(search, selection, changes.length > 0);
    if (!changed || !selection || !matchedBy || warnings.diagnostics.length > 0) return [];
    const old = baseline?.revision && readSourceIfPresent(baseline.revision.files, source.path);
    // If this file already had the matching code at the old revision, the match is a duplicate and not the
    // moved code. Reject it.
    const isOldLookAlike = old && trySelectLinesFromSource(old, changed)?.region.text === selection.region.text;
    return isOldLookAlike ? [] : [{ text, matchedBy }];
  });
}

/**
 * Return the longest match of a pattern in a text, for use as a `git grep` search term. The pattern should
 * match only ASCII, so that the search works whatever a file's encoding is.
 */
const longestMatch = (text: string, characters: RegExp): string =>
  (text.match(characters) ?? []).reduce((most, run) => (run.length > most.length ? run : most), '');

/**
 * Return the `git grep` search terms for the name that a directive selects by, such as a region name. A file
 * that contains the name always matches at least one term. If the name is a regular expression, return the
 * empty string, which matches every file.
 */
function searchWordsFor(directive: Directive): string[] {
  const name = searchedNameOf(directive);
  if (name === undefined) return [];
  if (directive.search && /^\/.*\/$/.test(name)) return [''];
  const word = longestMatch(name, /\w[\w/-]*/g);
  // Search for the whole begin marker, because a short region name such as "ui" would match most files.
  return directive.region && word === name ? beginMarkerSpellings(name) : [word];
}

function clueFor({ directive, baseline }: RelocationSearch): MovedCodeSearchHints {
  const byContent = baseline ? [longestMatch(baseline.region.text, /[!-~][ -~]*/g)] : [];
  return {
    fileName: path.basename(directive.target.value),
    commit: baseline?.revision?.commit,
    words: [...searchWordsFor(directive), ...byContent],
  };
}

function uniqueBestCandidate(candidates: readonly Candidate[]): string | undefined {
  const byContent = candidates.filter(({ matchedBy }) => matchedBy === 'content');
  const [only, rival] = byContent.length > 0 ? byContent : candidates;
  return rival ? undefined : only?.text;
}

/**
 * Search for the code that each broken directive used to show. If the code is found in exactly one place,
 * return the directive's corrected line.
 */
export function findFixesForMovedCode(
  project: Project,
  baselines: BaselineFinder,
  lost: readonly BrokenDirective[],
): Map<Directive, string> {
  const { files, repository, report } = project;
  const searches = lost
    .filter(({ directive }) => !directive.byId)
    .flatMap((each) => {
      const withBaseline = (): RelocationSearch => ({
        ...each,
        baseline: baselines.baselineOf(each.directive),
      });
      return (
        runCheckOrReportSkipped(
          report,
          diagnosticPlaceInLine(each.directive.line),
          'where this went',
          withBaseline,
        ) ?? []
      );
    });
  const candidates = new Map<Directive, Candidate[]>();
  for (const file of searches.length > 0
    ? filesToSearchForMovedCode(files, repository, searches.map(clueFor))
    : []) {
    // Read each file through a fresh cache, so that only one file is in memory at a time.
    const scratchFiles = files.withStore(files.store);
    runCheckOrReportSkipped(report, diagnosticPlaceAtLineStart(file), 'whether anything moved here', () => {
      const source = readSourceIfPresent(scratchFiles, file);
      if (source?.path !== file || hasOrgweaveBanner(source.text)) return;
      for (const search of searches) {
        for (const candidate of candidatesIn(scratchFiles, source, search))
          addToGroup(candidates, search.directive, candidate);
      }
    });
  }
  return new Map(
    [...candidates].flatMap(([directive, found]) => {
      const text = uniqueBestCandidate(found);
      return text === undefined ? [] : [[directive, text]];
    }),
  );
}
