// This module reports `line-drift`: a directive's numbers are unchanged, but the lines that they showed have
// moved.

import type { Problem } from '../../../base/diagnostics/diagnostic.js';
import { diagnosticPlaceInLine } from '../../../base/diagnostics/diagnostic.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { Report } from '../../../base/diagnostics/report.js';
import type { Files } from '../../../base/files/files.js';
import type { Region, Source } from '../../../base/files/source.js';
import { regionOf } from '../../../base/files/source.js';
import { quoteForShellIfNeeded } from '../../../base/git/shell.js';
import type { Project } from '../../../pipeline/project/project.js';
import { selectFromSource } from '../../../pipeline/select/select.js';
import type { SelectedSourceLines } from '../../../pipeline/select/selection.js';
import type { DirectiveWithSelections } from '../../../pipeline/weave/woven.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { replaceSpansInLine, splitDirectiveByLineRange } from '../../../syntax/directive/directive.js';
import { readLinkedSourcesIfPresent, trySelectFromLinkedFile, trySelectLinesFromSource } from '../base.js';
import { reparseDirective } from '../directives.js';
import { unifiedDiff } from '../stale.js';
import { runCheckOrReportSkipped } from '../unchecked.js';
import type { Baseline } from './baseline.js';
import type { BaselineFinder } from './find-baseline.js';
import { locateRegionAfterEdits } from './follow.js';
import {
  type DirectiveLineEdits,
  editsToConfirmLineNumbers,
  editsToCorrectLineNumbers,
  hasHardCodedLineNumbers,
  whichLineNumbersAreHardCoded,
} from './numbers.js';
import { areFormsStillComplete, findCopiesOfRegion, splitSourceForComparison } from './units.js';

export interface Drift {
  directive: Directive;
  baseline: Baseline;
  /**
   * This is the directive's line with corrected numbers. It is undefined unless the check is certain where the
   * code has moved to.
   */
  mended?: string;
}

/**
 * A directive's line range, such as `:lines 4-9`, used to show certain code. A `Move` says where that code has
 * gone.
 */
interface Move {
  range: Directive;
  before: Region;
  /** The diagnostic's message ends with this phrase, such as `are lines 4-9 now`. */
  outcome: string;
  /**
   * This region is the best guess at where the moved code is now. If the code was not found, the region is
   * whatever the directive selects today.
   */
  after?: Region;
  /** These edits correct the directive's line numbers, so that it shows the moved lines again. */
  numbers: DirectiveLineEdits;
  isCertain?: boolean;
}

/**
 * Return true if two regions have the same text, and the new region does not cut off a form that used to be
 * complete.
 */
function showsSame(before: Region, after: Region | undefined): boolean {
  return after?.text === before.text && areFormsStillComplete(before, after);
}

/**
 * Return the line number that a directive's `:lines` should count from in today's source. For the link
 * `init.el::12` that is 12, or 15 if the code has since moved down by three lines.
 */
function originIn(
  source: Source,
  opening: Directive,
  baseline: SelectedSourceLines,
  hasOnlyText: boolean,
): number | undefined {
  if (!whichLineNumbersAreHardCoded(opening).origin) {
    return trySelectLinesFromSource(source, { ...opening, lines: undefined, end: undefined, thing: undefined })
      ?.origin;
  }
  if (showsSame(baseline.region, trySelectLinesFromSource(source, opening)?.region)) return baseline.origin;
  const { first } = locateRegionAfterEdits(baseline.region, source, hasOnlyText) ?? baseline.region;
  return first - (baseline.region.first - baseline.origin);
}

