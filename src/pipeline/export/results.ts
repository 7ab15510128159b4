// What `:exports` and `:results` say of a block or a call, and which stored result is whose.
import { at } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { SourceBlock } from '../../syntax/babel/blocks.js';
import {
  discardsResult,
  drawingLanguages,
  type HeaderArguments,
  headerArguments,
} from '../../syntax/babel/header-arguments.js';
import {
  affiliatedValue,
  type Element,
  type Keyword,
  type Org,
  type Section,
} from '../../syntax/org/elements.js';
import type { Settings } from '../../syntax/org/settings.js';

const exportValues = ['code', 'results', 'both', 'none'];

/** `name[header](arguments) header`, less the name and the arguments. */
function headerOfCall(call: string): string {
  const [, inside = '', rest = ''] = /^[^[(]*(?:\[(.*?)\](?=\())?(.*)$/s.exec(call) ?? [];
  return `${inside} ${rest.replace(/(?<=\))\s*\[(:.*)\]$/s, ' $1')}`;
}

export class Results {
  /** Each `#+RESULTS:` element and the block or call that it belongs to. */
  private readonly owners = new Map<Element, Element>();
  private readonly answered = new Set<Element>();
  private readonly named: Map<string | undefined, SourceBlock>;
  private readonly calls = new Map<Element, Section>();

  constructor(
    org: Org,
    private readonly blocks: ReadonlyMap<Element, SourceBlock>,
    private readonly settings: Settings,
    private readonly report: Report,
  ) {
    this.named = new Map([...blocks.values()].map((block) => [block.name, block]));
    let previous: Element | undefined;
    for (const { element, section } of org.elements) {
      if (element.type === 'babel-call') this.calls.set(element, section);
      const isEmptyResult = element.type === 'keyword' && element.name === 'results';
      const name = isEmptyResult ? element.value : affiliatedValue(element, 'results');
      const isRunnable = previous && (blocks.has(previous) || this.calls.has(previous));
      const above = isRunnable && previous && previous.head >= section.start ? previous : undefined;
      const owner = name === undefined ? undefined : (name && this.named.get(name)?.element) || above;
      if (owner) {
        this.owners.set(element, owner);
        this.answered.add(owner);
      }
      previous = element;
    }
  }

  /** Whether the element is a stored result that its block does not export. */
  hides(element: Element): boolean {
    const owner = this.owners.get(element);
    return owner !== undefined && ['code', 'none'].includes(this.exportsOf(owner));
  }

  /** An element's affiliated keywords. A result that stands in for its block has that block's too. */
  affiliatedOf(element: Element): Keyword[] {
    const owner = this.owners.get(element);
    if (!owner || this.exportsOf(owner) !== 'results') return element.affiliated;
    const isLacking = ({ key }: Keyword): boolean => affiliatedValue(element, key) === undefined;
    return [...owner.affiliated.filter(isLacking), ...element.affiliated];
  }

  /** Whether a source block or a `#+call:` shows its code. Warns of a result that should show and is not stored. */
  showsCode(element: Element): boolean {
    const exports = this.exportsOf(element);
    if (exports === 'results' && !this.answered.has(element) && !this.discards(element)) {
      const hint = 'run it in Emacs and save the document with its #+RESULTS:';
      const message = 'this exports its results, but none are stored';
      this.report.add(at(element.line), { code: 'not-evaluated', message, hint });
    }
    return element.type === 'src-block' && (exports === 'code' || exports === 'both');
  }

  /** What inline source or an inline call exports, where `none` includes a result that is thrown away. */
  inlineExports(
    section: Section,
    language: string,
    header: Pick<Keyword, 'value' | 'line'>,
    callee?: string,
  ): string {
    const given = headerArguments(this.settings, section, language, [header]);
    const exports = given.get('exports')?.value ?? 'results';
    const called = callee === undefined ? undefined : this.named.get(callee);
    return exports === 'results' && discardsResult(called?.arguments, given) ? 'none' : exports;
  }

  private argumentsOf(element: Element): HeaderArguments | undefined {
    const section = this.calls.get(element);
    if (!section) return this.blocks.get(element)?.arguments;
    const headers = element.affiliated.filter(({ key }) => key === 'header');
    const own = { value: headerOfCall(element.value), line: element.line };
    return headerArguments(this.settings, section, this.calleeOf(element)?.language ?? '', [own, ...headers]);
  }

  private calleeOf({ type, value }: Element): SourceBlock | undefined {
    return type === 'babel-call' ? this.named.get(value.replace(/\s*[[(].*/s, '')) : undefined;
  }

  private discards(element: Element): boolean {
    return discardsResult(this.calleeOf(element)?.arguments, this.argumentsOf(element));
  }

  /** Without a stored result, a drawing shows its code, as in an Emacs that has not loaded its language. */
  private defaultExports(element: Element): string {
    const isDrawing = drawingLanguages.includes(this.blocks.get(element)?.language ?? '');
    return isDrawing && this.answered.has(element) ? 'results' : 'code';
  }

  private exportsOf(element: Element): string {
    const argument = this.argumentsOf(element)?.get('exports');
    if (element.type === 'babel-call')
      return /^(?:none|code)$/.test(argument?.value ?? '') ? 'none' : 'results';
    if (!argument) return this.defaultExports(element);
    if (exportValues.includes(argument.value)) return argument.value;
    const message = `:exports ${argument.value} is not one of ${exportValues.join(', ')}, so the code is shown`;
    this.report.add(at(argument.line), { code: argument.isLisp ? 'not-evaluated' : 'unsupported', message });
    return 'code';
  }
}
