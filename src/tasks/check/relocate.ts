// Finds what a directive showed under another name, or in another file.

import path from 'node:path';
import { addTo, groupBy } from '../../base/collections/group.js';
import { at, atFile, type Code } from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { linkPath } from '../../base/files/paths.js';
import { perSource, regionOf, type Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';
import { partsOf, type Selection } from '../../pipeline/select/selection.js';
import { dedent } from '../../syntax/code/indentation.js';
import { beginTexts, markersOf, type Pair, pairsIn, suffixPattern } from '../../syntax/code/markers.js';
import { type Directive, eachRange, isNumberSearch, respell } from '../../syntax/directive/directive.js';
import { escapeRegExp } from '../../syntax/org/regexp.js';
import { escapeLink } from '../../syntax/org/syntax.js';
import { selectionFrom, selectionIn, sourceIn } from './base.js';
import { reparsed } from './directives.js';
import type { Respelling } from './drift/numbers.js';
import { hasFixedLines, renumbered } from './drift/numbers.js';
import type { Past, Pasts } from './drift/past.js';
import { occurrences, staysWhole } from './drift/units.js';
import { type Clue, candidateFiles } from './suspects.js';
import { runCheck } from './unchecked.js';

/** A directive that no longer finds what it showed, and the problem that says so. */
export interface Lost {
  directive: Directive;
  cause: Code;
}

interface Search extends Lost {
  past: Past | undefined;
}

interface Candidate {
  text: string;
  /** Match by content first, then by the same name in another file. */
  proof: 'content' | 'name';
}

const insideOf = (source: Source, { begin, end }: Pair): string =>
  dedent(regionOf(source, begin.line + 1, end.line - 1).text);

const pairsByContent = perSource((source) =>
  groupBy(pairsIn(markersOf(source)), (pair) => insideOf(source, pair)),
);

function retargeted({ line, target, keyword }: Directive, source: Source): Respelling {
  const written = linkPath(line.file, source.path);
  // Keep the author's spelling: `file:init.el` and `#+include: "init.el"` need no "./".
  const needsDot = target.value.startsWith('./') || line.text.slice(0, target.start).endsWith('[[');
  const value = needsDot ? written : written.replace(/^\.\//, '');
  return [[target, keyword === 'include' ? value : escapeLink(value)]];
}

/** For each pair in `source` with the content that the directive's own pair had, the directive under that name. */
function renamings(directive: Directive, before: Selection, source: Source): Respelling[] {
  const old = pairsIn(markersOf(before.region.source)).find(({ begin }) => begin.line === before.origin);
  if (!old) return [];
  const content = insideOf(before.region.source, old);
  const oldName = new RegExp(`${escapeRegExp(old.name)}(?=${suffixPattern}|(?:\\\\?\\[\\\\?\\])?\\s*$)`, 'i');
  const parts = [directive.search, directive.end, directive.region].filter((part) => part !== undefined);
  return (pairsByContent(source).get(content) ?? [])
    .filter((pair) => pair.name !== old.name)
    .map(({ name }) =>
      parts.map((part) => [part, directive.line.text.slice(part.start, part.end).replace(oldName, () => name)]),
    );
}

/** For each place in `source` that has the directive's old lines, the numbers for that place. */
function renumberings(directive: Directive, past: Past, source: Source): Respelling[] {
  const { search } = directive;
  if (!hasFixedLines(directive) || (search && !isNumberSearch(search.value))) return [];
  const ranges = eachRange(directive).flatMap((range) => {
    const region = selectionFrom(past.region.source, range)?.region;
    return region ? [{ range, region, copies: occurrences(source, region) }] : [];
  });
  const [opening, ...later] = ranges;
  if (!opening?.copies.length || later.some(({ copies }) => copies.length !== 1)) return [];
  const old = past.revision && sourceIn(past.revision.files, source.path);
  if (old && occurrences(old, opening.region).length >= opening.copies.length) return [];
  return opening.copies.map((start) => {
    const origin = search ? past.origin + start - opening.region.first : 1;
    const changes = ranges.flatMap(({ range, region, copies: [copy = start] }, index) => {
      const first = index === 0 ? start : copy;
      return renumbered(range, origin, { first, last: first + region.last - region.first });
    });
    return [...new Map(changes)];
  });
}

/** The name by which the directive finds its place in a file, if it is not by number. */
function nameOf({ region, form, search }: Directive): string | undefined {
  return (region ?? form ?? (search && !isNumberSearch(search.value) ? search : undefined))?.value;
}

function proofOf(
  { directive, cause, past }: Search,
  { region }: Selection,
  isRespelled: boolean,
): Candidate['proof'] | undefined {
  if (past && dedent(region.text) === dedent(past.region.text)) {
    const parts = partsOf(region);
    const isWhole = partsOf(past.region).every((part, index) => staysWhole(part, parts[index] ?? region));
    return isWhole || !hasFixedLines(directive) ? 'content' : undefined;
  }
  if (isRespelled || (cause !== 'missing-file' && cause !== 'missing-begin')) return undefined;
  const hasSameFileName = path.basename(region.source.path) === path.basename(directive.target.value);
  return nameOf(directive) !== undefined || (hasSameFileName && !hasFixedLines(directive)) ? 'name' : undefined;
}

function candidatesIn(files: Files, source: Source, search: Search): Candidate[] {
  const { directive, past } = search;
  const { line, target } = directive;
  if (path.extname(source.path) !== path.extname(target.value) || source.path === line.file) return [];
  const elsewhere = source.path === past?.region.source.path ? [] : retargeted(directive, source);
  const respellings = past
    ? [...renamings(directive, past, source), ...renumberings(directive, past, source)]
    : [];
  return [[], ...respellings.filter((changes) => changes.length > 0)].flatMap((changes) => {
    const text = respell(line, [...elsewhere, ...changes]);
    const changed = text === line.text ? undefined : reparsed(directive, text);
    const warnings = new Report();
    const selection = changed && selectionIn(files, changed, warnings);
    const proof = selection && proofOf(search, selection, changes.length > 0);
    if (!changed || !selection || !proof || warnings.diagnostics.length > 0) return [];
    const old = past?.revision && sourceIn(past.revision.files, source.path);
    const isOldLookAlike = old && selectionFrom(old, changed)?.region.text === selection.region.text;
    return isOldLookAlike ? [] : [{ text, proof }];
  });
}

/** Only ASCII is spelled the same in every encoding that git can search. */
const longestRun = (text: string, characters: RegExp): string =>
  (text.match(characters) ?? []).reduce((most, run) => (run.length > most.length ? run : most), '');

/** Words of which a file has one if the directive's name can be found in it. The empty word is in every file. */
function wordsOfName(directive: Directive): string[] {
  const name = nameOf(directive);
  if (name === undefined) return [];
  if (directive.search && /^\/.*\/$/.test(name)) return [''];
  const word = longestRun(name, /\w[\w/-]*/g);
  // By itself, a region's name such as "ui" would be in most files.
  return directive.region && word === name ? beginTexts(name) : [word];
}

function clueFor({ directive, past }: Search): Clue {
  const byContent = past ? [longestRun(past.region.text, /[!-~][ -~]*/g)] : [];
  return {
    name: path.basename(directive.target.value),
    commit: past?.revision?.commit,
    words: [...wordsOfName(directive), ...byContent],
  };
}

function onlyOne(candidates: readonly Candidate[]): string | undefined {
  const byContent = candidates.filter(({ proof }) => proof === 'content');
  const [only, rival] = byContent.length > 0 ? byContent : candidates;
  return rival ? undefined : only?.text;
}

/** For each directive whose lines went to exactly one place, its line pointing there. */
export function relocate(project: Project, pasts: Pasts, lost: readonly Lost[]): Map<Directive, string> {
  const { files, repository, report } = project;
  const searches = lost
    .filter(({ directive }) => !directive.byId)
    .flatMap((each) => {
      const withPast = (): Search => ({ ...each, past: pasts.of(each.directive) });
      return runCheck(report, at(each.directive.line), 'where this went', withPast) ?? [];
    });
  const candidates = new Map<Directive, Candidate[]>();
  for (const file of searches.length > 0 ? candidateFiles(files, repository, searches.map(clueFor)) : []) {
    // Its own cache, so that one file at a time is in memory.
    const passing = files.over(files.store);
    runCheck(report, atFile(file), 'whether anything moved here', () => {
      const source = sourceIn(passing, file);
      if (source?.path !== file || isGenerated(source.text)) return;
      for (const search of searches) {
        for (const candidate of candidatesIn(passing, source, search))
          addTo(candidates, search.directive, candidate);
      }
    });
  }
  return new Map(
    [...candidates].flatMap(([directive, found]) => {
      const text = onlyOne(found);
      return text === undefined ? [] : [[directive, text]];
    }),
  );
}
