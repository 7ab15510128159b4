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
/**
 * A `::` ends the term of a description item. The last `::` on the line is used, so the term itself may contain
 * one, as in `=map :: a -> b=`.
 */
const termSeparator = /(?<=[ \t])::(?:[ \t]+|$)/g;

/** A simple element is a single line, or a run of lines that start in the same way, such as a table. */
const simpleElements: { type: ElementType; start: RegExp; continuation?: RegExp }[] = [
  { type: 'comment', start: syntax.comment, continuation: syntax.comment },
  { type: 'fixed-width', start: syntax.fixedWidth, continuation: syntax.fixedWidth },
  { type: 'table', start: syntax.table, continuation: syntax.table },
  { type: 'table', start: syntax.tableElRule, continuation: /^\s*(?:\||\+[-=])/ },
  { type: 'horizontal-rule', start: syntax.rule },
  { type: 'clock', start: syntax.clock },
  { type: 'diary-sexp', start: syntax.diary },
];

/**
 * Every element except a paragraph starts with one of these characters, so other lines need no further tests.
 */
const markupFirstCharacters = '-+*#:|\\[%0123456789C';

/**
 * An `ElementParser` parses the Org elements between two headings, in time linear in the number of lines.
 * uniorg's parser is quadratic and drops text that editing and tangling need, so uniorg is used only for inline
 * objects.
 */
export class ElementParser {
  readonly unclosed = new Set<Line>();
  /**
   * This map lists the indexes of the closing lines, such as `#+end_src`, for each kind of block, drawer and
   * LaTeX environment.
   */
  private readonly closingLinesByKind = new Map<string, number[]>();

  /**
   * The first non-space character of each line is cached, so that most lines can skip most patterns. A blank
   * line has an empty string.
   */
  private readonly firstCharacters: string[];

  /**
   * `isPlaceholderBlock` identifies the first line of an empty block that weaving inserted to carry code. The
   * very next line closes that block, and can never close any other block.
   */
  constructor(
    private readonly lines: readonly Line[],
    private readonly isPlaceholderBlock: (line: Line) => boolean,
  ) {
    this.firstCharacters = lines.map(({ text }) => text.trimStart().charAt(0));
    lines.forEach(({ text }, index) => {
      const kind = this.startsWith(index, '#:') || text.includes('\\end') ? closerKind(text) : undefined;
      if (kind !== undefined && !isPlaceholderBlock(this.line(index - 1)))
        addTo(this.closingLinesByKind, kind, index);
    });
  }

