// One reader for each inline object of Org's syntax. Where the specification is silent, they do as Emacs does.
import { type InlineObject, linkTargetPattern, type Style } from '../markup.js';
import { unescapeLink } from '../syntax.js';
import { isCitation, readEntity, readTimestamp } from '../uniorg.js';
import type { Stretch } from './stretch.js';

/** The object that starts at an offset and the offset after it, or nothing if none does. */
export type Reader = (stretch: Stretch, start: number) => [object: InlineObject, end: number] | undefined;

/** The types that make a link without double brackets: those that Emacs knows before it is configured. */
export const plainLinkTypes =
  'https?|ftp|mailto|news|irc|doi|file(?:\\+sys|\\+emacs)?|info|help|elisp|shell|eww|w3m|gnus|rmail|mhe|bbdb|bibtex|docview';

/** A zero-width space is white space to Org, which is how it separates markup from a word. */
const space = String.raw`\s\u200b`;
const styles: Record<string, Style> = { '*': 'bold', '/': 'italic', _: 'underline', '+': 'strike-through' };
const emphasisStart = new RegExp(`(?<![^-${space}('"{]).[^${space}]`, 'y');
const emphasisEnds = new Map(
  [...'*/_+=~'].map((mark) => [
    mark,
    new RegExp(String.raw`(?<![${space}])[${mark}](?![^-${space}.,:!?;'")}[\\])`, 'g'),
  ]),
);
const [lineEnd, secondLineEnd] = [/\n/g, /\n/g];

export const emphasis: Reader = (stretch, start) => {
  const mark = stretch.text.charAt(start);
  const ending = emphasisEnds.get(mark);
  if (!ending || !stretch.match(emphasisStart, start)) return undefined;
  const end = stretch.find(ending, start + 2);
  // It may go on to the next line, and no further.
  if (end >= stretch.find(secondLineEnd, stretch.find(lineEnd, start) + 1)) return undefined;
  const style = styles[mark];
  return style
    ? [{ type: 'styled', style, children: stretch.contents(start + 1, end) }, end + 1]
    : [{ type: 'code', value: stretch.text.slice(start + 1, end) }, end + 1];
};

const scriptStart = new RegExp(`(?<=[^${space}])[_^]`, 'y');
const bareScript = /\*|[+-]?[\p{L}\p{N}.,\\]*[\p{L}\p{N}]/uy;

export const script: Reader = (stretch, start) => {
  if (!stretch.scripts || !stretch.match(scriptStart, start)) return undefined;
  const style = stretch.text[start] === '_' ? 'subscript' : 'superscript';
  const braced = stretch.afterBrackets(start + 1, '{}');
  if (braced) return [{ type: 'styled', style, children: stretch.contents(start + 2, braced - 1) }, braced];
  if (stretch.scripts === '{}') return undefined;
  const word = stretch.match(bareScript, start + 1);
  const end = word ? start + 1 + word[0].length : stretch.afterBrackets(start + 1, '()');
  return end ? [{ type: 'styled', style, children: stretch.contents(start + 1, end) }, end] : undefined;
};

/** A reader for an object that one pattern finds whole. */
function matching(pattern: RegExp, make: (match: RegExpExecArray) => InlineObject | undefined): Reader {
  return (stretch, start) => {
    const match = stretch.match(pattern, start);
    const object = match && make(match);
    return object ? [object, start + match[0].length] : undefined;
  };
}

export const lineBreak = matching(/(?<!\\)\\\\[ \t]*(?:\n|$)/y, () => ({ type: 'break' }));

export const cookie = matching(/\[\d*(?:%|\/\d*)\]/y, ([value]) => ({ type: 'cookie', value }));

const targetName = String.raw`([^<>\s](?:[^<>\n]*[^<>\s])?)`;

export const target = matching(new RegExp(`<<<${targetName}>>>|<<${targetName}>>`, 'y'), ([, radio, name]) => ({
  type: 'target',
  name: radio ?? name ?? '',
  isRadio: radio !== undefined,
}));

