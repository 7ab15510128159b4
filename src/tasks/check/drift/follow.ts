// Where a region is in a later version of its file: from the first to the last of the units that it showed.

import { type Lines, type Region, regionOf, type Source } from '../../../base/files/source.js';
import { tokensOf } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { codeSnippet } from '../../../syntax/code/outline.js';
import { doubtText } from '../../../syntax/code/whole.js';
import { without, wordsOfUnit } from './likeness.js';
import { type Matching, matchingOf } from './matching.js';
import { occurrences, type Unit } from './units.js';

export interface Followed extends Lines {
  isCertain: Record<keyof Lines, boolean>;
  /** The old line of each unit between the ends that the old file had too, but the region did not show. */
  unrelatedLines: number[];
  /** Why the forms are not whole, whatever the numbers. */
  fault?: string;
}

const ends = [
  ['first', -1],
  ['last', 1],
] as const;

const isWithinLines = ({ first, last }: Lines, line: number): boolean => first <= line && line <= last;

const hull = (units: readonly Lines[]): Lines => ({
  first: units.reduce((least, { first }) => Math.min(least, first), Infinity),
  last: units.reduce((most, { last }) => Math.max(most, last), 0),
});

class Follower {
  /** The region's code; or if it has none, its text. Comments only go along with it. */
  private readonly shown: Unit[];
  private readonly found = new Map<Unit, Lines>();

  constructor(
    private readonly region: Region,
    private readonly matching: Matching,
    private readonly options: { isAlone: boolean; byLines: boolean },
  ) {
    const units = matching.before.within(region, options.byLines);
    this.shown = units.some(({ isCode }) => isCode) ? units.filter(({ isCode }) => isCode) : units;
    for (const unit of this.shown) {
      const place = this.placeOf(unit);
      if (place) this.found.set(unit, place);
    }
  }

  get hasFoundAll(): boolean {
    return this.found.size === this.shown.length;
  }

  /** Undefined if all of it is gone. */
  follow(): Followed | undefined {
    const { shown, found, matching } = this;
    const guessesAmong = (units: Unit[]): Unit[] => units.flatMap((unit) => matching.guessFor(unit) ?? []);
    const isFound = (unit: Unit): boolean => found.has(unit);
    // A unit that is missing at an end was deleted, unless something else stands in its place.
    const guesses = {
      first: guessesAmong(found.size > 0 ? shown.slice(0, shown.findIndex(isFound)) : shown),
      last: guessesAmong(shown.slice(shown.findLastIndex(isFound) + 1)),
    };
    const places = [...found.values(), ...guesses.first, ...guesses.last, ...this.splitOff()];
    if (places.length === 0) return undefined;
    const lines = this.withMargins(this.widened(hull(places)));
    const isCertain = { first: guesses.first.length === 0, last: guesses.last.length === 0 };
    return { ...lines, isCertain, unrelatedLines: this.unrelatedIn(lines) };
  }

  private placeOf(unit: Unit): Lines | undefined {
    const { matching, region, options } = this;
    const match = (each: Unit): Unit | undefined =>
      options.isAlone ? matching.sameAs(each) : matching.counterpartOf(each);
    const form = options.byLines ? undefined : matching.before.formAt(unit.first);
    const now = form && match(form);
    if (!form || !now) return form === unit ? undefined : match(unit);
    // The region may leave out the form's decorators, or show only its first lines.
    const first =
      form.first < region.first || (form !== unit && form.first < unit.first) ? now.opening : now.first;
    return {
      first,
      last: form === unit ? now.last : Math.max(first, unit.first === form.opening ? now.opening : 0),
    };
  }

  /** New units beside an edited one that hold only words which it has lost, as when `(setq a 1 b 2)` is split. */
  private splitOff(): Unit[] {
    return [...this.found.keys()].flatMap((unit) => {
      const now = this.matching.counterpartOf(unit);
      if (!now || now.text === unit.text) return [];
      const lost = without(wordsOfUnit(unit), wordsOfUnit(now));
      const index = now.siblings.indexOf(now);
      return ends.flatMap(([, step]) => {
        const parts: Unit[] = [];
        for (
          let next = now.siblings[index + step];
          next;
          next = now.siblings[index + step * (parts.length + 1)]
        ) {
          const words = wordsOfUnit(next).slice(next.isCode ? 1 : 0);
          if (words.length === 0 || without(words, lost).length > 0 || this.wasElsewhere(next)) break;
          parts.push(next);
        }
        return parts;
      });
    });
  }

