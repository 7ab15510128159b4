// This module analyses one Lua file on its own, to find its plugins, its loads and the declaration of each
// name.

import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import { memoizePerSource } from '../../../base/files/source.js';
import type { Definition } from '../../code/reader.js';
import type { CallToExternalFunction } from './flow/expressions.js';
import { LuaFlowAnalyser } from './flow/flow.js';
import { type LuaNode, luaNodeText, luaTreeOf } from './flow/tree.js';
import { findLuaLoads } from './loads.js';
import {
  findPluginSpecs,
  lazyNvimName,
  type PluginSpec,
  pluginSpecsInCall,
  pluginSpecToDefinitions,
} from './plugins.js';

export const luaFileFactsOf = memoizePerSource((source) => {
  const calls: CallToExternalFunction[] = [];
  const specs: PluginSpec[] = [];
  const flow = new LuaFlowAnalyser((call) => {
    calls.push(call);
    specs.push(...pluginSpecsInCall(call));
    return undefined;
  });
  // A plugin module for lazy.nvim declares its specs by returning them.
  for (const { values, guards } of flow.read(source))
    if (values[0]?.kind === 'table') specs.push(...findPluginSpecs(values[0], lazyNvimName, guards));
  flow.readCallbacks(() => []);
  const plugins = new Map(
    specs.flatMap(pluginSpecToDefinitions).map((each) => [`${each.at} ${each.name}`, each]),
  );
  return {
    plugins: [...plugins.values()],
    loads: findLuaLoads(luaTreeOf(source), calls),
    meanings: flow.declarationsByUse,
  };
});

/**
 * Return the uses of names that a page must not link to a definition. There are two cases:
 * - The name is a local variable that does not count as a definition, such as a parameter.
 * - The name is global, and only happens to be spelt like a `local` definition.
 */
export function findNamesExcludedFromLinking(
  declarationsByUse: ReadonlyMap<LuaNode, LuaNode | undefined>,
  definitions: readonly Definition[],
): TextSpan[] {
  const defined = new Set(definitions.map(({ at }) => at));
  const declarations = [...new Set(declarationsByUse.values())].filter((each) => each !== undefined);
  const localNames = new Set(declarations.filter(({ start }) => defined.has(start)).map(luaNodeText));
  return [...declarationsByUse].flatMap(([use, declaration]) =>
    (declaration ? !defined.has(declaration.start) : localNames.has(luaNodeText(use))) ? use : [],
  );
}
