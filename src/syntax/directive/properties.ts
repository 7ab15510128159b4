// This module parses the syntax that `#+transclude:` and `#+include:` share: `:name value` pairs, line ranges
// and `path::search`.
import type { HintAndFix } from '../../base/diagnostics/diagnostic.js';
import { diagnosticPlaceInLine, type SourceLine, type TextSpan } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { Failure } from '../../base/diagnostics/report.js';
import type { Directive, LineRange, ParsedValueWithSpan } from './directive.js';
import { scanDirectiveProperties } from './scan.js';

/**
 * A `PropertyValueParser` converts a property's value into fields of the directive, or calls `fail` if the
 * value is invalid. A property with no value is passed the empty string.
 */
export type PropertyValueParser = (
  written: ParsedValueWithSpan<string>,
  fail: (expected: string) => never,
) => Partial<Directive>;

/**
 * A `PropertyDefinition` describes one property, such as `:lines`, for the parser and for editor completion.
 */
export interface PropertyDefinition {
  read: PropertyValueParser;
  /** The editor shows this one-line description next to the property's name. */
  detail: string;
  /**
   * `values` tells the editor which completions to offer for the property's value. It is either a fixed list,
   * or a word such as `regions`, which means "offer the regions of the linked file".
   */
  values?: readonly string[] | 'ends' | 'languages' | 'regions' | 'forms' | 'elements';
  /** `choosesLines` is true if the property selects which lines to show, as `:lines` and `:form` do. */
  choosesLines?: boolean;
}

export type DirectivePropertyDefinitions = ReadonlyMap<string, PropertyDefinition>;

export function badDirectiveFailure(
  line: SourceLine,
  span: TextSpan | undefined,
  message: string,
  advice?: HintAndFix,
): Failure {
  const curly = /[“”„‘’«»]/.exec(line.text.slice(span?.start, span?.end));
  const bestAdvice = curly ? { hint: `${curly[0]} is a curly quote; type a straight " instead` } : advice;
  return new Failure('bad-directive', message, { ...bestAdvice, place: diagnosticPlaceInLine(line, span) });
}

function unknownPropertyFailure(
  line: SourceLine,
  span: TextSpan,
  word: string,
  properties: DirectivePropertyDefinitions,
): Failure {
  const advice = didYouMean(word, properties.keys());
  if (word.startsWith(':')) return badDirectiveFailure(line, span, `there is no property ${word}`, advice);
  const hint = 'put a value of several words in double quotes';
  return badDirectiveFailure(line, span, `expected a property, found "${word}"`, advice ?? { hint });
}

/** Parse the `:name value` pairs from `offset` to the end of the line into fields of a directive. */
export function parseDirectiveProperties(
  line: SourceLine,
  offset: number,
  properties: DirectivePropertyDefinitions,
): Partial<Directive> {
  const { text } = line;
  const seen = new Set<PropertyValueParser>();
  const fields: Partial<Directive> = {};
  for (const { word, start, end, value, valueStart, isOpen } of scanDirectiveProperties(text, offset)) {
    const span = { start, end: start + word.length };
    const read = properties.get(word.toLowerCase())?.read;
    if (!read) throw unknownPropertyFailure(line, span, word, properties);
    if (seen.has(read)) throw badDirectiveFailure(line, span, `${word} is given twice`);
    seen.add(read);
    const toLineEnd = { start: valueStart, end: text.length };
    if (/[“”„‘’«]/.test(text.charAt(valueStart)))
      throw badDirectiveFailure(line, toLineEnd, 'a value is in curly quotes');
    if (isOpen)
      throw badDirectiveFailure(line, toLineEnd, 'a quoted value must end with " before the next property');
    const fail = (expected: string): never => {
      const found = value.value ? `, not "${value.value}"` : '';
      throw badDirectiveFailure(line, value.value ? { start, end } : span, `${word} takes ${expected}${found}`);
    };
    Object.assign(fields, read(value, fail));
  }
  return fields;
}

/** Parse a range such as `3-10`. A missing number or 0 leaves that end of the range open. */
export function parseLineRange(text: string): LineRange | undefined {
  const match = /^(\d{0,9})-(\d{0,9})$/.exec(text);
  return match ? { first: Number(match[1]) || undefined, last: Number(match[2]) || undefined } : undefined;
}

/** Split `path::search` at the `::`. `start` is the column of the path on the directive's line. */
export function splitPathAndSearch(
  text: string,
  start: number,
  decode = (part: string): string => part,
): Pick<Directive, 'target' | 'search'> {
  const part = (from: number, to: number): ParsedValueWithSpan<string> => ({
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
