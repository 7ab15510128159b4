// This module lists the Emacs Lisp forms that bind keys, and chooses the function that reads each of them.

import type { Sexp } from '../../../code/readers/sexp.js';
import { readBindKeysArguments } from './bind-key.js';
import { type BindingCollector, globalKeymapScope, type KeymapAndPrefixScope } from './collector.js';
import { type DoomLeaderKeys, readDoomKeyBindings } from './doom.js';
import { type GeneralDefinerOptions, readGeneralDefinerCall } from './general.js';
import type { KeyStringNotation } from './notation.js';

/**
 * A `SetterSignature` describes how to read a call to a key-binding function such as `define-key`. It lists the
 * arguments that come before the key, and says whether the key is a raw string or in `kbd` notation. If the
 * function always binds in one keymap, as `local-set-key` does, the signature names that keymap too.
 */
type SetterSignature = [leadingArguments: ('state' | 'keymap')[], style: KeyStringNotation, keymap?: string];

const setters = new Map<string, SetterSignature>([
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

export const bindKeyOverrideMapScope: KeymapAndPrefixScope = {
  ...globalKeymapScope,
  keymaps: ['override-global-map'],
};

/**
 * This pattern matches operators that probably bind keys, such as `defhydra` or `key-chord-define`. If orgweave
 * does not know the syntax of such an operator, it records the call as a doubt.
 */
export const likelyKeyBindingOperatorPattern =
  /(?:^|[-/:])(?:(?:un)?define-keys?|set-(?:leader-)?keys?|bind-(?:keys?|chords?)|defhydra)[*!]?(?:-for-\S+)?$|^key-(?:chord|seq)-define|^substitute-key-definition$|^:(?:global|bind(?:-into)?)$|^general-(?:defs|swap-key|translate-key)$/;

/**
 * `ConfigWideKeyBindingSettings` holds the key-binding settings that one file of a config can define for all
 * the others.
 */
export interface ConfigWideKeyBindingSettings {
  /**
   * This map gives the default options of each general.el definer, such as `general-nmap`, by the definer's
   * name.
   */
  definers: ReadonlyMap<string, GeneralDefinerOptions>;
  leaders: DoomLeaderKeys;
}

/**
 * A `BindingReader` reads the arguments of one key-binding form. If the form's result is assigned to a
 * variable, `variable` is that variable's name, such as `my-map` in `(defvar my-map (define-keymap …))`.
 */
type BindingReader = (collector: BindingCollector, parts: Sexp[], variable: string | undefined) => void;

const readerForSetter =
  (head: string, [leadingArguments, style, keymap]: SetterSignature): BindingReader =>
  (collector, parts) => {
    const state = parts[leadingArguments.indexOf('state')];
    const keymaps = keymap ? [keymap] : collector.resolveKeymaps(parts[leadingArguments.indexOf('keymap')]);
    const isStateKnown = !state || state.prefix === "'" || collector.symbolName(state) === 'nil';
    const scope = { prefix: [], keymaps: isStateKnown ? keymaps : undefined, states: collector.namesIn(state) };
    const rest = parts.slice(leadingArguments.length);
    if (head.includes('unset')) collector.addBinding(scope, rest[0], undefined, style);
    else collector.addBindingPairs(scope, takesManyKeys.test(head) ? rest : rest.slice(0, 2), style);
  };

const otherBindingReaders = new Map<string, BindingReader>([
  [
    'bind-key',
    (collector, [key, command, keymap]) =>
      collector.addBinding({ ...globalKeymapScope, keymaps: collector.resolveKeymaps(keymap) }, key, command),
  ],
  [
    'unbind-key',
    (collector, [key, keymap]) =>
      collector.addBinding({ ...globalKeymapScope, keymaps: collector.resolveKeymaps(keymap) }, key, undefined),
  ],
  ['bind-keys', (collector, parts) => readBindKeysArguments(collector, parts, globalKeymapScope)],
  ['bind-keys*', (collector, parts) => readBindKeysArguments(collector, parts, bindKeyOverrideMapScope)],
  [
    'define-keymap',
    (collector, parts, variable) =>
      collector.addBindingPairs({ ...globalKeymapScope, keymaps: variable ? [variable] : undefined }, parts),
  ],
]);

/**
 * Return the function that reads forms with this operator, or undefined if the operator is not known to bind
 * keys.
 */
export function keyBindingParserForOperator(
  head: string,
  { definers, leaders }: ConfigWideKeyBindingSettings,
): BindingReader | undefined {
  const [setter, definer] = [setters.get(head), definers.get(head)];
  if (setter) return readerForSetter(head, setter);
  if (definer) return (collector, parts) => readGeneralDefinerCall(collector, head, parts, definer);
  return head === 'map!'
    ? (collector, parts) => readDoomKeyBindings(collector, parts, leaders)
    : otherBindingReaders.get(head);
}
