// What Lua's operators and a few functions of its library and Neovim's give, where their arguments are known.

import type { Syntax } from './tree.js';
import {
  constant,
  fieldOf,
  isNil,
  itemsOf,
  keyIn,
  type Memory,
  stringIn,
  type Table,
  truthOf,
  unknown,
  type Value,
} from './values.js';

/** Keys and commands are short. This keeps a string that doubles in a loop from filling the memory. */
const longestString = 100_000;

/** Of the parts of a key such as `'<leader>' .. key`, the one from elsewhere says where the key is written. */
function originAmong(parts: readonly Value[], node: Syntax): Syntax {
  const isElsewhere = ({ origin }: Value): boolean =>
    origin.source !== node.source || origin.start < node.start || origin.end > node.end;
  return parts.findLast((part) => isElsewhere(part) && typeof keyIn(part) !== 'number')?.origin ?? node;
}

/** For all operators but `and` and `or`, which decide whether their second operand is read. */
export function operated(node: Syntax, left: Value, right?: Value): Value {
  const [a, b] = [keyIn(left), keyIn(right)];
  const { operator } = node;
  if (operator === 'not' && truthOf(left) !== undefined) return constant(!truthOf(left), node);
  if (operator === '#' && left.kind === 'table' && !left.isOpen) return constant(itemsOf(left).length, node);
  if (!right) return unknown(node);
  if (operator === '..' && a !== undefined && b !== undefined && `${a}${b}`.length < longestString)
    return constant(`${a}${b}`, originAmong([left, right], node));
  if ((operator === '+' || operator === '-') && typeof a === 'number' && typeof b === 'number')
    return constant(operator === '+' ? a + b : a - b, node);
  if ((operator !== '==' && operator !== '~=') || truthOf(left) === undefined || truthOf(right) === undefined)
    return unknown(node);
  const isEqual =
    left.kind === 'constant' && right.kind === 'constant' ? left.value === right.value : left === right;
  return constant(isEqual === (operator === '=='), node);
}

type Builtin = (given: Value[], node: Syntax, memory: Memory) => Value[] | undefined;

/** The later table wins, unless `keeps`. An unknown table could have any field, so it hides all that it would win over. */
function merged(tables: readonly Value[], node: Syntax, memory: Memory, keeps = false): Table {
  const result = memory.table(node);
  for (const table of (keeps ? tables.toReversed() : tables).filter((each) => !isNil(each))) {
    if (table.kind !== 'table' || table.isOpen) {
      result.isOpen = true;
      for (const key of result.cells.keys()) memory.setField(result, key, unknown(table.origin));
    }
    for (const key of table.kind === 'table' ? table.cells.keys() : []) {
      const value = fieldOf(table, key);
      if (value) memory.setField(result, key, value);
    }
  }
  return result;
}

const extend: Builtin = ([behaviour, ...tables], node, memory) => [
  merged(tables, node, memory, stringIn(behaviour) === 'keep'),
];

function append(
  list: Value | undefined,
  items: readonly Value[] | undefined,
  memory: Memory,
): Value[] | undefined {
  if (list?.kind !== 'table') return undefined;
  if (!items) list.isOpen = true;
  const { length } = itemsOf(list);
  for (const [index, item] of items?.entries() ?? []) memory.setField(list, length + index + 1, item);
  return [list];
}

const knownItems = (table: Value | undefined): Value[] | undefined =>
  table?.kind === 'table' && !table.isOpen ? itemsOf(table) : undefined;

const format: Builtin = ([template, ...given], node) => {
  const [text, parts] = [stringIn(template), given.map(keyIn)];
  if (text === undefined || parts.includes(undefined) || /%[^sd%]/.test(text.replaceAll('%%', '')))
    return undefined;
  const filled = text.replace(/%./g, (mark) => (mark === '%%' ? '%' : String(parts.shift())));
  return filled.length < longestString ? [constant(filled, originAmong(given, node))] : undefined;
};

/** These move a list's items about, so that none is known afterwards. */
const shuffle: Builtin = ([list], node, memory) => {
  if (list?.kind !== 'table') return undefined;
  for (const index of itemsOf(list).keys()) memory.setField(list, index + 1, unknown(node));
  return undefined;
};

const typeOf: Builtin = ([value], node) => {
  if (!value || truthOf(value) === undefined) return undefined;
  return [constant(isNil(value) ? 'nil' : value.kind === 'constant' ? typeof value.value : value.kind, node)];
};

export const builtins = new Map<string, Builtin>([
  ['vim.tbl_extend', extend],
  ['vim.tbl_deep_extend', extend],
  [
    'vim.deepcopy',
    (given, node, memory) => (given[0]?.kind === 'table' ? [merged([given[0]], node, memory)] : undefined),
  ],
  ['vim.list_extend', ([list, more], _, memory) => append(list, knownItems(more), memory)],
  // Where the item goes in the list makes no difference to what is read from it.
  ['table.insert', ([list, ...rest], _, memory) => append(list, rest.slice(-1), memory)],
  ['table.remove', shuffle],
  ['table.sort', shuffle],
  ['unpack', ([list]) => knownItems(list)],
  ['table.unpack', ([list]) => knownItems(list)],
  ['string.format', format],
  [
    'tostring',
    ([value]) =>
      value && keyIn(value) !== undefined ? [constant(String(keyIn(value)), value.origin)] : undefined,
  ],
  ['type', typeOf],
]);
