// This module compares the text that a directive produced in an output with the lines of a source file.

import { regionOf, type Source, sourceWithText } from '../../../base/files/source.js';
import type { SourceSelection } from '../../../pipeline/select/selection.js';
import { ellipsis } from '../../../pipeline/weave/code-block.js';
import { type Directive, isLineNumberSearch, splitByLineRange } from '../../../syntax/directive/directive.js';
import { trySelectInSource } from '../base.js';
import { comparableWords, subtractWords } from './likeness.js';
import { showsCode } from './output-reader.js';

/** Count the words that are in only one of two texts. */
function wordDistance(one: string, other: string): number {
  const [a, b] = [comparableWords(one, false), comparableWords(other, false)];
  return subtractWords(a, b).length + subtractWords(b, a).length;
}

const gapLine = new RegExp(`\\n\\W*${ellipsis}[^\\w\\n]*\\n`);

export class DirectiveTextInOutput {
  /**
   * The tolerance is the number of words by which an output's text may differ from a source and still match it.
   * Rendering prose adds and drops some words, so the tolerance is set to the difference between today's output
   * and today's source.
   */
  private readonly tolerance: number;
  /** This is true if a new build would give the directive the same text as the existing output has. */
  readonly isUpToDate: boolean;

  constructor(
    readonly text: string,
    readonly file: string,
    fresh: string | undefined,
    readonly present: SourceSelection | undefined,
  ) {
    this.tolerance = fresh !== undefined && present ? wordDistance(fresh, present.region.text) : 0;
    this.isUpToDate = text === fresh;
  }

  matches(selection: SourceSelection | undefined): boolean {
    return selection !== undefined && wordDistance(this.text, selection.region.text) <= this.tolerance;
  }

  /**
   * Build a stand-in for the old source file, and return what the directive selects from it. For `:lines 5-9`,
   * the stand-in has the output's text on lines 5 to 9 and is blank above them.
   */
  asSelection(directive: Directive, source: Source): SourceSelection | undefined {
    const { search, end, thing } = directive;
    const parts = showsCode(directive) ? this.text.split(gapLine) : this.proseIn(source);
    const ranges = splitByLineRange(directive);
    if (parts.length !== ranges.length) return undefined;
    const isByNumber = !search || isLineNumberSearch(search.value);
    const origin = search && isByNumber ? Number(search.value) : 1;
    const lines = isByNumber ? [] : [search.value];
    for (const [index, { lines: range }] of ranges.entries()) {
      const { first = 1, last = 0 } = range?.value ?? {};
      for (const [step, line] of (parts[index] ?? '').split('\n').entries())
        lines[origin + first + step - 2] = line;
      lines.length = Math.max(lines.length, origin + last - 1);
    }
    if (end && !thing) lines.push(end.value);
    return trySelectInSource(
      sourceWithText(source, `${Array.from(lines, (line) => line ?? '').join('\n')}\n`),
      directive,
    );
  }

  /**
   * Recover the source text of prose that an output has only in rendered form. Look for source lines with the
   * same words, and prefer those nearest to where the directive points.
   */
  private proseIn(source: Source): string[] {
    if (!this.present) return [];
    const { first, last } = this.present.region;
    const runs = source.lines.map((_, index) => regionOf(source, index + 1, index + 1 + last - first));
    const [nearest] = runs
      .map((region) => ({ region, off: wordDistance(this.text, region.text) }))
      .filter(({ off }) => off <= this.tolerance)
      .sort((a, b) => a.off - b.off || Math.abs(a.region.first - first) - Math.abs(b.region.first - first));
    return nearest ? [nearest.region.text] : [];
  }
}