  /** If the region showed whole forms: takes in the rest of each, and the start of one that was put around them. */
  private widened(lines: Lines): Lines {
    const { before, after } = this.matching;
    const { region, options } = this;
    if (options.byLines || options.isAlone || before.reachOf(region) > region.last) return lines;
    const last = after.reachOf(lines);
    const depth = before.around(this.shown[0]?.first ?? region.first).length;
    const wrapper = after
      .around(lines.first)
      .slice(depth)
      .find((form) => form.last <= last && form.opening < lines.first);
    return wrapper ? this.widened({ first: wrapper.first, last }) : { first: lines.first, last };
  }

  /** Takes in the region's comments that stand beside its code now, and the blank lines that it had at its ends. */
  private withMargins(code: Lines): Lines {
    const { region, matching } = this;
    const { before, after } = matching;
    const lines = { ...code };
    const old = hull(this.shown);
    for (const [end, step] of ends) {
      for (
        let line = code[end] + step;
        !after.lineAt(line)?.isCode && after.source.lines[line - 1] !== undefined;
        line += step
      ) {
        const unit = after.lineAt(line);
        if (unit && isWithinLines(region, matching.counterpartOf(unit)?.first ?? 0)) lines[end] = line;
      }
      // The rest of the old margin is blank, or comments that were reworded and so have no match.
      const height = step * (region[end] - old[end]);
      for (let distance = step * (lines[end] - code[end]) + 1; distance <= height; distance++) {
        const [was, line] = [before.lineAt(old[end] + step * distance), code[end] + step * distance];
        const now = after.lineAt(line);
        const isReworded =
          was && now && !now.isCode && !matching.counterpartOf(was) && !matching.counterpartOf(now);
        if (!isReworded && (was || after.source.lines[line - 1]?.trim() !== '')) break;
        lines[end] = line;
      }
    }
    return lines;
  }

  private unrelatedIn(lines: Lines): number[] {
    const { matching, region, options } = this;
    const places = [...this.found.values()];
    const hasCode = this.shown.some(({ isCode }) => isCode);
    return (
      options.byLines
        ? matching.after.lines
        : [...matching.after.forms, ...(hasCode ? [] : matching.after.lines)]
    )
      .filter(({ first }) => lines.first <= first && first <= lines.last)
      .filter(({ first }) => !places.some((place) => place.first <= first && first <= place.last))
      .filter(
        ({ parent }) => options.byLines || !parent || parent.first < lines.first || this.holdsFound(parent),
      )
      .flatMap((unit) => matching.counterpartOf(unit)?.first ?? [])
      .filter((line) => line < region.first || line > region.last);
  }

  private wasElsewhere(unit: Unit): boolean {
    const was = this.matching.counterpartOf(unit);
    return was !== undefined && !isWithinLines(this.region, was.first);
  }

  private holdsFound({ first, last }: Lines): boolean {
    return [...this.found.values()].some((place) => first <= place.first && place.first <= last);
  }
}

/** Undefined if the region is gone. With `isAlone`, only its own text is known of the old file. */
export function followRegion(region: Region, source: Source, isAlone = false): Followed | undefined {
  const [copy, another] = isAlone ? occurrences(source, region) : [];
  if (copy !== undefined && another === undefined) {
    const isCertain = { first: true, last: true };
    return { first: copy, last: copy + region.last - region.first, isCertain, unrelatedLines: [] };
  }
  const matching = matchingOf(region.source, source);
  const byForms = new Follower(region, matching, { isAlone, byLines: false });
  const [fault] = tokensOf(source).doubts;
  const isReadable = !fault && tokensOf(region.source).doubts.length === 0;
  if (byForms.hasFoundAll || isReadable) return byForms.follow();

  // One version has a syntax error, so compare by lines alone.
  const followed = new Follower(region, matching, { isAlone, byLines: true }).follow();
  if (!followed || !fault?.isFinal) return followed;
  const readsAlone = ({ text }: Region): boolean =>
    tokensOf(codeSnippet(text, languageOf(source).name)).doubts.length === 0;
  const isBroken = !readsAlone(regionOf(source, followed.first, followed.last)) && readsAlone(region);
  return { ...followed, fault: isBroken ? doubtText(source, fault) : undefined };
}