  /**
   * Parse the lines from `start` up to `end` into elements. If `skippedColumns` is positive, the first line
   * begins with a bullet or a footnote label of that length, and the rest of that line starts a paragraph.
   */
  parse(start: number, end: number, depth = 0, skippedColumns = 0): Element[] {
    checkNesting(depth, 'lists and blocks', this.line(start));
    const elements: Element[] = [];
    let index = start;
    if (skippedColumns > 0) {
      const hasText = !syntax.blank.test(this.text(start).slice(skippedColumns));
      if (hasText) elements.push(this.parseParagraph(start, end, skippedColumns));
      index = elements[0]?.end ?? start + 1;
    }
    const pendingKeywords: Element[] = [];
    for (; index < end; index++) {
      if (this.isBlank(index)) {
        if (pendingKeywords.length > 0) for (const keyword of pendingKeywords.splice(0)) elements.push(keyword);
        continue;
      }
      const element = this.parseNonParagraph(index, end, depth) ?? this.parseParagraph(index, end);
      index = element.end - 1;
      if (element.type === 'keyword' && affiliatedKey.test(element.name)) {
        pendingKeywords.push(element);
        continue;
      }
      if (pendingKeywords[0]) {
        element.start = pendingKeywords[0].start;
        element.affiliated = pendingKeywords.splice(0).map(asKeyword);
      }
      elements.push(element);
    }
    return pendingKeywords.length > 0 ? elements.concat(pendingKeywords) : elements;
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

  /** Return the index of the line that closes the block, drawer or LaTeX environment that opens at `index`. */
  closerOf(index: number, end: number): number | undefined {
    const kind = this.startsWith(index, '#:\\') ? openerKind(this.text(index)) : undefined;
    if (kind === undefined) return undefined;
    if (this.isPlaceholderBlock(this.line(index))) return index + 1;
    const candidates = this.closingLinesByKind.get(kind) ?? [];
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
    return !this.firstCharacters[index];
  }

  private startsWith(index: number, characters: string): boolean {
    return !this.isBlank(index) && characters.includes(this.firstCharacters[index] ?? '');
  }

  private parseNonParagraph(index: number, end: number, depth: number): Element | undefined {
    const text = this.text(index);
    if (!this.startsWith(index, markupFirstCharacters)) return undefined;
    if (syntax.bullet.test(text)) return this.parseList(index, end, depth);
    const closer = this.closerOf(index, end);
    if (closer !== undefined) return this.parseEnclosed(index, closer, depth);
    const [, key, value = ''] = matchKeyword(text) ?? [];
    if (key !== undefined) {
      const name = key.toLowerCase();
      const type = name === 'call' ? 'babel-call' : 'keyword';
      return this.element(type, index, index + 1, {
        name: keyAliases.get(name) ?? name,
        value: value.trimEnd(),
      });
    }
    if (syntax.footnote.test(text)) return this.parseFootnote(index, end, depth);
    const simple = simpleElements.find(({ start }) => start.test(text));
    if (!simple) return undefined;
    let last = index + 1;
    while (last < end && simple.continuation?.test(this.text(last))) last++;
    return this.element(simple.type, index, last, { body: this.lines.slice(index, last) });
  }

  private parseEnclosed(index: number, closer: number, depth: number): Element {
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

  private parseParagraph(index: number, end: number, skippedColumns = 0): Element {
    let last = index + 1;
    while (last < end && !this.endsParagraph(last, end)) last++;
    const body = this.lines.slice(index, last);
    if (skippedColumns > 0)
      body[0] = {
        ...this.line(index),
        text: ' '.repeat(skippedColumns) + this.text(index).slice(skippedColumns),
      };
    return this.element('paragraph', index, last, { body });
  }

  private endsParagraph(index: number, end: number): boolean {
    const text = this.text(index);
    if (!this.startsWith(index, markupFirstCharacters)) return this.isBlank(index);
    return (
      syntax.bullet.test(text) ||
      syntax.footnote.test(text) ||
      this.closerOf(index, end) !== undefined ||
      matchKeyword(text) !== null ||
      simpleElements.some(({ start }) => start.test(text))
    );
  }

  /**
   * Return the index after the last line of the list item or footnote that starts at `index`. Two consecutive
   * blank lines always end an item or a footnote.
   */
  private findContinuationEnd(index: number, end: number, belongs: (text: string) => boolean): number {
    let last = index;
    for (let next = index + 1; next < end && next - last <= 2; next++) {
      if (this.isBlank(next)) continue;
      if (!belongs(this.text(next))) break;
      next = this.closerOf(next, end) ?? next;
      last = next;
    }
    return last + 1;
  }

  private parseFootnote(index: number, end: number, depth: number): Element {
    const [label = '', name] = syntax.footnote.exec(this.text(index)) ?? [];
    const last = this.findContinuationEnd(index, end, (text) => !syntax.footnote.test(text));
    return this.element('footnote-definition', index, last, {
      name,
      children: this.parse(index, last, depth + 1, label.length),
    });
  }

  private parseList(start: number, end: number, depth: number): Element {
    const columnOf = (text: string): number => columnAfter(indentationOf(text));
    const column = columnOf(this.text(start));
    const children: Element[] = [];
    let index = start;
    let last = start;
    while (index < end && syntax.bullet.test(this.text(index)) && columnOf(this.text(index)) === column) {
      last = this.findContinuationEnd(index, end, (text) => columnOf(text) > column);
      const { item, length } = parseItemPrefix(this.text(index));
      children.push(
        this.element('item', index, last, { item, children: this.parse(index, last, depth + 1, length) }),
      );
      index = this.isBlank(last) ? last + 1 : last;
    }
    return this.element('plain-list', start, last, { children });
  }
}

function matchKeyword(text: string): RegExpExecArray | null {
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

/**
 * Convert an item's counter, such as `[@3]` or `[@c]`, to a number. A letter gives its position in the
 * alphabet.
 */
const counterValue = (counter: string): number =>
  /\d/.test(counter) ? Number(counter) : counter.toLowerCase().charCodeAt(0) - 'a'.charCodeAt(0) + 1;

/** Parse the bullet, counter, checkbox and term of a list item, and return them with their total length. */
function parseItemPrefix(text: string): { item: Item; length: number } {
  const [lead = '', dash, star] = syntax.bullet.exec(text) ?? [];
  const bullet = dash ?? star ?? '-';
  const [prefix = '', counter, checkbox] = itemPrefix.exec(text.slice(lead.length)) ?? [];
  const rest = text.slice(lead.length + prefix.length);
  const separator = /\d/.test(bullet) ? undefined : [...rest.matchAll(termSeparator)].at(-1);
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
