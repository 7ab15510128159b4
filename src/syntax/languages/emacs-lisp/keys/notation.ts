// Emacs's key sequences: reads each way to write one, and spells it as `key-description` does.
import { headOf, type Sexp, textOf } from '../../../code/readers/sexp.js';

/** A character with Emacs's modifier bits, or a symbol such as `C-f1`. */
type KeyEvent = number | string;
export type Keys = KeyEvent[];

/** In the order in which Emacs prints them. */
const bits = { A: 1 << 22, C: 1 << 26, H: 1 << 24, M: 1 << 27, S: 1 << 25, s: 1 << 23 };
const bitOf = (letter: string): number => bits[letter as keyof typeof bits];
const characterBits = (1 << 22) - 1;
const [tab, enter, esc, del] = [9, 13, 27, 127];
const named: Record<string, number> = { NUL: 0, TAB: tab, LFD: 10, RET: enter, ESC: esc, SPC: 32, DEL: del };
const escapes: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, s: 32, d: 127 };
const modifierWords: Record<string, string> = {
  alt: 'A',
  control: 'C',
  ctrl: 'C',
  hyper: 'H',
  meta: 'M',
  shift: 'S',
  super: 's',
};

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;
const characterOf = (event: number): string => String.fromCodePoint(event & characterBits);
const prefixOf = (event: number): string =>
  Object.entries(bits)
    .map(([letter, bit]) => (event & bit ? `${letter}-` : ''))
    .join('');

/** ASCII has control characters for letters and a few signs. All else needs the modifier bit. */
const withControl = (event: number): number =>
  /[@-_a-z]/.test(characterOf(event)) ? event & ~0x60 : event | bits.C;

const literal =
  /((?:\\[ACHMSs]-|\\\^)*)(?:\\([0-7]{1,3})|\\(x[\da-fA-F]+|u[\da-fA-F]{4}|U[\da-fA-F]{8})|\\(.)|(.))/gsu;

/** The characters of a string, or the one after a `?`. */
function charactersIn(written: string): number[] {
  return Array.from(written.matchAll(literal), ([, modifiers = '', octal, hex, escaped, plain = '']) => {
    let event = escaped ? (escapes[escaped] ?? codeOf(escaped)) : codeOf(plain);
    if (octal || hex)
      event = Math.min(0x10ffff, octal ? Number.parseInt(octal, 8) : Number.parseInt(hex?.slice(1) ?? '', 16));
    for (const letter of (modifiers.match(/[\w^]/g) ?? []).reverse()) {
      if (letter !== 'C' && letter !== '^') event |= bitOf(letter);
      else event = characterOf(event) === '?' ? event | del : withControl(event);
    }
    return event;
  });
}

function stringContent(text: string, form: Sexp): string {
  return textOf(text, form)
    .slice(1, -1)
    .replace(/\\[CM]-[^\\]|\\./gs, (each) => (/^\\[ \n]$/.test(each) ? '' : each));
}

/** What a string literal holds. */
export function stringValue(text: string, form: Sexp | undefined): string | undefined {
  return form?.kind === 'string'
    ? charactersIn(stringContent(text, form)).map(characterOf).join('')
    : undefined;
}

/** As `kbd` reads `C-x <f1>`. */
export function parseKeys(description: string): Keys | undefined {
  const keys: Keys = [];
  for (const word of description.match(/<[^\s<>][^>\t\n\f]*>|[^ \t\n\f]+/g) ?? []) {
    const bare = word.replace(/^((?:[ACHMSs]-)*)<(.+)>$/, '$1$2');
    const [, prefix = '', name = ''] = /^((?:[ACHMSs]-)*)(.+)$/s.exec(bare) ?? [];
    if (bare !== word && !/^(?:NUL|RET|LFD|ESC|SPC|DEL)$/.test(name)) {
      keys.push(bare);
      continue;
    }
    const codes = Object.hasOwn(named, name) ? [named[name] ?? 0] : Array.from(name, codeOf);
    if (prefix && codes.length > 1) return undefined;
    const modifiers = (prefix.match(/\w/g) ?? []).reduce((all, letter) => all | bitOf(letter), 0);
    for (const code of codes)
      keys.push((modifiers & bits.C ? withControl(code) : code) | (modifiers & ~bits.C));
  }
  return keys;
}

