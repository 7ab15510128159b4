// Literal values in a Lua tree. Nothing is evaluated.
import { groupBy } from '../../../base/collections/group.js';
import type { Node } from '../../code/readers/grammar/runtime.js';

export const partsOf = (node: Node | null | undefined): Node[] =>
  node?.namedChildren.filter(({ type }) => type !== 'comment') ?? [];

const escapes: Record<string, string> = { n: '\n', t: '\t' };

export function stringIn(node: Node | undefined): string | undefined {
  if (node?.type !== 'string') return undefined;
  const content = node.childForFieldName('content')?.text ?? '';
  return node.text.startsWith('[') ? content : content.replace(/\\(.)/gs, (_, each) => escapes[each] ?? each);
}

export interface Table {
  positional: Node[];
  named: Map<string, Node>;
}

export function tableIn(node: Node | undefined): Table | undefined {
  if (node?.type !== 'table_constructor') return undefined;
  const table: Table = { positional: [], named: new Map() };
  for (const field of partsOf(node)) {
    const [name, value] = [field.childForFieldName('name'), field.childForFieldName('value')];
    if (value && name) table.named.set(stringIn(name) ?? name.text, value);
    else if (value) table.positional.push(value);
  }
  return table;
}

/** The value that each variable of a file is first given. */
function valuesIn(assignments: readonly Node[]): Map<string, Node> {
  const values = new Map<string, Node>();
  for (const assignment of assignments.toReversed()) {
    const [names = [], given = []] = partsOf(assignment).map(partsOf);
    names.forEach((name, index) => {
      if (given[index]) values.set(name.text, given[index]);
    });
  }
  return values;
}

export interface Call {
  node: Node;
  /** Without white space, quotes or parentheses, and with a local alias replaced: `requirelazy.setup`, `vim.keymap.set`. */
  callee: string;
  given: Node[];
}

function callsIn(nodes: readonly Node[], values: ReadonlyMap<string, Node>): Call[] {
  return nodes.map((node) => {
    const written = node.childForFieldName('name')?.text ?? '';
    const callee = written.replace(/^\w+/, (name) => {
      const value = values.get(name);
      return value && /^(?:dot_index_expression|function_call)$/.test(value.type) ? value.text : name;
    });
    return {
      node,
      callee: callee.replace(/[\s"'()]/g, ''),
      given: partsOf(node.childForFieldName('arguments')),
    };
  });
}

/** What keys, plugins and loads are all read from. */
export interface Chunk {
  values: ReadonlyMap<string, Node>;
  calls: Call[];
  tables: Table[];
}

const chunks = new WeakMap<Node['tree'], Chunk>();

export function chunkOf(root: Node): Chunk {
  let chunk = chunks.get(root.tree);
  if (!chunk) {
    const nodes = root.descendantsOfType(['assignment_statement', 'function_call', 'table_constructor']);
    const byType = groupBy(nodes, ({ type }) => type);
    const values = valuesIn(byType.get('assignment_statement') ?? []);
    const calls = callsIn(byType.get('function_call') ?? [], values);
    chunk = {
      values,
      calls,
      tables: byType.get('table_constructor')?.flatMap((node) => tableIn(node) ?? []) ?? [],
    };
    chunks.set(root.tree, chunk);
  }
  return chunk;
}
