// This module interprets the `:exports` and `:results` header arguments, and matches each stored `#+RESULTS:`
// to the source block or call that produced it.
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { OrgSrcBlock } from '../../syntax/babel/blocks.js';
import {
  type HeaderArguments,
  hasSilentResultsArgument,
  languagesExportingResultsByDefault,
  resolveHeaderArguments,
} from '../../syntax/babel/header-arguments.js';
import {
  affiliatedKeywordValue,
  type OrgElement,
  type OrgKeyword,
  type OrgSection,
  type ParsedOrg,
} from '../../syntax/org/elements.js';
import type { OrgSettings } from '../../syntax/org/settings.js';

const exportValues = ['code', 'results', 'both', 'none'];

/** Return the header arguments of a Babel call. For `name[:a 1](x=2) :b 3`, they are `:a 1` and `:b 3`. */
function headerOfCall(call: string): string {
  const [, inside = '', rest = ''] = /^[^[(]*(?:\[(.*?)\](?=\())?(.*)$/s.exec(call) ?? [];
  return `${inside} ${rest.replace(/(?<=\))\s*\[(:.*)\]$/s, ' $1')}`;
}

export class BabelResultsIndex {
  /** This map gives the source block or call that produced each `#+RESULTS:` element. */
  private readonly owners = new Map<OrgElement, OrgElement>();
  private readonly ownersWithResults = new Set<OrgElement>();
  private readonly blocksByName: Map<string | undefined, OrgSrcBlock>;
  private readonly calls = new Map<OrgElement, OrgSection>();

  constructor(
    org: ParsedOrg,
    private readonly blocks: ReadonlyMap<OrgElement, OrgSrcBlock>,
    private readonly settings: OrgSettings,
    private readonly report: Report,
  ) {
    this.blocksByName = new Map([...blocks.values()].map((block) => [block.name, block]));
    let previous: OrgElement | undefined;
    for (const { element, section } of org.elements) {
      if (element.type === 'babel-call') this.calls.set(element, section);
      const isEmptyResult = element.type === 'keyword' && element.name === 'results';
      const name = isEmptyResult ? element.value : affiliatedKeywordValue(element, 'results');
      const isRunnable = previous && (blocks.has(previous) || this.calls.has(previous));
      const above = isRunnable && previous && previous.head >= section.start ? previous : undefined;
      const owner = name === undefined ? undefined : (name && this.blocksByName.get(name)?.element) || above;
      if (owner) {
        this.owners.set(element, owner);
        this.ownersWithResults.add(owner);
      }
      previous = element;
    }
  }

  /**
   * Return true if an element is a `#+RESULTS:` to hide, because its block has `:exports code` or
   * `:exports none`.
   */
  hides(element: OrgElement): boolean {
    const owner = this.owners.get(element);
    return owner !== undefined && ['code', 'none'].includes(this.exportsOf(owner));
  }

  /**
   * Return an element's affiliated keywords, such as `#+caption:`. A result that is exported instead of its
   * source block also inherits that block's keywords.
   */
  affiliatedOf(element: OrgElement): OrgKeyword[] {
    const owner = this.owners.get(element);
    if (!owner || this.exportsOf(owner) !== 'results') return element.affiliated;
    const isLacking = ({ key }: OrgKeyword): boolean => affiliatedKeywordValue(element, key) === undefined;
    return [...owner.affiliated.filter(isLacking), ...element.affiliated];
  }

  /**
   * Return whether a source block or `#+call:` shows its code. Warn if it exports only results and none are
   * stored.
   */
  showsCode(element: OrgElement): boolean {
    const exports = this.exportsOf(element);
    if (exports === 'results' && !this.ownersWithResults.has(element) && !this.discards(element)) {
      const hint = 'run it in Emacs and save the document with its #+RESULTS:';
      const message = 'this exports its results, but none are stored';
      this.report.add(diagnosticPlaceInLine(element.line), { code: 'not-evaluated', message, hint });
    }
    return element.type === 'src-block' && (exports === 'code' || exports === 'both');
  }

  /**
   * Return the `:exports` value for an inline source block or inline call. Return `none` if it would export
   * only its results, and its `:results` argument discards those results.
   */
  inlineExports(
    section: OrgSection,
    language: string,
    header: Pick<OrgKeyword, 'value' | 'line'>,
    callee?: string,
  ): string {
    const given = resolveHeaderArguments(this.settings, section, language, [header]);
    const exports = given.get('exports')?.value ?? 'results';
    const called = callee === undefined ? undefined : this.blocksByName.get(callee);
    return exports === 'results' && hasSilentResultsArgument(called?.arguments, given) ? 'none' : exports;
  }

  private argumentsOf(element: OrgElement): HeaderArguments | undefined {
    const section = this.calls.get(element);
    if (!section) return this.blocks.get(element)?.arguments;
    const headers = element.affiliated.filter(({ key }) => key === 'header');
    const own = { value: headerOfCall(element.value), line: element.line };
    return resolveHeaderArguments(this.settings, section, this.calleeOf(element)?.language ?? '', [
      own,
      ...headers,
    ]);
  }

  private calleeOf({ type, value }: OrgElement): OrgSrcBlock | undefined {
    return type === 'babel-call' ? this.blocksByName.get(value.replace(/\s*[[(].*/s, '')) : undefined;
  }

  private discards(element: OrgElement): boolean {
    return hasSilentResultsArgument(this.calleeOf(element)?.arguments, this.argumentsOf(element));
  }

  /**
   * Return the default value of `:exports` for a block, which is normally `code`. A block in a drawing language
   * such as `dot` defaults to `results`, but only if it has a stored result. Emacs also shows the code when it
   * cannot run the language.
   */
  private defaultExports(element: OrgElement): string {
    const isDrawing = languagesExportingResultsByDefault.includes(this.blocks.get(element)?.language ?? '');
    return isDrawing && this.ownersWithResults.has(element) ? 'results' : 'code';
  }

  private exportsOf(element: OrgElement): string {
    const argument = this.argumentsOf(element)?.get('exports');
    if (element.type === 'babel-call')
      return /^(?:none|code)$/.test(argument?.value ?? '') ? 'none' : 'results';
    if (!argument) return this.defaultExports(element);
    if (exportValues.includes(argument.value)) return argument.value;
    const message = `:exports ${argument.value} is not one of ${exportValues.join(', ')}, so the code is shown`;
    this.report.add(diagnosticPlaceInLine(argument.line), {
      code: argument.isLisp ? 'not-evaluated' : 'unsupported',
      message,
    });
    return 'code';
  }
}
