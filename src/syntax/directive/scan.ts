// Finds the parts of a directive's line. It never fails, so that it serves the parser and, for a line that is
// still being typed, completion.
import type { Span } from '../../base/diagnostics/diagnostic.js';
import type { Directive, Written } from './directive.js';

export const linkMarks = {
  transclude: { opening: '[[', closing: ']]' },
  include: { opening: '"', closing: '"' },
};

export interface ScannedLink {
  /** Where the link should start, after the keyword. */
  start: number;
  /** Where its target starts. Missing if it has no opening. */
  targetStart?: number;
  /** Missing if nothing ends the target. */
  targetEnd?: number;
  /** What the line has of the link's end, with its description: `]]`, `][text]]`, or a lone `]`. */
  closer: string;
}

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}

/** A glob may have brackets of its own. */
function closingBracket(text: string, start: number): number {
  let depth = 0;
  for (let offset = start; offset < text.length; offset++) {
    if (text[offset] === '\\') offset++;
    else if (text[offset] === '[') depth++;
    else if (text[offset] === ']' && depth-- === 0) return offset;
  }
  return -1;
}

export function scanLink(keyword: Directive['keyword'], text: string): ScannedLink {
  const start = /^.*?#\+\w+:\s*/s.exec(text)?.[0].length ?? 0;
  const { opening } = linkMarks[keyword];
  if (!text.startsWith(opening, start)) return { start, closer: '' };
  const targetStart = start + opening.length;
  const targetEnd = keyword === 'include' ? text.indexOf('"', targetStart) : closingBracket(text, targetStart);
  if (targetEnd < 0) return { start, targetStart, closer: '' };
  return { start, targetStart, targetEnd, closer: matchAt(/"|\](?:\[.*?\]\]|\])?/sy, text, targetEnd) };
}

/** A word and the value after it. It spans both, with the value's quotes. */
export interface ScannedProperty extends Span {
  word: string;
  /** Empty if there is none. */
  value: Written<string>;
  /** Where the value starts, with its quote. */
  valueStart: number;
  /** Its quote is never closed, so it runs to the end of the line. */
  isOpen?: boolean;
}

/** A quoted value may hold quotes itself, so it ends at one that comes last or before another property. */
function closingQuote(text: string, opening: number): number | undefined {
  let fallback: number | undefined;
  let inner = 0;
  for (let offset = opening + 1; offset < text.length; offset++) {
    if (text[offset] === '\\' && text[offset + 1] === '"' && text.includes('"', offset + 2)) offset++;
    else if (text[offset] === '"') {
      const mayClose = matchAt(/"(?:\s*$|\s+:\w)/y, text, offset) !== '';
      if (mayClose && inner % 2 === 0) return offset;
      if (mayClose) fallback ??= offset;
      inner++;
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
  const closing = closingQuote(text, valueStart);
  const [start, end] = [valueStart + 1, closing ?? text.length];
  const value = { value: text.slice(start, end).replaceAll('\\"', '"'), from, start, end };
  return { ...found, end: Math.min(end + 1, text.length), value, isOpen: closing === undefined };
}

/** The `:name value` pairs from `offset` to the end of the line. */
export function* scanProperties(text: string, offset: number): Generator<ScannedProperty> {
  const afterSpace = (position: number): number => position + matchAt(/\s*/y, text, position).length;
  for (let start = afterSpace(offset); start < text.length; ) {
    const property = propertyAt(text, start);
    yield property;
    start = afterSpace(property.end);
  }
}
