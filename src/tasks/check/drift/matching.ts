// Which unit of one version of a file is which in another. A match is certain only if the text is the same, or it
// is the same definition, or the two are each other's best match and alike enough.
import { diffArrays } from 'diff';
import { groupBy } from '../../../base/collections/group.js';
import { perSource, type Source } from '../../../base/files/source.js';
import { isEditOf, likeness } from './likeness.js';
import { type Unit, type Units, unitsOf } from './units.js';

const mostEdits = 5000;

/** The new number of each line that a diff finds unchanged. */
function unchangedLines(before: Source, after: Source): Map<number, number> {
  const lines = new Map<number, number>();
  let [old, fresh] = [1, 1];
  for (const { added, removed, count } of diffArrays(before.lines, after.lines, { maxEditLength: mostEdits }) ??
    []) {
    for (let step = 0; !added && !removed && step < count; step++) lines.set(old + step, fresh + step);
    if (!added) old += count;
    if (!removed) fresh += count;
  }
  return lines;
}

const scopeOf = ({ parent }: Unit): string => parent?.definition?.name ?? parent?.text.slice(0, 30) ?? '';

/** `(setq a 1)` and `(setopt a 2)` have the same. A form that only uses a name, as `add-to-list` does, has none. */
function definitionKey(unit: Unit): string | undefined {
  const { definition } = unit;
  return definition && !definition.isUse
    ? `${scopeOf(unit)}\0${definition.kind} ${definition.name}`
    : undefined;
}

export class Matching {
  /** In both directions. */
  private readonly same = new Map<Unit, Unit>();
  private readonly edited = new Map<Unit, Unit | undefined>();
  private readonly isOld: Set<Unit>;
  private unchanged: Map<number, number> | undefined;

  constructor(
    readonly before: Units,
    readonly after: Units,
  ) {
    this.isOld = new Set([...before.forms, ...before.lines]);
    this.pairByText((unit) => `${scopeOf(unit)}\0${unit.text}`);
    this.pairByDefinition();
    this.pairByText(({ text }) => text);
  }

  /** By its text or as a definition. */
  sameAs(unit: Unit): Unit | undefined {
    return this.same.get(unit);
  }

  /** The unit in the other version, if that is certain. */
  counterpartOf(unit: Unit): Unit | undefined {
    if (!this.same.has(unit) && !this.edited.has(unit)) this.edited.set(unit, this.editOf(unit));
    return this.same.get(unit) ?? this.edited.get(unit);
  }

  /** Of the units that stand where this one did and match nothing else, the one most like it. */
  guessFor(unit: Unit): Unit | undefined {
    const inPlace = this.unpaired(unit).filter(
      (each) => this.isInPlace(unit, each) && !this.counterpartOf(each),
    );
    return inPlace.sort((a, b) => likeness(unit, b) - likeness(unit, a))[0];
  }

  private pair(old: Unit | undefined, fresh: Unit | undefined): void {
    if (old && fresh && !this.same.has(old) && !this.same.has(fresh)) this.same.set(old, fresh).set(fresh, old);
  }

  private pairByText(keyOf: (unit: Unit) => string): void {
    const isFree = (unit: Unit): boolean => !this.same.has(unit);
    for (const kind of ['forms', 'lines'] as const) {
      const groups = groupBy(this.after[kind].filter(isFree), keyOf);
      for (const [key, olds] of groupBy(this.before[kind].filter(isFree), keyOf)) {
        const news = groups.get(key) ?? [];
        // Identical units are matched by their neighbours.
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

  /** A name that is defined twice cannot identify a unit. */
  private pairByDefinition(): void {
    const groups = groupBy(this.after.forms, definitionKey);
    for (const [key, olds] of groupBy(this.before.forms, definitionKey)) {
      const news = groups.get(key) ?? [];
      if (key !== undefined && olds.length === 1 && news.length === 1) this.pair(olds[0], news[0]);
    }
  }

  /** The other version's units of the same kind that have no pair. */
  private unpaired(unit: Unit): Unit[] {
    const [own, other] = this.isOld.has(unit) ? [this.before, this.after] : [this.after, this.before];
    const all = own.lineAt(unit.first) === unit ? other.lines : other.forms;
    return all.filter((each) => !this.same.has(each) && each.isCode === unit.isCode);
  }

  /** Whether two units are in the same form, and have the same neighbour before or after them. */
  private isInPlace(one: Unit, other: Unit): boolean {
    const neighbours = (unit: Unit): (Unit | undefined)[] => [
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

  /** Undefined if two are equally good. Being in place decides between two that are equally alike. */
  private bestMatch(unit: Unit): Unit | undefined {
    const scored = this.unpaired(unit).map((each) => ({ each, score: likeness(unit, each) }));
    const most = scored.reduce((best, { score }) => Math.max(best, score), 0);
    const tied = scored.filter(({ score }) => most > 0 && score === most).map(({ each }) => each);
    const best = tied.length > 1 ? tied.filter((each) => this.isInPlace(unit, each)) : tied;
    return best.length === 1 ? best[0] : undefined;
  }

  private editOf(unit: Unit): Unit | undefined {
    const other = this.bestMatch(unit);
    if (!other || this.bestMatch(other) !== unit) return undefined;
    const [old, fresh] = this.isOld.has(unit) ? [unit, other] : [other, unit];
    const isEdit = isEditOf(
      { unit: old, source: this.before.source },
      { unit: fresh, source: this.after.source },
      this.isInPlace(old, fresh),
    );
    return isEdit ? other : undefined;
  }
}

const matchingsFrom = perSource((before: Source) =>
  perSource((after: Source) => new Matching(unitsOf(before), unitsOf(after))),
);

/** One for each pair of versions, however many directives point into them. */
export const matchingOf = (before: Source, after: Source): Matching => matchingsFrom(before)(after);
