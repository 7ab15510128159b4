import { at } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Settings } from '../../syntax/org/settings.js';

/** What `#+options:` can set, as written there. These defaults differ from Emacs's only in `^` and `num`. */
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

/** Options for output that orgweave never produces, or for another exporter. */
const withoutEffect =
  /^(?:timestamp|creator|inline|expand-links|TeX|LaTeX|skip|@|(?:html|reveal|tex|latex|odt)[-_\d].*)$/;

type Name = keyof typeof defaults;

export class ExportOptions {
  private readonly values = new Map<string, string>(Object.entries(defaults));

  constructor(settings: Settings, document: string, report: Report) {
    // The document's own options go last, to override those of the files that it includes.
    const keywords = settings
      .all('options')
      .toSorted((a, b) => Number(a.line.file === document) - Number(b.line.file === document));
    for (const { value: options, line } of keywords) {
      for (const [written, name = '', value = ''] of options.matchAll(
        /(?<!\S)(?:(:|[^\s:]+):(\([^()]*\)|\S+)|\S+)/g,
      )) {
        if (this.values.has(name)) this.values.set(name, value);
        else if (!withoutEffect.test(name) && value !== 'nil') {
          const advice = didYouMean(name || written, this.values.keys());
          report.add(at(line), {
            code: 'unsupported',
            message: `the option ${written} is not supported`,
            ...advice,
          });
        }
      }
    }
  }

  value(name: Name): string {
    return this.values.get(name) ?? 'nil';
  }

  has(name: Name): boolean {
    return this.value(name) !== 'nil';
  }

  /** How many levels of headings `toc` or `num` reaches. */
  depth(name: 'toc' | 'num'): number {
    if (!this.has(name)) return 0;
    return [this.value(name), this.value('H')].map(Number).find(Number.isInteger) ?? Number(defaults.H);
  }

  /** For an option that is `t`, `nil`, `("A" "B")` or `(not "A")`. */
  admits(name: Name, item: string): boolean {
    const value = this.value(name);
    if (!value.startsWith('(')) return this.has(name);
    return value.toLowerCase().includes(`"${item.toLowerCase()}"`) !== /^\(\s*not\b/.test(value);
  }
}
