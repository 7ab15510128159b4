// This module reads calls to general.el's definers (key-binding macros such as `general-def`), following the
// package's manual.

import { createIfConditionGuard } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import { type BindingCollector, concatKeySequences } from './collector.js';
import { evilStateOfKeymap, evilStatesByLetter } from './keymaps.js';
import type { KeySequence } from './notation.js';

/**
 * `GeneralDefinerOptions` holds the keyword arguments of a general.el call, such as `:keymaps` and `:states`.
 * It includes the defaults of the definer, which is the macro being called.
 */
export interface GeneralDefinerOptions {
  keymaps: string[] | undefined;
  states: string[];
  /**
   * This map gives the keys for each prefix keyword that is set, such as `:prefix` or `:infix`. A value is
   * undefined if the config computes the keys at run time.
   */
  prefixes: ReadonlyMap<string, KeySequence | undefined>;
  predicate?: string;
}

export const emptyGeneralDefinerOptions: GeneralDefinerOptions = {
  keymaps: [],
  states: [],
  prefixes: new Map(),
};

const [inner, outer] = ['evil-inner-text-objects-map', 'evil-outer-text-objects-map'];

/** Return the definers that general.el provides, including those that `general-evil-setup` creates. */
export function definersProvidedByGeneralEl(): Map<string, GeneralDefinerOptions> {
  const withStates = ['i', 'e', 'n', 'v', 'm', 'o', 'r', 'ie', 'nv'].map(
    (letters): [string, GeneralDefinerOptions] => [
      `general-${letters}map`,
      {
        ...emptyGeneralDefinerOptions,
        states: [...letters].flatMap((letter) => evilStatesByLetter[letter] ?? []),
      },
    ],
  );
  return new Map([
    ...['def', 'define-key', 'emacs-define-key', 'evil-define-key', 'unbind'].map(
      (name): [string, GeneralDefinerOptions] => [`general-${name}`, emptyGeneralDefinerOptions],
    ),
    ...withStates,
    // Doom defines `define-key!` and `undefine-key!` as aliases of `general-def` and `general-unbind`.
    ['define-key!', emptyGeneralDefinerOptions],
    ['undefine-key!', emptyGeneralDefinerOptions],
    ['general-itomap', { ...emptyGeneralDefinerOptions, keymaps: [inner] }],
    ['general-otomap', { ...emptyGeneralDefinerOptions, keymaps: [outer] }],
    ['general-tomap', { ...emptyGeneralDefinerOptions, keymaps: [outer, inner] }],
  ]);
}

const expandStateAlias = (name: string): string => evilStatesByLetter[name] ?? name;

const keymapAliases = new Map(
  Object.entries({ override: 'general-override-mode-map', in: inner, inner, out: outer, outer }),
);

function expandKeymapAlias(name: string): string {
  const isState = Object.values(evilStatesByLetter).includes(expandStateAlias(name));
  return isState ? `evil-${expandStateAlias(name)}-state-map` : (keymapAliases.get(name) ?? name);
}

/** Read the keyword arguments of a general.el call, which may appear anywhere among its keys and commands. */
export function readGeneralKeywordArguments(
  collector: BindingCollector,
  parts: readonly Sexp[],
  defaults: GeneralDefinerOptions,
): GeneralDefinerOptions {
  const [keymaps, states, predicate] = [':keymaps', ':states', ':predicate'].map((keyword) =>
    collector.valueAfter(parts, keyword),
  );
  const prefixes = new Map(defaults.prefixes);
  for (const keyword of [':prefix', ':non-normal-prefix', ':global-prefix', ':infix']) {
    const value = collector.valueAfter(parts, keyword);
    if (collector.symbolName(value) === 'nil') prefixes.delete(keyword);
    else if (value) prefixes.set(keyword, collector.resolveKeys(value));
  }
  // If `:prefix-map` is given without a prefix key, the bindings go directly into that map.
  const ownMap = [...prefixes.keys()].some((keyword) => keyword !== ':infix')
    ? undefined
    : collector.valueAfter(parts, ':prefix-map');
  const named = keymaps ?? ownMap;
  // general.el evaluates the values of `:keymaps` and `:states`, so an unquoted name there is a variable.
  const isVariable = (form: Sexp | undefined): boolean =>
    form !== undefined && !form.prefix && collector.symbolName(form) !== 'nil';
  return {
    keymaps:
      isVariable(named) || isVariable(states)
        ? undefined
        : named
          ? collector.resolveKeymaps(named)
          : defaults.keymaps,
    states: states ? collector.namesIn(states) : defaults.states,
    prefixes,
    predicate: predicate
      ? collector.codeOnOneLine(predicate).slice(predicate.prefix.length)
      : defaults.predicate,
  };
}

