// What is known of a Lua value without running anything, and the places that hold values.

import type { Guard, Guards } from '../../../code/guards.js';
import type { Locals } from './scopes.js';
import type { Syntax } from './tree.js';

/** Every value knows the expression that it came from, for its place and its text. */
interface Written {
  origin: Syntax;
}

export interface Constant extends Written {
  kind: 'constant';
  /** `null` is Lua's `nil`. */
  value: string | number | boolean | null;
}

export interface Table extends Written {
  kind: 'table';
  cells: Map<string | number, Cell>;
  born: number;
  /** It may have more fields than those that are known. */
  isOpen?: boolean;
}

export interface Closure extends Written {
  kind: 'function';
  scope: Scope;
  /** Those around the place where it is made. */
  guards: Guards;
  /** When it is called, where that is known from what it is given to. */
  trigger?: Guard;
  isCalled?: boolean;
  /** Code that is not read can reach it, since it is in a table or a global variable, or is returned. */
  isReachable?: boolean;
  /** It is given to a function that is not read. */
  isCallback?: boolean;
}

/** Something of Neovim's or of a plugin's, known by its name: `vim.keymap.set`, `require("lazy").setup`. */
export interface Outside extends Written {
  kind: 'outside';
  name: string;
}

export interface Unknown extends Written {
  kind: 'unknown';
  /** Set where it is this value under some guards, and else nothing. */
  perhaps?: { value: Value; guards: Guards };
}

export type Value = Constant | Table | Closure | Outside | Unknown;

export type Scope = Locals<Value>;

/** A variable, or a field of a table. */
export interface Cell {
  value: Value | undefined;
  /** When it was made, which tells whether it is older than a guard. */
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

/** A value that can be a table's key, or a part of a string. */
export function keyIn(value: Value | undefined): string | number | undefined {
  const held = value?.kind === 'constant' ? value.value : undefined;
  return typeof held === 'string' || typeof held === 'number' ? held : undefined;
}

export const isNil = (value: Value | undefined): boolean =>
  !value || (value.kind === 'constant' && value.value === null);

/** Undefined where it is not known. */
export function truthOf(value: Value | undefined): boolean | undefined {
  if (value?.kind === 'unknown' || value?.kind === 'outside') return undefined;
  return value !== undefined && (value.kind !== 'constant' || (value.value !== null && value.value !== false));
}

/** Nothing for a field that is not there, and for a value that is no table. */
export function fieldOf(table: Value | undefined, key: string | number): Value | undefined {
  const value = table?.kind === 'table' ? table.cells.get(key)?.value : undefined;
  return isNil(value) ? undefined : value;
}

/** The values at 1, 2, 3 and so on. */
export function itemsOf(table: Value | undefined): Value[] {
  const items: Value[] = [];
  for (let item = fieldOf(table, 1); item; item = fieldOf(table, items.length + 1)) items.push(item);
  return items;
}

/** Makes cells and writes to them. It notes the writes under a guard, since those may not happen. */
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

  /** Does the work, undoes what it wrote to older cells, and gives those writes. */
  tentatively(work: () => void): Map<Cell, Value | undefined> {
    const before = new Map<Cell, Value | undefined>();
    this.journals.push({ since: ++this.clock, before });
    work();
    this.journals.pop();
    const written = new Map(Array.from(before.keys(), (cell) => [cell, cell.value]));
    for (const [cell, value] of before) cell.value = value;
    return written;
  }

  /** For writes that may or may not have happened: the cells hold something unknown from now on. */
  blur(written: ReadonlyMap<Cell, Value | undefined>, guards: Guards): void {
    for (const [cell, value] of written) {
      const isSame = value === cell.value || (keyIn(value) !== undefined && keyIn(value) === keyIn(cell.value));
      if (!value || isSame) continue;
      const perhaps = isNil(cell.value) ? { value, guards } : undefined;
      this.write(cell, { ...unknown(value.origin), perhaps });
    }
  }
}
