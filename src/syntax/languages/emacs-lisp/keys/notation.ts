// This module parses the various notations for Emacs key sequences, and prints them as `key-description` does.
import { headSymbolOf, type Sexp, sexpTextOf } from '../../../code/readers/sexp.js';

/** A `KeyEvent` is one keystroke: a character code with Emacs's modifier bits, or a symbol such as `C-f1`. */
type KeyEvent = number | string;
export type KeySequence = KeyEvent[];

/** The modifiers are listed in the order in which Emacs prints them. */
const modifierBits = { A: 1 << 22, C: 1 << 26, H: 1 << 24, M: 1 << 27, S: 1 << 25, s: 1 << 23 };
const bitOf = (letter: string): number => modifierBits[letter as keyof typeof modifierBits];
const characterBits = (1 << 22) - 1;
const [tab, enter, esc, del] = [9, 13, 27, 127];
const namedKeyCodes: Record<string, number> = {
  NUL: 0,
  TAB: tab,
  LFD: 10,
  RET: enter,
  ESC: esc,
  SPC: 32,
  DEL: del,
};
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
const modifierPrefixOf = (event: number): string =>
  Object.entries(modifierBits)
    .map(([letter, bit]) => (event & bit ? `${letter}-` : ''))
    .join('');

/**
 * Apply the Control modifier to a character. Letters and a few signs become ASCII control characters, and all
 * other characters get the Control bit.
 */
const withControl = (event: number): number =>
  /[@-_a-z]/.test(characterOf(event)) ? event & ~0x60 : event | modifierBits.C;

const characterPattern =
  /((?:\\[ACHMSs]-|\\\^)*)(?:\\([0-7]{1,3})|\\(x[\da-fA-F]+|u[\da-fA-F]{4}|U[\da-fA-F]{8})|\\(.)|(.))/gsu;

/**
 * Decode the inside of a string literal, or the text after the `?` of a character literal, into character
 * codes.
 */
function charactersIn(written: string): number[] {
  return Array.from(
    written.matchAll(characterPattern),
    ([, modifiers = '', octal, hex, escaped, plain = '']) => {
      let event = escaped ? (escapes[escaped] ?? codeOf(escaped)) : codeOf(plain);
      if (octal || hex)
        event = Math.min(
          0x10ffff,
          octal ? Number.parseInt(octal, 8) : Number.parseInt(hex?.slice(1) ?? '', 16),
        );
      for (const letter of (modifiers.match(/[\w^]/g) ?? []).reverse()) {
        if (letter !== 'C' && letter !== '^') event |= bitOf(letter);
        else event = characterOf(event) === '?' ? event | del : withControl(event);
      }
      return event;
    },
  );
}

function stringContent(text: string, form: Sexp): string {
  return sexpTextOf(text, form)
    .slice(1, -1)
    .replace(/\\[CM]-[^\\]|\\./gs, (each) => (/^\\[ \n]$/.test(each) ? '' : each));
}

/** Return the value of a string literal with its escapes decoded, or undefined if the form is not a string. */
export function decodeLispString(text: string, form: Sexp | undefined): string | undefined {
  return form?.kind === 'string'
    ? charactersIn(stringContent(text, form)).map(characterOf).join('')
    : undefined;
}

/**
 * Parse a key description such as `C-x <f1>`, as `kbd` does. Return undefined if the description is invalid.
 */
export function parseKeyDescription(description: string): KeySequence | undefined {
  const keys: KeySequence = [];
  for (const word of description.match(/<[^\s<>][^>\t\n\f]*>|[^ \t\n\f]+/g) ?? []) {
    const bare = word.replace(/^((?:[ACHMSs]-)*)<(.+)>$/, '$1$2');
    const [, prefix = '', name = ''] = /^((?:[ACHMSs]-)*)(.+)$/s.exec(bare) ?? [];
    if (bare !== word && !/^(?:NUL|RET|LFD|ESC|SPC|DEL)$/.test(name)) {
      keys.push(bare);
      continue;
    }
    const codes = Object.hasOwn(namedKeyCodes, name) ? [namedKeyCodes[name] ?? 0] : Array.from(name, codeOf);
    if (prefix && codes.length > 1) return undefined;
    const modifiers = (prefix.match(/\w/g) ?? []).reduce((all, letter) => all | bitOf(letter), 0);
    for (const code of codes)
      keys.push((modifiers & modifierBits.C ? withControl(code) : code) | (modifiers & ~modifierBits.C));
  }
  return keys;
}

