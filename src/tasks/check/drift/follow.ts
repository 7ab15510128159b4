// This module finds where a region is after its file has been edited. It locates each form and line of the old
// region in the new file, and returns the range that spans them.

import { type InclusiveLineRange, type Region, regionOf, type Source } from '../../../base/files/source.js';
import { commentsAndStringsOf } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { sourceFromSnippet } from '../../../syntax/code/outline.js';
import { describeDoubt } from '../../../syntax/code/whole.js';
import { wordsLeftAfterRemoving, wordsOfFormOrLine } from './likeness.js';
import { matchOldToNewCode, type OldToNewCodeMatching } from './matching.js';
import { type ComparedFormOrLine, findCopiesOfRegion } from './units.js';

export interface RegionAfterEdits extends InclusiveLineRange {
  isCertain: Record<keyof InclusiveLineRange, boolean>;
  /**
   * An edit may have moved unrelated code into the middle of the region. This lists that code's line numbers in
   * the old file.
   */
  unrelatedLines: number[];
  /**
   * If a syntax error has broken the region's forms, `fault` describes the error. Changing the directive's line
   * numbers cannot fix that.
   */
  fault?: string;
}

const ends = [
  ['first', -1],
  ['last', 1],
] as const;

const isWithinLines = ({ first, last }: InclusiveLineRange, line: number): boolean =>
  first <= line && line <= last;

const linesSpanning = (units: readonly InclusiveLineRange[]): InclusiveLineRange => ({
  first: units.reduce((least, { first }) => Math.min(least, first), Infinity),
  last: units.reduce((most, { last }) => Math.max(most, last), 0),
});

class RegionFollower {
  /**
   * These are the forms and lines to search for in the new file. Comments are searched for only if the old
   * region has no code. Otherwise they are added once the code is found.
   */
  private readonly shown: ComparedFormOrLine[];
  private readonly found = new Map<ComparedFormOrLine, InclusiveLineRange>();

