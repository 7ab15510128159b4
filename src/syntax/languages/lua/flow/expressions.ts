// This module evaluates Lua expressions as far as possible without running them. It follows calls into
// functions that the config itself defines.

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

/**
 * An `ExternalCall` is a call to a function that the config does not define. An assignment to `vim.g` is
 * reported as a call to `nvim_set_var`.
 */
export interface Call {
  /**
   * The callee is the function's resolved name, such as `vim.keymap.set`, or its source text if it cannot be
   * resolved. It is empty for code that was skipped because a limit was reached.
   */
  callee: string;
  given: Value[];
  node: Syntax;
  guards: Guards;
}

/**
 * An `ExternalCallListener` is notified as soon as an external call is reached, because tables passed to the
 * call may change later. The listener may return the call's results.
 */
export type Listener = (call: Call) => Value[] | undefined;

/**
 * Evaluation stops at this nesting depth to avoid a stack overflow. No hand-written config is nested so deeply.
 */
const maxDepth = 150;

const literals: Record<string, null | boolean> = { nil: null, true: true, false: false };

export abstract class Expressions {
  readonly memory = new Memory();
  /** This map links each use of a name to its `local` declaration, or to undefined if the name is global. */
  readonly meanings = new Map<Syntax, Syntax | undefined>();
  /** This map records each table constructor that has been evaluated, with the guards around it. */
  readonly tables = new Map<Syntax, Guards>();
  /** `guards` holds the guards around the code that is currently being evaluated. */
  guards: Guards = [];
  protected readonly closures: Closure[] = [];
  /**
   * `fuel` is the number of expressions that may still be evaluated before calls and loops are no longer
   * followed.
   */
  protected fuel = 0;
  private readonly globals = new Map<string, { value: Value | undefined; born: number }>();
  private depth = 0;

  constructor(protected readonly listener: Listener) {}

  /** Evaluate a function's body and return its results. Pass undefined if the arguments are not known. */
  abstract apply(closure: Closure, given: Value[] | undefined): Value[] | undefined;

  /**
   * Evaluate conditional code, with `guards` added to the current ones. Its assignments become unknown
   * afterwards.
   */
  guarded(guards: Guards, work: () => void): void {
    this.branch(guards, work)();
  }

  /**
   * Evaluate code with `guards` in place of the current ones, and keep the values that it assigns. This suits
   * loading a file, whose definitions are the same whenever it is loaded.
   */
  under(guards: Guards, work: () => void): void {
    const outer = this.guards;
    this.guards = guards;
    work();
    this.guards = outer;
  }

  /**
   * Evaluate one branch of a conditional, and roll back its assignments so that the other branches do not see
   * them. Call the returned function after the last branch to mark the assigned variables as unknown.
   */
  protected branch(guards: Guards, work: () => void): () => void {
    const outer = this.guards;
    this.guards = [...outer, ...guards];
    const written = this.memory.tentatively(work);
    this.guards = outer;
    return () => isOff(guards) || this.memory.blur(written, guards);
  }

  /**
   * Run `work` one nesting level deeper and return its result. At the depth limit, skip the work and notify the
   * listener of a call with an empty callee.
   */
  protected nested<T>(node: Syntax, work: () => T): T | undefined {
    if (this.depth > maxDepth) return void this.listener({ callee: '', given: [], node, guards: this.guards });
    this.depth++;
    const result = work();
    this.depth--;
    return result;
  }

  /**
   * Return the guard for the branch that runs when `condition` is true, or when it is false if `isTrue` is
   * false.
   */
  protected guardOf(condition: Syntax, scope: Scope, isTrue: boolean, choice?: unknown): Guard {
    const isNegated = condition.operator === 'not';
    const [subject = condition] = isNegated ? condition.children : [];
    // After `local ok = pcall(…)`, describe the condition `ok` by the call, which tells the reader more.
    const known = subject.type === 'identifier' ? scope.find(textOf(subject))?.value?.origin : undefined;
    const origin = known?.type === 'function_call' ? known : subject;
    return (isTrue === isNegated ? ifFalse : ifTrue)(textOf(origin), choice);
  }

