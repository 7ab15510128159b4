// The binding macros that have a syntax of their own: bind-key.el's, general.el's and Doom's.
import type { Sexp } from '../../../code/readers/sexp.js';
import { type Collector, joinKeys, type Scope } from './collector.js';
import { type Keys, stringValue } from './notation.js';

/** Deeper lists are no bindings that a person wrote, and would overflow the stack. */
const deepest = 50;

/** `bind-keys`, and the value of `:bind`: `(KEY . COMMAND)`, lists of them, and keywords for those that follow. */
export function readBindKeys(to: Collector, parts: readonly Sexp[], outer: Scope, depth = 0): void {
  let scope = outer;
  for (let index = 0; index < parts.length && depth < deepest; index++) {
    const part = parts[index] as Sexp;
    const word = to.word(part);
    const [first] = part.children;
    if (word === ':map') scope = { ...outer, keymaps: to.names(parts[++index], true) };
    else if (word === ':repeat-map') scope = { ...outer, keymaps: to.names(parts[++index]) };
    else if (word === ':prefix') scope = { ...scope, prefix: to.keys(parts[++index]) };
    else if (/^:(?:prefix-\w+|repeat-docstring|menu-name|filter|package)$/.test(word)) index++;
    // leaf starts a list with its keymap, with or without a colon.
    else if (index === 0 && depth > 0 && /-map$/.test(word))
      scope = { ...outer, keymaps: [word.replace(/^:/, '')] };
    else if (first?.kind === 'string' || first?.kind === 'vector' || to.word(part.children[1]) === '.') {
      const [key, command] = to.pair(part) ?? [];
      to.add(scope, key, command);
    } else if (part.kind === 'list') readBindKeys(to, part.children, scope, depth + 1);
  }
}

/** The scope that general.el's keywords give, wherever they stand among the pairs. */
export function generalScope(to: Collector, parts: readonly Sexp[], outer: Scope): Scope {
  const [prefix, infix, keymaps, states] = [':prefix', ':infix', ':keymaps', ':states'].map((keyword) =>
    to.valueAfter(parts, keyword),
  );
  const start = prefix ? to.keys(prefix) : outer.prefix;
  return {
    prefix: infix ? joinKeys(start, to.keys(infix)) : start,
    keymaps: keymaps ? to.names(keymaps) : outer.keymaps,
    states: states ? to.names(states) : outer.states,
  };
}

/** `general-def` and each definer take a keymap, or states and a keymap, before the pairs. */
export function readGeneral(to: Collector, parts: readonly Sexp[], outer: Scope, takesPositional = true): void {
  const isPositional = (part: Sexp): boolean =>
    (part.kind === 'atom' && !to.isKeyword(part)) ||
    (part.kind === 'list' && (part.prefix === "'" || /-map$|^normal$/.test(to.word(part.children[0]))));
  const count = takesPositional
    ? Math.min(
        2,
        Math.max(
          0,
          parts.findIndex((part) => !isPositional(part)),
        ),
      )
    : 0;
  const names = parts.slice(0, count).map((part) => to.names(part, true));
  const scope = { ...outer, keymaps: names.at(-1) ?? outer.keymaps, states: names.at(-2) ?? outer.states };
  to.addPairs(generalScope(to, parts, scope), parts.slice(count));
}

export const evilStates: Record<string, string> = {
  n: 'normal',
  v: 'visual',
  i: 'insert',
  e: 'emacs',
  o: 'operator',
  m: 'motion',
  r: 'replace',
  g: 'global',
};

export type Leaders = Record<':leader' | ':localleader', Keys | undefined>;

/** Doom's `map!`. `:desc` and states hold for the next key, and other keywords to the end of their list. */
export function readDoomMap(
  to: Collector,
  parts: readonly Sexp[],
  outer: Scope,
  leaders: Leaders,
  depth = 0,
): void {
  let scope = outer;
  let next: { states?: string[]; description?: string } = {};
  for (let index = 0; index < parts.length && depth < deepest; index++) {
    const part = parts[index] as Sexp;
    const word = to.word(part);
    if (word === ':leader' || word === ':localleader') scope = { ...scope, prefix: leaders[word] };
    else if (word === ':map') scope = { ...scope, keymaps: to.names(parts[++index], true) };
    else if (word === ':mode')
      scope = { ...scope, keymaps: to.names(parts[++index], true).map((mode) => `${mode}-map`) };
    else if (word === ':desc') next.description = stringValue(to.text, parts[++index]);
    else if (word === ':prefix' || word === ':prefix-map') {
      const given = parts[++index];
      const key = given?.children[0]?.kind === 'string' ? given.children[0] : given;
      scope = { ...scope, prefix: joinKeys(scope.prefix, to.keys(key)) };
    } else if (/^:(?:after|when|unless)$/.test(word)) index++;
    else if (word === ':textobj') index += 3;
    else if (word.startsWith(':'))
      next.states = [...word.slice(1)].map((letter) => evilStates[letter] ?? letter);
    else if (part.kind === 'list' && !/^(?:kbd|concat|format)$/.test(to.word(part.children[0]))) {
      readDoomMap(to, part.children, scope, leaders, depth + 1);
    } else {
      to.add({ ...scope, states: next.states ?? [] }, part, parts[++index], 'kbd', next.description);
      next = {};
    }
  }
}
