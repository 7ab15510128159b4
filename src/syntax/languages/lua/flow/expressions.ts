// Works out what is known of each expression, and follows calls into the functions that the sources define.

import { calledLater, type Guard, type Guards, ifFalse, ifTrue, isOff, never } from '../../../code/guards.js';
import { builtins, operated } from './library.js';
import { partOf, type Syntax, stringAt, textOf } from './tree.js';
import {
  type Closure,
  constant,
  fieldOf,
  keyIn,
  Memory,
  type Scope,
  stringIn,
  truthOf,
  unknown,
  type Value,
} from './values.js';

/** A call of a function that the sources do not define. An assignment to `vim.g` counts as a call of `nvim_set_var`. */
export interface Call {
  /** `vim.keymap.set`, `require("lazy").setup`; or as it is written, where its meaning is not known. */
  callee: string;
  given: Value[];
  node: Syntax;
  guards: Guards;
}

/** Hears of each such call when it is reached, since its tables may change later. It may give the call's results. */
export type Listener = (call: Call) => Value[] | undefined;

/** Deeper code is no config that a person wrote, and would overflow the stack. */
const deepest = 150;

const literals: Record<string, null | boolean> = { nil: null, true: true, false: false };

export abstract class Expressions {
  readonly memory = new Memory();
  /** The declaration that each use of a name means, or nothing for a global name. */
  readonly meanings = new Map<Syntax, Syntax | undefined>();
  /** Each table constructor that is reached, with the guards around it. */
  readonly tables = new Map<Syntax, Guards>();
  /** The guards around the code that is being read. */
  guards: Guards = [];
  protected readonly closures: Closure[] = [];
  /** How many more expressions may be read before calls and loops are no longer followed. */
  protected fuel = 0;
  private readonly globals = new Map<string, { value: Value | undefined; born: number }>();
  private depth = 0;

  constructor(protected readonly listener: Listener) {}

  /** The results of a function for these arguments, which may be unknown. */
  abstract apply(closure: Closure, given: Value[] | undefined): Value[] | undefined;

  /** Reads code that runs only under the guards. What it assigns is unknown afterwards. */
  guarded(guards: Guards, work: () => void): void {
    this.branch(guards, work)();
  }

  /** Reads code with just these guards. What a file defines stays defined whenever it runs, so its assignments stay known. */
  under(guards: Guards, work: () => void): void {
    const outer = this.guards;
    this.guards = guards;
    work();
    this.guards = outer;
  }

  /** `guarded`, for one of several branches. Its assignments count only once the function that it gives is called. */
  protected branch(guards: Guards, work: () => void): () => void {
    const outer = this.guards;
    this.guards = [...outer, ...guards];
    const written = this.memory.tentatively(work);
    this.guards = outer;
    return () => isOff(guards) || this.memory.blur(written, guards);
  }

  /** The work's result, unless the code is nested too deeply. A listener hears of that as a call that is not read. */
  protected nested<T>(node: Syntax, work: () => T): T | undefined {
    if (this.depth > deepest) return void this.listener({ callee: '', given: [], node, guards: this.guards });
    this.depth++;
    const result = work();
    this.depth--;
    return result;
  }

  /** The guard for the code that runs if a condition is true, or if it is false. */
  protected guardOf(condition: Syntax, scope: Scope, isTrue: boolean, choice?: unknown): Guard {
    const isNegated = condition.operator === 'not';
    const [subject = condition] = isNegated ? condition.children : [];
    // The `ok` of `local ok = pcall(…)` says less than the call does.
    const known = subject.type === 'identifier' ? scope.find(textOf(subject))?.value?.origin : undefined;
    const origin = known?.type === 'function_call' ? known : subject;
    return (isTrue === isNegated ? ifFalse : ifTrue)(textOf(origin), choice);
  }

  protected assign(target: Syntax, value: Value, scope: Scope): void {
    if (target.type !== 'identifier') {
      const [table, key] = this.indexed(target, scope);
      if (table.kind === 'table') this.memory.setField(table, key, value);
      else if (table.kind === 'outside' && table.name === '_G' && key !== undefined)
        this.setGlobal(String(key), value);
      else if (value.kind === 'function') value.isReachable = true;
      else if (table.kind === 'outside' && table.name === 'vim.g')
        this.listener({
          callee: 'vim.api.nvim_set_var',
          given: [constant(key ?? null, target), value],
          node: target,
          guards: this.guards,
        });
      return;
    }
    const variable = scope.find(textOf(target));
    this.meanings.set(target, variable?.declaration);
    if (variable) this.memory.write(variable, value);
    else this.setGlobal(textOf(target), value);
  }

  /** The values of a list of expressions. Only the last can give several. */
  protected values(nodes: readonly Syntax[], scope: Scope, wanted = 0): Value[] {
    return nodes.flatMap((node, index) => {
      const isOpen = index === nodes.length - 1 && /^(?:function_call|vararg_expression)$/.test(node.type);
      if (!isOpen) return this.value(node, scope);
      const results = node.type === 'function_call' ? this.call(node, scope) : scope.rest;
      return results ?? Array.from({ length: Math.max(1, wanted - index) }, () => unknown(node));
    });
  }

  protected value(node: Syntax, scope: Scope): Value {
    this.fuel--;
    return this.nested(node, () => this.valueByType(node, scope)) ?? unknown(node);
  }

  protected closure(origin: Syntax, scope: Scope): Closure {
    const closure: Closure = { kind: 'function', origin, scope, guards: this.guards };
    this.closures.push(closure);
    return closure;
  }

