// `line-drift`: a directive's numbers are as they were, but the lines that they showed have moved.
import { at } from '../../base/diagnostics/diagnostic.js';
import { quietly, Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { lineAtOffset, type Region, regionOf, type Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';
import { select } from '../../pipeline/select/select.js';
import type { Selection } from '../../pipeline/select/selection.js';
import type { Reference } from '../../pipeline/weave/woven.js';
import { definitionsOf } from '../../syntax/code/definitions.js';
import { languageOf } from '../../syntax/code/languages.js';
import { type Directive, eachRange, respell } from '../../syntax/directive/directive.js';
import { type Base, type Past, selectionFrom, selectionIn, sourcesIn } from './base.js';
import { reparsed } from './directives.js';
import { followRegion, staysWhole, wholeFormsOf } from './follow.js';
import { occurrences } from './line-map.js';
import { fixedEnds, hasFixedLines, type Respelling, renumbered } from './numbers.js';
import { checking } from './unchecked.js';

export interface Drift {
  directive: Directive;
  /** The directive's line with the right numbers. Nothing if the lines are gone, or it is not clear where to. */
  mended?: string;
}

/** What became of one range of a directive. */
interface Move {
  range: Directive;
  before: Region;
  /** For the message. */
  whereTo: string;
  after?: Region;
  /** Only where the move is certain. */
  mend?: Respelling;
}

/** Whether `after` is `before` to a reader: the same text, and no form that it showed whole now goes on. */
function showsSame(before: Region, after: Region | undefined): boolean {
  return after?.text === before.text && staysWhole(before, after);
}

/** The line that the ranges count from now. A number in the link moves along with the first range. */
function originIn(source: Source, opening: Directive, past: Selection): number | undefined {
  if (!fixedEnds(opening).origin) {
    return selectionFrom(source, { ...opening, lines: undefined, end: undefined, thing: undefined })?.origin;
  }
  if (showsSame(past.region, selectionFrom(source, opening)?.region)) return past.origin;
  return followRegion(past.region, source).first.line - (past.region.first - past.origin);
}

function moveOf(range: Directive, before: Region, source: Source, origin: number): Move | undefined {
  const present = selectionFrom(source, range);
  if (present?.origin === origin && showsSame(before, present.region)) return undefined;
  const fixed = fixedEnds(range);
  const { first, last, strangers, fault } = followRegion(before, source);
  if (last.line < first.line) return { range, before, whereTo: 'are gone' };
  if (fault && fixed.last) return { range, before, whereTo: `are no longer whole forms: ${fault}` };

  const after = regionOf(source, first.line, last.line);
  const mend = renumbered(range, origin, after);
  const startsTooLate = first.line < origin || (!fixed.first && first.line < (present?.region.first ?? 0));
  if (mend.length === 0 && !(startsTooLate && fixed.last)) return undefined;
  const lines = `lines ${first.line}-${last.line} now`;
  // An open end is there to take in whatever comes later.
  if (strangers.some((was) => fixed.last || was < before.first)) {
    return { range, before, whereTo: `are spread over ${lines}, among code that it did not show` };
  }
  const isFirstCertain = first.isCertain || !(fixed.first || fixed.origin);
  const isLastCertain = last.isCertain || !fixed.last;
  const isThereTwice = occurrences(source, before).length > 1;
  return isFirstCertain && isLastCertain && !isThereTwice && !startsTooLate && origin > 0
    ? { range, before, after, whereTo: `are ${lines}`, mend }
    : { range, before, after, whereTo: `may be ${lines}` };
}

function movesOf(directive: Directive, past: Past, files: Files): Move[] {
  // A source that cannot be read now is the build's error.
  const [source] = quietly(() => sourcesIn(files, directive)) ?? [];
  const old = past.region.source;
  if (!source || source.text === old.text) return [];
  const ranges = eachRange(directive).flatMap((range) => {
    const before = selectionFrom(old, range);
    return before ? [{ range, before }] : [];
  });
  const origin = ranges[0] && originIn(source, ranges[0].range, ranges[0].before);
  if (origin === undefined) return [];
  return ranges
    .filter(({ range }) => hasFixedLines(range))
    .flatMap(({ range, before }) => moveOf(range, before.region, source, origin) ?? []);
}

function mendedLine(directive: Directive, moves: Move[], files: Files): string | undefined {
  if (moves.some(({ mend }) => !mend)) return undefined;
  // Each range asks for the same change to a line number in the link.
  const text = respell(directive.line, [...new Map(moves.flatMap(({ mend = [] }) => mend))]);
  const mended = reparsed(directive, text);
  return mended && selectionIn(files, mended) ? text : undefined;
}

/** The name by which `:form` would choose the one form that a region shows. */
function formName(directive: Directive, region: Region): string | undefined {
  const { source } = region;
  const [form, another] = wholeFormsOf(region);
  if (!form || another || !languageOf(source).lisp) return undefined;
  const name = quietly(() => definitionsOf(source))?.find(
    (definition) => lineAtOffset(source, definition.form.start) === form.first,
  )?.name;
  if (name === undefined) return undefined;
  const warnings = new Report();
  const byName = { ...directive, ranges: undefined, form: { ...directive.target, value: name } };
  const chosen = quietly(() => select(byName, source, warnings))?.region;
  const isSame = chosen?.first === form.first && chosen.last === form.last;
  return isSame && warnings.diagnostics.length === 0 ? name : undefined;
}

function hintFor({ directive, mended }: Drift, { after }: Move, isStaged: boolean): string {
  const byNumbers =
    mended === undefined
      ? 'correct the numbers; any edit to the directive confirms them'
      : `run: orgweave check --fix${isStaged ? ', and stage both files' : ''}`;
  const name = after && eachRange(directive).length === 1 ? formName(directive, after) : undefined;
  if (name === undefined) return byNumbers;
  const keyword = directive.keyword === 'include' ? '#+transclude: with ' : '';
  return `${byNumbers}; or write ${keyword}:form ${name}, which needs no numbers`;
}

function driftOf({ files, report }: Project, directive: Directive, base: Base, isStaged: boolean): Drift[] {
  const past = base.pastOf(directive);
  const moves = past ? movesOf(directive, past, files) : [];
  if (!past || moves.length === 0) return [];
  const drift = { directive, mended: mendedLine(directive, moves, files) };
  for (const move of moves) {
    const { source, first, last } = move.before;
    report.add(at(directive.line, move.range.lines ?? directive.search), {
      code: 'line-drift',
      message: `lines ${first}-${last} of ${source.name}, which this showed ${past.when}, ${move.whereTo}`,
      hint: hintFor(drift, move, isStaged),
    });
  }
  return [drift];
}

export function checkDrift(
  project: Project,
  references: readonly Reference[],
  base: Base,
  isStaged = false,
): Drift[] {
  // What stands in the way of one directive does so for all that point at the same file, so it is said once.
  const unchecked = new Set<string>();
  return references.flatMap(({ directive }) => {
    const { line, target } = directive;
    const link = `${line.file}\0${target.value}`;
    if (!hasFixedLines(directive) || unchecked.has(link)) return [];
    const what = `the line numbers in ${target.value}`;
    const check = (): Drift[] => driftOf(project, directive, base, isStaged);
    // `--since` is how CI looks for drift, and there a warning would pass.
    const drifts = checking(project.report, at(line, target), what, check, base.since !== undefined);
    if (!drifts) unchecked.add(link);
    return drifts ?? [];
  });
}
