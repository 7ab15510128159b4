// This module compares the text that a directive produced in an output with the lines of a source file.

import { copySourceWithNewText, regionOf, type Source } from '../../../base/files/source.js';
import type { SelectedSourceLines } from '../../../pipeline/select/selection.js';
import { ellipsis } from '../../../pipeline/weave/code-block.js';
import {
  type Directive,
  isLineNumberSearch,
  splitDirectiveByLineRange,
} from '../../../syntax/directive/directive.js';
import { trySelectLinesFromSource } from '../base.js';
import { wordsForSimilarity, wordsLeftAfterRemoving } from './likeness.js';
import { directiveShowsCode } from './output-reader.js';

/** Count the words that are in only one of two texts. */
function wordDistance(one: string, other: string): number {
  const [a, b] = [wordsForSimilarity(one, false), wordsForSimilarity(other, false)];
  return wordsLeftAfterRemoving(a, b).length + wordsLeftAfterRemoving(b, a).length;
}

const gapLine = new RegExp(`\\n\\W*${ellipsis}[^\\w\\n]*\\n`);

export class TextShownByDirective {
  /**
   * Rendering adds and drops some words, so an output never equals its source exactly. The tolerance is the
   * number of words that may differ. It is the difference that today's source and today's output have.
   */
  private readonly tolerance: number;
  /** This is true if rebuilding the output would not change the directive's text. */
  readonly isUpToDate: boolean;

  constructor(
    readonly text: string,
    readonly file: string,
    fresh: string | undefined,
    readonly present: SelectedSourceLines | undefined,
  ) {
    this.tolerance = fresh !== undefined && present ? wordDistance(fresh, present.region.text) : 0;
    this.isUpToDate = text === fresh;
  }

  matches(selection: SelectedSourceLines | undefined): boolean {
    return selection !== undefined && wordDistance(this.text, selection.region.text) <= this.tolerance;
  }

  /**
   * Make a dummy source file from the output's text, and return what the directive selects from it. For
   * `:lines 5-9`, the dummy file has four blank lines and then the text.
   */
  asSelection(directive: Directive, source: Source): SelectedSourceLines | undefined {
    const { search, end, thing } = directive;
    const parts = directiveShowsCode(directive) ? this.text.split(gapLine) : this.proseIn(source);
    const ranges = splitDirectiveByLineRange(directive);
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
    return trySelectLinesFromSource(
      copySourceWithNewText(source, `${Array.from(lines, (line) => line ?? '').join('\n')}\n`),
      directive,
    );
  }

  /**
   * An output has prose only in rendered form, without the original markup. Recover the original by finding
   * source lines with the same words. On a tie, prefer the lines nearest to the directive's range.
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
