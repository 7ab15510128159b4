// This module defines the input and the result of every selector, such as `:lines`, `:region` or `:form`.
import {
  type DiagnosticPlace,
  diagnosticPlaceInLine,
  type Problem,
} from '../../base/diagnostics/diagnostic.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';
import type { Region, Source } from '../../base/files/source.js';
import type { Directive, ParsedValueWithSpan } from '../../syntax/directive/directive.js';

/**
 * An `Excerpt` is a region that may have gaps, as with `:lines 1-2,5-6`. Its line range runs from the first
 * part to the last, but its text contains only the parts.
 */
export interface Excerpt extends Region {
  parts?: Region[];
}

export function joinRegionsIntoExcerpt(source: Source, parts: Region[]): Excerpt {
  const text = parts.map((part) => part.text).join('\n');
  return { source, first: parts[0]?.first ?? 1, last: parts.at(-1)?.last ?? 0, text, parts };
}

export function splitExcerptIntoRegions(excerpt: Excerpt): Region[] {
  return excerpt.parts ?? [excerpt];
}

/** A `SelectedSourceLines` holds the lines that a directive selected from one file. */
export interface SelectedSourceLines {
  region: Excerpt;
  /** `origin` is the line of the file that `:lines` counts as line 1. */
  origin: number;
  /**
   * `standsAlone` is true if the selection consists of whole Org elements. They must not merge with a paragraph
   * before or after the directive.
   */
  standsAlone?: boolean;
}

/**
 * A `DirectiveSelectionRequest` pairs a directive with one file to select from, and reports problems at the
 * directive.
 */
export class DirectiveSelectionRequest {
  constructor(
    readonly directive: Directive,
    readonly source: Source,
    private readonly report: Report,
  ) {}

  warn(about: ParsedValueWithSpan<unknown> | undefined, problem: Problem): void {
    this.report.add(this.place(about), problem);
  }

  failure(about: ParsedValueWithSpan<unknown> | undefined, { code, message, hint, fix }: Problem): Failure {
    return new Failure(code, message, { hint, fix, place: this.place(about) });
  }

  /** Return the first of the matching lines, and warn that the match is ambiguous if there are several. */
  pickFirstMatch(
    about: ParsedValueWithSpan<string>,
    lines: readonly number[],
    hint = 'search for more of the line, or rename the others',
  ): number | undefined {
    if (lines.length > 1) {
      const listed = lines.slice(0, 5).join(', ') + (lines.length > 5 ? ', …' : '');
      const message = `"${about.value}" is on lines ${listed} of ${this.source.name}; the first is used`;
      this.warn(about, { code: 'ambiguous-match', message, hint });
    }
    return lines[0];
  }

  private place(about: ParsedValueWithSpan<unknown> | undefined): DiagnosticPlace {
    const { line } = this.directive;
    const closingQuote = about && about.from < about.start && line.text[about.end] === '"' ? 1 : 0;
    return diagnosticPlaceInLine(line, about && { start: about.from, end: about.end + closingQuote });
  }
}
