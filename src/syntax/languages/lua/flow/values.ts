// This module represents what can be known about Lua values without running the code. It also models the
// variables and table fields that hold them.

import type { Guard, Guards } from '../../../code/guards.js';
import type { Locals } from './scopes.js';
import type { Syntax } from './tree.js';

/** Every value records the expression that produced it, so that its position and source text can be shown. */
interface HasOrigin {
  origin: Syntax;
}

export interface Constant extends HasOrigin {
  kind: 'constant';
  /** JavaScript's `null` represents Lua's `nil`. */
  value: string | number | boolean | null;
}

export interface Table extends HasOrigin {
  kind: 'table';
  cells: Map<string | number, Cell>;
  born: number;
  /** If `isOpen` is true, the table may have more fields than the known ones in `cells`. */
  isOpen?: boolean;
}

export interface Closure extends HasOrigin {
  kind: 'function';
  scope: Scope;
  /** `guards` holds the guards around the function's definition. */
  guards: Guards;
  /**
   * The trigger says when the function is called, such as on an autocommand's event. It is inferred from the
   * code that the function is passed to.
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
 * An `ExternalValue` belongs to Neovim or a plugin, and only its name is known: `vim.keymap.set`,
 * `require("lazy").setup`.
 */
export interface Outside extends HasOrigin {
  kind: 'outside';
  name: string;
}

export interface Unknown extends HasOrigin {
  kind: 'unknown';
  /**
   * `perhaps` is set for a variable that is assigned conditionally: it holds `value` if `guards` apply, and is
   * nil otherwise.
   */
  perhaps?: { value: Value; guards: Guards };
}

export type Value = Constant | Table | Closure | Outside | Unknown;

export type Scope = Locals<Value>;

/** A `MemoryCell` stores the value of one variable or one table field. */
export interface Cell {
  value: Value | undefined;
  /**
   * `born` is the time on the `LuaMemory` clock at which the cell was created. It tells whether the cell
   * existed before the current conditional branch began.
   */
  born: number;
}

export const unknown = (origin: Syntax): Unknown => ({ kind: 'unknown', origin });

export const constant = (value: Constant['value'], origin: Syntax): Constant => ({
  kind: 'constant',
  value,
  origin,
});

export const stringIn = (value: Value | undefined): string | undefined =>
  value?.kind === 'constant' && typeof value.value === 'string' ? value.value : undefined;

/** Return a value's string or number, if it is a known one. These can be table keys or be concatenated. */
export function keyIn(value: Value | undefined): string | number | undefined {
  const literal = value?.kind === 'constant' ? value.value : undefined;
  return typeof literal === 'string' || typeof literal === 'number' ? literal : undefined;
}

export const isNil = (value: Value | undefined): boolean =>
  !value || (value.kind === 'constant' && value.value === null);

/** Return whether Lua treats a value as true in a condition, or undefined if that is not known. */
export function truthOf(value: Value | undefined): boolean | undefined {
  if (value?.kind === 'unknown' || value?.kind === 'outside') return undefined;
  return value !== undefined && (value.kind !== 'constant' || (value.value !== null && value.value !== false));
}

/** Return a field of a Lua table. Return undefined if the field is nil or the value is not a table. */
export function fieldOf(table: Value | undefined, key: string | number): Value | undefined {
  const value = table?.kind === 'table' ? table.cells.get(key)?.value : undefined;
  return isNil(value) ? undefined : value;
}

/** Return the list items of a Lua table: the values at the indexes 1, 2, 3 and so on, up to the first nil. */
export function itemsOf(table: Value | undefined): Value[] {
  const items: Value[] = [];
  for (let item = fieldOf(table, 1); item; item = fieldOf(table, items.length + 1)) items.push(item);
  return items;
}

/**
 * `LuaMemory` creates and updates the cells of variables and table fields. It keeps a journal of the writes
 * made in conditional code, so that they can be rolled back.
 */
export class Memory {
  private clock = 0;
  private readonly journals: { since: number; before: Map<Cell, Value | undefined> }[] = [];

  cell(value?: Value): Cell {
    return { value, born: this.clock };
  }

  table(origin: Syntax): Table {
    return { kind: 'table', origin, cells: new Map(), born: this.clock };
  }

  write(cell: Cell, value: Value): void {
    const journal = this.journals.at(-1);
    if (journal && cell.born < journal.since && !journal.before.has(cell)) journal.before.set(cell, cell.value);
    cell.value = value;
  }

  setField(table: Table, key: string | number | undefined, value: Value): void {
    if (value.kind === 'function') value.isReachable = true;
    if (key === undefined) {
      table.isOpen = true;
      return;
    }
    const cell = table.cells.get(key) ?? { value: undefined, born: table.born };
    table.cells.set(key, cell);
    this.write(cell, value);
  }

  /** Run `work`, then roll back its writes to cells that already existed. Return the values that it wrote. */
  tentatively(work: () => void): Map<Cell, Value | undefined> {
    const before = new Map<Cell, Value | undefined>();
    this.journals.push({ since: ++this.clock, before });
    work();
    this.journals.pop();
    const written = new Map(Array.from(before.keys(), (cell) => [cell, cell.value]));
    for (const [cell, value] of before) cell.value = value;
    return written;
  }

  /** Apply writes that may or may not happen at run time. Each cell that they would change becomes unknown. */
  blur(written: ReadonlyMap<Cell, Value | undefined>, guards: Guards): void {
    for (const [cell, value] of written) {
      const isSame = value === cell.value || (keyIn(value) !== undefined && keyIn(value) === keyIn(cell.value));
      if (!value || isSame) continue;
      const perhaps = isNil(cell.value) ? { value, guards } : undefined;
      this.write(cell, { ...unknown(value.origin), perhaps });
    }
  }
}
