// This module analyses one Lua file on its own, to find its plugins, its loads and the declaration of each
// name.

import type { Span } from '../../../base/diagnostics/diagnostic.js';
import { perSource } from '../../../base/files/source.js';
import type { Definition } from '../../code/reader.js';
import type { Call } from './flow/expressions.js';
import { Flow } from './flow/flow.js';
import { type Syntax, syntaxOf, textOf } from './flow/tree.js';
import { luaLoads } from './loads.js';
import { definitionOf, lazyNvim, type Spec, specsGivenTo, specsIn } from './plugins.js';

export const factsOf = perSource((source) => {
  const calls: Call[] = [];
  const specs: Spec[] = [];
  const flow = new Flow((call) => {
    calls.push(call);
    specs.push(...specsGivenTo(call));
    return undefined;
  });
  // A plugin module for lazy.nvim declares its specs by returning them.
  for (const { values, guards } of flow.read(source))
    if (values[0]?.kind === 'table') specs.push(...specsIn(values[0], lazyNvim, guards));
  flow.readCallbacks(() => []);
  const plugins = new Map(specs.flatMap(definitionOf).map((each) => [`${each.at} ${each.name}`, each]));
  return { plugins: [...plugins.values()], loads: luaLoads(syntaxOf(source), calls), meanings: flow.meanings };
});

/**
 * Return the uses of names that must not be linked to a definition. These are local variables that are not
 * definitions, such as parameters, and global names that are merely spelt like a local definition.
 */
export function strangersAmong(
  declarationsByUse: ReadonlyMap<Syntax, Syntax | undefined>,
  definitions: readonly Definition[],
): Span[] {
  const defined = new Set(definitions.map(({ at }) => at));
  const declarations = [...new Set(declarationsByUse.values())].filter((each) => each !== undefined);
  const localNames = new Set(declarations.filter(({ start }) => defined.has(start)).map(textOf));
  return [...declarationsByUse].flatMap(([use, declaration]) =>
    (declaration ? !defined.has(declaration.start) : localNames.has(textOf(use))) ? use : [],
  );
}
