// This module finds the paths that a fish script loads with `source`. It does not resolve them to files.
import type { Findings, Load } from '../../code/reader.js';
import type { Node } from '../../code/readers/grammar/runtime.js';
import { isSourcing, type Loop, pathsIn, unquoted } from '../shell/sourcing.js';

function loopsAround(node: Node): Loop[] {
  const loops: Loop[] = [];
  for (let loop = node.parent; loop; loop = loop.parent) {
    if (loop.type !== 'for_statement') continue;
    const values = loop.childrenForFieldName('value').map(({ text }) => unquoted(text));
    loops.push({ variable: loop.childForFieldName('variable')?.text ?? '', values });
  }
  return loops;
}

export function fishLoads(root: Node): Findings<Load> {
  const paths = root.descendantsOfType('command').flatMap((command) => {
    const argument = command.childForFieldName('argument');
    const isLoad = argument && isSourcing(command.childForFieldName('name')?.text);
    return isLoad ? pathsIn(unquoted(argument.text), loopsAround(command)) : [];
  });
  return { found: paths.map((name) => ({ kind: 'path', name })), doubts: [] };
}