function moveOf(
  range: Directive,
  before: Region,
  source: Source,
  origin: number,
  hasOnlyText: boolean,
): Move | undefined {
  const present = trySelectLinesFromSource(source, range);
  if (!before.text.trim() || (present?.origin === origin && showsSame(before, present.region)))
    return undefined;
  const fixed = whichLineNumbersAreHardCoded(range);
  const lost = (outcome: string): Move => ({ range, before, outcome, after: present?.region, numbers: [] });
  const followed = locateRegionAfterEdits(before, source, hasOnlyText);
  if (!followed) return lost('are gone');
  const { first, last, unrelatedLines, fault } = followed;
  if (fault && fixed.last) return lost(`are no longer whole forms: ${fault}`);
  const lines = `lines ${first}-${last} now`;
  // Give up if the corrected range would include unrelated code. An open-ended range such as `:lines 5-` is
  // exempt, because it is meant to include whatever is added at its end.
  if (
    unrelatedLines.some((was) => (was < before.first ? fixed.first || fixed.origin || fixed.last : fixed.last))
  ) {
    return lost(`are spread over ${lines}, among code that it did not show`);
  }

  const after = regionOf(source, first, last);
  const numbers = editsToCorrectLineNumbers(range, origin, after);
  const startsTooLate = first < origin || (!fixed.first && first < (present?.region.first ?? 0));
  const areEndsCertain =
    (followed.isCertain.first || !(fixed.first || fixed.origin)) && (followed.isCertain.last || !fixed.last);
  if (numbers.length === 0 && areEndsCertain && !(startsTooLate && fixed.last)) return undefined;
  const wasCopied =
    findCopiesOfRegion(source, before).length > Math.max(1, findCopiesOfRegion(before.source, before).length);
  const isCertain = areEndsCertain && !wasCopied && !startsTooLate && origin > 0;
  const isInPlace = numbers.length === 0 || startsTooLate || origin < 1;
  if (!isCertain && isInPlace) return lost('may have been replaced by other code');
  return { range, before, after, numbers, isCertain, outcome: `${isCertain ? 'are' : 'may be'} ${lines}` };
}

function movesOf(directive: Directive, baseline: Baseline, files: Files): Move[] {
  // The build already reports a source that cannot be read, so the drift check ignores that failure.
  const [source] =
    undefinedOnExpectedError(() => readLinkedSourcesIfPresent(files, directive), ignoreAnyFailure) ?? [];
  const old = baseline.region.source;
  if (!source || source.text === old.text) return [];
  const ranges = splitDirectiveByLineRange(directive).flatMap((range) => {
    const before = trySelectLinesFromSource(old, range);
    return before ? [{ range, before }] : [];
  });
  const hasOnlyText = !baseline.revision;
  const origin = ranges[0] && originIn(source, ranges[0].range, ranges[0].before, hasOnlyText);
  if (origin === undefined) return [];
  return ranges
    .filter(({ range }) => hasHardCodedLineNumbers(range))
    .flatMap(({ range, before }) => moveOf(range, before.region, source, origin, hasOnlyText) ?? []);
}

/**
 * Return the directive's text with corrected line numbers. Return undefined if the corrected directive fails to
 * parse or to select anything.
 */
function renumberedLine(directive: Directive, moves: Move[], files: Files): string | undefined {
  // Take a directive that links to `init.el::12` and has several line ranges. Every range produces the same
  // edit to the `12`, so use a map to remove the duplicates.
  const text = replaceSpansInLine(directive.line, [...new Map(moves.flatMap(({ numbers }) => numbers))]);
  const changed = reparseDirective(directive, text);
  return changed && trySelectFromLinkedFile(files, changed) ? text : undefined;
}

/**
 * Return a NAME for which `:form NAME` selects exactly this region. Return undefined if there is none, or if
 * using it would cause a warning.
 */
function formName(directive: Directive, { source, first, last }: Region): string | undefined {
  const name = splitSourceForComparison(source).formAt(first)?.definition?.name;
  if (name === undefined) return undefined;
  const warnings = new Report();
  const byName = { ...directive, ranges: undefined, form: { ...directive.target, value: name } };
  const chosen = undefinedOnExpectedError(() => selectFromSource(byName, source, warnings))?.region;
  return chosen?.first === first && chosen.last === last && warnings.diagnostics.length === 0
    ? name
    : undefined;
}

/**
 * When a directive has drifted, its new text may be what the author wants. Return a hint on how to accept that
 * text.
 */
function acceptanceHint({ directive, baseline }: Drift, moves: Move[], files: Files): string {
  // Editing a directive's numbers normally clears a drift report. An uncommitted output does not record the old
  // numbers, so such an edit would go unnoticed. In that case the author has to use `--force`.
  const needsForce = !baseline.revision && baseline.foundIn === 'uncommitted output';
  const changed = renumberedLine(directive, moves, files);
  if (changed === undefined)
    return `correct the numbers${needsForce ? ', and run: orgweave build --force' : ''}`;
  const isSame = changed === directive.line.text;
  if (isSame && needsForce) return 'if that is what you mean, run: orgweave build --force';
  const text = isSame ? replaceSpansInLine(directive.line, editsToConfirmLineNumbers(directive)) : changed;
  return `if that is what you mean, change the line to: ${text.slice(text.indexOf('#+')).trim()}`;
}