  /** Undefined where the results are not known. */
  protected call(node: Syntax, scope: Scope): Value[] | undefined {
    const name = partOf(node, 'name');
    if (!name) return undefined;
    const isMethod = name.type === 'method_index_expression';
    const [self, key] = isMethod ? this.indexed(name, scope) : [];
    const callee = self ? this.member(self, key, name) : this.value(name, scope);
    const given = this.values(partOf(node, 'arguments')?.children ?? [], scope);
    return this.called(callee, self && self.kind !== 'outside' ? [self, ...given] : given, node);
  }

  private called(written: Value, given: Value[], node: Syntax): Value[] | undefined {
    // If a call of what may be nil succeeds, it was not nil.
    const callee = (written.kind === 'unknown' && written.perhaps?.value) || written;
    if (callee.kind === 'function' && this.fuel > 0) return this.apply(callee, given);
    const name = callee.kind === 'outside' ? callee.name : textOf(partOf(node, 'name') ?? node);
    const [first, ...rest] = given;
    if (name === 'pcall' && first)
      return [unknown(node), ...(this.called(first, rest, node) ?? [unknown(node)])];
    const builtin = builtins.get(name);
    if (builtin) return builtin(given, node, this.memory);
    for (const value of given) {
      if (value.kind !== 'function') continue;
      value.isCallback = true;
      value.trigger = /^vim\.(?:schedule|defer_fn)$/.test(name)
        ? { id: value, isLater: true }
        : calledLater('in a callback of', name);
    }
    const results = this.listener({
      callee: callee.kind === 'function' ? '' : name,
      given,
      node,
      guards: this.guards,
    });
    const module = name === 'require' ? stringIn(first) : undefined;
    return (
      results ??
      (module === undefined ? undefined : [{ kind: 'outside', name: `require("${module}")`, origin: node }])
    );
  }

  private setGlobal(name: string, value: Value): void {
    const cell = this.globals.get(name) ?? { value: undefined, born: -1 };
    this.globals.set(name, cell);
    if (value.kind === 'function') value.isReachable = true;
    this.memory.write(cell, value);
  }

  private global(name: string, origin: Syntax): Value {
    return this.globals.get(name)?.value ?? { kind: 'outside', name, origin };
  }

  /** The table and the key of `a.b`, `a:b` or `a[b]`. */
  private indexed(node: Syntax, scope: Scope): [Value, string | number | undefined] {
    const [table, key] = node.children;
    if (!table || !key) return [unknown(node), undefined];
    const isComputed = node.type === 'bracket_index_expression';
    return [this.value(table, scope), isComputed ? keyIn(this.value(key, scope)) : textOf(key)];
  }

  private member(table: Value, key: string | number | undefined, origin: Syntax): Value {
    if (key === undefined) return unknown(origin);
    if (stringIn(table) !== undefined) return { kind: 'outside', name: `string.${key}`, origin };
    if (table.kind === 'outside')
      return table.name === '_G'
        ? this.global(String(key), origin)
        : { kind: 'outside', name: `${table.name}.${key}`, origin };
    if (table.kind !== 'table') return unknown(origin);
    return fieldOf(table, key) ?? (table.isOpen ? unknown(origin) : constant(null, origin));
  }

  private valueByType(node: Syntax, scope: Scope): Value {
    const [first, second] = node.children;
    switch (node.type) {
      case 'string':
        return constant(stringAt(node).text, node);
      case 'number':
        return /^\d{1,9}$/.test(textOf(node)) ? constant(Number(textOf(node)), node) : unknown(node);
      case 'nil':
      case 'true':
      case 'false':
        return constant(literals[node.type] ?? null, node);
      case 'identifier': {
        const variable = scope.find(textOf(node));
        this.meanings.set(node, variable?.declaration);
        return variable ? (variable.value ?? constant(null, node)) : this.global(textOf(node), node);
      }
      case 'dot_index_expression':
      case 'bracket_index_expression':
        return this.member(...this.indexed(node, scope), node);
      case 'function_definition':
        return this.closure(node, scope);
      case 'table_constructor':
        return this.table(node, scope);
      case 'function_call':
      case 'vararg_expression':
        return this.values([node], scope)[0] ?? constant(null, node);
      case 'parenthesized_expression':
        return first ? this.value(first, scope) : unknown(node);
      case 'unary_expression':
      case 'binary_expression':
        return first ? this.operation(node, first, second, scope) : unknown(node);
      default:
        return unknown(node);
    }
  }

  private operation(node: Syntax, first: Syntax, second: Syntax | undefined, scope: Scope): Value {
    const left = this.value(first, scope);
    if (!second || (node.operator !== 'and' && node.operator !== 'or'))
      return operated(node, left, second && this.value(second, scope));
    const [truth, goesOnIf] = [truthOf(left), node.operator === 'and'];
    if (truth === goesOnIf) return this.value(second, scope);
    this.guarded([truth === undefined ? this.guardOf(first, scope, goesOnIf) : never], () =>
      this.value(second, scope),
    );
    return truth === undefined ? unknown(node) : left;
  }

  private table(node: Syntax, scope: Scope): Value {
    const table = this.memory.table(node);
    const listed: Syntax[] = [];
    if (!isOff(this.guards)) this.tables.set(node, this.guards);
    for (const field of node.children) {
      const [name, value] = [partOf(field, 'name'), partOf(field, 'value')];
      if (value && !name) listed.push(value);
      else if (value && name) {
        const key = textOf(field).startsWith('[') ? keyIn(this.value(name, scope)) : textOf(name);
        this.memory.setField(table, key, this.value(value, scope));
      }
    }
    for (const [index, item] of this.values(listed, scope).entries())
      this.memory.setField(table, index + 1, item);
    return table;
  }
}