function keyEventOfAtom(word: string): KeyEvent | undefined {
  if (word.startsWith('?')) return charactersIn(word.slice(1))[0];
  if (!/^\d+$|^#[xo]/.test(word)) return word.replace(/\\(.)/g, '$1');
  const event = Number(word.replace('#', '0'));
  return (event & characterBits) <= 0x10ffff ? event : undefined;
}

/** Convert a keystroke that is written as a list, such as `(control shift x)`, to a key event. */
function keyEventOfList(words: string[]): KeyEvent | undefined {
  const given = keyEventOfAtom(words.pop() ?? '');
  if (!given || !words.every((word) => Object.hasOwn(modifierWords, word))) return undefined;
  let modifiers = words.reduce((all, word) => all | bitOf(modifierWords[word] ?? ''), 0);
  if (typeof given === 'string' && given.length > 1) return modifierPrefixOf(modifiers) + given;
  let event = typeof given === 'string' ? codeOf(given) : given;
  if (modifiers & modifierBits.S && /[a-z]/.test(characterOf(event)))
    [event, modifiers] = [event - 32, modifiers & ~modifierBits.S];
  if (!(modifiers & modifierBits.C)) return event | modifiers;
  return (
    withControl(event) | (modifiers & ~modifierBits.C) | (/[A-Z]/.test(characterOf(event)) ? modifierBits.S : 0)
  );
}

function keysInVector(text: string, { children }: Sexp): KeySequence | undefined {
  const keys = children.map((item) => {
    if ([item, ...item.children].some(({ prefix }) => prefix)) return undefined;
    if (item.kind === 'atom') return keyEventOfAtom(sexpTextOf(text, item));
    return item.kind === 'list'
      ? keyEventOfList(item.children.map((part) => sexpTextOf(text, part)))
      : undefined;
  });
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

/**
 * A `KeyStringNotation` says how a string denotes keys. A `raw` string holds the keystrokes themselves, as for
 * `define-key`. A `kbd` string describes them, as for `keymap-set`.
 */
export type KeyStringNotation = 'raw' | 'kbd';

/**
 * Return the key sequence that a string, a vector or a `kbd` call denotes, or undefined if the keys are
 * computed.
 */
export function keySequenceFromLispForm(
  text: string,
  form: Sexp | undefined,
  style: KeyStringNotation,
): KeySequence | undefined {
  if (form?.kind === 'vector') return keysInVector(text, form);
  if (form?.kind === 'list') {
    const isKbd = /^(?:kbd|read-kbd-macro|key-parse)$/.test(headSymbolOf(text, form));
    if (isKbd) return keySequenceFromLispForm(text, form.children[1], 'kbd');
    const parts = form.children.slice(1).map((part) => decodeLispString(text, part));
    const isJoined = style === 'kbd' && headSymbolOf(text, form) === 'concat' && !parts.includes(undefined);
    return isJoined ? parseKeyDescription(parts.join('')) : undefined;
  }
  if (form?.kind !== 'string') return undefined;
  if (style === 'kbd') return parseKeyDescription(decodeLispString(text, form) ?? '');
  const written = stringContent(text, form);
  // In a unibyte string, Emacs takes the eighth bit of a character as the Meta modifier.
  const isBytes = !/[^\0-\x7f]|\\[uU]/.test(written);
  return charactersIn(written).map((event) => {
    if (event & modifierBits.C && characterOf(event) === ' ') return event & modifierBits.M;
    if (event & modifierBits.S && /[a-z]/i.test(characterOf(event))) return event & ~modifierBits.S & ~32;
    return isBytes && event > del && event < 256 ? (event - 128) | modifierBits.M : event;
  });
}

function describeEvent(event: KeyEvent): string {
  if (typeof event === 'string') return event.replace(/^((?:[ACHMSs]-(?=..))*)(.*)$/s, '$1<$2>');
  const code = event & characterBits;
  const name = Object.keys(namedKeyCodes).find((each) => namedKeyCodes[each] === code);
  const isNamed = name && code !== 0 && code !== 10 && !(code === tab && event & modifierBits.M);
  if (isNamed || code >= 32) return modifierPrefixOf(event) + (name ?? characterOf(code));
  return modifierPrefixOf(event | modifierBits.C) + characterOf(code + 64).toLowerCase();
}

export function formatEmacsKeySequence(keys: KeySequence): string {
  const events: KeySequence = [];
  for (const event of keys) {
    const takesMeta =
      events.at(-1) === esc && typeof event === 'number' && event !== esc && !(event & modifierBits.M);
    if (takesMeta) events[events.length - 1] = event | modifierBits.M;
    else events.push(event);
  }
  return events.map(describeEvent).join(' ');
}