function problemOf(drift: Drift, move: Move, moves: Move[], files: Files, fixHint: string): Problem {
  const { directive, baseline, mended } = drift;
  const { before, after, outcome, isCertain } = move;
  const { source, first, last } = before;
  const lines = baseline.revision || !directive.search ? `lines ${first}-${last}` : 'the lines';
  const message = `${lines} of ${source.name}, which this showed ${baseline.when}, ${outcome}`;
  if (mended === undefined) {
    const diff = unifiedDiff(source.name, `${before.text}\n`, after ? `${after.text}\n` : '');
    return {
      code: 'line-drift',
      message,
      hint: acceptanceHint(drift, moves, files),
      ...(isCertain ? {} : { diff }),
    };
  }
  const name =
    after && splitDirectiveByLineRange(directive).length === 1 ? formName(directive, after) : undefined;
  const keyword = directive.keyword === 'include' ? '#+transclude: with ' : '';
  const byName = name === undefined ? '' : `; or write ${keyword}:form ${name}, which needs no numbers`;
  return {
    code: 'line-drift',
    message,
    hint: fixHint + byName,
    fix: { kind: 'directive', text: mended },
  };
}

export interface DriftOptions {
  /**
   * The hook sets `isStaged`, because it checks the files in git's index. The drift hint then reminds the
   * author to stage the fix.
   */
  isStaged?: boolean;
  /** Return true to report a drift as a warning instead of an error. */
  isTolerated?(drift: Drift): boolean;
}

export interface DriftFindings {
  drifts: Drift[];
  /**
   * These directives have not drifted, but their baseline is not in a commit. The caller should save them in
   * the build log, so that the next drift check has something to compare with.
   */
  uncommitted: Directive[];
}

export function checkDrift(
  { files, report }: Project,
  references: readonly DirectiveWithSelections[],
  baselines: BaselineFinder,
  { isStaged = false, isTolerated }: DriftOptions = {},
): DriftFindings {
  const { since } = baselines.base;
  // Without the same `--since`, `--fix` would compare with `HEAD`, and miss a drift that is already committed.
  const sinceFlag = since === undefined ? '' : ` --since ${quoteForShellIfNeeded(since)}`;
  const fixHint = `run: orgweave check --fix${sinceFlag}${isStaged ? ', and stage both files' : ''}`;
  const found: DriftFindings = { drifts: [], uncommitted: [] };
  const check = (directive: Directive): true => {
    const baseline = baselines.baselineOf(directive);
    const moves = baseline ? movesOf(directive, baseline, files) : [];
    if (!baseline || moves.length === 0) {
      if (baseline?.foundIn !== 'commit') found.uncommitted.push(directive);
      return true;
    }
    const mended = moves.every(({ isCertain }) => isCertain)
      ? renumberedLine(directive, moves, files)
      : undefined;
    const drift = { directive, baseline, mended };
    found.drifts.push(drift);
    for (const move of moves) {
      const place = diagnosticPlaceInLine(directive.line, move.range.lines ?? directive.search);
      const problem = problemOf(drift, move, moves, files, fixHint);
      report.add(place, isTolerated?.(drift) ? { ...problem, severity: 'warning' } : problem);
    }
    return true;
  };
  // Remember the links that could not be checked. Other directives with the same link would fail in the same
  // way, so they are skipped and the problem is reported once.
  const unchecked = new Set<string>();
  for (const { directive } of references) {
    const { line, target } = directive;
    const link = `${line.file}\0${target.value}`;
    if (!hasHardCodedLineNumbers(directive) || unchecked.has(link)) continue;
    // CI passes `--since`. A check that cannot run must be an error there, because a warning would let the job
    // pass.
    const isRequired = since !== undefined;
    const what = `the line numbers in ${target.value}`;
    if (
      !runCheckOrReportSkipped(
        report,
        diagnosticPlaceInLine(line, target),
        what,
        () => check(directive),
        isRequired,
      )
    )
      unchecked.add(link);
  }
  return found;
}
