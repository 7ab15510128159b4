// This module evaluates Lua expressions as far as possible without running them. It follows calls into
// functions that the config itself defines.

import {
  createHookOrFunctionGuard,
  createIfConditionGuard,
  createUnlessGuard,
  type Guard,
  type Guards,
  isNeverRun,
  neverRunsGuard,
} from '../../../code/guards.js';
import { applyOperator, luaBuiltinFunctions } from './library.js';
import { childByField, type LuaNode, luaNodeText, parseStringLiteral } from './tree.js';
import {
  constantStringOf,
  createLuaConstant,
  createUnknownValue,
  type LuaClosure,
  type LuaScope,
  type LuaValue,
  LuaVariableStorage,
  stringOrNumberOf,
  tableFieldOf,
  truthinessOf,
} from './values.js';

/**
 * A `CallToExternalFunction` is a call to a function that the config does not define. An assignment to `vim.g`
 * is reported as a call to `nvim_set_var`.
 */
export interface CallToExternalFunction {
  /**
   * `callee` is the name of the called function, such as `vim.keymap.set`. If the name cannot be worked out,
   * the source text is used. An empty `callee` reports that the analysis hit a limit and skipped some code.
   */
  callee: string;
  args: LuaValue[];
  node: LuaNode;
  guards: Guards;
}

/**
 * An `ExternalCallListener` is told about each call to a function outside the config, and may return the call's
 * results. It runs as soon as the call is reached, because later code may change the tables in the arguments.
 */
export type ExternalCallListener = (call: CallToExternalFunction) => LuaValue[] | undefined;

/**
 * Evaluation stops at this nesting depth to avoid a stack overflow. No hand-written config is nested so deeply.
 */
const maxDepth = 150;

const literals: Record<string, null | boolean> = { nil: null, true: true, false: false };

export abstract class ExpressionEvaluator {
  readonly memory = new LuaVariableStorage();
  /** This map links each use of a name to its `local` declaration, or to undefined if the name is global. */
  readonly declarationsByUse = new Map<LuaNode, LuaNode | undefined>();
  /** This map records each table constructor that has been evaluated, with the guards around it. */
  readonly tables = new Map<LuaNode, Guards>();
  /** `guards` holds the guards around the code that is currently being evaluated. */
  guards: Guards = [];
  protected readonly closures: LuaClosure[] = [];
  /**
   * `fuel` limits the work of the analysis. Each evaluated expression uses one unit. When none is left,
   * function calls are no longer followed and loops are no longer unrolled.
   */
  protected fuel = 0;
  private readonly globals = new Map<string, { value: LuaValue | undefined; born: number }>();
  private depth = 0;

  constructor(protected readonly listener: ExternalCallListener) {}

  /**
   * Evaluate a function's body and return its results. `given` holds the call's arguments, or is undefined if
   * they are not known.
   */
  abstract apply(closure: LuaClosure, given: LuaValue[] | undefined): LuaValue[] | undefined;

  /**
   * Run `work` to evaluate conditional code, with `guards` added to the current guards. The code may or may not
   * run, so any variable that it changes is unknown afterwards.
   */
  withAddedGuards(guards: Guards, work: () => void): void {
    this.evaluateBranch(guards, work)();
  }

  /**
   * Run `work` with `guards` in place of the current guards. Variables that are assigned during `work` keep
   * their values, whereas `withAddedGuards` makes them unknown. Use this method to load a file, since a file
   * defines the same things whenever it is loaded.
   */
  withOnlyGuards(guards: Guards, work: () => void): void {
    const outer = this.guards;
    this.guards = guards;
    work();
    this.guards = outer;
  }

  /**
   * Evaluate one branch of a conditional, and roll back its assignments so that the other branches do not see
   * them. Call the returned function after the last branch to mark the assigned variables as unknown.
   */
  protected evaluateBranch(guards: Guards, work: () => void): () => void {
    const outer = this.guards;
    this.guards = [...outer, ...guards];
    const written = this.memory.runAndRollBack(work);
    this.guards = outer;
    return () => isNeverRun(guards) || this.memory.markAsUnknown(written, guards);
  }

  /**
   * Run `work` one nesting level deeper and return its result. At the depth limit, skip the work. The listener
   * is told of the skipped code through a `CallToExternalFunction` whose `callee` is empty.
   */
  protected withinDepthLimit<T>(node: LuaNode, work: () => T): T | undefined {
    if (this.depth > maxDepth) return void this.listener({ callee: '', args: [], node, guards: this.guards });
    this.depth++;
    const result = work();
    this.depth--;
    return result;
  }

