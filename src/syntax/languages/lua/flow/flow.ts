// This module analyses Lua statements from top to bottom, tracking the value of each name and the guards around
// each call. No code is run. Anything that depends on the user's machine is unknown, and both branches of an
// unknown condition are analysed.

import type { Source } from '../../../../base/files/source.js';
import {
  createHookOrFunctionGuard,
  createLoopGuard,
  type Guard,
  type Guards,
  isNeverRun,
  neverRunsGuard,
} from '../../../code/guards.js';
import { ExpressionEvaluator } from './expressions.js';
import { LocalScope } from './scopes.js';
import { childByField, type LuaNode, luaNodeText, luaTreeOf } from './tree.js';
import {
  createLuaConstant,
  createUnknownValue,
  type LuaClosure,
  type LuaScope,
  type LuaValue,
  stringOrNumberOf,
  tableFieldOf,
  tableItemsOf,
  truthinessOf,
} from './values.js';

/** A `ReturnValuesWithGuards` holds the values of one `return` statement and the guards around it. */
export interface ReturnValuesWithGuards {
  values: LuaValue[];
  guards: Guards;
}

/**
 * `ContinuationGuards` say when the code after a statement runs. After `if x then return end`, for example, it
 * runs only if the `return` was not taken. After a plain `return`, it never runs.
 */
type ContinuationGuards = Guards;

const fuelPerCharacter = 10;
const minFuel = 20_000;
const maxUnrolledIterations = 200;

export class LuaFlowAnalyser extends ExpressionEvaluator {
  private results: ReturnValuesWithGuards[] = [];
  private readonly callStack = new Set<LuaNode>();
  /** `analysedFunctions` holds every function whose body has been analysed at least once. */
  private readonly analysedFunctions = new Set<LuaNode>();
  /**
   * `analysedCallbacks` stops `readCallbacks` from analysing a function twice. It omits functions that were
   * analysed only as dead code, since a use of them may still turn up.
   */
  private readonly analysedCallbacks = new Set<LuaNode>();

  /** Analyse a Lua file, and return the values and guards of each of its top-level `return` statements. */
  read(source: Source): ReturnValuesWithGuards[] {
    this.fuel = Math.max(this.fuel, 0) + minFuel + fuelPerCharacter * source.text.length;
    return this.analyseBody(luaTreeOf(source), new LocalScope());
  }

  apply(closure: LuaClosure, given: LuaValue[] | undefined): LuaValue[] | undefined {
    const { origin } = closure;
    if (this.callStack.has(origin) || (isNeverRun(this.guards) && this.analysedFunctions.has(origin)))
      return undefined;
    closure.isCalled ||= !isNeverRun(this.guards);
    const parameters =
      childByField(origin, 'parameters')?.children.filter(({ type }) => type === 'identifier') ?? [];
    const values = [...(given ?? [])];
    let { scope } = closure;
    if (childByField(origin, 'name')?.type === 'method_index_expression')
      scope = scope.withVariable('self', {
        ...this.memory.createCell(values.shift() ?? createUnknownValue(origin)),
        declaration: origin,
      });
    for (const parameter of parameters)
      scope = this.declare(parameter, given ? values.shift() : createUnknownValue(parameter), scope);
    this.analysedFunctions.add(origin);
    this.callStack.add(origin);
    const results = this.analyseBody(childByField(origin, 'body'), scope.withVarargs(given && values));
    this.callStack.delete(origin);
    const [first, second] = results.filter(({ guards }) => isNeverRun(this.guards) || !isNeverRun(guards));
    if (!first) return [];
    return second || first.guards.length > this.guards.length ? undefined : first.values;
  }

  /**
   * Analyse the functions that run later or never, such as callbacks and unused functions. Dead code is
   * analysed too, so that the names in it can be linked to their declarations. `guardsAround` supplies extra
   * guards for a function, such as the condition that its plugin is enabled.
   */
  readCallbacks(guardsAround: (closure: LuaClosure) => Guards): void {
    for (const closure of this.closures) {
      const { origin, isCalled, isCallback, isReachable } = closure;
      const runs = isCallback || (isReachable && !isCalled);
      if (this.analysedCallbacks.has(origin) || (!runs && this.analysedFunctions.has(origin))) continue;
      const guards = [
        ...closure.guards,
        ...guardsAround(closure),
        runs ? (closure.trigger ?? triggerByName(origin)) : neverRunsGuard,
      ];
      if (!isNeverRun(guards)) this.analysedCallbacks.add(origin);
      this.withAddedGuards(guards, () => this.apply(closure, undefined));
    }
    this.closures.length = 0;
  }

