// What a Lua, shell, fish or Nix file loads, as it is written there. Nothing is evaluated.
import type { Source } from '../../../base/files/source.js';
import { languageOf } from '../languages.js';
import { grammarFor } from './grammars.js';
import { callsIn, stringIn, tableIn, valuesIn } from './lua-values.js';
import { type Node, readTree } from './runtime.js';

export interface Load {
  /** A `module` is Lua's `a.b`. A `folder` is one of those, with the modules in it. A `path` may have variables and wildcards. */
  kind: 'module' | 'folder' | 'path';
  name: string;
}

function luaLoads(root: Node): Load[] {
  const found: [node: Node | undefined, kind: Load['kind']][] = [];
  for (const { callee, given } of callsIn(root, valuesIn(root))) {
    if (callee === 'require') found.push([given[0], 'module']);
    if (callee === 'pcall' && given[0]?.text === 'require') found.push([given[1], 'module']);
    if (/lazy\.setup$/.test(callee)) found.push([given[0], 'folder']);
    if (/^(?:dofile|vim\.cmd\.(?:source|runtime))$/.test(callee))
      found.push([given[0]?.descendantsOfType('string').at(-1), 'path']);
  }
  for (const table of root.descendantsOfType('table_constructor'))
    found.push([tableIn(table)?.named.get('import'), 'folder']);
  return found
    .sort(([a], [b]) => (a?.startIndex ?? 0) - (b?.startIndex ?? 0))
    .flatMap(([node, kind]) => {
      const name = stringIn(node);
      return name ? [{ kind, name }] : [];
    });
}

/** In `for f in a b; do source $f; done`, each value takes the variable's place. So does that of `dir=~/.zsh`. */
function shellLoads(root: Node, { text }: Source): Load[] {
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
  return root.descendantsOfType('command').flatMap((command) => {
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
}

const nixLoads = (root: Node): Load[] =>
  root.descendantsOfType('path_expression').map(({ text }) => ({ kind: 'path', name: text }));

const readers: Record<string, (root: Node, source: Source) => Load[]> = {
  lua: luaLoads,
  bash: shellLoads,
  fish: shellLoads,
  nix: nixLoads,
};

export function loadsByGrammar(source: Source): Load[] {
  const grammar = grammarFor(languageOf(source), source.path);
  const read = grammar && readers[grammar.name];
  return read ? readTree(source, grammar, (root) => read(root, source)) : [];
}
