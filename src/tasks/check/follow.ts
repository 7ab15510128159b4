// Where a region is in a later version of its file: first by its lines, then so that its forms stay whole.
import { lineAtOffset, type Region, regionOf, type Source } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { readForms, readingOf } from '../../syntax/code/lisp.js';
import { type Forms, formsByLine, type LineForm, type Lines } from './forms.js';
import { type Follower, followerFor, type Whereabouts } from './line-map.js';

export interface Followed {
  first: Whereabouts;
  last: Whereabouts;
  /** For each form between the ends that the old file had too but the region did not show, its old line. */
  strangers: number[];
  /** Why the forms are not whole, whatever the numbers. */
  fault?: string;
}

/** Follows the forms of a region that showed whole ones. */
class FormFollower {
  private readonly before: Forms;
  private readonly after: Forms;
  /** For each form that was shown, what became of it. */
  private readonly fates: (LineForm | undefined)[];
  private readonly kept: LineForm[];

  constructor(
    private readonly region: Region,
    private readonly source: Source,
    private readonly follower: Follower,
    private readonly shown: LineForm[],
  ) {
    this.before = formsByLine(region.source);
    this.after = formsByLine(source);
    this.fates = shown.map((form) => this.fateOf(form));
    this.kept = this.fates.filter((form) => form !== undefined).sort((a, b) => a.first - b.first);
  }

  follow(byLines: Followed): Followed {
    const top = this.kept[0]?.first;
    const bottom = this.kept.reduce((most, { last }) => Math.max(most, last), 0);
    const first = top === undefined ? byLines.first : this.firstLine(byLines.first, top);
    const last = top === undefined ? byLines.last : this.lastLine(byLines.last, bottom);
    const whole = this.widened({ first: first.line, last: last.line });
    return {
      first: { ...first, line: whole.first },
      last: { ...last, line: whole.last },
      strangers: this.strangersIn(whole),
    };
  }

  private fateOf(form: LineForm): LineForm | undefined {
    const { line, isCertain, isDeleted } = this.follower(form.first, 'first');
    const inPlace = isCertain && !isDeleted ? this.after.at(line) : undefined;
    if (inPlace?.content === form.content) return inPlace;
    const isAnother = inPlace && this.after.twinIn(this.before, inPlace);
    return this.before.twinIn(this.after, form) ?? (isAnother ? undefined : inPlace);
  }

  private firstLine(byLines: Whereabouts, top: number): Whereabouts {
    const lead = { first: byLines.line, last: top - 1 };
    const cutsForm = this.after.around(byLines.line).some(({ last }) => last < top);
    if (this.isTrusted(byLines, lead, cutsForm, this.fates[0])) return byLines;
    const comments = this.sameLines(this.shown[0]?.first ?? 0, top, -1);
    return { line: top - comments, isCertain: true };
  }

  private lastLine(byLines: Whereabouts, bottom: number): Whereabouts {
    const trail = { first: bottom + 1, last: byLines.line };
    const cutsForm = this.after.reachOf(trail) > trail.last;
    if (this.isTrusted(byLines, trail, cutsForm, this.fates.at(-1))) return byLines;
    const comments = this.sameLines(this.shown.at(-1)?.last ?? 0, bottom, 1);
    return { line: bottom + comments, isCertain: true };
  }

  /** Whether to go by the diff for one end, which would put `margin` between that end and the forms. */
  private isTrusted(end: Whereabouts, margin: Lines, cutsForm: boolean, edge: LineForm | undefined): boolean {
    const losesForm = margin.last < margin.first - 1;
    if (losesForm || this.strangersIn(margin).length > 0) return false;
    return !edge || (end.isCertain && !end.isDeleted && !cutsForm);
  }

  /** How many of the region's lines next to an old line stand next to a new one as well. */
  private sameLines(oldLine: number, newLine: number, step: 1 | -1): number {
    const { first, last, source: old } = this.region;
    const most = step === 1 ? last - oldLine : oldLine - first;
    const isSame = (distance: number): boolean =>
      old.lines[oldLine + step * distance - 1]?.trim() ===
      this.source.lines[newLine + step * distance - 1]?.trim();
    let count = 0;
    while (count < most && isSame(count + 1)) count++;
    return count;
  }

  /** Takes in the rest of each form that starts on the lines, and the start of one that was put around them. */
  private widened(lines: Lines): Lines {
    const last = this.after.reachOf(lines);
    const depth = this.before.around(this.region.first).length;
    const wrapper = this.after
      .around(lines.first)
      .slice(depth)
      .find((form) => form.last <= last);
    const first = wrapper?.first ?? lines.first;
    return first === lines.first && last === lines.last ? lines : this.widened({ first, last });
  }

  private strangersIn(lines: Lines): number[] {
    const isInKept = (form: LineForm): boolean =>
      this.kept.some(({ first, last }) => first <= form.first && form.first <= last);
    const wrapsKept = (form: LineForm): boolean =>
      this.kept.some(({ first }) => form.first < first && first <= form.last);
    const formerSelf = (form: LineForm): LineForm | undefined =>
      this.after.twinIn(this.before, form) ??
      (wrapsKept(form) ? this.before.grownInto(this.after, form) : undefined);
    return this.after
      .startingIn(lines)
      .filter((form) => !isInKept(form))
      .flatMap((form) => formerSelf(form)?.first ?? [])
      .filter((line) => line < this.region.first || line > this.region.last);
  }
}

/** The forms that a region shows, if none of them is cut short. */
export function wholeFormsOf(region: Region): LineForm[] {
  const forms = formsByLine(region.source);
  return forms.reachOf(region) > region.last ? [] : forms.outermostIn(region);
}

/** For two regions of the same text: outside Lisp, a form can go on below lines that have not changed. */
export function staysWhole(before: Region, after: Region): boolean {
  return wholeFormsOf(before).length === 0 || wholeFormsOf(after).length > 0;
}

export function followRegion(region: Region, source: Source): Followed {
  const follower = followerFor(region, source);
  const byLines = {
    first: follower(region.first, 'first'),
    last: follower(region.last, 'last'),
    strangers: [],
  };
  const shown = wholeFormsOf(region);
  if (shown.length === 0) return byLines;
  const { lisp } = languageOf(source);
  const fault = lisp && readingOf(source).fault;
  if (!fault || lineAtOffset(source, fault.offset) > byLines.last.line) {
    return new FormFollower(region, source, follower, shown).follow(byLines);
  }
  // The file cannot be read this far, so the lines must speak for themselves.
  const now = regionOf(source, byLines.first.line, byLines.last.line);
  const isBroken = readForms(now.text, lisp).fault && !readForms(region.text, lisp).fault;
  const cause = `on line ${lineAtOffset(source, fault.offset)}, ${fault.cause}`;
  return { ...byLines, fault: isBroken ? cause : undefined };
}
