import { addTo } from '../../base/collections/group.js';
import { firstAtLeast } from '../../base/collections/sorted.js';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { checkNesting } from '../../base/diagnostics/limits.js';

import type { Element, ElementType, Item, Keyword } from './elements.js';
import { columnAfter, indentationOf, syntax } from './syntax.js';

const affiliatedKey = /^(?:caption|header|name|plot|results|attr_[\w-]+)$/;
const keyAliases = new Map([
  ['headers', 'header'],
  ['result', 'results'],
  ...['data', 'label', 'resname', 'source', 'srcname', 'tblname'].map((old) => [old, 'name'] as const),
]);
const textBlocks = new Set(['src', 'example', 'export', 'comment', 'verse']);
const itemPrefix = /^(?:\[@(?:start:)?(\d+|[a-zA-Z])\][ \t]*)?(?:\[([ xX-])\](?:[ \t]+|$))?/;
/** The last one in the line counts, so a term may hold others, as in `=map :: a -> b=`. */
const termEnd = /(?<=[ \t])::(?:[ \t]+|$)/g;

/** Elements that are one line, or a run of lines that start alike. */
const simpleElements: { type: ElementType; start: RegExp; goesOn?: RegExp }[] = [
  { type: 'comment', start: syntax.comment, goesOn: syntax.comment },
  { type: 'fixed-width', start: syntax.fixedWidth, goesOn: syntax.fixedWidth },
  { type: 'table', start: syntax.table, goesOn: syntax.table },
  { type: 'table', start: syntax.tableElRule, goesOn: /^\s*(?:\||\+[-=])/ },
  { type: 'horizontal-rule', start: syntax.rule },
  { type: 'clock', start: syntax.clock },
  { type: 'diary-sexp', start: syntax.diary },
];

/** A line that starts otherwise is prose. */
const markupStarts = '-+*#:|\\[%0123456789C';

/**
 * Finds the elements between headings, in time linear in the lines.
 * uniorg's own pass is quadratic and loses text that editing and tangling need, so it reads only inline markup.
 */
export class ElementParser {
  readonly unclosed = new Set<Line>();
  /** The lines that can close each kind of block, drawer and environment. */
  private readonly closers = new Map<string, number[]>();

  /** Each line's first visible character, which spares most lines most patterns. Empty for a blank line. */
  private readonly leads: string[];

  /** A sealed line opens a block that the next line closes, and that next line closes nothing else. */
  constructor(
    private readonly lines: readonly Line[],
    private readonly isSealed: (line: Line) => boolean,
  ) {
    this.leads = lines.map(({ text }) => text.trimStart().charAt(0));
    lines.forEach(({ text }, index) => {
      const kind = this.startsWith(index, '#:') || text.includes('\\end') ? closerKind(text) : undefined;
      if (kind !== undefined && !isSealed(this.line(index - 1))) addTo(this.closers, kind, index);
    });
  }

  /** With `skip`, the first line is a paragraph that starts after that many characters. */
  parse(start: number, end: number, depth = 0, skip = 0): Element[] {
    checkNesting(depth, 'lists and blocks', this.line(start));
    const elements: Element[] = [];
    let index = start;
    if (skip > 0) {
      const hasText = !syntax.blank.test(this.text(start).slice(skip));
      if (hasText) elements.push(this.paragraph(start, end, skip));
      index = elements[0]?.end ?? start + 1;
    }
    const pending: Element[] = [];
    for (; index < end; index++) {
      if (this.isBlank(index)) {
        if (pending.length > 0) for (const keyword of pending.splice(0)) elements.push(keyword);
        continue;
      }
      const element = this.markup(index, end, depth) ?? this.paragraph(index, end);
      index = element.end - 1;
      if (element.type === 'keyword' && affiliatedKey.test(element.name)) {
        pending.push(element);
        continue;
      }
      if (pending[0]) {
        element.start = pending[0].start;
        element.affiliated = pending.splice(0).map(asKeyword);
      }
      elements.push(element);
    }
    return pending.length > 0 ? elements.concat(pending) : elements;
  }

