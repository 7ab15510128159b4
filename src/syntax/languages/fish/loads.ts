// This module finds the paths that a fish script loads with `source`. It does not resolve them to files.
import type { FactsAndDoubts, ReferenceToLoadedFile } from '../../code/reader.js';
import type { TreeSitterNode } from '../../code/readers/grammar/runtime.js';
import {
  expandLoopVariables,
  isFileSourcingCommand,
  removeShellQuotes,
  type ShellForLoop,
} from '../shell/sourcing.js';

function loopsAround(node: TreeSitterNode): ShellForLoop[] {
  const loops: ShellForLoop[] = [];
  for (let loop = node.parent; loop; loop = loop.parent) {
    if (loop.type !== 'for_statement') continue;
    const values = loop.childrenForFieldName('value').map(({ text }) => removeShellQuotes(text));
    loops.push({ variable: loop.childForFieldName('variable')?.text ?? '', values });
  }
  return loops;
}

export function findFishLoads(root: TreeSitterNode): FactsAndDoubts<ReferenceToLoadedFile> {
  const paths = root.descendantsOfType('command').flatMap((command) => {
    const argument = command.childForFieldName('argument');
    const isLoad = argument && isFileSourcingCommand(command.childForFieldName('name')?.text);
    return isLoad ? expandLoopVariables(removeShellQuotes(argument.text), loopsAround(command)) : [];
  });
  return { found: paths.map((name) => ({ kind: 'path', name })), doubts: [] };
}
