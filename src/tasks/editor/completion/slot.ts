// Says what belongs at the cursor of a directive that is still being typed, and so cannot be parsed yet.

import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { linkMarks, scanLink, scanProperties } from '../../../syntax/directive/scan.js';

/** The parts of the line, as far as they are there. */
export interface Draft {
  keyword: Directive['keyword'];
  /** The link before any `::`, with its `file:` or `id:`. */
  target: string;
  search: string;
  /** What ends the link, with its description; supplied if it is missing. */
  closing: string;
  /** The offset after as much of `closing` as the line has. */
  linkEnd: number;
  /** All but one whose name the cursor is in. `name` is in lower case, and `text` has the value too. */
  properties: { name: string; text: string }[];
}

export interface Slot extends Span {
  kind: 'link' | 'target' | 'search' | 'property';
  /** From the start of the slot to the cursor. */
  typed: string;
  /** For a `property` slot: the property just before it, which may want a value. */
  after?: string;
  draft: Draft;
}

/** The word or value that the cursor is in, or else the empty place there. What follows the cursor may be half-typed. */
function propertySlot(text: string, from: number, cursor: number): Span & Pick<Slot, 'after'> {
  const last = [...scanProperties(text.slice(0, cursor), from)].at(-1);
  if (!last || last.end < cursor) return { start: cursor, end: cursor };
  const isName = last.start + last.word.length === cursor;
  const start = isName ? last.start : last.valueStart;
  const rest = (last.isOpen ? /^(?:\\.|[^"\\])*"(?!\S)|^\S*/ : /^\S*/).exec(text.slice(cursor))?.[0] ?? '';
  return {
    start,
    end: start < cursor ? cursor + rest.length : cursor,
    after: isName ? undefined : last.word.toLowerCase(),
  };
}

function propertiesIn(text: string, from: number, except?: Span): Draft['properties'] {
  return [...scanProperties(text, from)]
    .filter(({ start }) => start !== except?.start || start === except.end)
    .map(({ word, start, end }) => ({ name: word.toLowerCase(), text: text.slice(start, end).trimEnd() }));
}

export function slotAt(keyword: Directive['keyword'], text: string, cursor: number): Slot | undefined {
  const { start: linkStart, targetStart, targetEnd, closer } = scanLink(keyword, text);
  if (cursor < linkStart) return undefined;
  const start = targetStart ?? linkStart;
  // A link that is still open ends before the next property.
  const end = targetEnd ?? cursor + text.slice(cursor).search(/\s+:\w|\s*$/);
  const linkEnd = end + closer.length;
  const [target = '', ...search] = text.slice(start, end).split('::');
  const property = cursor > linkEnd ? propertySlot(text, linkEnd, cursor) : undefined;
  const { closing } = linkMarks[keyword];
  const draft: Draft = {
    keyword,
    target,
    search: search.join('::'),
    closing: closer.endsWith(closing) ? closer : closing,
    linkEnd,
    properties: propertiesIn(text, linkEnd, property),
  };
  const slot = (kind: Slot['kind'], from: number, to: number, after?: string): Slot | undefined =>
    from <= cursor ? { kind, start: from, end: to, typed: text.slice(from, cursor), after, draft } : undefined;

  if (targetStart === undefined)
    return /^\[?\s*$/.test(text.slice(start)) ? slot('link', start, cursor) : undefined;
  if (cursor <= start + target.length) return slot('target', start, start + target.length);
  if (cursor <= end) return slot('search', start + target.length + '::'.length, end);
  return property && slot('property', property.start, property.end, property.after);
}
