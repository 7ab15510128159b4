// This module finds where the link and the properties are on a directive's line. It never throws, so the parser
// can share it with editor completion, which sees half-typed lines.
import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import type { Directive, ParsedValueWithSpan } from './directive.js';

export const linkDelimiters = {
  transclude: { opening: '[[', closing: ']]' },
  include: { opening: '"', closing: '"' },
};

export interface ScannedLink {
  /**
   * `start` is the column where the link should begin, after `#+transclude:` or `#+include:` and any white
   * space.
   */
  start: number;
  /** The link's target starts at this column. It is undefined if the opening `[[` or `"` is missing. */
  targetStart?: number;
  /** The link's target ends at this column. It is undefined if the closing bracket or quote is missing. */
  targetEnd?: number;
  /**
   * `closer` is the text that closes the link, such as `]]`, `][description]]` or the `"` of an `#+include:`.
   * In a half-typed line it may be a lone `]`, or empty.
   */
  closer: string;
}

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}

/**
 * Return the offset of the `]` that ends a link's target, or -1. Skip nested pairs, as in the glob `[ab].el`.
 */
function findClosingBracket(text: string, start: number): number {
  let depth = 0;
  for (let offset = start; offset < text.length; offset++) {
    if (text[offset] === '\\') offset++;
    else if (text[offset] === '[') depth++;
    else if (text[offset] === ']' && depth-- === 0) return offset;
  }
  return -1;
}

export function scanDirectiveLink(keyword: Directive['keyword'], text: string): ScannedLink {
  const start = /^.*?#\+\w+:\s*/s.exec(text)?.[0].length ?? 0;
  const { opening } = linkDelimiters[keyword];
  if (!text.startsWith(opening, start)) return { start, closer: '' };
  const targetStart = start + opening.length;
  const targetEnd =
    keyword === 'include' ? text.indexOf('"', targetStart) : findClosingBracket(text, targetStart);
  if (targetEnd < 0) return { start, targetStart, closer: '' };
  return { start, targetStart, targetEnd, closer: matchAt(/"|\](?:\[.*?\]\]|\])?/sy, text, targetEnd) };
}

/**
 * A `ScannedProperty` is a property's name and value, such as `:src python`. Its span includes any quotes
 * around the value.
 */
export interface ScannedProperty extends TextSpan {
  word: string;
  /** A property that has no value gets the empty string as its value. */
  value: ParsedValueWithSpan<string>;
  /** `valueStart` is the column of the value's opening quote, or of its first character if it is not quoted. */
  valueStart: number;
  /** `isOpen` is true if the value's quote is never closed. The value then runs to the end of the line. */
  isOpen?: boolean;
}

/**
 * Return the offset of the quote that closes a value. A value may contain quotes, so the closing quote must be
 * at the end of the line or directly before another property.
 */
function findClosingQuote(text: string, opening: number): number | undefined {
  let fallback: number | undefined;
  let innerQuoteCount = 0;
  for (let offset = opening + 1; offset < text.length; offset++) {
    if (text[offset] === '\\' && text[offset + 1] === '"' && text.includes('"', offset + 2)) offset++;
    else if (text[offset] === '"') {
      const mayClose = matchAt(/"(?:\s*$|\s+:\w)/y, text, offset) !== '';
      if (mayClose && innerQuoteCount % 2 === 0) return offset;
      if (mayClose) fallback ??= offset;
      innerQuoteCount++;
    }
  }
  return fallback;
}

function propertyAt(text: string, from: number): ScannedProperty {
  const word = matchAt(/\S+/y, text, from);
  const valueStart = from + matchAt(/\S+\s*/y, text, from).length;
  const found = { word, start: from, valueStart };
  if (text[valueStart] !== '"') {
    const value = matchAt(/(?!:)\S+/y, text, valueStart);
    const end = valueStart + value.length;
    return { ...found, end, value: { value, from, start: valueStart, end } };
  }
  const closing = findClosingQuote(text, valueStart);
  const [start, end] = [valueStart + 1, closing ?? text.length];
  const value = { value: text.slice(start, end).replaceAll('\\"', '"'), from, start, end };
  return { ...found, end: Math.min(end + 1, text.length), value, isOpen: closing === undefined };
}

/** Yield each `:name value` pair from `offset` to the end of the line. */
export function* scanDirectiveProperties(text: string, offset: number): Generator<ScannedProperty> {
  const afterSpace = (position: number): number => position + matchAt(/\s*/y, text, position).length;
  for (let start = afterSpace(offset); start < text.length; ) {
    const property = propertyAt(text, start);
    yield property;
    start = afterSpace(property.end);
  }
}
