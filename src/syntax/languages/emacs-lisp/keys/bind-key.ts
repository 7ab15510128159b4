// bind-key.el's `bind-keys`, and the `:bind` of use-package and leaf.

import { deepestList } from '../../../code/binding.js';
import { ifTrue } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import type { Collector, Scope } from './collector.js';

const takesValue = /^:(?:map|prefix(?:-\w+)?|repeat-(?:map|docstring)|menu-name|filter|package)$/;

const isBinding = (to: Collector, { children: [first, second] }: Sexp): boolean =>
  first?.kind === 'string' || first?.kind === 'vector' || to.word(second) === '.';

/** use-package takes the lists apart, so that a keyword in one holds for those after it too. */
function flattened(to: Collector, parts: readonly Sexp[], depth = 0): Sexp[] {
  return parts.flatMap((part, index) => {
    const isKept = part.kind !== 'list' || isBinding(to, part) || takesValue.test(to.word(parts[index - 1]));
    return isKept || depth > deepestList ? part : flattened(to, part.children, depth + 1);
  });
}

/** Each run of keywords starts anew, except that the keymap stays until another is named. */
export function readBindKeys(to: Collector, written: readonly Sexp[], outer: Scope): void {
  const parts = flattened(to, written);
  let scope = outer;
  let filter: Sexp | undefined;
  let isAfterBinding = false;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Sexp;
    const word = to.word(part);
    if (!to.isKeyword(part)) {
      const [key = part.children[0], command] = to.pair(part) ?? [];
      to.within({ guards: filter ? [ifTrue(to.line(filter))] : [] }, () => to.add(scope, key, command));
      isAfterBinding = true;
      continue;
    }
    if (isAfterBinding)
      [scope, filter, isAfterBinding] = [{ ...outer, keymaps: scope.keymaps }, undefined, false];
    const value = takesValue.test(word) ? parts[++index] : undefined;
    if (word === ':map' || word === ':repeat-map') scope = { ...scope, keymaps: to.keymaps(value, true) };
    else if (word === ':prefix') scope = { ...scope, prefix: to.keys(value) };
    else if (word === ':filter') filter = value;
  }
}

/** leaf starts a list with its keymap, with or without a colon, and that holds only for the list. */
export function readLeafKeys(to: Collector, parts: readonly Sexp[], outer: Scope, depth = 0): void {
  const first = to.word(parts[0]);
  const scope = depth > 0 && first.endsWith('-map') ? { ...outer, keymaps: [first.replace(/^:/, '')] } : outer;
  for (const part of parts.filter(({ kind }) => kind === 'list' && depth < deepestList)) {
    const [key, command] = to.pair(part) ?? [];
    if (isBinding(to, part)) to.add(scope, key, command);
    else readLeafKeys(to, part.children, scope, depth + 1);
  }
}
