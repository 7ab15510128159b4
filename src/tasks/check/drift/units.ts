// This module splits a source into "units", the pieces that are matched when two versions of it are compared. A
// unit is either a form, extended to whole lines, or a single line.

import { groupBy } from '../../../base/collections/group.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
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
import { textWithCommentsBlanked, whichLinesHaveCode } from '../../../syntax/code/outline.js';
import type { Definition, Form } from '../../../syntax/code/reader.js';
import { flattenForms } from '../../../syntax/code/reader.js';

export interface ComparedFormOrLine extends InclusiveLineRange {
  /** The opening line is the first line after any decorators, such as the `def` line of a Python function. */
  opening: number;
  /** The text is normalised for comparison: white space is collapsed, and a form's comments are removed. */
  text: string;
  /** This flag is false for a comment line, and for every line of a plain text file. */
  isCode: boolean;
  /** A form has a definition if it defines, sets or loads a name. */
  definition?: Definition;
  /** The parent is the innermost form that encloses this form or line. */
  parent?: ComparedFormOrLine;
  /**
   * The siblings of a form are all the forms with the same parent, including itself. The siblings of a line are
   * all the non-blank lines of the file.
   */
  siblings: ComparedFormOrLine[];
}

/**
 * Only this many characters of a form are compared. That is enough to tell forms apart, and it keeps deeply
 * nested code from taking quadratic time.
 */
const comparedCharacters = 4000;

const collapseSpace = (text: string): string => text.replace(/\s+/g, ' ').trim();

function isProgram(source: Source): boolean {
  const { comment, reader, isText } = languageOf(source);
  return (reader.isExact || comment !== undefined) && !isText;
}

/**
 * Return the forms of a source as `ComparedFormOrLine`s. If several forms start on the same line, keep only the
 * one that ends last.
 */
function formUnits(source: Source): ComparedFormOrLine[] {
  const lineOf = (offset: number): number => lineAtOffset(source, offset);
  const furthest = new Map<number, Form>();
  for (const form of flattenForms(formsOf(source))) {
    if (form.end > (furthest.get(lineOf(form.start))?.end ?? 0)) furthest.set(lineOf(form.start), form);
  }
  const definitions = groupBy(
    undefinedOnExpectedError(() => definitionsOf(source)) ?? [],
    ({ role, at, form }) => lineOf(role === 'setting' ? at : form.start),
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

export class ComparableSourceFormsAndLines {
  readonly forms: ComparedFormOrLine[];
  /** This lists the source's non-blank lines, each as its own `ComparedFormOrLine`. */
  readonly lines: ComparedFormOrLine[] = [];
  private readonly formsByLine = new Map<number, ComparedFormOrLine>();
  private readonly linesByNumber = new Map<number, ComparedFormOrLine>();

  constructor(readonly source: Source) {
    const hasCode = isProgram(source);
    this.forms = hasCode ? formUnits(source) : [];
    for (const form of this.forms) this.formsByLine.set(form.first, form);
    const open: ComparedFormOrLine[] = [];
    source.lines.forEach((text, index) => {
      const line = index + 1;
      while ((open.at(-1)?.last ?? line) < line) open.pop();
      const [parent, form] = [open.at(-1), this.formsByLine.get(line)];
      if (form) open.push(Object.assign(form, { parent }));
      if (!text.trim()) return;
      const isCode = hasCode && Boolean(whichLinesHaveCode(source)[index]);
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

  /**
   * Return the form that starts on the given line. A decorated function is found by its `def` line as well as
   * by its first decorator.
   */
  formAt(line: number): ComparedFormOrLine | undefined {
    const around = this.linesByNumber.get(line)?.parent;
    const decorated = [around?.parent, around].find((form) => form?.opening === line);
    return decorated ?? this.formsByLine.get(line);
  }

  lineAt(line: number): ComparedFormOrLine | undefined {
    return this.linesByNumber.get(line);
  }

  /** Return the forms that start above the given line and extend onto it, outermost first. */
  around(line: number): ComparedFormOrLine[] {
    return this.forms.filter(({ first, last }) => first < line && line <= last);
  }

  /**
   * Split a range of lines into the forms that lie wholly inside it, and the single lines that are left over.
   */
  within({ first, last }: InclusiveLineRange, byLines = false): ComparedFormOrLine[] {
    const units: ComparedFormOrLine[] = [];
    for (let line = first; line <= last; line++) {
      const form = byLines ? undefined : this.formAt(line);
      const unit = form && form.last <= last ? form : this.lineAt(line);
      if (!unit) continue;
      units.push(unit);
      line = unit.last;
    }
    return units;
  }

  /**
   * A range of lines may end in the middle of a form. Return the line to which the range must extend, so that
   * every form that starts in it is complete.
   */
  reachOf({ first, last }: InclusiveLineRange): number {
    let reach = last;
    for (let line = first; line <= reach; line++) reach = Math.max(reach, this.formAt(line)?.last ?? 0);
    return reach;
  }
}

export const splitSourceForComparison = memoizePerSource((source) => new ComparableSourceFormsAndLines(source));

/**
 * Return false if the new region cuts off a form, while the old region did not. Equal text does not rule this
 * out: a function may have gained a decorator above the region, or more lines below it.
 */
export function areFormsStillComplete(before: Region, after: Region): boolean {
  const isWhole = (region: Region): boolean => {
    const units = splitSourceForComparison(region.source);
    const start = units.formAt(region.first)?.first ?? region.first;
    return start === region.first && units.reachOf(region) === region.last;
  };
  return !isWhole(before) || isWhole(after);
}

/**
 * Search a source for a region's text, ignoring indentation. Return the line number at which each match starts.
 */
export function findCopiesOfRegion(source: Source, region: Region): number[] {
  const wanted = region.source.lines.slice(region.first - 1, region.last).map((line) => line.trim());
  const isAt = (index: number): boolean =>
    wanted.every((line, step) => source.lines[index + step]?.trim() === line);
  return source.lines.flatMap((_, index) => (isAt(index) ? index + 1 : []));
}