  /**
   * Return the guard for one branch of a conditional: the "then" branch if `isTrue` is true, and otherwise the
   * "else" branch.
   */
  protected guardOf(condition: LuaNode, scope: LuaScope, isTrue: boolean, choice?: unknown): Guard {
    const isNegated = condition.operator === 'not';
    const [subject = condition] = isNegated ? condition.children : [];
    // In `local ok = pcall(…); if ok then`, label the guard with the `pcall(…)` call, which says more than
    // `ok`.
    const known = subject.type === 'identifier' ? scope.find(luaNodeText(subject))?.value?.origin : undefined;
    const origin = known?.type === 'function_call' ? known : subject;
    return (isTrue === isNegated ? createUnlessGuard : createIfConditionGuard)(luaNodeText(origin), choice);
  }

  protected assign(target: LuaNode, value: LuaValue, scope: LuaScope): void {
    if (target.type !== 'identifier') {
      const [table, key] = this.evaluateTableAndKey(target, scope);
      if (table.kind === 'table') this.memory.setField(table, key, value);
      else if (table.kind === 'outside' && table.name === '_G' && key !== undefined)
        this.setGlobal(String(key), value);
      else if (value.kind === 'function') value.isReachable = true;
      else if (table.kind === 'outside' && table.name === 'vim.g')
        this.listener({
          callee: 'vim.api.nvim_set_var',
          args: [createLuaConstant(key ?? null, target), value],
          node: target,
          guards: this.guards,
        });
      return;
    }
    const variable = scope.find(luaNodeText(target));
    this.declarationsByUse.set(target, variable?.declaration);
    if (variable) this.memory.write(variable, value);
    else this.setGlobal(luaNodeText(target), value);
  }

  /** Evaluate a list of expressions. As in Lua, only the last expression can produce several values. */
  protected evaluateList(nodes: readonly LuaNode[], scope: LuaScope, wanted = 0): LuaValue[] {
    return nodes.flatMap((node, index) => {
      const mayHaveManyValues =
        index === nodes.length - 1 && /^(?:function_call|vararg_expression)$/.test(node.type);
      if (!mayHaveManyValues) return this.evaluate(node, scope);
      const results = node.type === 'function_call' ? this.evaluateCall(node, scope) : scope.varargs;
      return results ?? Array.from({ length: Math.max(1, wanted - index) }, () => createUnknownValue(node));
    });
  }

  protected evaluate(node: LuaNode, scope: LuaScope): LuaValue {
    this.fuel--;
    return this.withinDepthLimit(node, () => this.evaluateByNodeType(node, scope)) ?? createUnknownValue(node);
  }

  protected createClosure(origin: LuaNode, scope: LuaScope): LuaClosure {
    const closure: LuaClosure = { kind: 'function', origin, scope, guards: this.guards };
    this.closures.push(closure);
    return closure;
  }

  /** Evaluate a function call and return its results, or undefined if they are not known. */
  protected evaluateCall(node: LuaNode, scope: LuaScope): LuaValue[] | undefined {
    const name = childByField(node, 'name');
    if (!name) return undefined;
    const isMethod = name.type === 'method_index_expression';
    const [self, key] = isMethod ? this.evaluateTableAndKey(name, scope) : [];
    const callee = self ? this.getMember(self, key, name) : this.evaluate(name, scope);
    const given = this.evaluateList(childByField(node, 'arguments')?.children ?? [], scope);
    return this.invoke(callee, self && self.kind !== 'outside' ? [self, ...given] : given, node);
  }

  private invoke(written: LuaValue, given: LuaValue[], node: LuaNode): LuaValue[] | undefined {
    // After `if x then f = g end`, the variable `f` holds either `g` or nil. Treat a call to `f` as a call to
    // `g`, since calling nil would be an error.
    const callee = (written.kind === 'unknown' && written.perhaps?.value) || written;
    if (callee.kind === 'function' && this.fuel > 0) return this.apply(callee, given);
    const name = callee.kind === 'outside' ? callee.name : luaNodeText(childByField(node, 'name') ?? node);
    const [first, ...rest] = given;
    if (name === 'pcall' && first)
      return [createUnknownValue(node), ...(this.invoke(first, rest, node) ?? [createUnknownValue(node)])];
    const builtin = luaBuiltinFunctions.get(name);
    if (builtin) return builtin(given, node, this.memory);
    for (const value of given) {
      if (value.kind !== 'function') continue;
      value.isCallback = true;
      value.trigger = /^vim\.(?:schedule|defer_fn)$/.test(name)
        ? { id: value, isLater: true }
        : createHookOrFunctionGuard('in a callback of', name);
    }
    const results = this.listener({
      callee: callee.kind === 'function' ? '' : name,
      args: given,
      node,
      guards: this.guards,
    });
    const module = name === 'require' ? constantStringOf(first) : undefined;
    return (
      results ??
      (module === undefined ? undefined : [{ kind: 'outside', name: `require("${module}")`, origin: node }])
    );
  }

