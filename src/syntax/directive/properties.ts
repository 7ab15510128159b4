// What both kinds of directive share: `:name value` pairs, ranges, and `path::search`.
import { at, type Line, type Span } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { Failure } from '../../base/diagnostics/report.js';
import type { Directive, LineRange, Written } from './directive.js';

/** Turns a property's value into fields of the directive, or throws. A property without a value gets "". */
export type PropertyReader = (
  written: Written<string>,
  fail: (expected: string) => never,
) => Partial<Directive>;

export function badDirective(line: Line, span: Span | undefined, message: string, hint?: string): Failure {
  const curly = /[“”„‘’«»]/.exec(line.text.slice(span?.start, span?.end));
  const advice = curly ? `${curly[0]} is a curly quote; type a straight " instead` : hint;
  return new Failure('bad-directive', message, { hint: advice, place: at(line, span) });
}

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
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

function valueAt(line: Line, from: number, start: number): { written: Written<string>; next: number } {
  const { text } = line;
  const toLineEnd = { start, end: text.length };
  if (/[“”„‘’«]/.test(text.charAt(start))) throw badDirective(line, toLineEnd, 'a value is in curly quotes');
  if (text[start] !== '"') {
    const value = matchAt(/(?!:)\S+/y, text, start);
    return { written: { value, from, start, end: start + value.length }, next: start + value.length };
  }
  const end = closingQuote(text, start);
  if (end === undefined) {
    throw badDirective(line, toLineEnd, 'a quoted value must end with " before the next property');
  }
  const value = text.slice(start + 1, end).replaceAll('\\"', '"');
  return { written: { value, from, start: start + 1, end }, next: end + 1 };
}

/** Reads `:name value` pairs from `offset` to the end of the line. */
export function readProperties(
  line: Line,
  offset: number,
  readers: Record<string, PropertyReader>,
): Partial<Directive> {
  const { text } = line;
  const skipSpace = (position: number): number => position + matchAt(/\s*/y, text, position).length;
  const seen = new Set<PropertyReader>();
  const fields: Partial<Directive> = {};
  for (let start = skipSpace(offset); start < text.length; ) {
    const word = matchAt(/\S+/y, text, start);
    const span = { start, end: start + word.length };
    const name = word.toLowerCase();
    const reader = Object.hasOwn(readers, name) ? readers[name] : undefined;
    if (!reader) {
      const message = word.startsWith(':')
        ? `there is no property ${word}`
        : `expected a property, found "${word}"`;
      throw badDirective(
        line,
        span,
        message,
        didYouMean(word, Object.keys(readers)) ??
          (word.startsWith(':') ? undefined : 'put a value of several words in double quotes'),
      );
    }
    if (seen.has(reader)) throw badDirective(line, span, `${word} is given twice`);
    seen.add(reader);
    const { written, next } = valueAt(line, start, skipSpace(span.end));
    const fail = (expected: string): never => {
      const found = written.value ? `, not "${written.value}"` : '';
      throw badDirective(
        line,
        { start, end: written.value ? next : span.end },
        `${word} takes ${expected}${found}`,
      );
    };
    Object.assign(fields, reader(written, fail));
    start = skipSpace(next);
  }
  return fields;
}

/** `a-b`, where a missing number and 0 both leave that end open. */
export function rangeIn(text: string): LineRange | undefined {
  const match = /^(\d{0,9})-(\d{0,9})$/.exec(text);
  return match ? { first: Number(match[1]) || undefined, last: Number(match[2]) || undefined } : undefined;
}

/** Splits `path::search` that stands at `start`. */
export function splitSearch(
  text: string,
  start: number,
  decode = (part: string): string => part,
): Pick<Directive, 'target' | 'search'> {
  const part = (from: number, to: number): Written<string> => ({
    value: decode(text.slice(from, to)),
    from: start + from,
    start: start + from,
    end: start + to,
  });
  const split = text.indexOf('::');
  if (split < 0) return { target: part(0, text.length) };
  const search = part(split + 2, text.length);
  return { target: part(0, split), search: search.value.trim() ? search : undefined };
}
