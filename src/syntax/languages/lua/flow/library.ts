// This module evaluates Lua's operators, and a few library functions of Lua and Neovim, on known arguments.

import type { LuaNode } from './tree.js';
import {
  constantStringOf,
  createLuaConstant,
  createUnknownValue,
  isNil,
  type LuaTable,
  type LuaValue,
  type LuaVariableStorage,
  stringOrNumberOf,
  tableFieldOf,
  tableItemsOf,
  truthinessOf,
} from './values.js';

/**
 * Longer strings are treated as unknown, so that a string that doubles in a loop cannot exhaust memory. Real
 * keys and commands are far shorter.
 */
const maxStringLength = 100_000;

/**
 * Choose the source position to report for a concatenated string. In `'<leader>' .. key`, the value of `key`
 * was written somewhere else, such as in a list of keys. That other place is the most useful one to report.
 */
function originAmong(parts: readonly LuaValue[], node: LuaNode): LuaNode {
  const isElsewhere = ({ origin }: LuaValue): boolean =>
    origin.source !== node.source || origin.start < node.start || origin.end > node.end;
  return (
    parts.findLast((part) => isElsewhere(part) && typeof stringOrNumberOf(part) !== 'number')?.origin ?? node
  );
}

/** Apply a unary or binary operator to its operands. The caller handles `and` and `or`, which short-circuit. */
export function applyOperator(node: LuaNode, left: LuaValue, right?: LuaValue): LuaValue {
  const [a, b] = [stringOrNumberOf(left), stringOrNumberOf(right)];
  const { operator } = node;
  if (operator === 'not' && truthinessOf(left) !== undefined)
    return createLuaConstant(!truthinessOf(left), node);
  if (operator === '#' && left.kind === 'table' && !left.isOpen)
    return createLuaConstant(tableItemsOf(left).length, node);
  if (!right) return createUnknownValue(node);
  if (operator === '..' && a !== undefined && b !== undefined && `${a}${b}`.length < maxStringLength)
    return createLuaConstant(`${a}${b}`, originAmong([left, right], node));
  if ((operator === '+' || operator === '-') && typeof a === 'number' && typeof b === 'number')
    return createLuaConstant(operator === '+' ? a + b : a - b, node);
  if (
    (operator !== '==' && operator !== '~=') ||
    truthinessOf(left) === undefined ||
    truthinessOf(right) === undefined
  )
    return createUnknownValue(node);
  const isEqual =
    left.kind === 'constant' && right.kind === 'constant' ? left.value === right.value : left === right;
  return createLuaConstant(isEqual === (operator === '=='), node);
}

type Builtin = (given: LuaValue[], node: LuaNode, memory: LuaVariableStorage) => LuaValue[] | undefined;

/**
 * Merge tables as `vim.tbl_extend` does: later tables take precedence, unless `prefersFirst` is true. An
 * unknown table could have any field, so every field that it could override becomes unknown.
 */
function mergeTables(
  tables: readonly LuaValue[],
  node: LuaNode,
  memory: LuaVariableStorage,
  prefersFirst = false,
): LuaTable {
  const result = memory.createTable(node);
  for (const table of (prefersFirst ? tables.toReversed() : tables).filter((each) => !isNil(each))) {
    if (table.kind !== 'table' || table.isOpen) {
      result.isOpen = true;
      for (const key of result.cells.keys()) memory.setField(result, key, createUnknownValue(table.origin));
    }
    for (const key of table.kind === 'table' ? table.cells.keys() : []) {
      const value = tableFieldOf(table, key);
      if (value) memory.setField(result, key, value);
    }
  }
  return result;
}

const extendTables: Builtin = ([behaviour, ...tables], node, memory) => [
  mergeTables(tables, node, memory, constantStringOf(behaviour) === 'keep'),
];

function appendItems(
  list: LuaValue | undefined,
  items: readonly LuaValue[] | undefined,
  memory: LuaVariableStorage,
): LuaValue[] | undefined {
  if (list?.kind !== 'table') return undefined;
  if (!items) list.isOpen = true;
  const { length } = tableItemsOf(list);
  for (const [index, item] of items?.entries() ?? []) memory.setField(list, length + index + 1, item);
  return [list];
}

const knownItems = (table: LuaValue | undefined): LuaValue[] | undefined =>
  table?.kind === 'table' && !table.isOpen ? tableItemsOf(table) : undefined;

const formatString: Builtin = ([template, ...given], node) => {
  const [text, parts] = [constantStringOf(template), given.map(stringOrNumberOf)];
  if (text === undefined || parts.includes(undefined) || /%[^sd%]/.test(text.replaceAll('%%', '')))
    return undefined;
  const filled = text.replace(/%./g, (mark) => (mark === '%%' ? '%' : String(parts.shift())));
  return filled.length < maxStringLength ? [createLuaConstant(filled, originAmong(given, node))] : undefined;
};

/** `table.remove` and `table.sort` move a list's items, so treat every item as unknown afterwards. */
const forgetItems: Builtin = ([list], node, memory) => {
  if (list?.kind !== 'table') return undefined;
  for (const index of tableItemsOf(list).keys()) memory.setField(list, index + 1, createUnknownValue(node));
  return undefined;
};

const typeOf: Builtin = ([value], node) => {
  if (!value || truthinessOf(value) === undefined) return undefined;
  return [
    createLuaConstant(isNil(value) ? 'nil' : value.kind === 'constant' ? typeof value.value : value.kind, node),
  ];
};

export const luaBuiltinFunctions = new Map<string, Builtin>([
  ['vim.tbl_extend', extendTables],
  ['vim.tbl_deep_extend', extendTables],
  [
    'vim.deepcopy',
    (given, node, memory) => (given[0]?.kind === 'table' ? [mergeTables([given[0]], node, memory)] : undefined),
  ],
  ['vim.list_extend', ([list, more], _, memory) => appendItems(list, knownItems(more), memory)],
  // Ignore the position argument of `table.insert`: the order of a list does not affect what is found in it.
  ['table.insert', ([list, ...rest], _, memory) => appendItems(list, rest.slice(-1), memory)],
  ['table.remove', forgetItems],
  ['table.sort', forgetItems],
  ['unpack', ([list]) => knownItems(list)],
  ['table.unpack', ([list]) => knownItems(list)],
  ['string.format', formatString],
  [
    'tostring',
    ([value]) =>
      value && stringOrNumberOf(value) !== undefined
        ? [createLuaConstant(String(stringOrNumberOf(value)), value.origin)]
        : undefined,
  ],
  ['type', typeOf],
]);