  private setGlobal(name: string, value: LuaValue): void {
    const cell = this.globals.get(name) ?? { value: undefined, born: -1 };
    this.globals.set(name, cell);
    if (value.kind === 'function') value.isReachable = true;
    this.memory.write(cell, value);
  }

  private getGlobal(name: string, origin: LuaNode): LuaValue {
    return this.globals.get(name)?.value ?? { kind: 'outside', name, origin };
  }

  /** Evaluate the table and the key of an index expression: `a.b`, `a:b` or `a[b]`. */
  private evaluateTableAndKey(node: LuaNode, scope: LuaScope): [LuaValue, string | number | undefined] {
    const [table, key] = node.children;
    if (!table || !key) return [createUnknownValue(node), undefined];
    const isComputed = node.type === 'bracket_index_expression';
    return [
      this.evaluate(table, scope),
      isComputed ? stringOrNumberOf(this.evaluate(key, scope)) : luaNodeText(key),
    ];
  }

  private getMember(table: LuaValue, key: string | number | undefined, origin: LuaNode): LuaValue {
    if (key === undefined) return createUnknownValue(origin);
    if (constantStringOf(table) !== undefined) return { kind: 'outside', name: `string.${key}`, origin };
    if (table.kind === 'outside')
      return table.name === '_G'
        ? this.getGlobal(String(key), origin)
        : { kind: 'outside', name: `${table.name}.${key}`, origin };
    if (table.kind !== 'table') return createUnknownValue(origin);
    return (
      tableFieldOf(table, key) ?? (table.isOpen ? createUnknownValue(origin) : createLuaConstant(null, origin))
    );
  }

  private evaluateByNodeType(node: LuaNode, scope: LuaScope): LuaValue {
    const [first, second] = node.children;
    switch (node.type) {
      case 'string':
        return createLuaConstant(parseStringLiteral(node).text, node);
      case 'number':
        return /^\d{1,9}$/.test(luaNodeText(node))
          ? createLuaConstant(Number(luaNodeText(node)), node)
          : createUnknownValue(node);
      case 'nil':
      case 'true':
      case 'false':
        return createLuaConstant(literals[node.type] ?? null, node);
      case 'identifier': {
        const variable = scope.find(luaNodeText(node));
        this.declarationsByUse.set(node, variable?.declaration);
        return variable
          ? (variable.value ?? createLuaConstant(null, node))
          : this.getGlobal(luaNodeText(node), node);
      }
      case 'dot_index_expression':
      case 'bracket_index_expression':
        return this.getMember(...this.evaluateTableAndKey(node, scope), node);
      case 'function_definition':
        return this.createClosure(node, scope);
      case 'table_constructor':
        return this.evaluateTable(node, scope);
      case 'function_call':
      case 'vararg_expression':
        return this.evaluateList([node], scope)[0] ?? createLuaConstant(null, node);
      case 'parenthesized_expression':
        return first ? this.evaluate(first, scope) : createUnknownValue(node);
      case 'unary_expression':
      case 'binary_expression':
        return first ? this.evaluateOperation(node, first, second, scope) : createUnknownValue(node);
      default:
        return createUnknownValue(node);
    }
  }

  private evaluateOperation(
    node: LuaNode,
    first: LuaNode,
    second: LuaNode | undefined,
    scope: LuaScope,
  ): LuaValue {
    const left = this.evaluate(first, scope);
    if (!second || (node.operator !== 'and' && node.operator !== 'or'))
      return applyOperator(node, left, second && this.evaluate(second, scope));
    const [truth, evaluatesRightIf] = [truthinessOf(left), node.operator === 'and'];
    if (truth === evaluatesRightIf) return this.evaluate(second, scope);
    this.withAddedGuards(
      [truth === undefined ? this.guardOf(first, scope, evaluatesRightIf) : neverRunsGuard],
      () => this.evaluate(second, scope),
    );
    return truth === undefined ? createUnknownValue(node) : left;
  }

  private evaluateTable(node: LuaNode, scope: LuaScope): LuaValue {
    const table = this.memory.createTable(node);
    const listed: LuaNode[] = [];
    if (!isNeverRun(this.guards)) this.tables.set(node, this.guards);
    for (const field of node.children) {
      const [name, value] = [childByField(field, 'name'), childByField(field, 'value')];
      if (value && !name) listed.push(value);
      else if (value && name) {
        const key = luaNodeText(field).startsWith('[')
          ? stringOrNumberOf(this.evaluate(name, scope))
          : luaNodeText(name);
        this.memory.setField(table, key, this.evaluate(value, scope));
      }
    }
    for (const [index, item] of this.evaluateList(listed, scope).entries())
      this.memory.setField(table, index + 1, item);
    return table;
  }
}
