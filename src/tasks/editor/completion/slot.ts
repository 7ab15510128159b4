// This module works out which part of a directive the cursor is in. The directive is still being typed, so the
// normal parser cannot be used.

import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { linkDelimiters, scanDirectiveLink, scanDirectiveProperties } from '../../../syntax/directive/scan.js';

/** A `PartlyTypedDirective` holds the parts of a directive that have been typed so far. */
export interface PartlyTypedDirective {
  keyword: Directive['keyword'];
  /** The target is the part of the link before any `::`, including a `file:` or `id:` prefix. */
  target: string;
  search: string;
  /**
   * `closing` is the text that ends the link, such as `]]` or `][my theme]]`. If the user has not closed the
   * link yet, `closing` is the missing `]]` or `"`.
   */
  closing: string;
  /**
   * `linkEnd` is the offset in the line just after the link, including any closing brackets that have been
   * typed.
   */
  linkEnd: number;
  /**
   * `properties` lists the directive's properties, each with its lower-case `name` (`:src`) and its `text` as
   * written (`:SRC sh`). A property is left out while the user is still typing its name.
   */
  properties: { name: string; text: string }[];
}

/** A `SpanBeingCompleted` is the span of a directive's line that a completion fills in. */
export interface SpanBeingCompleted extends TextSpan {
  kind: 'link' | 'target' | 'search' | 'property';
  /** `typed` is the text from the start of the item being completed up to the cursor. */
  typed: string;
  /** When the cursor is where a property's value would go, this is the property's name, such as `:form`. */
  precedingProperty?: string;
  draft: PartlyTypedDirective;
}

/**
 * Return the span of the property name or value at the cursor, or an empty span if there is none. Only the text
 * before the cursor is scanned, because the text after it may be half-typed.
 */
function propertySlot(
  text: string,
  from: number,
  cursor: number,
): TextSpan & Pick<SpanBeingCompleted, 'precedingProperty'> {
  const last = [...scanDirectiveProperties(text.slice(0, cursor), from)].at(-1);
  if (!last || last.end < cursor) return { start: cursor, end: cursor };
  const isName = last.start + last.word.length === cursor;
  const start = isName ? last.start : last.valueStart;
  const rest = (last.isOpen ? /^(?:\\.|[^"\\])*"(?!\S)|^\S*/ : /^\S*/).exec(text.slice(cursor))?.[0] ?? '';
  return {
    start,
    end: start < cursor ? cursor + rest.length : cursor,
    precedingProperty: isName ? undefined : last.word.toLowerCase(),
  };
}

function propertiesIn(text: string, from: number, except?: TextSpan): PartlyTypedDirective['properties'] {
  return [...scanDirectiveProperties(text, from)]
    .filter(({ start }) => start !== except?.start || start === except.end)
    .map(({ word, start, end }) => ({ name: word.toLowerCase(), text: text.slice(start, end).trimEnd() }));
}

export function spanBeingCompletedAt(
  keyword: Directive['keyword'],
  text: string,
  cursor: number,
): SpanBeingCompleted | undefined {
  const { start: linkStart, targetStart, targetEnd, closer } = scanDirectiveLink(keyword, text);
  if (cursor < linkStart) return undefined;
  const start = targetStart ?? linkStart;
  // If the link has no closing `]]` or quote yet, assume that it ends at the next property or at the end of the
  // line.
  const end = targetEnd ?? cursor + text.slice(cursor).search(/\s+:\w|\s*$/);
  const linkEnd = end + closer.length;
  const [target = '', ...search] = text.slice(start, end).split('::');
  const property = cursor > linkEnd ? propertySlot(text, linkEnd, cursor) : undefined;
  const { closing } = linkDelimiters[keyword];
  const draft: PartlyTypedDirective = {
    keyword,
    target,
    search: search.join('::'),
    closing: closer.endsWith(closing) ? closer : closing,
    linkEnd,
    properties: propertiesIn(text, linkEnd, property),
  };
  const slot = (
    kind: SpanBeingCompleted['kind'],
    from: number,
    to: number,
    after?: string,
  ): SpanBeingCompleted | undefined =>
    from <= cursor
      ? { kind, start: from, end: to, typed: text.slice(from, cursor), precedingProperty: after, draft }
      : undefined;

  if (targetStart === undefined)
    return /^\[?\s*$/.test(text.slice(start)) ? slot('link', start, cursor) : undefined;
  if (cursor <= start + target.length) return slot('target', start, start + target.length);
  if (cursor <= end) return slot('search', start + target.length + '::'.length, end);
  return property && slot('property', property.start, property.end, property.precedingProperty);
}
