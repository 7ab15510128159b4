import { addToGroup } from '../../base/collections/group.js';
import { indexOfFirstAtLeast } from '../../base/collections/sorted.js';
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { enforceNestingLimit } from '../../base/diagnostics/limits.js';

import type { OrgElement, OrgElementType, OrgKeyword, OrgListItem } from './elements.js';
import { indentationOf, indentationWidth, orgLinePatterns } from './syntax.js';

const affiliatedKey = /^(?:caption|header|name|plot|results|attr_[\w-]+)$/;
const keyAliases = new Map([
  ['headers', 'header'],
  ['result', 'results'],
  ...['data', 'label', 'resname', 'source', 'srcname', 'tblname'].map((old) => [old, 'name'] as const),
]);
const textBlocks = new Set(['src', 'example', 'export', 'comment', 'verse']);
const itemPrefix = /^(?:\[@(?:start:)?(\d+|[a-zA-Z])\][ \t]*)?(?:\[([ xX-])\](?:[ \t]+|$))?/;
/**
 * In a list item such as `- term :: description`, the last `::` on the line ends the term. The term itself may
 * therefore contain `::`.
 */
const termSeparator = /(?<=[ \t])::(?:[ \t]+|$)/g;

/**
 * This table lists the Org elements that need no special parsing. Each is one line, or a run of lines that
 * start alike, as the rows of a table do.
 */
