// This module has one reader function for each kind of inline Org object. Where the Org specification is
// silent, the readers behave as Emacs does.
import { bracketLinkStartPattern, type InlineObject, type InlineStyle } from '../markup.js';
import { unescapeOrgLinkTarget } from '../syntax.js';
import { isCitation, lookUpOrgEntity, parseLeadingTimestamp } from '../uniorg.js';
import type { InlineMarkupScanner } from './stretch.js';

/**
 * An `InlineObjectReader` tries to parse one kind of object at an offset. It returns the object and its end
 * offset, or undefined if no object of that kind starts there.
 */
export type InlineObjectReader = (
  scanner: InlineMarkupScanner,
  start: number,
) => [object: InlineObject, end: number] | undefined;

/**
 * Link types such as `https` or `file` make a link even without double brackets. The list holds the types that
 * Emacs knows by default.
 */
export const plainLinkTypesPattern =
  'https?|ftp|mailto|news|irc|doi|file(?:\\+sys|\\+emacs)?|info|help|elisp|shell|eww|w3m|gnus|rmail|mhe|bbdb|bibtex|docview';

/** Org counts a zero-width space as white space, which lets authors put markup right next to a word. */
const space = String.raw`\s\u200b`;
const styles: Record<string, InlineStyle> = {
  '*': 'bold',
  '/': 'italic',
  _: 'underline',
  '+': 'strike-through',
};
const emphasisStart = new RegExp(`(?<![^-${space}('"{]).[^${space}]`, 'y');
const emphasisEnds = new Map(
  [...'*/_+=~'].map((mark) => [
    mark,
    new RegExp(String.raw`(?<![${space}])[${mark}](?![^-${space}.,:!?;'")}[\\])`, 'g'),
  ]),
);
const [lineEnd, secondLineEnd] = [/\n/g, /\n/g];

export const readEmphasis: InlineObjectReader = (scanner, start) => {
  const mark = scanner.text.charAt(start);
  const ending = emphasisEnds.get(mark);
  if (!ending || !scanner.match(emphasisStart, start)) return undefined;
  const end = scanner.find(ending, start + 2);
  // Emphasis may span at most two lines.
  if (end >= scanner.find(secondLineEnd, scanner.find(lineEnd, start) + 1)) return undefined;
  const style = styles[mark];
  return style
    ? [{ type: 'styled', style, children: scanner.parseContents(start + 1, end) }, end + 1]
    : [{ type: 'code', value: scanner.text.slice(start + 1, end) }, end + 1];
};

const scriptStart = new RegExp(`(?<=[^${space}])[_^]`, 'y');
const bareScript = /\*|[+-]?[\p{L}\p{N}.,\\]*[\p{L}\p{N}]/uy;

export const readSubOrSuperscript: InlineObjectReader = (scanner, start) => {
  if (!scanner.scripts || !scanner.match(scriptStart, start)) return undefined;
  const style = scanner.text[start] === '_' ? 'subscript' : 'superscript';
  const braced = scanner.offsetAfterBrackets(start + 1, '{}');
  if (braced)
    return [{ type: 'styled', style, children: scanner.parseContents(start + 2, braced - 1) }, braced];
  if (scanner.scripts === '{}') return undefined;
  const word = scanner.match(bareScript, start + 1);
  const end = word ? start + 1 + word[0].length : scanner.offsetAfterBrackets(start + 1, '()');
  return end ? [{ type: 'styled', style, children: scanner.parseContents(start + 1, end) }, end] : undefined;
};

/** Create a reader for a kind of object that a single regular expression can match in full. */
function readerForPattern(
  pattern: RegExp,
  make: (match: RegExpExecArray) => InlineObject | undefined,
): InlineObjectReader {
  return (scanner, start) => {
    const match = scanner.match(pattern, start);
    const object = match && make(match);
    return object ? [object, start + match[0].length] : undefined;
  };
}

export const readLineBreak = readerForPattern(/(?<!\\)\\\\[ \t]*(?:\n|$)/y, () => ({ type: 'break' }));

export const readStatisticsCookie = readerForPattern(/\[\d*(?:%|\/\d*)\]/y, ([value]) => ({
  type: 'cookie',
  value,
}));

const targetName = String.raw`([^<>\s](?:[^<>\n]*[^<>\s])?)`;

export const readDedicatedOrRadioTarget = readerForPattern(
  new RegExp(`<<<${targetName}>>>|<<${targetName}>>`, 'y'),
  ([, radio, name]) => ({
    type: 'target',
    name: radio ?? name ?? '',
    isRadio: radio !== undefined,
  }),
);