function atomEvent(word: string): KeyEvent | undefined {
  if (word.startsWith('?')) return charactersIn(word.slice(1))[0];
  if (!/^\d+$|^#[xo]/.test(word)) return word.replace(/\\(.)/g, '$1');
  const event = Number(word.replace('#', '0'));
  return (event & characterBits) <= 0x10ffff ? event : undefined;
}

/** `(control shift x)` */
function listEvent(words: string[]): KeyEvent | undefined {
  const given = atomEvent(words.pop() ?? '');
  if (!given || !words.every((word) => Object.hasOwn(modifierWords, word))) return undefined;
  let modifiers = words.reduce((all, word) => all | bitOf(modifierWords[word] ?? ''), 0);
  if (typeof given === 'string' && given.length > 1) return prefixOf(modifiers) + given;
  let event = typeof given === 'string' ? codeOf(given) : given;
  if (modifiers & bits.S && /[a-z]/.test(characterOf(event)))
    [event, modifiers] = [event - 32, modifiers & ~bits.S];
  if (!(modifiers & bits.C)) return event | modifiers;
  return withControl(event) | (modifiers & ~bits.C) | (/[A-Z]/.test(characterOf(event)) ? bits.S : 0);
}

function vectorKeys(text: string, { children }: Sexp): Keys | undefined {
  const keys = children.map((item) => {
    if ([item, ...item.children].some(({ prefix }) => prefix)) return undefined;
    if (item.kind === 'atom') return atomEvent(textOf(text, item));
    return item.kind === 'list' ? listEvent(item.children.map((part) => textOf(text, part))) : undefined;
  });
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

/** Whether a string is the keys themselves, as for `define-key`, or describes them, as for `keymap-set`. */
export type StringStyle = 'raw' | 'kbd';

/** Undefined where the keys are computed. */
export function keysOf(text: string, form: Sexp | undefined, style: StringStyle): Keys | undefined {
  if (form?.kind === 'vector') return vectorKeys(text, form);
  if (form?.kind === 'list') {
    const isKbd = /^(?:kbd|read-kbd-macro|key-parse)$/.test(headOf(text, form));
    if (isKbd) return keysOf(text, form.children[1], 'kbd');
    const parts = form.children.slice(1).map((part) => stringValue(text, part));
    const isJoined = style === 'kbd' && headOf(text, form) === 'concat' && !parts.includes(undefined);
    return isJoined ? parseKeys(parts.join('')) : undefined;
  }
  if (form?.kind !== 'string') return undefined;
  if (style === 'kbd') return parseKeys(stringValue(text, form) ?? '');
  const written = stringContent(text, form);
  // In a string of bytes, the eighth bit is Meta.
  const isBytes = !/[^\0-\x7f]|\\[uU]/.test(written);
  return charactersIn(written).map((event) => {
    if (event & bits.C && characterOf(event) === ' ') return event & bits.M;
    if (event & bits.S && /[a-z]/i.test(characterOf(event))) return event & ~bits.S & ~32;
    return isBytes && event > del && event < 256 ? (event - 128) | bits.M : event;
  });
}

function describeEvent(event: KeyEvent): string {
  if (typeof event === 'string') return event.replace(/^((?:[ACHMSs]-(?=..))*)(.*)$/s, '$1<$2>');
  const code = event & characterBits;
  const name = Object.keys(named).find((each) => named[each] === code);
  const isNamed = name && code !== 0 && code !== 10 && !(code === tab && event & bits.M);
  if (isNamed || code >= 32) return prefixOf(event) + (name ?? characterOf(code));
  return prefixOf(event | bits.C) + characterOf(code + 64).toLowerCase();
}

export function describeKeys(keys: Keys): string {
  const events: Keys = [];
  for (const event of keys) {
    const takesMeta = events.at(-1) === esc && typeof event === 'number' && event !== esc && !(event & bits.M);
    if (takesMeta) events[events.length - 1] = event | bits.M;
    else events.push(event);
  }
  return events.map(describeEvent).join(' ');
}