  constructor(
    private readonly region: Region,
    private readonly matching: OldToNewCodeMatching,
    private readonly options: { hasOnlyText: boolean; byLines: boolean },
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

  /** Return the region's new lines, or undefined if nothing of the region is left. */
  follow(): RegionAfterEdits | undefined {
    const { shown, found, matching } = this;
    const guessesAmong = (units: ComparedFormOrLine[]): ComparedFormOrLine[] =>
      units.flatMap((unit) => matching.guessFor(unit) ?? []);
    const isFound = (unit: ComparedFormOrLine): boolean => found.has(unit);
    // If a form at the start or end of the region was not found, guess which new code has replaced it. A form
    // with no replacement counts as deleted.
    const guesses = {
      first: guessesAmong(found.size > 0 ? shown.slice(0, shown.findIndex(isFound)) : shown),
      last: guessesAmong(shown.slice(shown.findLastIndex(isFound) + 1)),
    };
    const places = [...found.values(), ...guesses.first, ...guesses.last, ...this.splitOffUnits()];
    if (places.length === 0) return undefined;
    const lines = this.withMargins(this.widenToWholeForms(linesSpanning(places)));
    const isCertain = { first: guesses.first.length === 0, last: guesses.last.length === 0 };
    return { ...lines, isCertain, unrelatedLines: this.unrelatedIn(lines) };
  }

  private placeOf(unit: ComparedFormOrLine): InclusiveLineRange | undefined {
    const { matching, region, options } = this;
    const match = (each: ComparedFormOrLine): ComparedFormOrLine | undefined =>
      options.hasOnlyText ? matching.sameAs(each) : matching.counterpartOf(each);
    const form = options.byLines ? undefined : matching.before.formAt(unit.first);
    const now = form && match(form);
    if (!form || !now) return form === unit ? undefined : match(unit);
    // The old region may have shown only part of a form, such as its first lines, or a function without its
    // decorators. Select the same part of the new form.
    const first =
      form.first < region.first || (form !== unit && form.first < unit.first) ? now.opening : now.first;
    return {
      first,
      last: form === unit ? now.last : Math.max(first, unit.first === form.opening ? now.opening : 0),
    };
  }

  /**
   * An edit may split one form into several, as when `(setq a 1 b 2)` becomes `(setq a 1)` and `(setq b 2)`.
   * Return the extra forms. They are recognised as neighbours whose arguments were all removed from the
   * original.
   */
  private splitOffUnits(): ComparedFormOrLine[] {
    return [...this.found.keys()].flatMap((unit) => {
      const now = this.matching.counterpartOf(unit);
      if (!now || now.text === unit.text) return [];
      const lost = wordsLeftAfterRemoving(wordsOfFormOrLine(unit), wordsOfFormOrLine(now));
      const index = now.siblings.indexOf(now);
      return ends.flatMap(([, step]) => {
        const parts: ComparedFormOrLine[] = [];
        for (
          let next = now.siblings[index + step];
          next;
          next = now.siblings[index + step * (parts.length + 1)]
        ) {
          const words = wordsOfFormOrLine(next).slice(next.isCode ? 1 : 0);
          if (words.length === 0 || wordsLeftAfterRemoving(words, lost).length > 0 || this.wasElsewhere(next))
            break;
          parts.push(next);
        }
        return parts;
      });
    });
  }

  /**
   * Widen the new range so that no form is cut off, unless the old region cut one off too. If the code has
   * since been wrapped in a form such as `(when …)`, include the wrapper.
   */
  private widenToWholeForms(lines: InclusiveLineRange): InclusiveLineRange {
    const { before, after } = this.matching;
    const { region, options } = this;
    if (options.byLines || options.hasOnlyText || before.reachOf(region) > region.last) return lines;
    const last = after.reachOf(lines);
    const depth = before.around(this.shown[0]?.first ?? region.first).length;
    const wrapper = after
      .around(lines.first)
      .slice(depth)
      .find((form) => form.last <= last && form.opening < lines.first);
    return wrapper ? this.widenToWholeForms({ first: wrapper.first, last }) : { first: lines.first, last };
  }

  /**
   * Extend the new range to include the comments and blank lines that the old region had above and below its
   * code.
   */
  private withMargins(code: InclusiveLineRange): InclusiveLineRange {
    const { region, matching } = this;
    const { before, after } = matching;
    const lines = { ...code };
    const old = linesSpanning(this.shown);
    for (const [end, step] of ends) {
      for (
        let line = code[end] + step;
        !after.lineAt(line)?.isCode && after.source.lines[line - 1] !== undefined;
        line += step
      ) {
        const unit = after.lineAt(line);
        if (unit && isWithinLines(region, matching.counterpartOf(unit)?.first ?? 0)) lines[end] = line;
      }
      // The old region may have had blank lines or comments around its code. A blank line or a reworded comment
      // cannot be found by its text, so match it by its distance from the code.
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

  private unrelatedIn(lines: InclusiveLineRange): number[] {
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

  private wasElsewhere(unit: ComparedFormOrLine): boolean {
    const was = this.matching.counterpartOf(unit);
    return was !== undefined && !isWithinLines(this.region, was.first);
  }

  private holdsFound({ first, last }: InclusiveLineRange): boolean {
    return [...this.found.values()].some((place) => first <= place.first && place.first <= last);
  }
}

/**
 * Return where an old region is in today's source, or undefined if it is gone. Set `hasOnlyText` if the rest of
 * the old file is unknown, as when the region's text was recovered from a README.
 */
export function locateRegionAfterEdits(
  region: Region,
  source: Source,
  hasOnlyText = false,
): RegionAfterEdits | undefined {
  const [copy, another] = hasOnlyText ? findCopiesOfRegion(source, region) : [];
  if (copy !== undefined && another === undefined) {
    const isCertain = { first: true, last: true };
    return { first: copy, last: copy + region.last - region.first, isCertain, unrelatedLines: [] };
  }
  const matching = matchOldToNewCode(region.source, source);
  const byForms = new RegionFollower(region, matching, { hasOnlyText, byLines: false });
  const [fault] = commentsAndStringsOf(source).doubts;
  const isReadable = !fault && commentsAndStringsOf(region.source).doubts.length === 0;
  if (byForms.hasFoundAll || isReadable) return byForms.follow();

  // The old or the new file has a syntax error, so compare them line by line instead of form by form.
  const followed = new RegionFollower(region, matching, { hasOnlyText, byLines: true }).follow();
  if (!followed || !fault?.isFinal) return followed;
  const parsesAlone = ({ text }: Region): boolean =>
    commentsAndStringsOf(sourceFromSnippet(text, languageOf(source).name)).doubts.length === 0;
  const isBroken = !parsesAlone(regionOf(source, followed.first, followed.last)) && parsesAlone(region);
  return { ...followed, fault: isBroken ? describeDoubt(source, fault) : undefined };
}
