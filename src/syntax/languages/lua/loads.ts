// What a Lua file loads, as it is written there.

import type { Findings, Load } from '../../code/reader.js';
import { computedLoad } from '../../code/reader.js';
import type { Node } from '../../code/readers/grammar/runtime.js';
import { chunkOf, stringIn } from './values.js';

export function luaLoads(root: Node): Findings<Load> {
  const { calls, tables } = chunkOf(root);
  const found: [node: Node | undefined, kind: Load['kind']][] = [];
  for (const { callee, given } of calls) {
    if (callee === 'require') found.push([given[0], 'module']);
    if (callee === 'pcall' && given[0]?.text === 'require') found.push([given[1], 'module']);
    if (/lazy\.setup$/.test(callee)) found.push([given[0], 'folder']);
    if (/^(?:dofile|vim\.cmd\.(?:source|runtime))$/.test(callee))
      found.push([given[0]?.descendantsOfType('string').at(-1), 'path']);
  }
  for (const table of tables) found.push([table.named.get('import'), 'folder']);
  const loads: Findings<Load> = { found: [], doubts: [] };
  for (const [node, kind] of found.sort(([a], [b]) => (a?.startIndex ?? 0) - (b?.startIndex ?? 0))) {
    const name = stringIn(node);
    if (name) loads.found.push({ kind, name });
    else if (node && kind === 'module')
      loads.doubts.push(computedLoad({ start: node.startIndex, end: node.endIndex }));
  }
  return loads;
}