/** Return the prefix keywords that apply in an evil state, such as `:non-normal-prefix` in the insert state. */
function prefixKeywordsFor(state: string, { prefixes }: GeneralDefinerOptions): string[] {
  const isNonNormal = /^(?:insert|replace|emacs|hybrid|iedit-insert)$/.test(state);
  const globalPrefixKeywords = prefixes.has(':global-prefix') ? [':global-prefix'] : [];
  if (isNonNormal && prefixes.has(':non-normal-prefix')) return [':non-normal-prefix', ...globalPrefixKeywords];
  return isNonNormal && globalPrefixKeywords.length > 0
    ? globalPrefixKeywords
    : [':prefix', ...globalPrefixKeywords];
}

/**
 * Read a call to one of general.el's key-binding macros, such as `general-def`. The call may start with
 * positional arguments: a keymap, or evil states and then a keymap. Only `general-define-key` takes none.
 */
export function readGeneralDefinerCall(
  collector: BindingCollector,
  head: string,
  parts: readonly Sexp[],
  defaults: GeneralDefinerOptions,
): void {
  const isPositional = (part: Sexp): boolean =>
    (part.kind === 'atom' && !collector.isKeyword(part)) ||
    (part.kind === 'list' && collector.symbolName(part.children[0]) !== 'kbd');
  const count =
    head === 'general-define-key' ? 0 : Math.min(2, [...parts.map(isPositional), false].indexOf(false));
  const [keymap, states] = parts.slice(0, count).reverse();
  const rest = parts.slice(count);
  const options = readGeneralKeywordArguments(collector, rest, {
    ...defaults,
    keymaps: keymap ? collector.resolveKeymaps(keymap, true) : defaults.keymaps,
    states: states ? collector.namesIn(states, true) : defaults.states,
  });
  const { prefixes, predicate } = options;
  const keymaps = options.keymaps?.map(expandKeymapAlias);
  const keysFor = (keyword: string): KeySequence | undefined =>
    prefixes.has(keyword) ? prefixes.get(keyword) : [];
  const bind = (keyword: string, target: { keymaps: string[] | undefined; states: string[] }): void => {
    const scope = { ...target, prefix: concatKeySequences(keysFor(keyword), keysFor(':infix')) };
    if (head !== 'general-unbind' && head !== 'undefine-key!') {
      collector.addBindingPairs(scope, rest);
      return;
    }
    for (const key of rest.filter(
      (part, index) => !collector.isKeyword(part) && !collector.isKeyword(rest[index - 1]),
    ))
      collector.addBinding(scope, key, undefined);
  };
  collector.withContext({ guards: predicate ? [createIfConditionGuard(predicate)] : [] }, () => {
    for (const keyword of [':prefix', ':non-normal-prefix', ':global-prefix']) {
      const usesThisPrefix = (state: string): boolean => prefixKeywordsFor(state, options).includes(keyword);
      const inStates = options.states.map(expandStateAlias).filter(usesThisPrefix);
      // If no states are given, a keymap such as `evil-insert-state-map` determines the state.
      const inKeymaps = (keymaps?.length === 0 ? ['global'] : keymaps)?.filter((each) =>
        usesThisPrefix(evilStateOfKeymap(each) ?? ''),
      );
      if (inStates.length > 0) bind(keyword, { keymaps, states: inStates });
      else if (options.states.length === 0 && inKeymaps?.length !== 0)
        bind(keyword, { keymaps: inKeymaps, states: [] });
    }
  });
}
