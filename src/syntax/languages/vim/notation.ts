// This module handles Vim's notation for keys and modes. See `:help key-notation` and `:help map-modes`.

import type { Source } from '../../../base/files/source.js';

const controlCharacterNames: Record<string, string> = {
  '\t': '<Tab>',
  '\n': '<NL>',
  '\r': '<CR>',
  '\x1b': '<Esc>',
  '\x7f': '<Del>',
};

/** Replace each control character in a key sequence with its name in Vim, such as `<Tab>` or `<C-a>`. */
export const spellOutControlCharacters = (keys: string): string =>
  keys.replace(
    /\p{Cc}/gu,
    (each) =>
      controlCharacterNames[each] ?? `<C-${String.fromCharCode(each.charCodeAt(0) + 64).toLowerCase()}>`,
  );

/**
 * This map gives the canonical spelling of keys that have several names: `<Enter>` and `<Return>` are both
 * `<CR>`.
 */
const synonyms = new Map(
  Object.entries({
    space: ' ',
    lt: '<',
    bar: '|',
    bslash: '\\',
    return: 'cr',
    enter: 'cr',
    backspace: 'bs',
    delete: 'del',
    'c-[': 'esc',
  }),
);

/**
 * Normalise one keystroke, so that different spellings of it compare as equal. Modifiers may come in any order.
 * Inside `<…>`, case matters only for a letter without Control, as in `<M-a>` and `<M-A>`.
 */
function normaliseKeystroke(stroke: string): string {
  const [, modifiers = '', written] = /^<((?:[acdms]-)*)(.+)>$/is.exec(stroke) ?? [];
  if (!written) return stroke;
  const letters = new Set(modifiers.toLowerCase().replaceAll('a', 'm').match(/\w/g));
  const isLetter = /^[a-z]$/i.test(written) && !letters.has('c');
  const lower = written.toLowerCase();
  const name = isLetter
    ? letters.delete('s')
      ? written.toUpperCase()
      : written
    : (synonyms.get(lower) ?? lower);
  const whole = [...[...letters].sort(), name].join('-');
  return whole.length === 1 ? whole : `<${synonyms.get(whole) ?? whole}>`;
}

export const parseVimKeystrokes = (key: string): string[] =>
  (key.match(/<(?:[acdms]-)+.>|<[^<>\s]{2,}>|./gisu) ?? []).map(normaliseKeystroke);

export const isSameVimKey = (written: string, key: string): boolean =>
  String(parseVimKeystrokes(written)) === String(parseVimKeystrokes(key));

/**
 * Return the keys that a config assigns to `<leader>` and `<localleader>`. Leave out a leader that the config
 * never sets, or sets to different values.
 */
export function findConstantLeaderKeys(sources: readonly Source[]): Map<string, string> {
  const leaders = new Map<string, string>();
  for (const name of ['leader', 'localleader']) {
    const setting = new RegExp(String.raw`^[^\n"-]*\bmap${name} *= *(["'])\\?(.+?)\1`, 'gm');
    const values = sources.flatMap(({ text }) =>
      text.includes(`map${name}`)
        ? Array.from(text.matchAll(setting), (match) => parseVimKeystrokes(match[2] ?? '').join(''))
        : [],
    );
    if (new Set(values).size === 1) leaders.set(`<${name}>`, values[0] ?? '');
  }
  return leaders;
}

/** This map gives the modes for each prefix letter of a `map` command, such as the `v` of `vmap`. */
export const vimModesByLetter = new Map(
  Object.entries({
    '': ['normal', 'visual', 'select', 'operator'],
    '!': ['insert', 'command'],
    n: ['normal'],
    v: ['visual', 'select'],
    x: ['visual'],
    s: ['select'],
    o: ['operator'],
    i: ['insert'],
    l: ['language'],
    c: ['command'],
    t: ['terminal'],
  }),
);

const modeOrder = [...new Set([...vimModesByLetter.values()].flat())];

/**
 * Build the label for a mapping's modes in the table of keys, such as `normal, visual (buffer)`. The part in
 * parentheses lists `places`, which are file types or the word `buffer`. Select mode is omitted if visual mode
 * is listed.
 */
export function vimKeymapLabel(places: string[], modes: string[]): string {
  const named = modeOrder.filter(
    (mode) => modes.includes(mode) && (mode !== 'select' || !modes.includes('visual')),
  );
  return named.join(', ') + (places.some(Boolean) ? ` (${places.join(', ')})` : '');
}
