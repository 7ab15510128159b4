// This module translates Emacs regular expressions into JavaScript regular expressions.
import { Failure } from '../../base/diagnostics/report.js';

const word = '\\p{L}\\p{N}';
const symbolCharacters = `${word}_+*/<>=!?&%$~^:\\-`;

const characterClasses: Record<string, string> = {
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
  '_<': `(?<![${symbolCharacters}])(?=[${symbolCharacters}])`,
  '_>': `(?<=[${symbolCharacters}])(?![${symbolCharacters}])`,
};

const tokenPattern = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\(?:\{\d*,?\d*\\\}|\(\?:|_[<>]|[sScC].|.)|./gsu;

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

function translateSet(set: string): string {
  const inside = set.slice(1, -1).replace(/\[:(\w+):\]|[\\[\]]/g, (all, name?: string) => {
    if (name === undefined) return `\\${all}`;
    if (!Object.hasOwn(characterClasses, name)) throw new SyntaxError(`there is no class ${all}`);
    return characterClasses[name] ?? '';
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

/** Compile an Emacs regular expression into a JavaScript one. The result ignores case, as Org's searches do. */
export function compileEmacsRegExp(pattern: string): RegExp {
  const tokens = pattern.match(tokenPattern) ?? [];
  const startsAlternative = (each?: string): boolean => each === undefined || /^\\[(|]/.test(each);
  const translate = (each: string, index: number): string => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    if (each.length > 1 && each.startsWith('[')) return translateSet(each);
    if (each.length > 1 && each.startsWith('\\')) return translateEscape(each.slice(1));
    // In Emacs, `^`, `$`, `*`, `+` and `?` are operators only in positions where they make sense. Elsewhere
    // they match themselves.
    if (each === '^' && startsAlternative(before)) return each;
    if (each === '$' && (after === undefined || /^\\[)|]/.test(after))) return each;
    if ('*+?'.includes(each) && !startsAlternative(before) && before !== '^') return each;
    return each === '.' ? each : escapeRegExp(each);
  };
  try {
    return new RegExp(tokens.map(translate).join(''), 'gimu');
  } catch (error) {
    const cause = (error as Error).message.split(': ').at(-1);
    throw new Failure('bad-directive', `/${pattern}/ is not a valid Emacs regular expression: ${cause}`);
  }
}