export const readOrgEntity = readerForPattern(
  /\\(?:(_ +)|(there4|sup[123]|frac[13][24]|[a-zA-Z]+)(?:\{\}|(?!\p{L})))/uy,
  ([written, spaces, name]) => {
    const value = lookUpOrgEntity(spaces ?? name ?? '');
    return value === undefined ? undefined : { type: 'entity', value, written };
  },
);

export const readLatexCommand = readerForPattern(
  /\\[a-zA-Z]+\*?(?:\[[^[\]\n{}]*\]|\{[^{}\n]*\})*/y,
  ([value]) => ({
    type: 'command',
    value,
  }),
);

const mathEnds = new Map([
  ['\\(', /\\\)/g],
  ['\\[', /\\\]/g],
  ['$$', /\$\$/g],
]);
const dollar = /\$/g;
const dollarStart = /(?<!\$)\$[^\s\u200b,.;]/y;
/**
 * The closing `$` of a formula must be followed by white space, punctuation or the end of the text. As in
 * Emacs, `-` and `*` do not count as punctuation.
 */
const dollarEnd = /(?<![\s,.])\$(?=[\s\u200b.,;:?!#@^`'"()[\]{}<>]|(?![\0-\x7f])\p{P}|$)/uy;

export const readLatexMath: InlineObjectReader = (scanner, start) => {
  const opening = scanner.text.slice(start, start + 2);
  const ending = mathEnds.get(opening);
  if (!ending && !scanner.match(dollarStart, start)) return undefined;
  const width = ending ? 2 : 1;
  const end = scanner.find(ending ?? dollar, start + width);
  if (end === Infinity || (!ending && !scanner.match(dollarEnd, end))) return undefined;
  const written = scanner.text.slice(start, end + width);
  const value = written.slice(width, -width);
  const display = opening === '$$' || opening === '\\[';
  return [
    value.trim() ? { type: 'math', value, display, written } : { type: 'command', value: written },
    end + width,
  ];
};

const bracketedTarget = new RegExp(bracketLinkStartPattern, 'y');
const descriptionEnd = /\]\]/g;

export const readBracketLink: InlineObjectReader = (scanner, start) => {
  const [opening] = scanner.match(bracketedTarget, start) ?? [];
  if (!opening) return undefined;
  const next = start + opening.length;
  const target = unescapeOrgLinkTarget(opening.slice(2, -1)).replace(/(?<![ \t])[ \t]*\n[ \t]*/g, ' ');
  if (scanner.text[next] === ']') return [{ type: 'link', target, isBracketed: true, children: [] }, next + 1];
  const end = scanner.text[next] === '[' ? scanner.find(descriptionEnd, next + 2) : Infinity;
  if (end === Infinity) return undefined;
  const children = scanner.parseContents(next + 1, end, 'link');
  const description = scanner.text.slice(next + 1, end);
  return [{ type: 'link', target, isBracketed: true, description, children }, end + 2];
};

const inAddress = String.raw`[^[\] \t\n()<>]`;
const inParentheses = String.raw`\((?:${inAddress}|\(${inAddress}*\))*\)`;
const address = String.raw`(?:${inAddress}|${inParentheses})+(?:[\p{L}\p{M}\p{N}/]|${inParentheses})`;
/**
 * A link without brackets must start at a word boundary. As in Emacs, a change of writing system is a word
 * boundary, so a link may directly follow Chinese text.
 */
const wordStart = String.raw`(?<![\p{Script=Latin}\d$%])`;

export const readPlainLink = readerForPattern(
  new RegExp(`${wordStart}[a-zA-Z+3]+:${address}`, 'uy'),
  ([target]) => ({
    type: 'link',
    target,
    isBracketed: false,
    children: [],
  }),
);

const angleStart = new RegExp(`<(?:${plainLinkTypesPattern}):`, 'iy');
const angleEnd = />/g;

export const readAngleLink: InlineObjectReader = (scanner, start) => {
  const end = scanner.match(angleStart, start) ? scanner.find(angleEnd, start) : Infinity;
  if (end === Infinity) return undefined;
  const target = scanner.text.slice(start + 1, end).replace(/(?<![ \t])[ \t]*\n[ \t]*/g, '');
  return [{ type: 'link', target, isBracketed: false, children: [] }, end + 1];
};

const footnoteStart = /\[fn:([\w\u00c0-\uffff-]*)([\]:])/y;

