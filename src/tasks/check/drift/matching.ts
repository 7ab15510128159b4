// This module pairs the forms and lines ("units") of an old version of a file with those of the new version.
// Two units are an exact pair if they have the same text or define the same name. They are an edited pair if
// each is the other's closest match and they are similar enough.

import { diffArrays } from 'diff';
import { groupBy } from '../../../base/collections/group.js';
import { memoizePerSource, type Source } from '../../../base/files/source.js';
import { isEditedVersionOf, wordSimilarity } from './likeness.js';
import { type ComparisonUnit, formsAndLinesOf, type SourceFormsAndLines } from './units.js';

const maxDiffEdits = 5000;

/** Diff two versions of a file, and map the old number of each unchanged line to its new number. */
function unchangedLines(before: Source, after: Source): Map<number, number> {
  const lines = new Map<number, number>();
  let [old, fresh] = [1, 1];
  for (const { added, removed, count } of diffArrays(before.lines, after.lines, {
    maxEditLength: maxDiffEdits,
  }) ?? []) {
    for (let step = 0; !added && !removed && step < count; step++) lines.set(old + step, fresh + step);
    if (!added) old += count;
    if (!removed) fresh += count;
  }
  return lines;
}

const scopeOf = ({ parent }: ComparisonUnit): string =>
  parent?.definition?.name ?? parent?.text.slice(0, 30) ?? '';

/**
 * Return a key for what a form defines, so that `(setq a 1)` and `(setopt a 2)` get the same key. A form that
 * only uses a name, as `add-to-list` does, gets none.
 */
function definitionKey(unit: ComparisonUnit): string | undefined {
  const { definition } = unit;
  return definition && !definition.isUse
    ? `${scopeOf(unit)}\0${definition.kind} ${definition.name}`
    : undefined;
}

export class FormAndLineMatching {
  /**
   * This map pairs the old and new forms or lines that have the same text or define the same name. Each pair is
   * stored in both directions.
   */
  private readonly same = new Map<ComparisonUnit, ComparisonUnit>();
  private readonly edited = new Map<ComparisonUnit, ComparisonUnit | undefined>();
  private readonly isOld: Set<ComparisonUnit>;
  private unchanged: Map<number, number> | undefined;

  constructor(
    readonly before: SourceFormsAndLines,
    readonly after: SourceFormsAndLines,
  ) {
    this.isOld = new Set([...before.forms, ...before.lines]);
    this.pairByText((unit) => `${scopeOf(unit)}\0${unit.text}`);
    this.pairByDefinition();
    this.pairByText(({ text }) => text);
  }

  /**
   * Given a form or line, return the one in the file's other version that has the same text or defines the same
   * name.
   */
  sameAs(unit: ComparisonUnit): ComparisonUnit | undefined {
    return this.same.get(unit);
  }

  /**
   * Given a form or line, return what it corresponds to in the file's other version, allowing for edits. Return
   * undefined if there is no reliable match.
   */
  counterpartOf(unit: ComparisonUnit): ComparisonUnit | undefined {
    if (!this.same.has(unit) && !this.edited.has(unit)) this.edited.set(unit, this.editOf(unit));
    return this.same.get(unit) ?? this.edited.get(unit);
  }

  /**
   * Guess what has replaced a form or line that has no match. Of the unmatched code in the same position, pick
   * the most similar.
   */
  guessFor(unit: ComparisonUnit): ComparisonUnit | undefined {
    const inPlace = this.unpaired(unit).filter(
      (each) => this.isInPlace(unit, each) && !this.counterpartOf(each),
    );
    return inPlace.sort((a, b) => wordSimilarity(unit, b) - wordSimilarity(unit, a))[0];
  }

  private pair(old: ComparisonUnit | undefined, fresh: ComparisonUnit | undefined): void {
    if (old && fresh && !this.same.has(old) && !this.same.has(fresh)) this.same.set(old, fresh).set(fresh, old);
  }

