// This module finds the variables, aliases and abbreviations that a fish script defines with commands like
// `set`.
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { Definition } from '../../code/reader.js';
import type { TreeSitterNode } from '../../code/readers/grammar/runtime.js';

interface DefiningCommand extends Pick<Definition, 'head' | 'kind'> {
  /** This pattern matches the options that stop the command from defining anything, such as `set --query`. */
  nonDefiningOptions: RegExp;
  /** This pattern matches the options that take the next word as their value, such as `abbr --position`. */
  optionsWithValue?: RegExp;
}

const definingCommands = new Map<string, DefiningCommand>([
  [
    'set',
    { head: 'variable', kind: 'variable', nonDefiningOptions: /^-\w*[qeSn]|^--(?:query|erase|show|names)$/ },
  ],
  ['export', { head: 'variable', kind: 'variable', nonDefiningOptions: /^-/ }],
  ['alias', { head: 'alias', kind: 'function', nonDefiningOptions: /^-h$|^--help$/ }],
  [
    'abbr',
    {
      head: 'alias',
      kind: 'function',
      nonDefiningOptions: /^-[gU]*[eqsl]|^--(?:erase|query|show|list|rename)$/,
      optionsWithValue: /^-[agU]*[prfc]$|^--(?:position|regex|function|command)$/,
    },
  ],
]);

/**
 * Return the first argument of a command that is not an option, such as `PATH` in `set -x PATH …`. Return
 * undefined if an option such as `--query` means that the command defines nothing.
 */
function operandOf(
  command: TreeSitterNode,
  { nonDefiningOptions, optionsWithValue }: DefiningCommand,
): TreeSitterNode | undefined {
  const words = command.childrenForFieldName('argument');
  for (let index = 0; index < words.length; index++) {
    const text = words[index]?.text ?? '';
    if (text === '--') return words[index + 1];
    if (!text.startsWith('-')) return words[index];
    if (nonDefiningOptions.test(text)) return undefined;
    if (optionsWithValue?.test(text)) index++;
  }
  return undefined;
}

const chainNodeTypes = new Set(['conditional_execution', 'pipe', 'negated_statement', 'redirect_statement']);

const startsWithAndOr = (node: TreeSitterNode | null): node is TreeSitterNode =>
  node?.type === 'conditional_execution' && /^(?:and|or)$/.test(node.firstChild?.type ?? '');

function neighbour(
  node: TreeSitterNode,
  side: 'previousNamedSibling' | 'nextNamedSibling',
): TreeSitterNode | null {
  let other = node[side];
  while (other?.type === 'comment') other = other[side];
  return other;
}

/** Return the span of a command together with everything that is chained to it by `and`, `or` or a pipe. */
function spanOfChain(command: TreeSitterNode): TextSpan {
  let statement = command;
  while (statement.parent && chainNodeTypes.has(statement.parent.type)) statement = statement.parent;
  let [first, last] = [statement, statement];
  for (
    let other = neighbour(first, 'previousNamedSibling');
    other && startsWithAndOr(first);
    other = neighbour(other, 'previousNamedSibling')
  )
    first = other;
  for (
    let other = neighbour(last, 'nextNamedSibling');
    startsWithAndOr(other);
    other = neighbour(other, 'nextNamedSibling')
  )
    last = other;
  return { start: first.startIndex, end: last.endIndex };
}

function isInside(node: TreeSitterNode, type: string): boolean {
  return node.parent !== null && (node.parent.type === type || isInside(node.parent, type));
}

export function findFishCommandDefinitions(root: TreeSitterNode): Definition[] {
  return root.descendantsOfType('command').flatMap((command): Definition[] => {
    const definer = definingCommands.get(command.childForFieldName('name')?.text ?? '');
    const operand = definer && operandOf(command, definer);
    if (!definer || !operand) return [];
    const { head, kind } = definer;
    if (kind === 'variable' && isInside(command, 'function_definition')) return [];
    // Strip the quotes and the value to get the name: `alias ll='ls -l'` defines `ll`.
    const name = operand.text.replace(/["']?=.*|^["']|["']$/gs, '');
    const form = spanOfChain(command);
    const body = { start: operand.endIndex, end: form.end };
    return [{ name, aliases: [], head, kind, role: 'definition', form, at: operand.startIndex, body }];
  });
}
