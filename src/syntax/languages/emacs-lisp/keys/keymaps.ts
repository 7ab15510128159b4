// Emacs's keymaps and evil's states: their names in a table, and which of them are the same place.

import type { Slot } from '../../../code/binding.js';
import { describeKeys, type Keys, parseKeys } from './notation.js';

export const evilStates: Record<string, string> = {
  n: 'normal',
  v: 'visual',
  i: 'insert',
  e: 'emacs',
  o: 'operator',
  m: 'motion',
  r: 'replace',
  h: 'hybrid',
};

/** The keymaps that Emacs binds to a prefix key of the global map. */
const prefixMaps = new Map(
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

/** The state that a keymap such as `evil-normal-state-map` is for. */
export const stateOfKeymap = (keymap: string): string | undefined => /^evil-(\w+)-state-map$/.exec(keymap)?.[1];

/** Stands for a prefix of all the keys in a keymap, so that to unbind it empties the keymap. */
export const wholeKeymap = (keymap: string): Slot => ({ id: keymap, keymap, mode: '' });

/** With a state, `global-map` is a keymap of its own, which evil looks at before the state's. */
export function slotOf(written: string, state: string, keys: Keys): Slot {
  const isGlobal =
    /^(?:nil|global)$/.test(written) || (!state && /^(?:global-map|\(current-global-map\))$/.test(written));
  const mode = state || (stateOfKeymap(written) ?? '');
  const keymap = isGlobal || mode !== state ? 'global' : written.replace('(current-local-map)', 'local');
  const prefix = mode ? undefined : prefixMaps.get(keymap);
  const whole = [...((prefix && parseKeys(prefix)) || []), ...keys];
  const idOf = (length: number): string =>
    `${prefix ? 'global' : keymap} ${mode} ${describeKeys(whole.slice(0, length))}`;
  const prefixes = Array.from({ length: Math.min(whole.length - 1, 10) }, (_, index) => idOf(index + 1));
  return { id: idOf(whole.length), keymap, mode, prefixes: [...prefixes, wholeKeymap(keymap).id] };
}

export const keymapLabel = (keymaps: string[], states: string[]): string =>
  keymaps.join(', ') + (states.length > 0 ? ` (${states.join(', ')})` : '');