  private pairByText(keyOf: (unit: ComparisonUnit) => string): void {
    const isFree = (unit: ComparisonUnit): boolean => !this.same.has(unit);
    for (const kind of ['forms', 'lines'] as const) {
      const groups = groupBy(this.after[kind].filter(isFree), keyOf);
      for (const [key, olds] of groupBy(this.before[kind].filter(isFree), keyOf)) {
        const news = groups.get(key) ?? [];
        // If the same text occurs several times, use a line diff to decide which old copy became which new
        // copy.
        if (olds.length + news.length > 2) {
          this.unchanged ??= unchangedLines(this.before.source, this.after.source);
          const byLine = new Map(news.map((unit) => [unit.first, unit]));
          for (const old of olds) this.pair(old, byLine.get(this.unchanged.get(old.first) ?? 0));
        }
        const [oldLeft, newLeft] = [olds.filter(isFree), news.filter(isFree)];
        if (oldLeft.length === newLeft.length)
          for (const [index, old] of oldLeft.entries()) this.pair(old, newLeft[index]);
      }
    }
  }

  /** Pair the forms that define the same name, unless either version defines that name more than once. */
  private pairByDefinition(): void {
    const groups = groupBy(this.after.forms, definitionKey);
    for (const [key, olds] of groupBy(this.before.forms, definitionKey)) {
      const news = groups.get(key) ?? [];
      if (key !== undefined && olds.length === 1 && news.length === 1) this.pair(olds[0], news[0]);
    }
  }

  /**
   * Return the forms in the file's other version that have no exact match yet. If `unit` is a line, return such
   * lines instead.
   */
  private unpaired(unit: ComparisonUnit): ComparisonUnit[] {
    const [own, other] = this.isOld.has(unit) ? [this.before, this.after] : [this.after, this.before];
    const all = own.lineAt(unit.first) === unit ? other.lines : other.forms;
    return all.filter((each) => !this.same.has(each) && each.isCode === unit.isCode);
  }

  /**
   * Tell whether an old and a new form or line are in the same position: inside the same parent form, and with
   * the same neighbour on at least one side.
   */
  private isInPlace(one: ComparisonUnit, other: ComparisonUnit): boolean {
    const neighbours = (unit: ComparisonUnit): (ComparisonUnit | undefined)[] => [
      unit.siblings.findLast((each) => each.first < unit.first && this.same.has(each)),
      unit.siblings.find((each) => each.first > unit.first && this.same.has(each)),
    ];
    const theirs = neighbours(other);
    const hasSameParent = one.parent
      ? other.parent && this.counterpartOf(one.parent) === other.parent
      : !other.parent;
    return (
      Boolean(hasSameParent) &&
      neighbours(one).some((each, side) => (each && this.same.get(each)) === theirs[side])
    );
  }

  /**
   * Return the most similar form or line in the file's other version. On a tie, prefer the one in the same
   * position, and return undefined if that does not settle it.
   */
  private bestMatch(unit: ComparisonUnit): ComparisonUnit | undefined {
    const scored = this.unpaired(unit).map((each) => ({ each, score: wordSimilarity(unit, each) }));
    const most = scored.reduce((best, { score }) => Math.max(best, score), 0);
    const tied = scored.filter(({ score }) => most > 0 && score === most).map(({ each }) => each);
    const best = tied.length > 1 ? tied.filter((each) => this.isInPlace(unit, each)) : tied;
    return best.length === 1 ? best[0] : undefined;
  }

  private editOf(unit: ComparisonUnit): ComparisonUnit | undefined {
    const other = this.bestMatch(unit);
    if (!other || this.bestMatch(other) !== unit) return undefined;
    const [old, fresh] = this.isOld.has(unit) ? [unit, other] : [other, unit];
    const isEdit = isEditedVersionOf(
      { unit: old, source: this.before.source },
      { unit: fresh, source: this.after.source },
      this.isInPlace(old, fresh),
    );
    return isEdit ? other : undefined;
  }
}

const matchingsFrom = memoizePerSource((before: Source) =>
  memoizePerSource((after: Source) => new FormAndLineMatching(formsAndLinesOf(before), formsAndLinesOf(after))),
);

/**
 * Pair the forms and lines of two versions of a file. The result is cached, since many directives point into
 * the same file.
 */
export const matchFormsAndLines = (before: Source, after: Source): FormAndLineMatching =>
  matchingsFrom(before)(after);
