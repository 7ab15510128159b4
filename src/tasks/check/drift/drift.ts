// `line-drift`: a directive's numbers are as they were, but the lines that they showed have moved.

import type { Problem } from '../../../base/diagnostics/diagnostic.js';
import { at } from '../../../base/diagnostics/diagnostic.js';
import { anyFailure, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { Report } from '../../../base/diagnostics/report.js';
import type { Files } from '../../../base/files/files.js';
import type { Region, Source } from '../../../base/files/source.js';
import { regionOf } from '../../../base/files/source.js';
import type { Project } from '../../../pipeline/project/project.js';
import { select } from '../../../pipeline/select/select.js';
import type { Selection } from '../../../pipeline/select/selection.js';
import type { Reference } from '../../../pipeline/weave/woven.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { eachRange, respell } from '../../../syntax/directive/directive.js';
import { selectionFrom, selectionIn, sourcesIn } from '../base.js';
import { reparsed } from '../directives.js';
import { unifiedDiff } from '../stale.js';
import { runCheck } from '../unchecked.js';
import { followRegion } from './follow.js';
import { confirmingSpelling, fixedEnds, hasFixedLines, type Respelling, renumbered } from './numbers.js';
import type { Past, Pasts } from './past.js';
import { occurrences, staysWhole, unitsOf } from './units.js';

export interface Drift {
  directive: Directive;
  past: Past;
  /** The directive's line with the right numbers. Undefined if the lines are gone, or it is not clear where to. */
  mended?: string;
}

/** What became of one range of a directive. */
interface Move {
  range: Directive;
  before: Region;
  /** For the message. */
  whereTo: string;
  /** Where the lines are, or may be. Where they are nowhere, what the numbers show now. */
  after?: Region;
  /** The numbers for `after`. */
  numbers: Respelling;
  isCertain?: boolean;
}

/** Whether `after` is `before` to a reader: the same text, and no form that it showed whole now goes on. */
function showsSame(before: Region, after: Region | undefined): boolean {
  return after?.text === before.text && staysWhole(before, after);
}

/** The line that the ranges count from now. A number in the link moves along with the first range. */
function originIn(source: Source, opening: Directive, past: Selection, isAlone: boolean): number | undefined {
  if (!fixedEnds(opening).origin) {
    return selectionFrom(source, { ...opening, lines: undefined, end: undefined, thing: undefined })?.origin;
  }
  if (showsSame(past.region, selectionFrom(source, opening)?.region)) return past.origin;
  const { first } = followRegion(past.region, source, isAlone) ?? past.region;
  return first - (past.region.first - past.origin);
}

function moveOf(
  range: Directive,
  before: Region,
  source: Source,
  origin: number,
  isAlone: boolean,
): Move | undefined {
  const present = selectionFrom(source, range);
  if (!before.text.trim() || (present?.origin === origin && showsSame(before, present.region)))
    return undefined;
  const fixed = fixedEnds(range);
  const lost = (whereTo: string): Move => ({ range, before, whereTo, after: present?.region, numbers: [] });
  const followed = followRegion(before, source, isAlone);
  if (!followed) return lost('are gone');
  const { first, last, unrelatedLines, fault } = followed;
  if (fault && fixed.last) return lost(`are no longer whole forms: ${fault}`);
  const lines = `lines ${first}-${last} now`;
  // An open end, as in `:lines 5-`, is meant to include lines that are added later.
  if (
    unrelatedLines.some((was) => (was < before.first ? fixed.first || fixed.origin || fixed.last : fixed.last))
  ) {
    return lost(`are spread over ${lines}, among code that it did not show`);
  }

  const after = regionOf(source, first, last);
  const numbers = renumbered(range, origin, after);
  const startsTooLate = first < origin || (!fixed.first && first < (present?.region.first ?? 0));
  const areEndsCertain =
    (followed.isCertain.first || !(fixed.first || fixed.origin)) && (followed.isCertain.last || !fixed.last);
  if (numbers.length === 0 && areEndsCertain && !(startsTooLate && fixed.last)) return undefined;
  const wasCopied = occurrences(source, before).length > Math.max(1, occurrences(before.source, before).length);
  const isCertain = areEndsCertain && !wasCopied && !startsTooLate && origin > 0;
  const isInPlace = numbers.length === 0 || startsTooLate || origin < 1;
  if (!isCertain && isInPlace) return lost('may have been replaced by other code');
  return { range, before, after, numbers, isCertain, whereTo: `${isCertain ? 'are' : 'may be'} ${lines}` };
}

function movesOf(directive: Directive, past: Past, files: Files): Move[] {
  // A source that cannot be read now is the build's error.
  const [source] = orNothing(() => sourcesIn(files, directive), anyFailure) ?? [];
  const old = past.region.source;
  if (!source || source.text === old.text) return [];
  const ranges = eachRange(directive).flatMap((range) => {
    const before = selectionFrom(old, range);
    return before ? [{ range, before }] : [];
  });
  const isAlone = !past.revision;
  const origin = ranges[0] && originIn(source, ranges[0].range, ranges[0].before, isAlone);
  if (origin === undefined) return [];
  return ranges
    .filter(({ range }) => hasFixedLines(range))
    .flatMap(({ range, before }) => moveOf(range, before.region, source, origin, isAlone) ?? []);
}

/** The directive's line with the numbers of all its moves, if it works so. */
function renumberedLine(directive: Directive, moves: Move[], files: Files): string | undefined {
  // Each range asks for the same change to a line number in the link.
  const text = respell(directive.line, [...new Map(moves.flatMap(({ numbers }) => numbers))]);
  const changed = reparsed(directive, text);
  return changed && selectionIn(files, changed) ? text : undefined;
}

/** The name by which `:form` would choose just these lines. */
function formName(directive: Directive, { source, first, last }: Region): string | undefined {
  const name = unitsOf(source).formAt(first)?.definition?.name;
  if (name === undefined) return undefined;
  const warnings = new Report();
  const byName = { ...directive, ranges: undefined, form: { ...directive.target, value: name } };
  const chosen = orNothing(() => select(byName, source, warnings))?.region;
  return chosen?.first === first && chosen.last === last && warnings.diagnostics.length === 0
    ? name
    : undefined;
}

/** The hint for accepting the new text. */
function acceptance({ directive, past }: Drift, moves: Move[], files: Files): string {
  // With such an output, a hand edit cannot be told from the original numbers.
  const needsForce = !past.revision && past.keptBy === 'output';
  const changed = renumberedLine(directive, moves, files);
  if (changed === undefined)
    return `correct the numbers${needsForce ? ', and run: orgweave build --force' : ''}`;
  const isSame = changed === directive.line.text;
  if (isSame && needsForce) return 'if that is what you mean, run: orgweave build --force';
  const text = isSame ? respell(directive.line, confirmingSpelling(directive)) : changed;
  return `if that is what you mean, change the line to: ${text.slice(text.indexOf('#+')).trim()}`;
}

function problemOf(drift: Drift, move: Move, moves: Move[], files: Files, isStaged: boolean): Problem {
  const { directive, past, mended } = drift;
  const { before, after, whereTo, isCertain } = move;
  const { source, first, last } = before;
  const lines = past.revision || !directive.search ? `lines ${first}-${last}` : 'the lines';
  const message = `${lines} of ${source.name}, which this showed ${past.when}, ${whereTo}`;
  if (mended === undefined) {
    const diff = unifiedDiff(source.name, `${before.text}\n`, after ? `${after.text}\n` : '');
    return {
      code: 'line-drift',
      message,
      hint: acceptance(drift, moves, files),
      ...(isCertain ? {} : { diff }),
    };
  }
  const name = after && eachRange(directive).length === 1 ? formName(directive, after) : undefined;
  const keyword = directive.keyword === 'include' ? '#+transclude: with ' : '';
  const byName = name === undefined ? '' : `; or write ${keyword}:form ${name}, which needs no numbers`;
  return {
    code: 'line-drift',
    message,
    hint: `run: orgweave check --fix${isStaged ? ', and stage both files' : ''}${byName}`,
    fix: { kind: 'directive', text: mended },
  };
}

export interface DriftOptions {
  /** Whether the project is git's index, where a mend counts only once it is staged. */
  isStaged?: boolean;
  /** Whether a drift is only a warning. */
  isTolerated?(drift: Drift): boolean;
}

export interface Drifts {
  drifts: Drift[];
  /** The directives that show the right lines and have no committed baseline. */
  uncommitted: Directive[];
}

export function checkDrift(
  { files, report }: Project,
  references: readonly Reference[],
  pasts: Pasts,
  { isStaged = false, isTolerated }: DriftOptions = {},
): Drifts {
  const found: Drifts = { drifts: [], uncommitted: [] };
  const check = (directive: Directive): true => {
    const past = pasts.of(directive);
    const moves = past ? movesOf(directive, past, files) : [];
    if (!past || moves.length === 0) {
      if (past?.keptBy !== 'commit') found.uncommitted.push(directive);
      return true;
    }
    const mended = moves.every(({ isCertain }) => isCertain)
      ? renumberedLine(directive, moves, files)
      : undefined;
    const drift = { directive, past, mended };
    found.drifts.push(drift);
    for (const move of moves) {
      const place = at(directive.line, move.range.lines ?? directive.search);
      const problem = problemOf(drift, move, moves, files, isStaged);
      report.add(place, isTolerated?.(drift) ? { ...problem, severity: 'warning' } : problem);
    }
    return true;
  };
  // If one directive cannot be checked, none for the same file can, so report it once.
  const unchecked = new Set<string>();
  for (const { directive } of references) {
    const { line, target } = directive;
    const link = `${line.file}\0${target.value}`;
    if (!hasFixedLines(directive) || unchecked.has(link)) continue;
    // `--since` is how CI looks for drift, and there a warning would pass.
    const isRequired = pasts.base.since !== undefined;
    const what = `the line numbers in ${target.value}`;
    if (!runCheck(report, at(line, target), what, () => check(directive), isRequired)) unchecked.add(link);
  }
  return found;
}