  element(type: ElementType, head: number, end: number, details: Partial<Element> = {}): Element {
    const { name = '', value = '', body = [], children = [], item } = details;
    return {
      type,
      start: head,
      head,
      end,
      line: this.line(head),
      name,
      value,
      body,
      children,
      affiliated: [],
      item,
    };
  }

  /** The line that closes the block, drawer or environment which opens at `index`. */
  closerOf(index: number, end: number): number | undefined {
    const kind = this.startsWith(index, '#:\\') ? openerKind(this.text(index)) : undefined;
    if (kind === undefined) return undefined;
    if (this.isSealed(this.line(index))) return index + 1;
    const candidates = this.closers.get(kind) ?? [];
    const closer = candidates[firstAtLeast(candidates, kind.startsWith('\\') ? index : index + 1)];
    if (closer !== undefined && closer < end) return closer;
    if (kind.startsWith('#')) this.unclosed.add(this.line(index));
    return undefined;
  }

  private line(index: number): Line {
    return this.lines[index] ?? { text: '', file: '', number: 0 };
  }

  private text(index: number): string {
    return this.lines[index]?.text ?? '';
  }

  private isBlank(index: number): boolean {
    return !this.leads[index];
  }

  private startsWith(index: number, characters: string): boolean {
    return !this.isBlank(index) && characters.includes(this.leads[index] ?? '');
  }

  private markup(index: number, end: number, depth: number): Element | undefined {
    const text = this.text(index);
    if (!this.startsWith(index, markupStarts)) return undefined;
    if (syntax.bullet.test(text)) return this.list(index, end, depth);
    const closer = this.closerOf(index, end);
    if (closer !== undefined) return this.enclosed(index, closer, depth);
    const [, key, value = ''] = keywordIn(text) ?? [];
    if (key !== undefined) {
      const name = key.toLowerCase();
      const type = name === 'call' ? 'babel-call' : 'keyword';
      return this.element(type, index, index + 1, {
        name: keyAliases.get(name) ?? name,
        value: value.trimEnd(),
      });
    }
    if (syntax.footnote.test(text)) return this.footnote(index, end, depth);
    const simple = simpleElements.find(({ start }) => start.test(text));
    if (!simple) return undefined;
    let last = index + 1;
    while (last < end && simple.goesOn?.test(this.text(last))) last++;
    return this.element(simple.type, index, last, { body: this.lines.slice(index, last) });
  }

  private enclosed(index: number, closer: number, depth: number): Element {
    const text = this.text(index);
    const make = (type: ElementType, details: Partial<Element>): Element =>
      this.element(type, index, closer + 1, details);
    if (syntax.latexBegin.test(text)) {
      return make('latex-environment', { body: this.lines.slice(index, closer + 1) });
    }
    const [isBlock, kind = '', parameters = ''] = syntax.blockBegin.exec(text) ?? [];
    const name = isBlock ? kind.toLowerCase() : text.trim().slice(1, -1);
    const value = parameters.trimEnd();
    if (isBlock && textBlocks.has(name)) {
      return make(`${name}-block` as ElementType, { name, value, body: this.lines.slice(index + 1, closer) });
    }
    const details = { name, value, children: this.parse(index + 1, closer, depth + 1) };
    if (!isBlock) return make('drawer', details);
    if (name === 'quote' || name === 'center') return make(`${name}-block`, details);
    return make(name ? 'special-block' : 'dynamic-block', details);
  }

  private paragraph(index: number, end: number, skip = 0): Element {
    let last = index + 1;
    while (last < end && !this.endsParagraph(last, end)) last++;
    const body = this.lines.slice(index, last);
    if (skip > 0) body[0] = { ...this.line(index), text: ' '.repeat(skip) + this.text(index).slice(skip) };
    return this.element('paragraph', index, last, { body });
  }

