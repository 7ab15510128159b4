// This module compares two versions of a file, and pairs each old form or line (a "unit") with its new version.
// Units with the same text, or that define the same name, are paired first. A remaining unit is paired with its
// closest match, if the two are similar enough.

import { diffArrays } from 'diff';
import { groupBy } from '../../../base/collections/group.js';
import { memoizePerSource, type Source } from '../../../base/files/source.js';
import { isEditedVersionOf, wordSimilarity } from './likeness.js';
import {
  type ComparableSourceFormsAndLines,
  type ComparedFormOrLine,
  splitSourceForComparison,
} from './units.js';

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

const scopeOf = ({ parent }: ComparedFormOrLine): string =>
  parent?.definition?.name ?? parent?.text.slice(0, 30) ?? '';

/**
 * Return a key that identifies what a form defines, so that `(setq a 1)` and `(setopt a 2)` get the same key.
 * Return undefined for a form that only uses a name, such as `add-to-list`.
 */
function definitionKey(unit: ComparedFormOrLine): string | undefined {
  const { definition } = unit;
  return definition && !definition.isUse
    ? `${scopeOf(unit)}\0${definition.kind} ${definition.name}`
    : undefined;
}

export class OldToNewCodeMatching {
  /**
   * This map pairs the old and new forms or lines that have the same text or define the same name. Each pair is
   * stored in both directions.
   */
  private readonly same = new Map<ComparedFormOrLine, ComparedFormOrLine>();
  private readonly edited = new Map<ComparedFormOrLine, ComparedFormOrLine | undefined>();
  private readonly isOld: Set<ComparedFormOrLine>;
  private unchanged: Map<number, number> | undefined;

  constructor(
    readonly before: ComparableSourceFormsAndLines,
    readonly after: ComparableSourceFormsAndLines,
  ) {
    this.isOld = new Set([...before.forms, ...before.lines]);
    this.pairByText((unit) => `${scopeOf(unit)}\0${unit.text}`);
    this.pairByDefinition();
    this.pairByText(({ text }) => text);
  }

  /**
   * Return the exact match of a form or line in the other version of the file. An exact match has the same
   * text, or defines the same name.
   */
  sameAs(unit: ComparedFormOrLine): ComparedFormOrLine | undefined {
    return this.same.get(unit);
  }

  /**
   * Given a form or line, return what it corresponds to in the file's other version, allowing for edits. Return
   * undefined if there is no reliable match.
   */
  counterpartOf(unit: ComparedFormOrLine): ComparedFormOrLine | undefined {
    if (!this.same.has(unit) && !this.edited.has(unit)) this.edited.set(unit, this.editOf(unit));
    return this.same.get(unit) ?? this.edited.get(unit);
  }

  /**
   * Guess what has replaced a form or line that is gone. Look at the unmatched code in the same position in the
   * other version of the file, and pick the most similar.
   */
  guessFor(unit: ComparedFormOrLine): ComparedFormOrLine | undefined {
    const inPlace = this.unpaired(unit).filter(
      (each) => this.isInPlace(unit, each) && !this.counterpartOf(each),
    );
    return inPlace.sort((a, b) => wordSimilarity(unit, b) - wordSimilarity(unit, a))[0];
  }

  private pair(old: ComparedFormOrLine | undefined, fresh: ComparedFormOrLine | undefined): void {
    if (old && fresh && !this.same.has(old) && !this.same.has(fresh)) this.same.set(old, fresh).set(fresh, old);
  }

  private pairByText(keyOf: (unit: ComparedFormOrLine) => string): void {
    const isFree = (unit: ComparedFormOrLine): boolean => !this.same.has(unit);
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
   * Return the possible matches for a form or line. They are the forms (or lines) in the other version of the
   * file that have no exact match.
   */
  private unpaired(unit: ComparedFormOrLine): ComparedFormOrLine[] {
    const [own, other] = this.isOld.has(unit) ? [this.before, this.after] : [this.after, this.before];
    const all = own.lineAt(unit.first) === unit ? other.lines : other.forms;
    return all.filter((each) => !this.same.has(each) && each.isCode === unit.isCode);
  }

  /**
   * Return true if two forms or lines, one from each version of a file, are in the same position. That means
   * they have the same parent form, and the same neighbour above or below.
   */
  private isInPlace(one: ComparedFormOrLine, other: ComparedFormOrLine): boolean {
    const neighbours = (unit: ComparedFormOrLine): (ComparedFormOrLine | undefined)[] => [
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
   * Given a form or line, return the most similar one in the other version of the file. Break a tie by
   * position. Return undefined if there is still no single winner.
   */
  private bestMatch(unit: ComparedFormOrLine): ComparedFormOrLine | undefined {
    const scored = this.unpaired(unit).map((each) => ({ each, score: wordSimilarity(unit, each) }));
    const most = scored.reduce((best, { score }) => Math.max(best, score), 0);
    const tied = scored.filter(({ score }) => most > 0 && score === most).map(({ each }) => each);
    const best = tied.length > 1 ? tied.filter((each) => this.isInPlace(unit, each)) : tied;
    return best.length === 1 ? best[0] : undefined;
  }

  private editOf(unit: ComparedFormOrLine): ComparedFormOrLine | undefined {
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
  memoizePerSource(
    (after: Source) =>
      new OldToNewCodeMatching(splitSourceForComparison(before), splitSourceForComparison(after)),
  ),
);

/**
 * Pair the forms and lines of two versions of a file. The result is cached, since many directives point into
 * the same file.
 */
export const matchOldToNewCode = (before: Source, after: Source): OldToNewCodeMatching =>
  matchingsFrom(before)(after);
