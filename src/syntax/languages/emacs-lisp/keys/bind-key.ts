// This module reads the `bind-keys` macro of bind-key.el, and the `:bind` keyword of use-package and leaf.

import { deepestList } from '../../../code/binding.js';
import { ifTrue } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import type { Collector, Scope } from './collector.js';

const keywordWithValuePattern = /^:(?:map|prefix(?:-\w+)?|repeat-(?:map|docstring)|menu-name|filter|package)$/;

const isBinding = (collector: Collector, { children: [first, second] }: Sexp): boolean =>
  first?.kind === 'string' || first?.kind === 'vector' || collector.word(second) === '.';

/**
 * Flatten nested lists of bindings, as use-package does. As a result, a keyword such as `:map` inside one list
 * also applies to the lists after it.
 */
function flattenBindingLists(collector: Collector, parts: readonly Sexp[], depth = 0): Sexp[] {
  return parts.flatMap((part, index) => {
    const isKept =
      part.kind !== 'list' ||
      isBinding(collector, part) ||
      keywordWithValuePattern.test(collector.word(parts[index - 1]));
    return isKept || depth > deepestList ? part : flattenBindingLists(collector, part.children, depth + 1);
  });
}

/**
 * Read the arguments of `bind-keys` or of use-package's `:bind`. A keyword that follows a binding resets the
 * prefix and the filter, but the keymap stays in effect until another is named.
 */
export function readBindKeys(collector: Collector, written: readonly Sexp[], outer: Scope): void {
  const parts = flattenBindingLists(collector, written);
  let scope = outer;
  let filter: Sexp | undefined;
  let isAfterBinding = false;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Sexp;
    const word = collector.word(part);
    if (!collector.isKeyword(part)) {
      const [key = part.children[0], command] = collector.pair(part) ?? [];
      collector.within({ guards: filter ? [ifTrue(collector.line(filter))] : [] }, () =>
        collector.add(scope, key, command),
      );
      isAfterBinding = true;
      continue;
    }
    if (isAfterBinding)
      [scope, filter, isAfterBinding] = [{ ...outer, keymaps: scope.keymaps }, undefined, false];
    const value = keywordWithValuePattern.test(word) ? parts[++index] : undefined;
    if (word === ':map' || word === ':repeat-map')
      scope = { ...scope, keymaps: collector.keymaps(value, true) };
    else if (word === ':prefix') scope = { ...scope, prefix: collector.keys(value) };
    else if (word === ':filter') filter = value;
  }
}

/**
 * Read the values of leaf's `:bind`. A list may start with a keymap's name, with or without a colon, and that
 * keymap applies only within the list.
 */
export function readLeafKeys(collector: Collector, parts: readonly Sexp[], outer: Scope, depth = 0): void {
  const first = collector.word(parts[0]);
  const scope = depth > 0 && first.endsWith('-map') ? { ...outer, keymaps: [first.replace(/^:/, '')] } : outer;
  for (const part of parts.filter(({ kind }) => kind === 'list' && depth < deepestList)) {
    const [key, command] = collector.pair(part) ?? [];
    if (isBinding(collector, part)) collector.add(scope, key, command);
    else readLeafKeys(collector, part.children, scope, depth + 1);
  }
}