const simpleElements: { type: OrgElementType; start: RegExp; continuation?: RegExp }[] = [
  { type: 'comment', start: orgLinePatterns.comment, continuation: orgLinePatterns.comment },
  { type: 'fixed-width', start: orgLinePatterns.fixedWidth, continuation: orgLinePatterns.fixedWidth },
  { type: 'table', start: orgLinePatterns.table, continuation: orgLinePatterns.table },
  { type: 'table', start: orgLinePatterns.tableElRule, continuation: /^\s*(?:\||\+[-=])/ },
  { type: 'horizontal-rule', start: orgLinePatterns.rule },
  { type: 'clock', start: orgLinePatterns.clock },
  { type: 'diary-sexp', start: orgLinePatterns.diary },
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
  readonly unclosedBlocks = new Set<SourceLine>();
  /**
   * This map lists the indexes of the closing lines, such as `#+end_src`, for each kind of block, drawer and
   * LaTeX environment.
   */
  private readonly closingLinesByKind = new Map<string, number[]>();

  /**
   * Cache the first non-space character of each line, or an empty string for a blank line. Checking that
   * character first avoids running most regular expressions.
   */
  private readonly firstCharacters: string[];

  /**
   * `isPlaceholderBlock` recognises the first line of a placeholder, which is an empty source block that marks
   * where transcluded code goes. A placeholder's `#+end_src` must never close a block that the author left
   * open.
   */
  constructor(
    private readonly lines: readonly SourceLine[],
    private readonly isPlaceholderBlock: (line: SourceLine) => boolean,
  ) {
    this.firstCharacters = lines.map(({ text }) => text.trimStart().charAt(0));
    lines.forEach(({ text }, index) => {
      const kind = this.startsWith(index, '#:') || text.includes('\\end') ? closerKind(text) : undefined;
      if (kind !== undefined && !isPlaceholderBlock(this.line(index - 1)))
        addToGroup(this.closingLinesByKind, kind, index);
    });
  }

  /**
   * Parse the lines from `start` up to `end` into elements. To parse the content of a list item or a footnote,
   * pass the width of its bullet or label as `skippedColumns`.
   */
  parse(start: number, end: number, depth = 0, skippedColumns = 0): OrgElement[] {
    enforceNestingLimit(depth, 'lists and blocks', this.line(start));
    const elements: OrgElement[] = [];
    let index = start;
    if (skippedColumns > 0) {
      const hasText = !orgLinePatterns.blank.test(this.text(start).slice(skippedColumns));
      if (hasText) elements.push(this.parseParagraph(start, end, skippedColumns));
      index = elements[0]?.end ?? start + 1;
    }
    const pendingKeywords: OrgElement[] = [];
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
        element.affiliated = pendingKeywords.splice(0).map(elementToKeyword);
      }
      elements.push(element);
    }
    return pendingKeywords.length > 0 ? elements.concat(pendingKeywords) : elements;
  }

  createElement(
    type: OrgElementType,
    head: number,
    end: number,
    details: Partial<OrgElement> = {},
  ): OrgElement {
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
  findClosingLine(index: number, end: number): number | undefined {
    const kind = this.startsWith(index, '#:\\') ? openerKind(this.text(index)) : undefined;
    if (kind === undefined) return undefined;
    if (this.isPlaceholderBlock(this.line(index))) return index + 1;
    const candidates = this.closingLinesByKind.get(kind) ?? [];
    const closer = candidates[indexOfFirstAtLeast(candidates, kind.startsWith('\\') ? index : index + 1)];
    if (closer !== undefined && closer < end) return closer;
    if (kind.startsWith('#')) this.unclosedBlocks.add(this.line(index));
    return undefined;
  }

  private line(index: number): SourceLine {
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

  private parseNonParagraph(index: number, end: number, depth: number): OrgElement | undefined {
    const text = this.text(index);
    if (!this.startsWith(index, markupFirstCharacters)) return undefined;
    if (orgLinePatterns.bullet.test(text)) return this.parseList(index, end, depth);
    const closer = this.findClosingLine(index, end);
    if (closer !== undefined) return this.parseEnclosed(index, closer, depth);
    const [, key, value = ''] = matchKeyword(text) ?? [];
    if (key !== undefined) {
      const name = key.toLowerCase();
      const type = name === 'call' ? 'babel-call' : 'keyword';
      return this.createElement(type, index, index + 1, {
        name: keyAliases.get(name) ?? name,
        value: value.trimEnd(),
      });
    }
    if (orgLinePatterns.footnote.test(text)) return this.parseFootnote(index, end, depth);
    const simple = simpleElements.find(({ start }) => start.test(text));
    if (!simple) return undefined;
    let last = index + 1;
    while (last < end && simple.continuation?.test(this.text(last))) last++;
    return this.createElement(simple.type, index, last, { body: this.lines.slice(index, last) });
  }

  private parseEnclosed(index: number, closer: number, depth: number): OrgElement {
    const text = this.text(index);
    const make = (type: OrgElementType, details: Partial<OrgElement>): OrgElement =>
      this.createElement(type, index, closer + 1, details);
    if (orgLinePatterns.latexBegin.test(text)) {
      return make('latex-environment', { body: this.lines.slice(index, closer + 1) });
    }
    const [isBlock, kind = '', parameters = ''] = orgLinePatterns.blockBegin.exec(text) ?? [];
    const name = isBlock ? kind.toLowerCase() : text.trim().slice(1, -1);
    const value = parameters.trimEnd();
    if (isBlock && textBlocks.has(name)) {
      return make(`${name}-block` as OrgElementType, {
        name,
        value,
        body: this.lines.slice(index + 1, closer),
      });
    }
    const details = { name, value, children: this.parse(index + 1, closer, depth + 1) };
    if (!isBlock) return make('drawer', details);
    if (name === 'quote' || name === 'center') return make(`${name}-block`, details);
    return make(name ? 'special-block' : 'dynamic-block', details);
  }

  private parseParagraph(index: number, end: number, skippedColumns = 0): OrgElement {
    let last = index + 1;
    while (last < end && !this.endsParagraph(last, end)) last++;
    const body = this.lines.slice(index, last);
    if (skippedColumns > 0)
      body[0] = {
        ...this.line(index),
        text: ' '.repeat(skippedColumns) + this.text(index).slice(skippedColumns),
      };
    return this.createElement('paragraph', index, last, { body });
  }

  private endsParagraph(index: number, end: number): boolean {
    const text = this.text(index);
    if (!this.startsWith(index, markupFirstCharacters)) return this.isBlank(index);
    return (
      orgLinePatterns.bullet.test(text) ||
      orgLinePatterns.footnote.test(text) ||
      this.findClosingLine(index, end) !== undefined ||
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
      next = this.findClosingLine(next, end) ?? next;
      last = next;
    }
    return last + 1;
  }

  private parseFootnote(index: number, end: number, depth: number): OrgElement {
    const [label = '', name] = orgLinePatterns.footnote.exec(this.text(index)) ?? [];
    const last = this.findContinuationEnd(index, end, (text) => !orgLinePatterns.footnote.test(text));
    return this.createElement('footnote-definition', index, last, {
      name,
      children: this.parse(index, last, depth + 1, label.length),
    });
  }

  private parseList(start: number, end: number, depth: number): OrgElement {
    const columnOf = (text: string): number => indentationWidth(indentationOf(text));
    const column = columnOf(this.text(start));
    const children: OrgElement[] = [];
    let index = start;
    let last = start;
    while (
      index < end &&
      orgLinePatterns.bullet.test(this.text(index)) &&
      columnOf(this.text(index)) === column
    ) {
      last = this.findContinuationEnd(index, end, (text) => columnOf(text) > column);
      const { item, length } = parseItemPrefix(this.text(index));
      children.push(
        this.createElement('item', index, last, { item, children: this.parse(index, last, depth + 1, length) }),
      );
      index = this.isBlank(last) ? last + 1 : last;
    }
    return this.createElement('plain-list', start, last, { children });
  }
}

function matchKeyword(text: string): RegExpExecArray | null {
  return orgLinePatterns.blockBegin.test(text) ? null : orgLinePatterns.keyword.exec(text);
}

export function elementToKeyword({ name, value, line }: OrgElement): OrgKeyword {
  return { key: name, value, line };
}

function openerKind(text: string): string | undefined {
  const block = orgLinePatterns.blockBegin.exec(text);
  if (block) return `#${block[1]?.toLowerCase() ?? ''}`;
  if (orgLinePatterns.drawerBegin.test(text) && !orgLinePatterns.drawerEnd.test(text)) return ':';
  const environment = orgLinePatterns.latexBegin.exec(text);
  return environment ? `\\${environment[1]}` : undefined;
}

function closerKind(text: string): string | undefined {
  const block = orgLinePatterns.blockEnd.exec(text);
  if (block) return `#${block[1]?.toLowerCase() ?? ''}`;
  if (orgLinePatterns.drawerEnd.test(text)) return ':';
  const environment = orgLinePatterns.latexEnd.exec(text);
  return environment ? `\\${environment[1]}` : undefined;
}

/**
 * Convert an item's counter, such as `[@3]` or `[@c]`, to a number. A letter gives its position in the
 * alphabet.
 */
const counterValue = (counter: string): number =>
  /\d/.test(counter) ? Number(counter) : counter.toLowerCase().charCodeAt(0) - 'a'.charCodeAt(0) + 1;

/** Parse the bullet, counter, checkbox and term of a list item, and return them with their total length. */
function parseItemPrefix(text: string): { item: OrgListItem; length: number } {
  const [lead = '', dash, star] = orgLinePatterns.bullet.exec(text) ?? [];
  const bullet = dash ?? star ?? '-';
  const [prefix = '', counter, checkbox] = itemPrefix.exec(text.slice(lead.length)) ?? [];
  const rest = text.slice(lead.length + prefix.length);
  const separator = /\d/.test(bullet) ? undefined : [...rest.matchAll(termSeparator)].at(-1);
  const item: OrgListItem = {
    bullet,
    counter: counter === undefined ? undefined : counterValue(counter),
    checkbox: checkbox?.toUpperCase() as OrgListItem['checkbox'],
    term: separator ? rest.slice(0, separator.index).trimEnd() : undefined,
  };
  return {
    item,
    length: lead.length + prefix.length + (separator ? separator.index + separator[0].length : 0),
  };
}
