// This module splits a source into the units by which two versions are compared. A unit is either a form, rounded to
// whole lines, or a single line.

import { groupBy } from '../../../base/collections/group.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import {
  type InclusiveLineRange,
  lineAtOffset,
  memoizePerSource,
  offsetOfLine,
  type Region,
  type Source,
} from '../../../base/files/source.js';
import { definitionsOf, formsOf } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { codeLineFlagsOf, textWithCommentsBlanked } from '../../../syntax/code/outline.js';
import type { Definition, Form } from '../../../syntax/code/reader.js';
import { flattenForms } from '../../../syntax/code/reader.js';

export interface ComparisonUnit extends InclusiveLineRange {
  /** The opening line is the unit's first line after any decorators. */
  opening: number;
  /** The text has its white space collapsed. The text of a form has its comments removed too. */
  text: string;
  /** Comment lines are not code, and neither are the lines of a plain text file. */
  isCode: boolean;
  /** A form has a definition if it defines, sets or loads a name. */
  definition?: Definition;
  /** The parent is the innermost form that encloses the unit. */
  parent?: ComparisonUnit;
  /** A form's siblings are the forms with the same parent, and a line's are all lines. The unit itself is included. */
  siblings: ComparisonUnit[];
}

/** Only the start of a long form is compared. That tells forms apart, and deep nesting does not take quadratic time. */
const comparedCharacters = 4000;

const collapseSpace = (text: string): string => text.replace(/\s+/g, ' ').trim();

function isProgram(source: Source): boolean {
  const { comment, reader, isText } = languageOf(source);
  return (reader.isExact || comment !== undefined) && !isText;
}

/** Return a unit for each line on which a form starts. If several forms start on a line, use the one that ends last. */
function formUnits(source: Source): ComparisonUnit[] {
  const lineOf = (offset: number): number => lineAtOffset(source, offset);
  const furthest = new Map<number, Form>();
  for (const form of flattenForms(formsOf(source))) {
    if (form.end > (furthest.get(lineOf(form.start))?.end ?? 0)) furthest.set(lineOf(form.start), form);
  }
  const definitions = groupBy(orNothing(() => definitionsOf(source)) ?? [], ({ role, at, form }) =>
    lineOf(role === 'setting' ? at : form.start),
  );
  return Array.from(furthest, ([first, { start, end, afterDecorators = start }]) => {
    const [from, last] = [offsetOfLine(source, first), lineOf(end - 1)];
    const definition = definitions.get(first)?.find(({ form }) => lineOf(form.end - 1) >= last);
    const text = collapseSpace(
      textWithCommentsBlanked(source).slice(from, Math.min(end, from + comparedCharacters)),
    );
    return { first, last, opening: lineOf(afterDecorators), text, isCode: true, definition, siblings: [] };
  });
}

export class SourceUnits {
  readonly forms: ComparisonUnit[];
  /** Each line that is not blank is a unit. */
  readonly lines: ComparisonUnit[] = [];
  private readonly formsByLine = new Map<number, ComparisonUnit>();
  private readonly linesByNumber = new Map<number, ComparisonUnit>();

  constructor(readonly source: Source) {
    const hasCode = isProgram(source);
    this.forms = hasCode ? formUnits(source) : [];
    for (const form of this.forms) this.formsByLine.set(form.first, form);
    const open: ComparisonUnit[] = [];
    source.lines.forEach((text, index) => {
      const line = index + 1;
      while ((open.at(-1)?.last ?? line) < line) open.pop();
      const [parent, form] = [open.at(-1), this.formsByLine.get(line)];
      if (form) open.push(Object.assign(form, { parent }));
      if (!text.trim()) return;
      const isCode = hasCode && Boolean(codeLineFlagsOf(source)[index]);
      const unit = {
        first: line,
        last: line,
        opening: line,
        text: collapseSpace(text),
        isCode,
        parent,
        siblings: this.lines,
      };
      this.lines.push(unit);
      this.linesByNumber.set(line, unit);
    });
    for (const siblings of groupBy(this.forms, ({ parent }) => parent).values()) {
      for (const form of siblings) form.siblings = siblings;
    }
  }

  /** Return the form that starts on a line. For a decorated form, the first line after the decorators works too. */
  formAt(line: number): ComparisonUnit | undefined {
    const around = this.linesByNumber.get(line)?.parent;
    const decorated = [around?.parent, around].find((form) => form?.opening === line);
    return decorated ?? this.formsByLine.get(line);
  }

  lineAt(line: number): ComparisonUnit | undefined {
    return this.linesByNumber.get(line);
  }

  /** Return the forms that are still open at the start of a line, outermost first. */
  around(line: number): ComparisonUnit[] {
    return this.forms.filter(({ first, last }) => first < line && line <= last);
  }

  /** Return the units in a range of lines: each form that lies wholly inside it, and single lines for the rest. */
  within({ first, last }: InclusiveLineRange, byLines = false): ComparisonUnit[] {
    const units: ComparisonUnit[] = [];
    for (let line = first; line <= last; line++) {
      const form = byLines ? undefined : this.formAt(line);
      const unit = form && form.last <= last ? form : this.lineAt(line);
      if (!unit) continue;
      units.push(unit);
      line = unit.last;
    }
    return units;
  }

  /** Return the line to which a range must be extended so that every form that starts in it also ends in it. */
  reachOf({ first, last }: InclusiveLineRange): number {
    let reach = last;
    for (let line = first; line <= reach; line++) reach = Math.max(reach, this.formAt(line)?.last ?? 0);
    return reach;
  }
}

export const comparisonUnitsOf = memoizePerSource((source) => new SourceUnits(source));

/**
 * Tell whether a region that showed whole forms still does. Equal text does not prove that, because a form can gain a
 * decorator above the region or more lines below it.
 */
export function keepsFormsWhole(before: Region, after: Region): boolean {
  const isWhole = (region: Region): boolean => {
    const units = comparisonUnitsOf(region.source);
    const start = units.formAt(region.first)?.first ?? region.first;
    return start === region.first && units.reachOf(region) === region.last;
  };
  return !isWhole(before) || isWhole(after);
}

/** Return the first line of each copy of a region in a source, ignoring indentation. */
export function findOccurrences(source: Source, region: Region): number[] {
  const wanted = region.source.lines.slice(region.first - 1, region.last).map((line) => line.trim());
  const isAt = (index: number): boolean =>
    wanted.every((line, step) => source.lines[index + step]?.trim() === line);
  return source.lines.flatMap((_, index) => (isAt(index) ? index + 1 : []));
}
