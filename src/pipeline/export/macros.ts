import { addToGroup } from '../../base/collections/group.js';
import {
  type DiagnosticPlace,
  diagnosticPlaceInLine,
  type SourceLine,
} from '../../base/diagnostics/diagnostic.js';
import { ExpansionSizeLimiter, enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';
import { type OrgSection, type ParsedOrg, sectionPropertyOf } from '../../syntax/org/elements.js';
import { parseInlineMarkup } from '../../syntax/org/inline/parse.js';
import { flattenInlineObjects } from '../../syntax/org/markup.js';
import type { OrgSettings } from '../../syntax/org/settings.js';
import { linkTargetsNamingSection, lookupKeysForLinkSearch } from '../../syntax/org/targets.js';
import { formatDate } from './date.js';
import { type ExportedContentTrace, macroCallLookupKey } from './trace.js';

const clockDependentMacros = ['time', 'modification-time'];

/**
 * This pattern matches the `kbd` macro that Org's manual defines for keys. Its Lisp is recognised but never
 * run.
 */
const keyMacro = /^\(eval\s+\(org-texinfo-kbd-macro\s+"?\$1"?\s*\)\s*\)$/;

/**
 * The `kbd` macro expands to an export snippet for a made-up backend, as in `@@orgweave-key:C-c@@`. This
 * constant is the name of that backend.
 */
export const kbdMacroBackendName = 'orgweave-key';

type BuiltInMacro = (parameters: string[], section: OrgSection) => string;

/** Split a macro's arguments at every comma that is not escaped with a backslash. */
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

/**
 * A `MacroExpander` expands `{{{name(arguments)}}}` in text. As in Org, this happens before markup is
 * converted.
 */
export class MacroExpander {
  /**
   * This set records the keywords that `{{{keyword(NAME)}}}` has read, so that they are not reported as
   * unsupported.
   */
  readonly readKeywords = new Set<string>();
  private readonly templates = new Map<string, string>();
  private readonly counters = new Map<string, number>();
  /**
   * A line may contain the same macro call twice. To give each call its own column in messages, this map
   * records how far each line has been searched.
   */
  private readonly searchColumns = new Map<string, number>();
  private readonly growth = new ExpansionSizeLimiter('macros');
  private readonly builtIns: Map<string, BuiltInMacro>;

  constructor(
    org: ParsedOrg,
    settings: OrgSettings,
    keyword: (key: string) => string,
    inputFile: string,
    private readonly report: Report,
    private readonly trace?: ExportedContentTrace,
  ) {
    for (const definition of settings.values('macro')) {
      const [, name = '', template = ''] = /^(\S*)\s*(.*)$/s.exec(definition) ?? [];
      this.templates.set(name.toLowerCase(), template);
    }
    const sectionAt = (search: string): OrgSection | undefined =>
      org.sections.find((section) =>
        linkTargetsNamingSection(section, settings).some(({ key }) =>
          lookupKeysForLinkSearch(search).includes(key),
        ),
      );
    this.builtIns = new Map(
      Object.entries<BuiltInMacro>({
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
          if (section && name.toLowerCase() === 'item') return settings.parseHeading(section).text;
          return (section && sectionPropertyOf(section, name.toLowerCase())) ?? '';
        },
        n: ([name = '', action = '']) => String(this.updateCounter(name.trim(), action.trim())),
      }),
    );
  }

  expand(
    text: string,
    section: OrgSection,
    lineAt: (offset: number) => SourceLine,
    chain: readonly string[] = [],
  ): string {
    if (!text.includes('{{{')) return text;
    let [expanded, copiedUpTo] = ['', 0];
    for (const macro of flattenInlineObjects(parseInlineMarkup(text, { scripts: false }))) {
      if (macro.type !== 'macro') continue;
      const name = macro.name.toLowerCase();
      const line = lineAt(macro.offset);
      const call = `${name}(${macro.parameters ?? ''})`;
      if (chain.includes(call))
        throw new Failure('cycle', `the macro ${name} expands to itself`, {
          place: diagnosticPlaceInLine(line),
        });
      enforceNestingLimit(chain.length, 'macros');
      const value = this.valueOf(
        name,
        splitArguments(macro.parameters),
        section,
        this.placeOf(macro.written.split('\n', 1)[0] ?? '', line),
      );
      if (value === undefined) continue;
      const whole = this.expand(value, section, () => line, [...chain, call]);
      if (this.trace && chain.length === 0)
        addToGroup(this.trace.macros, macroCallLookupKey(line, macro.written), whole);
      expanded += text.slice(copiedUpTo, macro.offset) + whole;
      copiedUpTo = macro.offset + macro.written.length;
    }
    return expanded + text.slice(copiedUpTo);
  }

  /**
   * Find where a macro call is on its line, for use in a message. Identical calls are found from left to right.
   * A call that another macro produced is not on the line, so it gets the position of the whole line.
   */
  private placeOf(written: string, line: SourceLine): DiagnosticPlace {
    const key = `${line.file}\0${line.number}`;
    const start = (line.written ?? line.text).indexOf(written, this.searchColumns.get(key));
    if (start < 0) return diagnosticPlaceInLine(line);
    this.searchColumns.set(key, start + 1);
    return diagnosticPlaceInLine(line, { start, end: start + written.length });
  }

  /** Return the expansion of one macro call, or undefined if the call has to stay as it was written. */
  private valueOf(
    name: string,
    parameters: string[],
    section: OrgSection,
    place: DiagnosticPlace,
  ): string | undefined {
    const template = this.templates.get(name);
    const builtIn = this.builtIns.get(name);
    if (keyMacro.test(template ?? ''))
      return `@@${kbdMacroBackendName}:${encodeURIComponent(parameters[0] ?? '')}@@`;
    if (template === undefined ? clockDependentMacros.includes(name) : /^\(eval\b/.test(template)) {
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

  /**
   * Update a counter for Org's `{{{n}}}` macro. An empty action increments it, `-` repeats its value, a number
   * sets it, and anything else resets it to 1.
   */
  private updateCounter(name: string, action: string): number {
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
