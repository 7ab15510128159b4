import { addTo } from '../../base/collections/group.js';
import { at, type Line, type Place } from '../../base/diagnostics/diagnostic.js';
import { checkNesting, Growth } from '../../base/diagnostics/limits.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';
import { type Org, propertyOf, type Section } from '../../syntax/org/elements.js';
import { parseMarkup } from '../../syntax/org/inline/parse.js';
import { allMarkup } from '../../syntax/org/markup.js';
import type { Settings } from '../../syntax/org/settings.js';
import { keysFor, sectionTargets } from '../../syntax/org/targets.js';
import { formatDate } from './date.js';
import { macroKey, type Trace } from './trace.js';

const clockDependent = ['time', 'modification-time'];

/** The definition that Org's manual gives for keys. It is recognised, and not run. */
const keyMacro = /^\(eval\s+\(org-texinfo-kbd-macro\s+"?\$1"?\s*\)\s*\)$/;

/** The name of the snippet that such a macro expands to. */
export const keySnippet = 'orgweave-key';

type BuiltIn = (parameters: string[], section: Section) => string;

/** Commas separate arguments unless a backslash stands before them. */
function splitArguments(written: string | undefined): string[] {
  if (written === undefined) return [];
  const unescaped = written
    .trim()
    .replace(/\s+/g, ' ')
    .replace(
      /(\\*),/g,
      (_, slashes: string) => slashes.slice(0, slashes.length >> 1) + (slashes.length % 2 ? ',' : '\0'),
    );
  return unescaped.split('\0');
}

/** Expands `{{{name(arguments)}}}` in text, before its markup is read, as Org does. */
export class Macros {
  /** The keywords that `{{{keyword(NAME)}}}` has read. */
  readonly readKeywords = new Set<string>();
  private readonly templates = new Map<string, string>();
  private readonly counters = new Map<string, number>();
  /** How far along each line its calls have been met. */
  private readonly progress = new Map<string, number>();
  private readonly growth = new Growth('macros');
  private readonly builtIns: Map<string, BuiltIn>;

  constructor(
    org: Org,
    settings: Settings,
    keyword: (key: string) => string,
    inputFile: string,
    private readonly report: Report,
    private readonly trace?: Trace,
  ) {
    for (const definition of settings.values('macro')) {
      const [, name = '', template = ''] = /^(\S*)\s*(.*)$/s.exec(definition) ?? [];
      this.templates.set(name.toLowerCase(), template);
    }
    const sectionAt = (search: string): Section | undefined =>
      org.sections.find((section) =>
        sectionTargets(section, settings).some(({ key }) => keysFor(search).includes(key)),
      );
    this.builtIns = new Map(
      Object.entries<BuiltIn>({
        title: () => keyword('title'),
        author: () => keyword('author'),
        email: () => keyword('email'),
        date: ([format]) => (format ? formatDate(keyword('date'), format) : keyword('date')),
        results: (parameters) => parameters.join(','),
        'input-file': () => inputFile,
        keyword: ([name = '']) => {
          this.readKeywords.add(name.toLowerCase());
          return keyword(name.toLowerCase());
        },
        property: ([name = '', search], here) => {
          const section = search?.trim() ? sectionAt(search.trim()) : here;
          if (section && name.toLowerCase() === 'item') return settings.heading(section).text;
          return (section && propertyOf(section, name.toLowerCase())) ?? '';
        },
        n: ([name = '', action = '']) => String(this.count(name.trim(), action.trim())),
      }),
    );
  }

  expand(
    text: string,
    section: Section,
    lineAt: (offset: number) => Line,
    chain: readonly string[] = [],
  ): string {
    if (!text.includes('{{{')) return text;
    let [expanded, taken] = ['', 0];
    for (const macro of allMarkup(parseMarkup(text, { scripts: false }))) {
      if (macro.type !== 'macro') continue;
      const name = macro.name.toLowerCase();
      const line = lineAt(macro.offset);
      const call = `${name}(${macro.parameters ?? ''})`;
      if (chain.includes(call))
        throw new Failure('cycle', `the macro ${name} expands to itself`, { place: at(line) });
      checkNesting(chain.length, 'macros');
      const value = this.valueOf(
        name,
        splitArguments(macro.parameters),
        section,
        this.placeOf(macro.written.split('\n', 1)[0] ?? '', line),
      );
      if (value === undefined) continue;
      const whole = this.expand(value, section, () => line, [...chain, call]);
      if (this.trace && chain.length === 0) addTo(this.trace.macros, macroKey(line, macro.written), whole);
      expanded += text.slice(taken, macro.offset) + whole;
      taken = macro.offset + macro.written.length;
    }
    return expanded + text.slice(taken);
  }

  /** The next call on the line that is spelled so; the whole line for one that another macro brought. */
  private placeOf(written: string, line: Line): Place {
    const key = `${line.file}\0${line.number}`;
    const start = (line.written ?? line.text).indexOf(written, this.progress.get(key));
    if (start < 0) return at(line);
    this.progress.set(key, start + 1);
    return at(line, { start, end: start + written.length });
  }

  /** Undefined where the call has to stay as it was written. */
  private valueOf(name: string, parameters: string[], section: Section, place: Place): string | undefined {
    const template = this.templates.get(name);
    const builtIn = this.builtIns.get(name);
    if (keyMacro.test(template ?? '')) return `@@${keySnippet}:${encodeURIComponent(parameters[0] ?? '')}@@`;
    if (template === undefined ? clockDependent.includes(name) : /^\(eval\b/.test(template)) {
      const cause = template === undefined ? 'depends on the clock' : 'needs Lisp to be evaluated';
      const message = `the macro ${name} ${cause}, so it stays as written`;
      this.report.add(place, { code: 'not-evaluated', message }, message);
      return undefined;
    }
    if (template === undefined && !builtIn) {
      const advice = didYouMean(name, [...this.templates.keys(), ...this.builtIns.keys()]);
      const message = `there is no macro ${name}, so it stays as written`;
      this.report.add(place, { code: 'undefined-name', message, ...advice }, message);
      return undefined;
    }
    const parts = template
      ?.split(/\$(\d+)/)
      .map((part, index) => (index % 2 ? (parameters[Number(part) - 1] ?? '') : part));
    const pieces = parts ?? [builtIn?.(parameters, section) ?? ''];
    this.growth.add(pieces.reduce((sum, piece) => sum + piece.length, 0));
    return pieces.join('');
  }

  private count(name: string, action: string): number {
    const current = this.counters.get(name);
    const next =
      action === ''
        ? (current ?? 0) + 1
        : action === '-'
          ? (current ?? 1)
          : /^\d+$/.test(action)
            ? Number(action)
            : 1;
    this.counters.set(name, next);
    return next;
  }
}
