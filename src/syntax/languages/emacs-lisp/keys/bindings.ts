// The forms of Emacs Lisp that bind keys, and the reader of each.

import type { Sexp } from '../../../code/readers/sexp.js';
import { readBindKeys } from './bind-key.js';
import { type Collector, globalScope, type Scope } from './collector.js';
import { type Leaders, readDoomMap } from './doom.js';
import { type Options, readGeneral } from './general.js';
import type { StringStyle } from './notation.js';

/** What stands before a function's keys, how it reads a string, and its keymap if that is fixed. */
type Setter = [before: ('state' | 'keymap')[], style: StringStyle, keymap?: string];

const setters = new Map<string, Setter>([
  ['global-set-key', [[], 'raw']],
  ['local-set-key', [[], 'raw', 'local']],
  ['define-key', [['keymap'], 'raw']],
  ['define-key-after', [['keymap'], 'raw']],
  ['keymap-global-set', [[], 'kbd']],
  ['keymap-local-set', [[], 'kbd', 'local']],
  ['keymap-set', [['keymap'], 'kbd']],
  ['keymap-set-after', [['keymap'], 'kbd']],
  ['defvar-keymap', [['keymap'], 'kbd']],
  ['global-unset-key', [[], 'raw']],
  ['local-unset-key', [[], 'raw', 'local']],
  ['keymap-global-unset', [[], 'kbd']],
  ['keymap-local-unset', [[], 'kbd', 'local']],
  ['keymap-unset', [['keymap'], 'kbd']],
  ['bind-key*', [[], 'kbd', 'override-global-map']],
  ['evil-define-key', [['state', 'keymap'], 'raw']],
  ['evil-define-key*', [['state', 'keymap'], 'raw']],
  ['evil-define-minor-mode-key', [['state', 'keymap'], 'raw']],
  ['evil-global-set-key', [['state'], 'raw']],
  ['evil-local-set-key', [['state'], 'raw', 'local']],
]);
const takesManyKeys = /^defvar-keymap$|^evil-define-/;

export const overriding: Scope = { ...globalScope, keymaps: ['override-global-map'] };

/** What other packages call their forms that bind keys, each with a syntax of its own. */
export const mayBind =
  /(?:^|[-/:])(?:(?:un)?define-keys?|set-(?:leader-)?keys?|bind-(?:keys?|chords?)|defhydra)[*!]?(?:-for-\S+)?$|^key-(?:chord|seq)-define|^substitute-key-definition$|^:(?:global|bind(?:-into)?)$|^general-(?:defs|swap-key|translate-key)$/;

/** What one file may set up for the others. */
export interface Shared {
  /** general.el's, by name. */
  definers: ReadonlyMap<string, Options>;
  leaders: Leaders;
}

/** `variable` is the one whose value the form is in, which names a new keymap. */
type BindingReader = (to: Collector, parts: Sexp[], variable: string | undefined) => void;

const bySetter =
  (head: string, [before, style, keymap]: Setter): BindingReader =>
  (to, parts) => {
    const state = parts[before.indexOf('state')];
    const keymaps = keymap ? [keymap] : to.keymaps(parts[before.indexOf('keymap')]);
    const isStateKnown = !state || state.prefix === "'" || to.word(state) === 'nil';
    const scope = { prefix: [], keymaps: isStateKnown ? keymaps : undefined, states: to.names(state) };
    const rest = parts.slice(before.length);
    if (head.includes('unset')) to.add(scope, rest[0], undefined, style);
    else to.addPairs(scope, takesManyKeys.test(head) ? rest : rest.slice(0, 2), style);
  };

const others = new Map<string, BindingReader>([
  [
    'bind-key',
    (to, [key, command, keymap]) => to.add({ ...globalScope, keymaps: to.keymaps(keymap) }, key, command),
  ],
  [
    'unbind-key',
    (to, [key, keymap]) => to.add({ ...globalScope, keymaps: to.keymaps(keymap) }, key, undefined),
  ],
  ['bind-keys', (to, parts) => readBindKeys(to, parts, globalScope)],
  ['bind-keys*', (to, parts) => readBindKeys(to, parts, overriding)],
  [
    'define-keymap',
    (to, parts, variable) => to.addPairs({ ...globalScope, keymaps: variable ? [variable] : undefined }, parts),
  ],
]);

/** Nothing for a form that is not known to bind keys. */
export function readerFor(head: string, { definers, leaders }: Shared): BindingReader | undefined {
  const [setter, definer] = [setters.get(head), definers.get(head)];
  if (setter) return bySetter(head, setter);
  if (definer) return (to, parts) => readGeneral(to, head, parts, definer);
  return head === 'map!' ? (to, parts) => readDoomMap(to, parts, leaders) : others.get(head);
}
