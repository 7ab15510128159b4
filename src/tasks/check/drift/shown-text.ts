// The text that a directive has in an output, and which lines of a source give it.
import { regionOf, type Source, withText } from '../../../base/files/source.js';
import type { Selection } from '../../../pipeline/select/selection.js';
import { ellipsis } from '../../../pipeline/weave/code-block.js';
import { type Directive, eachRange, isNumberSearch } from '../../../syntax/directive/directive.js';
import { selectionFrom } from '../base.js';
import { without, wordsOf } from './likeness.js';
import { showsCode } from './page.js';

/** How many words only one of two texts has. */
function distance(one: string, other: string): number {
  const [a, b] = [wordsOf(one, false), wordsOf(other, false)];
  return without(a, b).length + without(b, a).length;
}

const gapLine = new RegExp(`\\n\\W*${ellipsis}[^\\w\\n]*\\n`);

export class ShownText {
  /** Rendering adds and drops some words of prose. It may do so here as far as it does for the present lines. */
  private readonly tolerance: number;
  /** Whether a build would show the same now. */
  readonly isPresent: boolean;

  constructor(
    readonly text: string,
    readonly file: string,
    fresh: string | undefined,
    readonly present: Selection | undefined,
  ) {
    this.tolerance = fresh !== undefined && present ? distance(fresh, present.region.text) : 0;
    this.isPresent = text === fresh;
  }

  isFrom(selection: Selection | undefined): boolean {
    return selection !== undefined && distance(this.text, selection.region.text) <= this.tolerance;
  }

  /** What the directive would choose in a file that has this text at its numbers, and nothing else. */
  asSelection(directive: Directive, source: Source): Selection | undefined {
    const { search, end, thing } = directive;
    const parts = showsCode(directive) ? this.text.split(gapLine) : this.proseIn(source);
    const ranges = eachRange(directive);
    if (parts.length !== ranges.length) return undefined;
    const isByNumber = !search || isNumberSearch(search.value);
    const origin = search && isByNumber ? Number(search.value) : 1;
    const lines = isByNumber ? [] : [search.value];
    for (const [index, { lines: range }] of ranges.entries()) {
      const { first = 1, last = 0 } = range?.value ?? {};
      for (const [step, line] of (parts[index] ?? '').split('\n').entries())
        lines[origin + first + step - 2] = line;
      lines.length = Math.max(lines.length, origin + last - 1);
    }
    if (end && !thing) lines.push(end.value);
    return selectionFrom(
      withText(source, `${Array.from(lines, (line) => line ?? '').join('\n')}\n`),
      directive,
    );
  }

  /** An output does not have the source of prose, so this is the nearest run of lines that gives the same words. */
  private proseIn(source: Source): string[] {
    if (!this.present) return [];
    const { first, last } = this.present.region;
    const runs = source.lines.map((_, index) => regionOf(source, index + 1, index + 1 + last - first));
    const [nearest] = runs
      .map((region) => ({ region, off: distance(this.text, region.text) }))
      .filter(({ off }) => off <= this.tolerance)
      .sort((a, b) => a.off - b.off || Math.abs(a.region.first - first) - Math.abs(b.region.first - first));
    return nearest ? [nearest.region.text] : [];
  }
}