  protected assign(target: Syntax, value: Value, scope: Scope): void {
    if (target.type !== 'identifier') {
      const [table, key] = this.evaluateTableAndKey(target, scope);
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

  /** Evaluate a list of expressions. As in Lua, only the last expression can produce several values. */
  protected values(nodes: readonly Syntax[], scope: Scope, wanted = 0): Value[] {
    return nodes.flatMap((node, index) => {
      const mayHaveManyValues =
        index === nodes.length - 1 && /^(?:function_call|vararg_expression)$/.test(node.type);
      if (!mayHaveManyValues) return this.value(node, scope);
      const results = node.type === 'function_call' ? this.call(node, scope) : scope.rest;
      return results ?? Array.from({ length: Math.max(1, wanted - index) }, () => unknown(node));
    });
  }

  protected value(node: Syntax, scope: Scope): Value {
    this.fuel--;
    return this.nested(node, () => this.evaluateByNodeType(node, scope)) ?? unknown(node);
  }

  protected closure(origin: Syntax, scope: Scope): Closure {
    const closure: Closure = { kind: 'function', origin, scope, guards: this.guards };
    this.closures.push(closure);
    return closure;
  }

  /** Evaluate a function call and return its results, or undefined if they are not known. */
  protected call(node: Syntax, scope: Scope): Value[] | undefined {
    const name = partOf(node, 'name');
    if (!name) return undefined;
    const isMethod = name.type === 'method_index_expression';
    const [self, key] = isMethod ? this.evaluateTableAndKey(name, scope) : [];
    const callee = self ? this.getMember(self, key, name) : this.value(name, scope);
    const given = this.values(partOf(node, 'arguments')?.children ?? [], scope);
    return this.invoke(callee, self && self.kind !== 'outside' ? [self, ...given] : given, node);
  }

  private invoke(written: Value, given: Value[], node: Syntax): Value[] | undefined {
    // If the callee is either a known value or nil, assume the known value, since calling nil would be an
    // error.
    const callee = (written.kind === 'unknown' && written.perhaps?.value) || written;
    if (callee.kind === 'function' && this.fuel > 0) return this.apply(callee, given);
    const name = callee.kind === 'outside' ? callee.name : textOf(partOf(node, 'name') ?? node);
    const [first, ...rest] = given;
    if (name === 'pcall' && first)
      return [unknown(node), ...(this.invoke(first, rest, node) ?? [unknown(node)])];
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

  private getGlobal(name: string, origin: Syntax): Value {
    return this.globals.get(name)?.value ?? { kind: 'outside', name, origin };
  }

  /** Evaluate the table and the key of an index expression: `a.b`, `a:b` or `a[b]`. */
  private evaluateTableAndKey(node: Syntax, scope: Scope): [Value, string | number | undefined] {
    const [table, key] = node.children;
    if (!table || !key) return [unknown(node), undefined];
    const isComputed = node.type === 'bracket_index_expression';
    return [this.value(table, scope), isComputed ? keyIn(this.value(key, scope)) : textOf(key)];
  }

  private getMember(table: Value, key: string | number | undefined, origin: Syntax): Value {
    if (key === undefined) return unknown(origin);
    if (stringIn(table) !== undefined) return { kind: 'outside', name: `string.${key}`, origin };
    if (table.kind === 'outside')
      return table.name === '_G'
        ? this.getGlobal(String(key), origin)
        : { kind: 'outside', name: `${table.name}.${key}`, origin };
    if (table.kind !== 'table') return unknown(origin);
    return fieldOf(table, key) ?? (table.isOpen ? unknown(origin) : constant(null, origin));
  }

  private evaluateByNodeType(node: Syntax, scope: Scope): Value {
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
        return variable ? (variable.value ?? constant(null, node)) : this.getGlobal(textOf(node), node);
      }
      case 'dot_index_expression':
      case 'bracket_index_expression':
        return this.getMember(...this.evaluateTableAndKey(node, scope), node);
      case 'function_definition':
        return this.closure(node, scope);
      case 'table_constructor':
        return this.evaluateTable(node, scope);
      case 'function_call':
      case 'vararg_expression':
        return this.values([node], scope)[0] ?? constant(null, node);
      case 'parenthesized_expression':
        return first ? this.value(first, scope) : unknown(node);
      case 'unary_expression':
      case 'binary_expression':
        return first ? this.evaluateOperation(node, first, second, scope) : unknown(node);
      default:
        return unknown(node);
    }
  }

  private evaluateOperation(node: Syntax, first: Syntax, second: Syntax | undefined, scope: Scope): Value {
    const left = this.value(first, scope);
    if (!second || (node.operator !== 'and' && node.operator !== 'or'))
      return operated(node, left, second && this.value(second, scope));
    const [truth, evaluatesRightIf] = [truthOf(left), node.operator === 'and'];
    if (truth === evaluatesRightIf) return this.value(second, scope);
    this.guarded([truth === undefined ? this.guardOf(first, scope, evaluatesRightIf) : never], () =>
      this.value(second, scope),
    );
    return truth === undefined ? unknown(node) : left;
  }

  private evaluateTable(node: Syntax, scope: Scope): Value {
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