  private endsParagraph(index: number, end: number): boolean {
    const text = this.text(index);
    if (!this.startsWith(index, markupStarts)) return this.isBlank(index);
    return (
      syntax.bullet.test(text) ||
      syntax.footnote.test(text) ||
      this.closerOf(index, end) !== undefined ||
      keywordIn(text) !== null ||
      simpleElements.some(({ start }) => start.test(text))
    );
  }

  /** The end of the lines that belong with the one at `index`. Two blank lines always end them. */
  private extent(index: number, end: number, belongs: (text: string) => boolean): number {
    let last = index;
    for (let next = index + 1; next < end && next - last <= 2; next++) {
      if (this.isBlank(next)) continue;
      if (!belongs(this.text(next))) break;
      next = this.closerOf(next, end) ?? next;
      last = next;
    }
    return last + 1;
  }

  private footnote(index: number, end: number, depth: number): Element {
    const [label = '', name] = syntax.footnote.exec(this.text(index)) ?? [];
    const last = this.extent(index, end, (text) => !syntax.footnote.test(text));
    return this.element('footnote-definition', index, last, {
      name,
      children: this.parse(index, last, depth + 1, label.length),
    });
  }

  private list(start: number, end: number, depth: number): Element {
    const columnOf = (text: string): number => columnAfter(indentationOf(text));
    const column = columnOf(this.text(start));
    const children: Element[] = [];
    let index = start;
    let last = start;
    while (index < end && syntax.bullet.test(this.text(index)) && columnOf(this.text(index)) === column) {
      last = this.extent(index, end, (text) => columnOf(text) > column);
      const { item, length } = itemIn(this.text(index));
      children.push(
        this.element('item', index, last, { item, children: this.parse(index, last, depth + 1, length) }),
      );
      index = this.isBlank(last) ? last + 1 : last;
    }
    return this.element('plain-list', start, last, { children });
  }
}

function keywordIn(text: string): RegExpExecArray | null {
  return syntax.blockBegin.test(text) ? null : syntax.keyword.exec(text);
}

export function asKeyword({ name, value, line }: Element): Keyword {
  return { key: name, value, line };
}

function openerKind(text: string): string | undefined {
  const block = syntax.blockBegin.exec(text);
  if (block) return `#${block[1]?.toLowerCase() ?? ''}`;
  if (syntax.drawerBegin.test(text) && !syntax.drawerEnd.test(text)) return ':';
  const environment = syntax.latexBegin.exec(text);
  return environment ? `\\${environment[1]}` : undefined;
}

function closerKind(text: string): string | undefined {
  const block = syntax.blockEnd.exec(text);
  if (block) return `#${block[1]?.toLowerCase() ?? ''}`;
  if (syntax.drawerEnd.test(text)) return ':';
  const environment = syntax.latexEnd.exec(text);
  return environment ? `\\${environment[1]}` : undefined;
}

/** A letter counts by its place in the alphabet. */
const counterValue = (counter: string): number =>
  /\d/.test(counter) ? Number(counter) : counter.toLowerCase().charCodeAt(0) - 'a'.charCodeAt(0) + 1;

/** An item's marks, and how many characters of its line they take. */
function itemIn(text: string): { item: Item; length: number } {
  const [lead = '', dash, star] = syntax.bullet.exec(text) ?? [];
  const bullet = dash ?? star ?? '-';
  const [prefix = '', counter, checkbox] = itemPrefix.exec(text.slice(lead.length)) ?? [];
  const rest = text.slice(lead.length + prefix.length);
  const separator = /\d/.test(bullet) ? undefined : [...rest.matchAll(termEnd)].at(-1);
  const item: Item = {
    bullet,
    counter: counter === undefined ? undefined : counterValue(counter),
    checkbox: checkbox?.toUpperCase() as Item['checkbox'],
    term: separator ? rest.slice(0, separator.index).trimEnd() : undefined,
  };
  return {
    item,
    length: lead.length + prefix.length + (separator ? separator.index + separator[0].length : 0),
  };
}