  private analyseBody(block: LuaNode | undefined, scope: LuaScope): ReturnValuesWithGuards[] {
    const outer = this.results;
    const results: ReturnValuesWithGuards[] = [];
    this.results = results;
    this.analyseBlock(block, scope);
    this.results = outer;
    return results;
  }

  private declare(name: LuaNode, value: LuaValue | undefined, scope: LuaScope): LuaScope {
    this.declarationsByUse.set(name, name);
    return scope.withVariable(luaNodeText(name), { ...this.memory.createCell(value), declaration: name });
  }

  private analyseBlock(block: LuaNode | undefined, outer: LuaScope, from = 0): ContinuationGuards {
    const read = (statements: readonly LuaNode[]): ContinuationGuards => {
      let scope = outer;
      for (let index = from; index < statements.length; index++) {
        const statement = statements[index] as LuaNode;
        if (statement.field === 'local_declaration') {
          scope = this.analyseLocal(statement, scope);
          continue;
        }
        const continuation = this.analyseStatement(statement, scope);
        if (continuation.length === 0) continue;
        // The code after a `return`, `break` or `goto` can only be reached through a label, so resume at the
        // next one.
        const label = statements.findIndex(({ type }, at) => at > index && type === 'label_statement');
        if (label >= 0 && isNeverRun(continuation)) return this.analyseBlock(block, scope, label);
        let rest: ContinuationGuards = [];
        this.withAddedGuards(continuation, () => {
          rest = this.analyseBlock(block, scope, index + 1);
        });
        return [...continuation, ...rest];
      }
      return [];
    };
    return (block && this.withinDepthLimit(block, () => read(block.children))) ?? [];
  }

  private analyseLocal(node: LuaNode, outer: LuaScope): LuaScope {
    if (node.type === 'function_declaration') {
      const name = childByField(node, 'name') ?? node;
      const scope = this.declare(name, undefined, outer);
      this.assign(name, this.createClosure(node, scope), scope);
      return scope;
    }
    const [inner] = node.children;
    const [list, given] = inner?.type === 'assignment_statement' ? inner.children : [inner];
    const names = list?.children.filter(({ type }) => type === 'identifier') ?? [];
    const values = this.evaluateList(given?.children ?? [], outer, names.length);
    return names.reduce((scope, name, index) => this.declare(name, values[index], scope), outer);
  }

  private analyseStatement(node: LuaNode, scope: LuaScope): ContinuationGuards {
    const [first, second] = node.children;
    switch (node.type) {
      case 'function_call':
        this.evaluateCall(node, scope);
        return [];
      case 'function_declaration':
        if (first) this.assign(first, this.createClosure(node, scope), scope);
        return [];
      case 'assignment_statement': {
        const targets = first?.children ?? [];
        const values = this.evaluateList(second?.children ?? [], scope, targets.length);
        for (const [index, target] of targets.entries())
          this.assign(target, values[index] ?? createLuaConstant(null, target), scope);
        return [];
      }
      case 'return_statement': {
        const values = this.evaluateList(first?.children ?? [], scope);
        for (const value of values) if (value.kind === 'function') value.isReachable = true;
        this.results.push({ values, guards: this.guards });
        return [neverRunsGuard];
      }
      case 'break_statement':
      case 'goto_statement':
        return [neverRunsGuard];
      case 'do_statement':
        return this.analyseBlock(first, scope);
      case 'if_statement':
        return this.analyseIf(node, scope);
      case 'for_statement':
      case 'while_statement':
      case 'repeat_statement':
        return this.analyseLoop(node, scope);
      default:
        return [];
    }
  }

  private analyseIf(node: LuaNode, scope: LuaScope): ContinuationGuards {
    const branches = [node, ...node.children.filter(({ field }) => field === 'alternative')];
    /** `otherwise` collects the guards that apply when none of the branches so far was taken. */
    const otherwise: Guard[] = [];
    const continuation: Guard[] = [];
    const effects: (() => void)[] = [];
    for (const branch of branches) {
      const [condition, body] = [
        childByField(branch, 'condition'),
        childByField(branch, 'consequence') ?? childByField(branch, 'body'),
      ];
      const value = condition && this.evaluate(condition, scope);
      const truth = value ? truthinessOf(value) : true;
      const guardIf = (isTrue: boolean): Guards =>
        condition && truth === undefined
          ? [this.guardOf(condition, scope, isTrue, branch)]
          : truth === isTrue
            ? []
            : [neverRunsGuard];
      const [guards, failing] = [[...otherwise, ...guardIf(true)], guardIf(false)];
      let inner: ContinuationGuards = [];
      const read = (): void => {
        inner = this.analyseBlock(body, scope);
      };
      if (guards.length === 0) read();
      else effects.push(this.evaluateBranch(guards, read));
      if (guards.length === 0) continuation.push(...inner);
      else if (inner.length > 0 && !isNeverRun(guards))
        continuation.push(...(isNeverRun(inner) && branch === node ? failing : [earlyReturnGuard(branch)]));
      otherwise.push(...failing);
    }
    for (const effect of effects) effect();
    return continuation;
  }

