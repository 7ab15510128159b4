import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { OrgSettings } from '../../syntax/org/settings.js';

/**
 * This table lists the options that `#+options:` can set, with their defaults in that line's syntax. The
 * defaults differ from Emacs's only for `^` and `num`.
 */
const defaults = {
  toc: 't',
  num: 'nil',
  H: '3',
  '^': '{}',
  '-': 't',
  '*': 't',
  ':': 't',
  '|': 't',
  '<': 't',
  '\\n': 'nil',
  tags: 't',
  todo: 't',
  pri: 'nil',
  tasks: 't',
  d: '(not "LOGBOOK")',
  f: 't',
  e: 't',
  p: 'nil',
  c: 'nil',
  prop: 'nil',
  stat: 't',
  tex: 't',
  arch: 'headline',
  title: 't',
  author: 't',
  email: 'nil',
  date: 't',
  'broken-links': 'nil',
  'source-links': 'nil',
  'fold-toc': 'nil',
};

/**
 * These options get no warning, because they concern another exporter or output that orgweave never produces.
 */
const ignoredOptions =
  /^(?:timestamp|creator|inline|expand-links|TeX|LaTeX|skip|@|(?:html|reveal|tex|latex|odt)[-_\d].*)$/;

type OptionName = keyof typeof defaults;

export class ExportOptions {
  private readonly values = new Map<string, string>(Object.entries(defaults));

  constructor(settings: OrgSettings, document: string, report: Report) {
    // Apply the document's own options last, so that they override those of the files that it includes.
    const keywords = settings
      .keywordsNamed('options')
      .toSorted((a, b) => Number(a.line.file === document) - Number(b.line.file === document));
    for (const { value: options, line } of keywords) {
      for (const [written, name = '', value = ''] of options.matchAll(
        /(?<!\S)(?:(:|[^\s:]+):(\([^()]*\)|\S+)|\S+)/g,
      )) {
        if (this.values.has(name)) this.values.set(name, value);
        else if (!ignoredOptions.test(name) && value !== 'nil') {
          const advice = didYouMean(name || written, this.values.keys());
          report.add(diagnosticPlaceInLine(line), {
            code: 'unsupported',
            message: `the option ${written} is not supported`,
            ...advice,
          });
        }
      }
    }
  }

  value(name: OptionName): string {
    return this.values.get(name) ?? 'nil';
  }

  has(name: OptionName): boolean {
    return this.value(name) !== 'nil';
  }

  /** Return how many levels of headings are listed in the table of contents (`toc`) or numbered (`num`). */
  depth(name: 'toc' | 'num'): number {
    if (!this.has(name)) return 0;
    return [this.value(name), this.value('H')].map(Number).find(Number.isInteger) ?? Number(defaults.H);
  }

  /**
   * Return whether an option allows an item, such as a drawer's name. The option's value may be `t` (all),
   * `nil` (none), `("A" "B")` (only these) or `(not "A")` (all but these).
   */
  allows(name: OptionName, item: string): boolean {
    const value = this.value(name);
    if (!value.startsWith('(')) return this.has(name);
    return value.toLowerCase().includes(`"${item.toLowerCase()}"`) !== /^\(\s*not\b/.test(value);
  }
}
