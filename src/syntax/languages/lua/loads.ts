// This module finds the modules and files that a Lua file loads. It does not resolve their names to files.

import { isOff } from '../../code/guards.js';
import { computedLoad, descend, type Findings, type Load } from '../../code/reader.js';
import type { Call } from './flow/expressions.js';
import { partOf, type Syntax, stringAt, textOf } from './flow/tree.js';
import { stringIn, type Value } from './flow/values.js';

/**
 * Return a value's string if it is known. Otherwise return the last string literal in its expression, such as
 * `/keys.lua` in `vim.fn.stdpath('config') .. '/keys.lua'`.
 */
export function lastStringIn(value: Value | undefined): string | undefined {
  const literal = value && descend([value.origin]).findLast(({ type }) => type === 'string');
  return stringIn(value) ?? (literal && stringAt(literal).text);
}

export const loadsPath = /^(?:dofile|vim\.cmd\.(?:source|runtime))$/;

export function luaLoads(root: Syntax, calls: readonly Call[]): Findings<Load> {
  const loads: (Load & { at: number })[] = [];
  const doubts: Findings<Load>['doubts'] = [];
  for (const { callee, given, node } of calls.filter(({ guards }) => !isOff(guards))) {
    const kind =
      callee === 'require'
        ? 'module'
        : /lazy"\)\.setup$/.test(callee)
          ? 'folder'
          : loadsPath.test(callee) && 'path';
    const name = kind === 'path' ? lastStringIn(given[0]) : stringIn(given[0]);
    if (kind && name) loads.push({ kind, name, at: node.start });
    else if (kind === 'module') doubts.push(computedLoad(node));
  }
  // A lazy.nvim spec can load a whole folder of modules with a field such as `import = "plugins"`.
  for (const field of root.source.text.includes('import')
    ? descend([root]).filter(({ type }) => type === 'field')
    : []) {
    const [name, value] = [partOf(field, 'name'), partOf(field, 'value')];
    if (name && textOf(name) === 'import' && value?.type === 'string')
      loads.push({ kind: 'folder', name: stringAt(value).text, at: field.start });
  }
  return { found: loads.sort((a, b) => a.at - b.at).map(({ kind, name }) => ({ kind, name })), doubts };
}
