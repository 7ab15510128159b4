// This module represents what can be known about Lua values without running the code. It also models the
// variables and table fields that hold them.

import type { Guard, Guards } from '../../../code/guards.js';
import type { LocalScope } from './scopes.js';
import type { LuaNode } from './tree.js';

/** Every value records the expression that produced it, so that its position and source text can be shown. */
interface HasOrigin {
  origin: LuaNode;
}

export interface LuaConstant extends HasOrigin {
  kind: 'constant';
  /** JavaScript's `null` represents Lua's `nil`. */
  value: string | number | boolean | null;
}

export interface LuaTable extends HasOrigin {
  kind: 'table';
  cells: Map<string | number, LuaVariableCell>;
  born: number;
  /** If `isOpen` is true, the table may have more fields than the known ones in `cells`. */
  isOpen?: boolean;
}

export interface LuaClosure extends HasOrigin {
  kind: 'function';
  scope: LuaScope;
  /** `guards` holds the guards around the function's definition. */
  guards: Guards;
  /**
   * `trigger` is the guard that says when the function is called, such as "on BufEnter" for an autocommand's
   * callback. It is inferred from the call that the function is passed to.
   */
  trigger?: Guard;
  isCalled?: boolean;
  /**
   * `isReachable` is true if the function is returned, or stored in a table or a global variable. Code that
   * orgweave does not analyse could then call it.
   */
  isReachable?: boolean;
  /** `isCallback` is true if the function is passed to another function whose body is not analysed. */
  isCallback?: boolean;
}

/**
 * A `NeovimOrPluginValue` belongs to Neovim or a plugin, and only its name is known: `vim.keymap.set`,
 * `require("lazy").setup`.
 */
export interface NeovimOrPluginValue extends HasOrigin {
  kind: 'outside';
  name: string;
}

export interface UnknownValue extends HasOrigin {
  kind: 'unknown';
  /**
   * After `local f; if x then f = g end`, the variable `f` is either nil or `g`. In such a case, `perhaps`
   * holds the value `g` and the guard `x`.
   */
  perhaps?: { value: LuaValue; guards: Guards };
}

export type LuaValue = LuaConstant | LuaTable | LuaClosure | NeovimOrPluginValue | UnknownValue;

export type LuaScope = LocalScope<LuaValue>;

/** A `LuaVariableCell` stores the value of one variable or one table field. */
export interface LuaVariableCell {
  value: LuaValue | undefined;
  /**
   * `born` is a timestamp from a counter in `LuaVariableStorage`. It tells whether the cell was created before
   * the current conditional branch began.
   */
  born: number;
}

export const createUnknownValue = (origin: LuaNode): UnknownValue => ({ kind: 'unknown', origin });

export const createLuaConstant = (value: LuaConstant['value'], origin: LuaNode): LuaConstant => ({
  kind: 'constant',
  value,
  origin,
});

export const constantStringOf = (value: LuaValue | undefined): string | undefined =>
  value?.kind === 'constant' && typeof value.value === 'string' ? value.value : undefined;

/**
 * Return the string or number that a Lua value is known to hold, for use as a table key or in a concatenation.
 * Return undefined for any other value.
 */
export function stringOrNumberOf(value: LuaValue | undefined): string | number | undefined {
  const literal = value?.kind === 'constant' ? value.value : undefined;
  return typeof literal === 'string' || typeof literal === 'number' ? literal : undefined;
}

export const isNil = (value: LuaValue | undefined): boolean =>
  !value || (value.kind === 'constant' && value.value === null);

/** Return whether Lua treats a value as true in a condition, or undefined if that is not known. */
export function truthinessOf(value: LuaValue | undefined): boolean | undefined {
  if (value?.kind === 'unknown' || value?.kind === 'outside') return undefined;
  return value !== undefined && (value.kind !== 'constant' || (value.value !== null && value.value !== false));
}

/** Return a field of a Lua table. Return undefined if the field is nil or the value is not a table. */
export function tableFieldOf(table: LuaValue | undefined, key: string | number): LuaValue | undefined {
  const value = table?.kind === 'table' ? table.cells.get(key)?.value : undefined;
  return isNil(value) ? undefined : value;
}

/** Return the list items of a Lua table: the values at the indexes 1, 2, 3 and so on, up to the first nil. */
export function tableItemsOf(table: LuaValue | undefined): LuaValue[] {
  const items: LuaValue[] = [];
  for (let item = tableFieldOf(table, 1); item; item = tableFieldOf(table, items.length + 1)) items.push(item);
  return items;
}

/**
 * `LuaVariableStorage` creates and updates the cells of variables and table fields. It keeps a journal of the
 * writes made in conditional code, so that they can be rolled back.
 */
export class LuaVariableStorage {
  private clock = 0;
  private readonly journals: { since: number; before: Map<LuaVariableCell, LuaValue | undefined> }[] = [];

  createCell(value?: LuaValue): LuaVariableCell {
    return { value, born: this.clock };
  }

  createTable(origin: LuaNode): LuaTable {
    return { kind: 'table', origin, cells: new Map(), born: this.clock };
  }

  write(cell: LuaVariableCell, value: LuaValue): void {
    const journal = this.journals.at(-1);
    if (journal && cell.born < journal.since && !journal.before.has(cell)) journal.before.set(cell, cell.value);
    cell.value = value;
  }

  setField(table: LuaTable, key: string | number | undefined, value: LuaValue): void {
    if (value.kind === 'function') value.isReachable = true;
    if (key === undefined) {
      table.isOpen = true;
      return;
    }
    const cell = table.cells.get(key) ?? { value: undefined, born: table.born };
    table.cells.set(key, cell);
    this.write(cell, value);
  }

  /**
   * Run `work`, then undo its changes to existing variables and table fields. Return the values that `work` had
   * written to them.
   */
  runAndRollBack(work: () => void): Map<LuaVariableCell, LuaValue | undefined> {
    const before = new Map<LuaVariableCell, LuaValue | undefined>();
    this.journals.push({ since: ++this.clock, before });
    work();
    this.journals.pop();
    const written = new Map(Array.from(before.keys(), (cell) => [cell, cell.value]));
    for (const [cell, value] of before) cell.value = value;
    return written;
  }

  /**
   * Account for assignments that may or may not happen at run time. Each variable or table field that they
   * would change gets an unknown value.
   */
  markAsUnknown(written: ReadonlyMap<LuaVariableCell, LuaValue | undefined>, guards: Guards): void {
    for (const [cell, value] of written) {
      const isSame =
        value === cell.value ||
        (stringOrNumberOf(value) !== undefined && stringOrNumberOf(value) === stringOrNumberOf(cell.value));
      if (!value || isSame) continue;
      const perhaps = isNil(cell.value) ? { value, guards } : undefined;
      this.write(cell, { ...createUnknownValue(value.origin), perhaps });
    }
  }
}
