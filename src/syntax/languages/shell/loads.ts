// What a shell or fish file sources, as it is written there.
import type { Source } from '../../../base/files/source.js';
import type { Findings, Load } from '../../code/reader.js';
import type { Node } from '../../code/readers/grammar/runtime.js';

/** In `for f in a b; do source $f; done`, each value takes the variable's place. So does that of `dir=~/.zsh`. */
export function shellLoads(root: Node, { text }: Source): Findings<Load> {
  const written = (node: Node): string => text.slice(node.startIndex, node.endIndex).replace(/["']/g, '');
  const assignments = root.descendantsOfType('variable_assignment');
  const withFolder = (name: string, use: Node): string =>
    name.replace(/^\$(?!HOME\b|ZDOTDIR\b)(?:(\w+)|\{(\w+)\})(?=\/|$)/, (variable, bare, braced) => {
      const value = assignments
        .findLast(
          (each) =>
            each.endIndex <= use.startIndex && each.childForFieldName('name')?.text === (bare ?? braced),
        )
        ?.childForFieldName('value');
      return value ? written(value) : variable;
    });
  const found = root.descendantsOfType('command').flatMap((command) => {
    const [argument] = command.childrenForFieldName('argument');
    if (
      !argument ||
      !/^(?:source|\.)$|[-_]source$|^source[-_]/.test(command.childForFieldName('name')?.text ?? '')
    )
      return [];
    let names = [written(argument)];
    for (let loop = command.parent; loop; loop = loop.parent) {
      const variable = loop.type === 'for_statement' && loop.childForFieldName('variable')?.text;
      if (!variable || !/^\w+$/.test(variable)) continue;
      const values = loop.childrenForFieldName('value').map(written);
      const use = new RegExp(`\\$${variable}\\b|\\$\\{${variable}\\}`, 'g');
      names = names.flatMap((name) => values.map((value) => name.replace(use, () => value)));
    }
    return [...new Set(names)].map((name): Load => ({ kind: 'path', name: withFolder(name, command) }));
  });
  return { found, doubts: [] };
}