export const readFootnoteReference: InlineObjectReader = (scanner, start) => {
  const [opening, label, next] = scanner.match(footnoteStart, start) ?? [];
  if (!opening) return undefined;
  if (next === ']') return label ? [{ type: 'footnote', label }, start + opening.length] : undefined;
  const end = scanner.offsetAfterBrackets(start, '[]');
  if (!end) return undefined;
  const children = scanner.parseContents(start + opening.length, end - 1);
  return [{ type: 'footnote', label: label || undefined, children }, end];
};

/**
 * Citations and timestamps are limited in length, because uniorg's parsing time grows faster than linearly. No
 * real citation or date range is longer than this limit.
 */
const maxLengthForUniorg = 500;

export const readCitation: InlineObjectReader = (scanner, start) => {
  const end = scanner.text.startsWith('[cite', start) ? scanner.offsetAfterBrackets(start, '[]') : undefined;
  if (!end || end - start > maxLengthForUniorg) return undefined;
  const value = scanner.text.slice(start, end);
  return isCitation(value) ? [{ type: 'citation', value }, end] : undefined;
};

const timestampPattern = String.raw`[<[](?:\d{4}-\d\d-\d\d(?: [^\]>\n]{0,${maxLengthForUniorg}})?|%%\([^>\n]{1,${maxLengthForUniorg}}\))[\]>]`;

export const readOrgTimestamp = readerForPattern(
  new RegExp(`${timestampPattern}(?:--${timestampPattern})?`, 'y'),
  ([written]) => {
    const read = parseLeadingTimestamp(written);
    return read && { type: 'timestamp', value: written, isActive: read.isActive };
  },
);

const snippetStart = /@@([-A-Za-z0-9]+):/y;
const snippetEnd = /@@/g;

export const readExportSnippet: InlineObjectReader = (scanner, start) => {
  const [opening, backend = ''] = scanner.match(snippetStart, start) ?? [];
  const end = opening ? scanner.find(snippetEnd, start + opening.length) : Infinity;
  if (!opening || end === Infinity) return undefined;
  return [{ type: 'snippet', backend, value: scanner.text.slice(start + opening.length, end) }, end + 2];
};

const macroStart = /\{\{\{([a-zA-Z][-\w]*)(\(|\}\}\})/y;
const macroEnd = /\)\}\}\}/g;

function macroAt(scanner: InlineMarkupScanner, start: number): (InlineObject & { type: 'macro' }) | undefined {
  const [opening, name = '', next] = scanner.match(macroStart, start) ?? [];
  if (!opening) return undefined;
  if (next !== '(') return { type: 'macro', name, written: opening };
  const end = scanner.find(macroEnd, start + opening.length);
  if (end === Infinity) return undefined;
  const written = scanner.text.slice(start, end + 4);
  return { type: 'macro', name, parameters: written.slice(opening.length, -4), written };
}

export const readMacroCall: InlineObjectReader = (scanner, start) => {
  const object = macroAt(scanner, start);
  return object && [object, start + object.written.length];
};

const babelStart = new RegExp(String.raw`${wordStart}(?:src_([^\s[{]{1,200})|call_[^\s[(]{1,200})`, 'uy');
const beforeResult = /\s*(?=\{\{\{results\()/y;

/**
 * Read inline code (`src_lang[header]{code}`) or an inline call (`call_name[header](arguments)[header]`),
 * together with any `{{{results(…)}}}` macro that follows it.
 */
export const readInlineBabel: InlineObjectReader = (scanner, start) => {
  const [opening, language] = scanner.match(babelStart, start) ?? [];
  if (!opening) return undefined;
  const afterName = start + opening.length;
  const afterHeader = scanner.offsetAfterBrackets(afterName, '[]') ?? afterName;
  const afterBody = scanner.offsetAfterBrackets(afterHeader, language ? '{}' : '()');
  if (!afterBody) return undefined;
  const end = language ? afterBody : (scanner.offsetAfterBrackets(afterBody, '[]') ?? afterBody);
  const gap = scanner.match(beforeResult, end)?.[0].length;
  const storedResult = gap === undefined ? undefined : macroAt(scanner, end + gap);
  const between = (from: number, to: number): string => scanner.text.slice(from + 1, Math.max(from, to - 1));
  const header = `${between(afterName, afterHeader)} ${between(afterBody, end)}`.trim();
  if (!language && !storedResult) return [{ type: 'call', value: scanner.text.slice(start, end), header }, end];
  const result = storedResult?.parameters?.replaceAll('\\,', ',');
  return [
    { type: 'source', language: language ?? '', header, value: between(afterHeader, afterBody), result },
    storedResult ? end + (gap ?? 0) + storedResult.written.length : end,
  ];
};
