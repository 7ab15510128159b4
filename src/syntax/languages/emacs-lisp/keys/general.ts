// general.el's definers, as its manual describes them.

import { ifTrue } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import { type Collector, joinKeys } from './collector.js';
import { evilStates, stateOfKeymap } from './keymaps.js';
import type { Keys } from './notation.js';

/** The keywords of a call, with the defaults of its definer. */
export interface Options {
  keymaps: string[] | undefined;
  states: string[];
  /** The keys of each keyword for a prefix that is given. They are undefined where they are computed. */
  prefixes: ReadonlyMap<string, Keys | undefined>;
  predicate?: string;
}

export const noOptions: Options = { keymaps: [], states: [], prefixes: new Map() };

const [inner, outer] = ['evil-inner-text-objects-map', 'evil-outer-text-objects-map'];

/** The definers that general.el has by itself, and those that `general-evil-setup` makes. */
export function builtInDefiners(): Map<string, Options> {
  const withStates = ['i', 'e', 'n', 'v', 'm', 'o', 'r', 'ie', 'nv'].map((letters): [string, Options] => [
    `general-${letters}map`,
    { ...noOptions, states: [...letters].flatMap((letter) => evilStates[letter] ?? []) },
  ]);
  return new Map([
    ...['def', 'define-key', 'emacs-define-key', 'evil-define-key', 'unbind'].map((name): [string, Options] => [
      `general-${name}`,
      noOptions,
    ]),
    ...withStates,
    // Doom has these as other names for `general-def` and `general-unbind`.
    ['define-key!', noOptions],
    ['undefine-key!', noOptions],
    ['general-itomap', { ...noOptions, keymaps: [inner] }],
    ['general-otomap', { ...noOptions, keymaps: [outer] }],
    ['general-tomap', { ...noOptions, keymaps: [outer, inner] }],
  ]);
}

const stateNamed = (name: string): string => evilStates[name] ?? name;

const keymapAliases = new Map(
  Object.entries({ override: 'general-override-mode-map', in: inner, inner, out: outer, outer }),
);

function keymapNamed(name: string): string {
  const isState = Object.values(evilStates).includes(stateNamed(name));
  return isState ? `evil-${stateNamed(name)}-state-map` : (keymapAliases.get(name) ?? name);
}

/** The options that the keywords give, wherever they stand among the pairs. */
export function optionsIn(to: Collector, parts: readonly Sexp[], defaults: Options): Options {
  const [keymaps, states, predicate] = [':keymaps', ':states', ':predicate'].map((keyword) =>
    to.valueAfter(parts, keyword),
  );
  const prefixes = new Map(defaults.prefixes);
  for (const keyword of [':prefix', ':non-normal-prefix', ':global-prefix', ':infix']) {
    const value = to.valueAfter(parts, keyword);
    if (to.word(value) === 'nil') prefixes.delete(keyword);
    else if (value) prefixes.set(keyword, to.keys(value));
  }
  // A prefix map that is given no key of its own takes the bindings itself.
  const ownMap = [...prefixes.keys()].some((keyword) => keyword !== ':infix')
    ? undefined
    : to.valueAfter(parts, ':prefix-map');
  const named = keymaps ?? ownMap;
  // general.el evaluates these, so an unquoted name is a variable.
  const isVariable = (form: Sexp | undefined): boolean =>
    form !== undefined && !form.prefix && to.word(form) !== 'nil';
  return {
    keymaps: isVariable(named) || isVariable(states) ? undefined : named ? to.keymaps(named) : defaults.keymaps,
    states: states ? to.names(states) : defaults.states,
    prefixes,
    predicate: predicate ? to.line(predicate).slice(predicate.prefix.length) : defaults.predicate,
  };
}

/** The keywords whose prefixes a state gets. */
function prefixKeywordsFor(state: string, { prefixes }: Options): string[] {
  const isNonNormal = /^(?:insert|replace|emacs|hybrid|iedit-insert)$/.test(state);
  const everywhere = prefixes.has(':global-prefix') ? [':global-prefix'] : [];
  if (isNonNormal && prefixes.has(':non-normal-prefix')) return [':non-normal-prefix', ...everywhere];
  return isNonNormal && everywhere.length > 0 ? everywhere : [':prefix', ...everywhere];
}

/** `general-def` and each definer take a keymap, or states and a keymap, before the pairs. */
export function readGeneral(to: Collector, head: string, parts: readonly Sexp[], defaults: Options): void {
  const isPositional = (part: Sexp): boolean =>
    (part.kind === 'atom' && !to.isKeyword(part)) ||
    (part.kind === 'list' && to.word(part.children[0]) !== 'kbd');
  const count =
    head === 'general-define-key' ? 0 : Math.min(2, [...parts.map(isPositional), false].indexOf(false));
  const [keymap, states] = parts.slice(0, count).reverse();
  const rest = parts.slice(count);
  const options = optionsIn(to, rest, {
    ...defaults,
    keymaps: keymap ? to.keymaps(keymap, true) : defaults.keymaps,
    states: states ? to.names(states, true) : defaults.states,
  });
  const { prefixes, predicate } = options;
  const keymaps = options.keymaps?.map(keymapNamed);
  const keysFor = (keyword: string): Keys | undefined => (prefixes.has(keyword) ? prefixes.get(keyword) : []);
  const bind = (keyword: string, some: { keymaps: string[] | undefined; states: string[] }): void => {
    const scope = { ...some, prefix: joinKeys(keysFor(keyword), keysFor(':infix')) };
    if (head !== 'general-unbind' && head !== 'undefine-key!') {
      to.addPairs(scope, rest);
      return;
    }
    for (const key of rest.filter((part, index) => !to.isKeyword(part) && !to.isKeyword(rest[index - 1])))
      to.add(scope, key, undefined);
  };
  to.within({ guards: predicate ? [ifTrue(predicate)] : [] }, () => {
    for (const keyword of [':prefix', ':non-normal-prefix', ':global-prefix']) {
      const takesIt = (state: string): boolean => prefixKeywordsFor(state, options).includes(keyword);
      const inStates = options.states.map(stateNamed).filter(takesIt);
      // Without states, a keymap of evil's says which state is meant.
      const inKeymaps = (keymaps?.length === 0 ? ['global'] : keymaps)?.filter((each) =>
        takesIt(stateOfKeymap(each) ?? ''),
      );
      if (inStates.length > 0) bind(keyword, { keymaps, states: inStates });
      else if (options.states.length === 0 && inKeymaps?.length !== 0)
        bind(keyword, { keymaps: inKeymaps, states: [] });
    }
  });
}
