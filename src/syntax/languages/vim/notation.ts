// How Vim and Neovim spell keys and modes: see `:help key-notation` and `:help map-modes`.

import type { Source } from '../../../base/files/source.js';

const controls: Record<string, string> = {
  '\t': '<Tab>',
  '\n': '<NL>',
  '\r': '<CR>',
  '\x1b': '<Esc>',
  '\x7f': '<Del>',
};

/** The keys with a name for each control character. */
export const printable = (keys: string): string =>
  keys.replace(
    /\p{Cc}/gu,
    (each) => controls[each] ?? `<C-${String.fromCharCode(each.charCodeAt(0) + 64).toLowerCase()}>`,
  );

/** The names that mean the same key as another spelling. */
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

/** Case matters only for a letter that goes with Meta, and the modifiers may come in any order. */
function plainStroke(stroke: string): string {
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

export const strokesOf = (key: string): string[] =>
  (key.match(/<(?:[acdms]-)+.>|<[^<>\s]{2,}>|./gisu) ?? []).map(plainStroke);

export const isSameVimKey = (written: string, key: string): boolean =>
  String(strokesOf(written)) === String(strokesOf(key));

/** The keys that `<leader>` and `<localleader>` stand for, where the sources give each only one value. */
export function leadersIn(sources: readonly Source[]): Map<string, string> {
  const leaders = new Map<string, string>();
  for (const name of ['leader', 'localleader']) {
    const setting = new RegExp(String.raw`^[^\n"-]*\bmap${name} *= *(["'])\\?(.+?)\1`, 'gm');
    const values = sources.flatMap(({ text }) =>
      text.includes(`map${name}`)
        ? Array.from(text.matchAll(setting), (match) => strokesOf(match[2] ?? '').join(''))
        : [],
    );
    if (new Set(values).size === 1) leaders.set(`<${name}>`, values[0] ?? '');
  }
  return leaders;
}

/** The modes that each letter of a `map` command stands for. */
export const modesByLetter = new Map(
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

const modeOrder = [...new Set([...modesByLetter.values()].flat())];

/** Select mode goes with visual mode, and is named only where it stands without that. A place is `buffer` or a file type. */
export function keymapLabel(places: string[], modes: string[]): string {
  const named = modeOrder.filter(
    (mode) => modes.includes(mode) && (mode !== 'select' || !modes.includes('visual')),
  );
  return named.join(', ') + (places.some(Boolean) ? ` (${places.join(', ')})` : '');
}
