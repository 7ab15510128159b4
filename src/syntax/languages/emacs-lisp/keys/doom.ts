// Doom's `map!`.

import { deepestList } from '../../../code/binding.js';
import { waitingFor } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import { type Collector, globalScope, joinKeys, type Scope } from './collector.js';
import { guardsIf } from './control.js';
import { evilStates } from './keymaps.js';
import { type Keys, stringValue } from './notation.js';

export type Leaders = Record<':leader' | ':localleader', Keys | undefined>;

/** The leader comes before all prefixes, wherever it is named. */
type DoomScope = Scope & { leader: Keys | undefined };

/**
 * `:desc` and states hold for the next key. A prefix or a keymap replaces the last one of its own list, and adds to
 * those of the lists around it. What follows `:after`, `:when` or `:unless` counts as a list of its own.
 */
export function readDoomMap(
  to: Collector,
  parts: readonly Sexp[],
  leaders: Leaders,
  outer: DoomScope = { ...globalScope, leader: [] },
  depth = 0,
): void {
  let scope = outer;
  let next: { states?: string[]; description?: string } = {};
  for (let index = 0; index < parts.length && depth < deepestList; index++) {
    const part = parts[index] as Sexp;
    const word = to.word(part);
    if (word === ':leader' || word === ':localleader') scope = { ...scope, leader: leaders[word] };
    else if (word === ':map' || word === ':mode') {
      const named = to.keymaps(parts[++index], true)?.map((name) => (word === ':mode' ? `${name}-map` : name));
      scope = { ...scope, keymaps: outer.keymaps && named && [...outer.keymaps, ...named] };
    } else if (word === ':desc') next.description = stringValue(to.text, parts[++index]);
    else if (word === ':prefix' || word === ':prefix-map') {
      const given = parts[++index];
      const key = given?.children[0]?.kind === 'string' ? given.children[0] : given;
      scope = { ...scope, prefix: joinKeys(outer.prefix, to.keys(key)) };
    } else if (/^:(?:after|when|unless)$/.test(word)) {
      const subject = parts[index + 1];
      const guards =
        word === ':after' ? [waitingFor(`after ${to.line(subject)}`)] : guardsIf(to, subject, word === ':when');
      to.within({ guards }, () => readDoomMap(to, parts.slice(index + 2), leaders, scope, depth + 1));
      return;
    } else if (word === ':textobj') {
      for (const [place, side] of ['inner', 'outer'].entries())
        to.add(
          { ...globalScope, keymaps: [`evil-${side}-text-objects-map`] },
          parts[index + 1],
          parts[index + 2 + place],
        );
      index += 3;
    } else if (word.startsWith(':')) next.states = [...word.slice(1)].map((letter) => evilStates[letter] ?? '');
    else if (part.kind === 'list' && !/^(?:kbd|concat|format)$/.test(to.word(part.children[0]))) {
      readDoomMap(to, part.children, leaders, scope, depth + 1);
    } else {
      const [prefix, states] = [joinKeys(scope.leader, scope.prefix), next.states ?? []];
      const definition = parts[++index];
      // `:g` binds the key without a state too.
      for (const some of [states.filter(Boolean), ...(states.includes('') && states.length > 1 ? [[]] : [])])
        to.add({ ...scope, prefix, states: some }, part, definition, 'kbd', next.description);
      next = {};
    }
  }
}
