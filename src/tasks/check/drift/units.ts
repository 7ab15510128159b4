// Splits a source into units for comparing versions: forms, rounded to whole lines, and single lines.

import { groupBy } from '../../../base/collections/group.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import {
  type Lines,
  lineAtOffset,
  offsetOfLine,
  perSource,
  type Region,
  type Source,
} from '../../../base/files/source.js';
import { definitionsOf, formsOf } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { codeLinesOf, withoutComments } from '../../../syntax/code/outline.js';
import type { Definition, Form } from '../../../syntax/code/reader.js';
import { descend } from '../../../syntax/code/reader.js';

export interface Unit extends Lines {
  /** Its first line after any decorators. */
  opening: number;
  /** Without regard to layout; of a form, without its comments too. */
  text: string;
  /** False for a comment, and for any line of a text file. */
  isCode: boolean;
  /** What it defines, sets or loads. */
  definition?: Definition;
  /** The form around it. */
  parent?: Unit;
  /** The units of its kind with the same parent, itself included. */
  siblings: Unit[];
}

/** Enough to tell two forms apart, and it keeps deep nesting from being quadratic. */
const comparedCharacters = 4000;

const plain = (text: string): string => text.replace(/\s+/g, ' ').trim();

function isProgram(source: Source): boolean {
  const { comment, reader, isText } = languageOf(source);
  return (reader.isExact || comment !== undefined) && !isText;
}

/** Of the forms that start on one line, the one that reaches furthest stands for them all. */
function formUnits(source: Source): Unit[] {
  const lineOf = (offset: number): number => lineAtOffset(source, offset);
  const furthest = new Map<number, Form>();
  for (const form of descend(formsOf(source))) {
    if (form.end > (furthest.get(lineOf(form.start))?.end ?? 0)) furthest.set(lineOf(form.start), form);
  }
  const definitions = groupBy(orNothing(() => definitionsOf(source)) ?? [], ({ role, at, form }) =>
    lineOf(role === 'setting' ? at : form.start),
  );
  return Array.from(furthest, ([first, { start, end, afterDecorators = start }]) => {
    const [from, last] = [offsetOfLine(source, first), lineOf(end - 1)];
    const definition = definitions.get(first)?.find(({ form }) => lineOf(form.end - 1) >= last);
    const text = plain(withoutComments(source).slice(from, Math.min(end, from + comparedCharacters)));
    return { first, last, opening: lineOf(afterDecorators), text, isCode: true, definition, siblings: [] };
  });
}

export class Units {
  readonly forms: Unit[];
  /** All but the blank ones. */
  readonly lines: Unit[] = [];
  private readonly formsByLine = new Map<number, Unit>();
  private readonly linesByNumber = new Map<number, Unit>();

  constructor(readonly source: Source) {
    const hasCode = isProgram(source);
    this.forms = hasCode ? formUnits(source) : [];
    for (const form of this.forms) this.formsByLine.set(form.first, form);
    const open: Unit[] = [];
    source.lines.forEach((text, index) => {
      const line = index + 1;
      while ((open.at(-1)?.last ?? line) < line) open.pop();
      const [parent, form] = [open.at(-1), this.formsByLine.get(line)];
      if (form) open.push(Object.assign(form, { parent }));
      if (!text.trim()) return;
      const isCode = hasCode && Boolean(codeLinesOf(source)[index]);
      const unit = {
        first: line,
        last: line,
        opening: line,
        text: plain(text),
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

  /** The form that starts on a line, or that goes on there after its decorators. */
  formAt(line: number): Unit | undefined {
    const around = this.linesByNumber.get(line)?.parent;
    const decorated = [around?.parent, around].find((form) => form?.opening === line);
    return decorated ?? this.formsByLine.get(line);
  }

  lineAt(line: number): Unit | undefined {
    return this.linesByNumber.get(line);
  }

  /** The forms that are still open where a line starts, outermost first. */
  around(line: number): Unit[] {
    return this.forms.filter(({ first, last }) => first < line && line <= last);
  }

  /** What the lines hold: each form that is whole there, and single lines for the rest. */
  within({ first, last }: Lines, byLines = false): Unit[] {
    const units: Unit[] = [];
    for (let line = first; line <= last; line++) {
      const form = byLines ? undefined : this.formAt(line);
      const unit = form && form.last <= last ? form : this.lineAt(line);
      if (!unit) continue;
      units.push(unit);
      line = unit.last;
    }
    return units;
  }

  /** The last line of the forms that start on these lines, or their own if that is later. */
  reachOf({ first, last }: Lines): number {
    let reach = last;
    for (let line = first; line <= reach; line++) reach = Math.max(reach, this.formAt(line)?.last ?? 0);
    return reach;
  }
}

export const unitsOf = perSource((source) => new Units(source));

/** For two regions of the same text: a form can gain a decorator, or go on below lines that have not changed. */
export function staysWhole(before: Region, after: Region): boolean {
  const isWhole = (region: Region): boolean => {
    const units = unitsOf(region.source);
    const start = units.formAt(region.first)?.first ?? region.first;
    return start === region.first && units.reachOf(region) === region.last;
  };
  return !isWhole(before) || isWhole(after);
}

/** The first line of each place where `source` has the region's lines, however they are indented. */
export function occurrences(source: Source, region: Region): number[] {
  const wanted = region.source.lines.slice(region.first - 1, region.last).map((line) => line.trim());
  const isAt = (index: number): boolean =>
    wanted.every((line, step) => source.lines[index + step]?.trim() === line);
  return source.lines.flatMap((_, index) => (isAt(index) ? index + 1 : []));
}
