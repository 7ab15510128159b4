// This module finds the modules and files that a Lua file loads. It does not resolve their names to files.

import { isNeverRun } from '../../code/guards.js';
import {
  doubtAboutDynamicLoad,
  type FactsAndDoubts,
  flattenForms,
  type ReferenceToLoadedFile,
} from '../../code/reader.js';
import type { CallToExternalFunction } from './flow/expressions.js';
import { childByField, type LuaNode, luaNodeText, parseStringLiteral } from './flow/tree.js';
import { constantStringOf, type LuaValue } from './flow/values.js';

/**
 * Return a value's string if it is known. Otherwise return the last string literal in its expression, such as
 * `/keys.lua` in `vim.fn.stdpath('config') .. '/keys.lua'`.
 */
export function guessStringValue(value: LuaValue | undefined): string | undefined {
  const literal = value && flattenForms([value.origin]).findLast(({ type }) => type === 'string');
  return constantStringOf(value) ?? (literal && parseStringLiteral(literal).text);
}

export const fileLoadingFunctionPattern = /^(?:dofile|vim\.cmd\.(?:source|runtime))$/;

export function findLuaLoads(
  root: LuaNode,
  calls: readonly CallToExternalFunction[],
): FactsAndDoubts<ReferenceToLoadedFile> {
  const loads: (ReferenceToLoadedFile & { at: number })[] = [];
  const doubts: FactsAndDoubts<ReferenceToLoadedFile>['doubts'] = [];
  for (const { callee, args, node } of calls.filter(({ guards }) => !isNeverRun(guards))) {
    const kind =
      callee === 'require'
        ? 'module'
        : /lazy"\)\.setup$/.test(callee)
          ? 'folder'
          : fileLoadingFunctionPattern.test(callee) && 'path';
    const name = kind === 'path' ? guessStringValue(args[0]) : constantStringOf(args[0]);
    if (kind && name) loads.push({ kind, name, at: node.start });
    else if (kind === 'module') doubts.push(doubtAboutDynamicLoad(node));
  }
  // A lazy.nvim spec can load a whole folder of modules with a field such as `import = "plugins"`.
  for (const field of root.source.text.includes('import')
    ? flattenForms([root]).filter(({ type }) => type === 'field')
    : []) {
    const [name, value] = [childByField(field, 'name'), childByField(field, 'value')];
    if (name && luaNodeText(name) === 'import' && value?.type === 'string')
      loads.push({ kind: 'folder', name: parseStringLiteral(value).text, at: field.start });
  }
  return { found: loads.sort((a, b) => a.at - b.at).map(({ kind, name }) => ({ kind, name })), doubts };
}
