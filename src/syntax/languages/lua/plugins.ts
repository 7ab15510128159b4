// The plugins that a Lua file declares to lazy.nvim, packer or `vim.pack`.
import type { Definition } from '../../code/reader.js';
import type { Node } from '../../code/readers/grammar/runtime.js';
import { chunkOf, partsOf, stringIn, tableIn } from './values.js';

/** `owner/repo`, or the address of a repository. */
const pluginName = /^(?:(?:\w+:\/\/|git@)\S+?[/:]|\w+:)?(~?[\w-][\w.-]*\/([\w.-]+?))(?:\.git)?\/?$/;

const managers: [callee: RegExp, name: string][] = [
  [/^(?:require)?lazy\.setup$/, 'lazy.nvim'],
  [/^(?:(?:require)?packer\.)?use$/, 'packer'],
  [/^vim\.pack\.add$/, 'vim.pack'],
];

/** The statement, where a table is all that it returns, assigns or passes to `use`. */
function statementOf(node: Node): Node {
  const { parent } = node;
  const isOnly = partsOf(parent).length === 1;
  const statement =
    isOnly && /^(?:expression_list|arguments)$/.test(parent?.type ?? '') ? parent?.parent : node;
  return (statement?.parent?.type === 'variable_declaration' ? statement.parent : statement) ?? node;
}

class SpecReader {
  readonly plugins: Definition[] = [];
  private readonly seen = new Set<number>();

  constructor(private readonly values: ReadonlyMap<string, Node>) {}

  /** A name, a spec, or a list of either. */
  read(given: Node | undefined, head: string, role: Definition['role'] = 'definition'): void {
    const node = given?.type === 'identifier' ? this.values.get(given.text) : given;
    if (!node || this.seen.has(node.id)) return;
    this.seen.add(node.id);
    const table = tableIn(node);
    if (!table) return void this.add(node, node, head, role);
    const { positional, named } = table;
    const name = positional.length > 1 ? undefined : (positional[0] ?? named.get('src') ?? named.get('url'));
    if (!name || !this.add(name, node, head, role)) for (const item of positional) this.read(item, head, role);
    this.read(named.get('spec'), head, role);
    for (const key of ['dependencies', 'requires', 'specs']) this.read(named.get(key), head, 'install');
  }

  /** Tells whether `written` names a plugin. */
  private add(written: Node, spec: Node, head: string, role: Definition['role']): boolean {
    // `gh('owner/repo')` and `gh .. 'owner/repo'` are the usual ways to shorten an address.
    const isShortened = head === 'vim.pack' && /^(?:function_call|binary_expression)$/.test(written.type);
    const literal = isShortened ? written.descendantsOfType('string').at(-1) : written;
    const [, name, repository = ''] = pluginName.exec(stringIn(literal) ?? '') ?? [];
    if (!name) return false;
    const { startIndex: start, endIndex: end } = statementOf(spec);
    const body = { start: written.endIndex, end };
    const form = { start, end };
    this.plugins.push({
      name,
      aliases: [repository],
      head,
      kind: 'package',
      role,
      form,
      at: written.startIndex,
      body,
    });
    return true;
  }
}

export function pluginsIn(root: Node): Definition[] {
  const { values, calls } = chunkOf(root);
  const reader = new SpecReader(values);
  for (const { callee, given } of calls) {
    const manager = managers.find(([pattern]) => pattern.test(callee))?.[1];
    if (manager) reader.read(given[0], manager);
  }
  // A module of lazy.nvim returns its specs.
  const returned = partsOf(root).find(({ type }) => type === 'return_statement');
  const [value] = partsOf(partsOf(returned)[0]);
  if (value?.type !== 'string') reader.read(value, 'lazy.nvim');
  return reader.plugins;
}
