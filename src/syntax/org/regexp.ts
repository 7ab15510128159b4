// Translates Emacs's regular expressions to JavaScript's.
import { Failure } from '../../base/diagnostics/report.js';

const word = '\\p{L}\\p{N}';
const symbol = `${word}_+*/<>=!?&%$~^:\\-`;

const classes: Record<string, string> = {
  alpha: '\\p{L}',
  alnum: word,
  word,
  digit: '0-9',
  xdigit: '0-9a-fA-F',
  upper: '\\p{Lu}',
  lower: '\\p{Ll}',
  space: '\\s',
  blank: ' \\t',
  punct: '\\p{P}\\p{S}',
  graph: '\\S',
  print: '\\P{C}',
  cntrl: '\\p{Cc}',
  ascii: '\\0-\\x7f',
  nonascii: '\\P{ASCII}',
};

const escapes: Record<string, string> = {
  '(': '(',
  '(?:': '(?:',
  ')': ')',
  '|': '|',
  '`': '(?<![^])',
  "'": '(?![^])',
  b: '\\b',
  B: '\\B',
  w: `[${word}]`,
  W: `[^${word}]`,
  sw: `[${word}]`,
  Sw: `[^${word}]`,
  's-': '\\s',
  's ': '\\s',
  'S-': '\\S',
  'S ': '\\S',
  s_: '[_+*/<>=&\\-]',
  's(': '[(\\[{]',
  's)': '[)\\]}]',
  '<': `(?<![${word}])(?=[${word}])`,
  '>': `(?<=[${word}])(?![${word}])`,
  '_<': `(?<![${symbol}])(?=[${symbol}])`,
  '_>': `(?<=[${symbol}])(?![${symbol}])`,
};

const token = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\(?:\{\d*,?\d*\\\}|\(\?:|_[<>]|[sScC].|.)|./gsu;

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

function translateSet(set: string): string {
  const inside = set.slice(1, -1).replace(/\[:(\w+):\]|[\\[\]]/g, (all, name?: string) => {
    if (name === undefined) return `\\${all}`;
    if (!Object.hasOwn(classes, name)) throw new SyntaxError(`there is no class ${all}`);
    return classes[name] ?? '';
  });
  return `[${inside}]`;
}

function translateEscape(name: string): string {
  if (Object.hasOwn(escapes, name)) return escapes[name] ?? '';
  if (name.startsWith('{') && name.length > 1) return name.replace('\\', '').replace(/^\{(?=[,}])/, '{0');
  if (/^[1-9]$/.test(name)) return `\\${name}`;
  if (/^[sScC]./.test(name)) throw new SyntaxError(`\\${name} is not supported`);
  return escapeRegExp(name);
}

/** An Emacs regular expression as a JavaScript one that ignores case, as Org's searches do. */
export function emacsRegExp(pattern: string): RegExp {
  const tokens = pattern.match(token) ?? [];
  const opens = (each?: string): boolean => each === undefined || /^\\[(|]/.test(each);
  const translate = (each: string, index: number): string => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    if (each.length > 1 && each.startsWith('[')) return translateSet(each);
    if (each.length > 1 && each.startsWith('\\')) return translateEscape(each.slice(1));
    // These are special only where they can be; elsewhere Emacs takes them literally.
    if (each === '^' && opens(before)) return each;
    if (each === '$' && (after === undefined || /^\\[)|]/.test(after))) return each;
    if ('*+?'.includes(each) && !opens(before) && before !== '^') return each;
    return each === '.' ? each : escapeRegExp(each);
  };
  try {
    return new RegExp(tokens.map(translate).join(''), 'gimu');
  } catch (error) {
    const cause = (error as Error).message.split(': ').at(-1);
    throw new Failure('bad-directive', `/${pattern}/ is not a valid Emacs regular expression: ${cause}`);
  }
}