export const entity = matching(
  /\\(?:(_ +)|(there4|sup[123]|frac[13][24]|[a-zA-Z]+)(?:\{\}|(?!\p{L})))/uy,
  ([written, spaces, name]) => {
    const value = readEntity(spaces ?? name ?? '');
    return value === undefined ? undefined : { type: 'entity', value, written };
  },
);

export const command = matching(/\\[a-zA-Z]+\*?(?:\[[^[\]\n{}]*\]|\{[^{}\n]*\})*/y, ([value]) => ({
  type: 'command',
  value,
}));

const mathEnds = new Map([
  ['\\(', /\\\)/g],
  ['\\[', /\\\]/g],
  ['$$', /\$\$/g],
]);
const dollar = /\$/g;
const dollarStart = /(?<!\$)\$[^\s\u200b,.;]/y;
/** What may follow is punctuation to Emacs, for which a dash or a star is not. */
const dollarEnd = /(?<![\s,.])\$(?=[\s\u200b.,;:?!#@^`'"()[\]{}<>]|(?![\0-\x7f])\p{P}|$)/uy;

export const math: Reader = (stretch, start) => {
  const opening = stretch.text.slice(start, start + 2);
  const ending = mathEnds.get(opening);
  if (!ending && !stretch.match(dollarStart, start)) return undefined;
  const width = ending ? 2 : 1;
  const end = stretch.find(ending ?? dollar, start + width);
  if (end === Infinity || (!ending && !stretch.match(dollarEnd, end))) return undefined;
  const written = stretch.text.slice(start, end + width);
  const value = written.slice(width, -width);
  const display = opening === '$$' || opening === '\\[';
  return [
    value.trim() ? { type: 'math', value, display, written } : { type: 'command', value: written },
    end + width,
  ];
};

const bracketedTarget = new RegExp(linkTargetPattern, 'y');
const descriptionEnd = /\]\]/g;

export const bracketLink: Reader = (stretch, start) => {
  const [opening] = stretch.match(bracketedTarget, start) ?? [];
  if (!opening) return undefined;
  const next = start + opening.length;
  const target = unescapeLink(opening.slice(2, -1)).replace(/(?<![ \t])[ \t]*\n[ \t]*/g, ' ');
  if (stretch.text[next] === ']') return [{ type: 'link', target, isBracketed: true, children: [] }, next + 1];
  const end = stretch.text[next] === '[' ? stretch.find(descriptionEnd, next + 2) : Infinity;
  if (end === Infinity) return undefined;
  const children = stretch.contents(next + 1, end, 'link');
  const description = stretch.text.slice(next + 1, end);
  return [{ type: 'link', target, isBracketed: true, description, children }, end + 2];
};

const inAddress = String.raw`[^[\] \t\n()<>]`;
const inParentheses = String.raw`\((?:${inAddress}|\(${inAddress}*\))*\)`;
const address = String.raw`(?:${inAddress}|${inParentheses})+(?:[\p{L}\p{M}\p{N}/]|${inParentheses})`;
/** A word ends where its script does, so a link may follow Chinese with no space. */
const wordStart = String.raw`(?<![\p{Script=Latin}\d$%])`;

export const plainLink = matching(new RegExp(`${wordStart}[a-zA-Z+3]+:${address}`, 'uy'), ([target]) => ({
  type: 'link',
  target,
  isBracketed: false,
  children: [],
}));

const angleStart = new RegExp(`<(?:${plainLinkTypes}):`, 'iy');
const angleEnd = />/g;

export const angleLink: Reader = (stretch, start) => {
  const end = stretch.match(angleStart, start) ? stretch.find(angleEnd, start) : Infinity;
  if (end === Infinity) return undefined;
  const target = stretch.text.slice(start + 1, end).replace(/(?<![ \t])[ \t]*\n[ \t]*/g, '');
  return [{ type: 'link', target, isBracketed: false, children: [] }, end + 1];
};

const footnoteStart = /\[fn:([\w\u00c0-\uffff-]*)([\]:])/y;