  /**
   * Analyse a loop. A loop over known values is unrolled, unless it is long or may exit early. Any other loop
   * is analysed once, with its variables unknown.
   */
  private analyseLoop(node: LuaNode, scope: LuaScope): ContinuationGuards {
    const [clause, body, condition] = ['clause', 'body', 'condition'].map((field) => childByField(node, field));
    const names =
      clause?.type === 'for_generic_clause' ? clause.children[0]?.children : clause?.children.slice(0, 1);
    const iterations = clause && this.iterationsOf(clause, scope);
    const before = this.results.length;
    const read = (iteration?: LuaValue[]): ContinuationGuards =>
      this.analyseBlock(
        body,
        (names ?? []).reduce(
          (inner, name, index) =>
            this.declare(name, iteration ? iteration[index] : createUnknownValue(name), inner),
          scope,
        ),
      );
    const mayExitEarly =
      body !== undefined &&
      /\b(?:break|return)\b/.test(luaNodeText(body).replace(/\bfunction\b.*\bend\b/s, ''));
    if (iterations?.length && iterations.length <= maxUnrolledIterations && this.fuel > 0 && !mayExitEarly)
      iterations.forEach(read);
    else {
      this.withAddedGuards([iterations?.length === 0 ? neverRunsGuard : createLoopGuard()], () => {
        if (condition) this.evaluate(condition, scope);
        read();
      });
    }
    return this.results.slice(before).some(({ guards }) => !isNeverRun(guards)) ? [earlyReturnGuard(node)] : [];
  }

  /** Return the values of a `for` loop's variables in each iteration, or undefined if they are not known. */
  private iterationsOf(clause: LuaNode, scope: LuaScope): LuaValue[][] | undefined {
    if (clause.type === 'for_numeric_clause') {
      const [first, last, step = 1] = this.evaluateList(clause.children.slice(1), scope).map(
        (each) => stringOrNumberOf(each) ?? '',
      );
      if (
        typeof first !== 'number' ||
        typeof last !== 'number' ||
        step !== 1 ||
        last - first > maxUnrolledIterations
      )
        return undefined;
      return Array.from({ length: last - first + 1 }, (_, index) => [createLuaConstant(first + index, clause)]);
    }
    const iterators = clause.children[1]?.children ?? [];
    const name = iterators[0] && childByField(iterators[0], 'name');
    if (!name || !/^i?pairs$/.test(luaNodeText(name))) return void this.evaluateList(iterators, scope);
    const [table] = this.evaluateList(childByField(iterators[0], 'arguments')?.children ?? [], scope);
    if (table?.kind !== 'table' || table.isOpen) return undefined;
    const keys =
      luaNodeText(name) === 'pairs'
        ? [...table.cells.keys()]
        : tableItemsOf(table).map((_, index) => index + 1);
    return keys.flatMap((key) => {
      const value = tableFieldOf(table, key);
      return value ? [[createLuaConstant(key, value.origin), value]] : [];
    });
  }
}

/** Create the guard for the code after a branch or loop that may return from the function early. */
const earlyReturnGuard = (node: LuaNode): Guard => ({ id: node, words: 'unless its code returns earlier' });

/**
 * Create the guard for a function's body when it is not known what calls the function. The guard is labelled
 * with the function's name.
 */
function triggerByName(origin: LuaNode): Guard {
  const { parent } = origin;
  const assigned = parent?.type === 'expression_list' ? parent.parent?.children[0] : undefined;
  const name =
    childByField(origin, 'name') ??
    (parent?.type === 'field' ? childByField(parent, 'name') : undefined) ??
    assigned;
  return name && name !== parent
    ? createHookOrFunctionGuard('in', luaNodeText(name))
    : createHookOrFunctionGuard('in a function');
}
