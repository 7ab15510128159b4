// This module reads the `bind-keys` macro of bind-key.el, and the `:bind` keyword of use-package and leaf.

import { maxListNestingDepth } from '../../../code/binding.js';
import { createIfConditionGuard } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import type { BindingCollector, KeymapAndPrefixScope } from './collector.js';

const keywordWithValuePattern = /^:(?:map|prefix(?:-\w+)?|repeat-(?:map|docstring)|menu-name|filter|package)$/;

const isBinding = (collector: BindingCollector, { children: [first, second] }: Sexp): boolean =>
  first?.kind === 'string' || first?.kind === 'vector' || collector.symbolName(second) === '.';

/**
 * Flatten nested lists of bindings, as use-package does. As a result, a keyword such as `:map` inside one list
 * also applies to the lists after it.
 */
function flattenBindingLists(collector: BindingCollector, parts: readonly Sexp[], depth = 0): Sexp[] {
  return parts.flatMap((part, index) => {
    const isKept =
      part.kind !== 'list' ||
      isBinding(collector, part) ||
      keywordWithValuePattern.test(collector.symbolName(parts[index - 1]));
    return isKept || depth > maxListNestingDepth
      ? part
      : flattenBindingLists(collector, part.children, depth + 1);
  });
}

/**
 * Read the arguments of `bind-keys` or of use-package's `:bind`. A keyword that follows a binding starts a new
 * group of bindings. The new group keeps the previous `:map`, but not the previous `:prefix` or `:filter`.
 */
export function readBindKeysArguments(
  collector: BindingCollector,
  written: readonly Sexp[],
  outer: KeymapAndPrefixScope,
): void {
  const parts = flattenBindingLists(collector, written);
  let scope = outer;
  let filter: Sexp | undefined;
  let isAfterBinding = false;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Sexp;
    const word = collector.symbolName(part);
    if (!collector.isKeyword(part)) {
      const [key = part.children[0], command] = collector.splitPair(part) ?? [];
      collector.withContext(
        { guards: filter ? [createIfConditionGuard(collector.codeOnOneLine(filter))] : [] },
        () => collector.addBinding(scope, key, command),
      );
      isAfterBinding = true;
      continue;
    }
    if (isAfterBinding)
      [scope, filter, isAfterBinding] = [{ ...outer, keymaps: scope.keymaps }, undefined, false];
    const value = keywordWithValuePattern.test(word) ? parts[++index] : undefined;
    if (word === ':map' || word === ':repeat-map')
      scope = { ...scope, keymaps: collector.resolveKeymaps(value, true) };
    else if (word === ':prefix') scope = { ...scope, prefix: collector.resolveKeys(value) };
    else if (word === ':filter') filter = value;
  }
}

/**
 * Read the values of leaf's `:bind`. A list may start with a keymap's name, with or without a colon, and that
 * keymap applies only within the list.
 */
export function readLeafPackageBindings(
  collector: BindingCollector,
  parts: readonly Sexp[],
  outer: KeymapAndPrefixScope,
  depth = 0,
): void {
  const first = collector.symbolName(parts[0]);
  const scope = depth > 0 && first.endsWith('-map') ? { ...outer, keymaps: [first.replace(/^:/, '')] } : outer;
  for (const part of parts.filter(({ kind }) => kind === 'list' && depth < maxListNestingDepth)) {
    const [key, command] = collector.splitPair(part) ?? [];
    if (isBinding(collector, part)) collector.addBinding(scope, key, command);
    else readLeafPackageBindings(collector, part.children, scope, depth + 1);
  }
}