export const footnote: Reader = (stretch, start) => {
  const [opening, label, next] = stretch.match(footnoteStart, start) ?? [];
  if (!opening) return undefined;
  if (next === ']') return label ? [{ type: 'footnote', label }, start + opening.length] : undefined;
  const end = stretch.afterBrackets(start, '[]');
  if (!end) return undefined;
  const children = stretch.contents(start + opening.length, end - 1);
  return [{ type: 'footnote', label: label || undefined, children }, end];
};

/** No real citation or range of dates is longer, and uniorg's time grows faster than its text. */
const longestAsked = 500;

export const citation: Reader = (stretch, start) => {
  const end = stretch.text.startsWith('[cite', start) ? stretch.afterBrackets(start, '[]') : undefined;
  if (!end || end - start > longestAsked) return undefined;
  const value = stretch.text.slice(start, end);
  return isCitation(value) ? [{ type: 'citation', value }, end] : undefined;
};

const stamp = String.raw`[<[](?:\d{4}-\d\d-\d\d(?: [^\]>\n]{0,${longestAsked}})?|%%\([^>\n]{1,${longestAsked}}\))[\]>]`;

export const timestamp = matching(new RegExp(`${stamp}(?:--${stamp})?`, 'y'), ([written]) => {
  const read = readTimestamp(written);
  return read && { type: 'timestamp', value: written, isActive: read.isActive };
});

const snippetStart = /@@([-A-Za-z0-9]+):/y;
const snippetEnd = /@@/g;

export const snippet: Reader = (stretch, start) => {
  const [opening, backend = ''] = stretch.match(snippetStart, start) ?? [];
  const end = opening ? stretch.find(snippetEnd, start + opening.length) : Infinity;
  if (!opening || end === Infinity) return undefined;
  return [{ type: 'snippet', backend, value: stretch.text.slice(start + opening.length, end) }, end + 2];
};

const macroStart = /\{\{\{([a-zA-Z][-\w]*)(\(|\}\}\})/y;
const macroEnd = /\)\}\}\}/g;

function macroAt(stretch: Stretch, start: number): (InlineObject & { type: 'macro' }) | undefined {
  const [opening, name = '', next] = stretch.match(macroStart, start) ?? [];
  if (!opening) return undefined;
  if (next !== '(') return { type: 'macro', name, written: opening };
  const end = stretch.find(macroEnd, start + opening.length);
  if (end === Infinity) return undefined;
  const written = stretch.text.slice(start, end + 4);
  return { type: 'macro', name, parameters: written.slice(opening.length, -4), written };
}

export const macro: Reader = (stretch, start) => {
  const object = macroAt(stretch, start);
  return object && [object, start + object.written.length];
};

const babelStart = new RegExp(String.raw`${wordStart}(?:src_([^\s[{]{1,200})|call_[^\s[(]{1,200})`, 'uy');
const beforeResult = /\s*(?=\{\{\{results\()/y;

/** `src_lang[header]{code}` or `call_name[header](arguments)[header]`, with the result that is stored after it. */
export const inlineBabel: Reader = (stretch, start) => {
  const [opening, language] = stretch.match(babelStart, start) ?? [];
  if (!opening) return undefined;
  const afterName = start + opening.length;
  const afterHeader = stretch.afterBrackets(afterName, '[]') ?? afterName;
  const afterBody = stretch.afterBrackets(afterHeader, language ? '{}' : '()');
  if (!afterBody) return undefined;
  const end = language ? afterBody : (stretch.afterBrackets(afterBody, '[]') ?? afterBody);
  const gap = stretch.match(beforeResult, end)?.[0].length;
  const stored = gap === undefined ? undefined : macroAt(stretch, end + gap);
  const between = (from: number, to: number): string => stretch.text.slice(from + 1, Math.max(from, to - 1));
  const header = `${between(afterName, afterHeader)} ${between(afterBody, end)}`.trim();
  if (!language && !stored) return [{ type: 'call', value: stretch.text.slice(start, end), header }, end];
  const result = stored?.parameters?.replaceAll('\\,', ',');
  return [
    { type: 'source', language: language ?? '', header, value: between(afterHeader, afterBody), result },
    stored ? end + (gap ?? 0) + stored.written.length : end,
  ];
};
