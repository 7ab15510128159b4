// Says what belongs at the cursor of a directive that is still being typed, and so cannot be parsed yet.
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Directive } from '../../../syntax/directive/directive.js';

export interface Property {
  /** In lower case. */
  name: string;
  /** With its value. */
  text: string;
}

/** The parts of the line, as far as they are there. */
export interface Draft {
  keyword: Directive['keyword'];
  /** The link before any `::`, with its `file:` or `id:`. */
  target: string;
  search: string;
  /** What ends the link, with its description; supplied if it is missing. */
  closing: string;
  /** Where what the line has of that ends. */
  linkEnd: number;
  /** All but one whose name the cursor is in. */
  properties: Property[];
}

export interface Slot extends Span {
  kind: 'link' | 'target' | 'search' | 'property';
  /** From the start of the slot to the cursor. */
  typed: string;
  /** For a `property` slot: the property just before it, which may want a value. */
  after?: string;
  draft: Draft;
}

const links = {
  transclude: { opening: '[[', closing: ']]', body: /^(?:\\.|[^\]])*/, end: /^\](?:\[.*?\]\]|\])?/ },
  include: { opening: '"', closing: '"', body: /^[^"]*/, end: /^"/ },
};

interface Word extends Span {
  text: string;
}

/** A quote that is never closed ends with its word, or at the cursor. */
function wordsIn(text: string, from: number, cursor: number): Word[] {
  const words: Word[] = [];
  const pattern = /"(?:\\.|[^"\\])*"(?!\S)|\S+/g;
  pattern.lastIndex = from;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const isOpen = /^"[^"]*$/.test(match[0]) && match.index < cursor;
    if (isOpen) pattern.lastIndex = Math.max(pattern.lastIndex, cursor);
    words.push({
      start: match.index,
      end: pattern.lastIndex,
      text: text.slice(match.index, pattern.lastIndex),
    });
  }
  return words;
}

function propertiesIn(words: Word[]): Property[] {
  const properties: Property[] = [];
  for (const { text } of words) {
    const last = properties.at(-1);
    if (text.startsWith(':') || !last) properties.push({ name: text.toLowerCase(), text });
    else last.text += ` ${text}`;
  }
  return properties;
}

export function slotAt(text: string, cursor: number): Slot | undefined {
  const [lead, name] = /^.*?#\+(transclude|include):\s*/i.exec(text) ?? [];
  if (!lead || cursor < lead.length) return undefined;
  const keyword = name?.toLowerCase() === 'include' ? 'include' : 'transclude';
  const link = links[keyword];
  const hasLink = text.startsWith(link.opening, lead.length);
  const start = lead.length + (hasLink ? link.opening.length : 0);
  const body = link.body.exec(text.slice(start))?.[0] ?? '';
  const closer = link.end.exec(text.slice(start + body.length))?.[0] ?? '';
  // A link that is still open ends before the next property.
  const end = closer ? start + body.length : cursor + text.slice(cursor).search(/\s+:\w|\s*$/);
  const linkEnd = end + closer.length;
  const [target = '', ...search] = text.slice(start, end).split('::');

  const words = wordsIn(text, linkEnd, cursor);
  const current = words.find((word) => word.start < cursor && cursor <= word.end);
  const draft: Draft = {
    keyword,
    target,
    search: search.join('::'),
    closing: closer.endsWith(link.closing) ? closer : link.closing,
    linkEnd,
    properties: propertiesIn(words.filter((word) => word !== current || !word.text.startsWith(':'))),
  };
  const slot = (kind: Slot['kind'], from: number, to: number): Slot | undefined =>
    from <= cursor ? { kind, start: from, end: to, typed: text.slice(from, cursor), draft } : undefined;

  if (!hasLink) return /^\[?\s*$/.test(text.slice(start)) ? slot('link', start, cursor) : undefined;
  if (cursor <= start + target.length) return slot('target', start, start + target.length);
  if (cursor <= end) return slot('search', start + target.length + '::'.length, end);
  if (cursor <= linkEnd) return undefined;
  const span = current ?? { start: cursor, end: cursor };
  const before = words.findLast((word) => word.end <= span.start)?.text.toLowerCase();
  const property = slot('property', span.start, span.end);
  return property && { ...property, after: property.typed.startsWith(':') ? undefined : before };
}
