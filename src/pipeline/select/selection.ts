// What every selector is given, and what it returns.
import { at, type Place, type Problem } from '../../base/diagnostics/diagnostic.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';
import type { Region, Source } from '../../base/files/source.js';
import type { Directive, Written } from '../../syntax/directive/directive.js';

/** A region that may have gaps. It spans from its first part to its last, and its text is that of the parts. */
export interface Excerpt extends Region {
  parts?: Region[];
}

export function excerptOf(source: Source, parts: Region[]): Excerpt {
  const text = parts.map((part) => part.text).join('\n');
  return { source, first: parts[0]?.first ?? 1, last: parts.at(-1)?.last ?? 0, text, parts };
}

export function partsOf(excerpt: Excerpt): Region[] {
  return excerpt.parts ?? [excerpt];
}

/** What a directive chose in one file. */
export interface Selection {
  region: Excerpt;
  /** The line that `:lines` counts as its first. */
  origin: number;
  /** Whether it is made of whole Org elements, which never run on into the text around the directive. */
  standsAlone?: boolean;
}

/** One directive, applied to one file. */
export class Query {
  constructor(
    readonly directive: Directive,
    readonly source: Source,
    private readonly report: Report,
  ) {}

  warn(about: Written<unknown> | undefined, problem: Problem): void {
    this.report.add(this.place(about), problem);
  }

  failure(about: Written<unknown> | undefined, { code, message, hint, fix }: Problem): Failure {
    return new Failure(code, message, { hint, fix, place: this.place(about) });
  }

  /** The first of several equally good lines, with a warning. */
  first(
    about: Written<string>,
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

  private place(about: Written<unknown> | undefined): Place {
    const { line } = this.directive;
    const closingQuote = about && about.from < about.start && line.text[about.end] === '"' ? 1 : 0;
    return at(line, about && { start: about.from, end: about.end + closingQuote });
  }
}
