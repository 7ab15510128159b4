// This module labels Emacs keymaps and evil states for the table of keys. It also detects when two bindings set
// the same key, as `f` in `ctl-x-map` and the global `C-x f` do.

import type { KeyInKeymap } from '../../../code/binding.js';
import { formatEmacsKeySequence, type KeySequence, parseKeyDescription } from './notation.js';

export const evilStatesByLetter: Record<string, string> = {
  n: 'normal',
  v: 'visual',
  i: 'insert',
  e: 'emacs',
  o: 'operator',
  m: 'motion',
  r: 'replace',
  h: 'hybrid',
};

/** Emacs binds some standard keymaps to global prefix keys. For example, `ctl-x-map` is bound to `C-x`. */
const prefixKeysByKeymap = new Map(
  Object.entries({
    'ctl-x-map': 'C-x',
    'ctl-x-4-map': 'C-x 4',
    'ctl-x-5-map': 'C-x 5',
    'mode-specific-map': 'C-c',
    'help-map': 'C-h',
    'esc-map': 'ESC',
    'goto-map': 'M-g',
    'search-map': 'M-s',
  }),
);

/** Return the evil state that a keymap belongs to, such as `normal` for `evil-normal-state-map`. */
export const evilStateOfKeymap = (keymap: string): string | undefined =>
  /^evil-(\w+)-state-map$/.exec(keymap)?.[1];

/**
 * Return a pseudo-key that represents a whole keymap. It counts as a prefix of every key in that keymap, so
 * emptying the keymap can be recorded as unbinding this one key.
 */
export const pseudoKeyForWholeKeymap = (keymap: string): KeyInKeymap => ({ id: keymap, keymap, mode: '' });

/**
 * Return an id for a key in a given keymap and evil state. Two spellings of one key get the same id, such as
 * `f` in `ctl-x-map` and the global `C-x f`.
 *
 * A key bound for the normal state in `global-map` does not share an id with that key in
 * `evil-normal-state-map`. Evil keeps the two bindings apart, and consults `global-map` first. Other states
 * work the same way.
 */
export function canonicalIdOfKeyInKeymap(keymapName: string, state: string, keys: KeySequence): KeyInKeymap {
  const isGlobal =
    /^(?:nil|global)$/.test(keymapName) ||
    (!state && /^(?:global-map|\(current-global-map\))$/.test(keymapName));
  const mode = state || (evilStateOfKeymap(keymapName) ?? '');
  const keymap = isGlobal || mode !== state ? 'global' : keymapName.replace('(current-local-map)', 'local');
  const prefix = mode ? undefined : prefixKeysByKeymap.get(keymap);
  const fullKeys = [...((prefix && parseKeyDescription(prefix)) || []), ...keys];
  const idOf = (length: number): string =>
    `${prefix ? 'global' : keymap} ${mode} ${formatEmacsKeySequence(fullKeys.slice(0, length))}`;
  const prefixes = Array.from({ length: Math.min(fullKeys.length - 1, 10) }, (_, index) => idOf(index + 1));
  return {
    id: idOf(fullKeys.length),
    keymap,
    mode,
    prefixes: [...prefixes, pseudoKeyForWholeKeymap(keymap).id],
  };
}

export const emacsKeymapLabel = (keymaps: string[], states: string[]): string =>
  keymaps.join(', ') + (states.length > 0 ? ` (${states.join(', ')})` : '');
