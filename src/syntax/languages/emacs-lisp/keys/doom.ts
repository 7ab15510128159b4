// This module reads the key bindings in Doom Emacs's `map!` macro.

import { maxListNestingDepth } from '../../../code/binding.js';
import { createUnlabelledDeferredCodeGuard } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import {
  type BindingCollector,
  concatKeySequences,
  globalKeymapScope,
  type KeymapAndPrefixScope,
} from './collector.js';
import { guardsForCondition } from './control.js';
import { evilStatesByLetter } from './keymaps.js';
import { decodeLispString, type KeySequence } from './notation.js';

export type DoomLeaderKeys = Record<':leader' | ':localleader', KeySequence | undefined>;

/**
 * A `DoomScope` is a `KeymapAndPrefixScope` for Doom's `map!`. It stores the leader key apart from the prefix,
 * because the leader is typed first even if `:leader` is written after `:prefix`.
 */
type DoomScope = KeymapAndPrefixScope & { leader: KeySequence | undefined };

/**
 * Read the arguments of a `map!` call, in which keywords apply as follows:
 * - `:desc`, or a state keyword such as `:nv`, applies only to the next key.
 * - `:prefix` or `:map` replaces an earlier one in the same list, and adds to those of the enclosing lists.
 * - `:after`, `:when` or `:unless` applies to the rest of its list, which is read as a nested list.
 */
export function readDoomKeyBindings(
  collector: BindingCollector,
  parts: readonly Sexp[],
  leaders: DoomLeaderKeys,
  outer: DoomScope = { ...globalKeymapScope, leader: [] },
  depth = 0,
): void {
  let scope = outer;
  let nextKeyOptions: { states?: string[]; description?: string } = {};
  for (let index = 0; index < parts.length && depth < maxListNestingDepth; index++) {
    const part = parts[index] as Sexp;
    const word = collector.symbolName(part);
    if (word === ':leader' || word === ':localleader') scope = { ...scope, leader: leaders[word] };
    else if (word === ':map' || word === ':mode') {
      const named = collector
        .resolveKeymaps(parts[++index], true)
        ?.map((name) => (word === ':mode' ? `${name}-map` : name));
      scope = { ...scope, keymaps: outer.keymaps && named && [...outer.keymaps, ...named] };
    } else if (word === ':desc') nextKeyOptions.description = decodeLispString(collector.text, parts[++index]);
    else if (word === ':prefix' || word === ':prefix-map') {
      const given = parts[++index];
      const key = given?.children[0]?.kind === 'string' ? given.children[0] : given;
      scope = { ...scope, prefix: concatKeySequences(outer.prefix, collector.resolveKeys(key)) };
    } else if (/^:(?:after|when|unless)$/.test(word)) {
      const subject = parts[index + 1];
      const guards =
        word === ':after'
          ? [createUnlabelledDeferredCodeGuard(`after ${collector.codeOnOneLine(subject)}`)]
          : guardsForCondition(collector, subject, word === ':when');
      collector.withContext({ guards }, () =>
        readDoomKeyBindings(collector, parts.slice(index + 2), leaders, scope, depth + 1),
      );
      return;
    } else if (word === ':textobj') {
      for (const [place, side] of ['inner', 'outer'].entries())
        collector.addBinding(
          { ...globalKeymapScope, keymaps: [`evil-${side}-text-objects-map`] },
          parts[index + 1],
          parts[index + 2 + place],
        );
      index += 3;
    } else if (word.startsWith(':'))
      nextKeyOptions.states = [...word.slice(1)].map((letter) => evilStatesByLetter[letter] ?? '');
    else if (part.kind === 'list' && !/^(?:kbd|concat|format)$/.test(collector.symbolName(part.children[0]))) {
      readDoomKeyBindings(collector, part.children, leaders, scope, depth + 1);
    } else {
      const [prefix, states] = [concatKeySequences(scope.leader, scope.prefix), nextKeyOptions.states ?? []];
      const definition = parts[++index];
      // The letter `g` in a state keyword such as `:gi` also binds the key outside any evil state.
      for (const stateGroup of [
        states.filter(Boolean),
        ...(states.includes('') && states.length > 1 ? [[]] : []),
      ])
        collector.addBinding(
          { ...scope, prefix, states: stateGroup },
          part,
          definition,
          'kbd',
          nextKeyOptions.description,
        );
      nextKeyOptions = {};
    }
  }
}
