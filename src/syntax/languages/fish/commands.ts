// The variables, aliases and abbreviations that fish's commands define.
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Definition } from '../../code/reader.js';
import type { Node } from '../../code/readers/grammar/runtime.js';

interface Definer extends Pick<Definition, 'head' | 'kind'> {
  /** The options with which it defines nothing. */
  others: RegExp;
  /** The options whose value is the next word. */
  withValue?: RegExp;
}

const definers = new Map<string, Definer>([
  ['set', { head: 'variable', kind: 'variable', others: /^-\w*[qeSn]|^--(?:query|erase|show|names)$/ }],
  ['export', { head: 'variable', kind: 'variable', others: /^-/ }],
  ['alias', { head: 'alias', kind: 'function', others: /^-h$|^--help$/ }],
  [
    'abbr',
    {
      head: 'alias',
      kind: 'function',
      others: /^-[gU]*[eqsl]|^--(?:erase|query|show|list|rename)$/,
      withValue: /^-[agU]*[prfc]$|^--(?:position|regex|function|command)$/,
    },
  ],
]);

/** The first argument that is no option. */
function operandOf(command: Node, { others, withValue }: Definer): Node | undefined {
  const words = command.childrenForFieldName('argument');
  for (let index = 0; index < words.length; index++) {
    const text = words[index]?.text ?? '';
    if (text === '--') return words[index + 1];
    if (!text.startsWith('-')) return words[index];
    if (others.test(text)) return undefined;
    if (withValue?.test(text)) index++;
  }
  return undefined;
}

const joiners = new Set(['conditional_execution', 'pipe', 'negated_statement', 'redirect_statement']);

const goesOn = (node: Node | null): node is Node =>
  node?.type === 'conditional_execution' && /^(?:and|or)$/.test(node.firstChild?.type ?? '');

function neighbour(node: Node, side: 'previousNamedSibling' | 'nextNamedSibling'): Node | null {
  let other = node[side];
  while (other?.type === 'comment') other = other[side];
  return other;
}

/** The command with all that `and`, `or` and pipes join to it. */
function chainOf(command: Node): Span {
  let statement = command;
  while (statement.parent && joiners.has(statement.parent.type)) statement = statement.parent;
  let [first, last] = [statement, statement];
  for (
    let other = neighbour(first, 'previousNamedSibling');
    other && goesOn(first);
    other = neighbour(other, 'previousNamedSibling')
  )
    first = other;
  for (
    let other = neighbour(last, 'nextNamedSibling');
    goesOn(other);
    other = neighbour(other, 'nextNamedSibling')
  )
    last = other;
  return { start: first.startIndex, end: last.endIndex };
}

function isInside(node: Node, type: string): boolean {
  return node.parent !== null && (node.parent.type === type || isInside(node.parent, type));
}

export function definedByCommands(root: Node): Definition[] {
  return root.descendantsOfType('command').flatMap((command): Definition[] => {
    const definer = definers.get(command.childForFieldName('name')?.text ?? '');
    const operand = definer && operandOf(command, definer);
    if (!definer || !operand) return [];
    const { head, kind } = definer;
    if (kind === 'variable' && isInside(command, 'function_definition')) return [];
    // `alias ll='ls -l'` defines `ll`.
    const name = operand.text.replace(/["']?=.*|^["']|["']$/gs, '');
    const form = chainOf(command);
    const body = { start: operand.endIndex, end: form.end };
    return [{ name, aliases: [], head, kind, role: 'definition', form, at: operand.startIndex, body }];
  });
}
