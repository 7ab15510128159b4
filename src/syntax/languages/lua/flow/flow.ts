// This module analyses Lua statements from top to bottom, tracking the value of each name and the guards around
// each call. No code is run. Anything that depends on the user's machine is unknown, and both branches of an
// unknown condition are analysed.

import type { Source } from '../../../../base/files/source.js';
import { calledLater, type Guard, type Guards, inLoop, isOff, never } from '../../../code/guards.js';
import { Expressions } from './expressions.js';
import { Locals } from './scopes.js';
import { partOf, type Syntax, syntaxOf, textOf } from './tree.js';
import {
  type Closure,
  constant,
  fieldOf,
  itemsOf,
  keyIn,
  type Scope,
  truthOf,
  unknown,
  type Value,
} from './values.js';

/** A `GuardedReturn` holds the values of one `return` statement and the guards around it. */
export interface Result {
  values: Value[];
  guards: Guards;
}

/**
 * `ContinuationGuards` are the guards under which execution continues past a statement. After a plain `return`,
 * they say that the following code never runs.
 */
type ContinuationGuards = Guards;

const fuelPerCharacter = 10;
const minFuel = 20_000;
const maxUnrolledIterations = 200;

export class Flow extends Expressions {
  private results: Result[] = [];
  private readonly callStack = new Set<Syntax>();
  /** `analysedFunctions` holds every function whose body has been analysed at least once. */
  private readonly analysedFunctions = new Set<Syntax>();
  /** `analysedCallbacks` holds the functions that `readCallbacks` has analysed as code that can run. */
  private readonly analysedCallbacks = new Set<Syntax>();

  /** Analyse a Lua file, and return the values and guards of each of its top-level `return` statements. */
  read(source: Source): Result[] {
    this.fuel = Math.max(this.fuel, 0) + minFuel + fuelPerCharacter * source.text.length;
    return this.analyseBody(syntaxOf(source), new Locals());
  }

  apply(closure: Closure, given: Value[] | undefined): Value[] | undefined {
    const { origin } = closure;
    if (this.callStack.has(origin) || (isOff(this.guards) && this.analysedFunctions.has(origin)))
      return undefined;
    closure.isCalled ||= !isOff(this.guards);
    const parameters = partOf(origin, 'parameters')?.children.filter(({ type }) => type === 'identifier') ?? [];
    const values = [...(given ?? [])];
    let { scope } = closure;
    if (partOf(origin, 'name')?.type === 'method_index_expression')
      scope = scope.with('self', {
        ...this.memory.cell(values.shift() ?? unknown(origin)),
        declaration: origin,
      });
    for (const parameter of parameters)
      scope = this.declare(parameter, given ? values.shift() : unknown(parameter), scope);
    this.analysedFunctions.add(origin);
    this.callStack.add(origin);
    const results = this.analyseBody(partOf(origin, 'body'), scope.withRest(given && values));
    this.callStack.delete(origin);
    const [first, second] = results.filter(({ guards }) => isOff(this.guards) || !isOff(guards));
    if (!first) return [];
    return second || first.guards.length > this.guards.length ? undefined : first.values;
  }

  /**
   * Analyse the callbacks, and the functions that no call has reached. `guardsAround` supplies extra guards for
   * a function. Unreachable functions are analysed too, as code that never runs, so that every name in a file
   * is linked to its declaration.
   */
  readCallbacks(guardsAround: (closure: Closure) => Guards): void {
    for (const closure of this.closures) {
      const { origin, isCalled, isCallback, isReachable } = closure;
      const runs = isCallback || (isReachable && !isCalled);
      if (this.analysedCallbacks.has(origin) || (!runs && this.analysedFunctions.has(origin))) continue;
      const guards = [
        ...closure.guards,
        ...guardsAround(closure),
        runs ? (closure.trigger ?? triggerByName(origin)) : never,
      ];
      if (!isOff(guards)) this.analysedCallbacks.add(origin);
      this.guarded(guards, () => this.apply(closure, undefined));
    }
    this.closures.length = 0;
  }

  private analyseBody(block: Syntax | undefined, scope: Scope): Result[] {
    const outer = this.results;
    const results: Result[] = [];
    this.results = results;
    this.analyseBlock(block, scope);
    this.results = outer;
    return results;
  }

  private declare(name: Syntax, value: Value | undefined, scope: Scope): Scope {
    this.meanings.set(name, name);
    return scope.with(textOf(name), { ...this.memory.cell(value), declaration: name });
  }

  private analyseBlock(block: Syntax | undefined, outer: Scope, from = 0): ContinuationGuards {
    const read = (statements: readonly Syntax[]): ContinuationGuards => {
      let scope = outer;
      for (let index = from; index < statements.length; index++) {
        const statement = statements[index] as Syntax;
        if (statement.field === 'local_declaration') {
          scope = this.analyseLocal(statement, scope);
          continue;
        }
        const continuation = this.analyseStatement(statement, scope);
        if (continuation.length === 0) continue;
        // The code after a `return`, `break` or `goto` can only be reached through a label, so resume at the
        // next one.
        const label = statements.findIndex(({ type }, at) => at > index && type === 'label_statement');
        if (label >= 0 && isOff(continuation)) return this.analyseBlock(block, scope, label);
        let rest: ContinuationGuards = [];
        this.guarded(continuation, () => {
          rest = this.analyseBlock(block, scope, index + 1);
        });
        return [...continuation, ...rest];
      }
      return [];
    };
    return (block && this.nested(block, () => read(block.children))) ?? [];
  }

  private analyseLocal(node: Syntax, outer: Scope): Scope {
    if (node.type === 'function_declaration') {
      const name = partOf(node, 'name') ?? node;
      const scope = this.declare(name, undefined, outer);
      this.assign(name, this.closure(node, scope), scope);
      return scope;
    }
    const [inner] = node.children;
    const [list, given] = inner?.type === 'assignment_statement' ? inner.children : [inner];
    const names = list?.children.filter(({ type }) => type === 'identifier') ?? [];
    const values = this.values(given?.children ?? [], outer, names.length);
    return names.reduce((scope, name, index) => this.declare(name, values[index], scope), outer);
  }

  private analyseStatement(node: Syntax, scope: Scope): ContinuationGuards {
    const [first, second] = node.children;
    switch (node.type) {
      case 'function_call':
        this.call(node, scope);
        return [];
      case 'function_declaration':
        if (first) this.assign(first, this.closure(node, scope), scope);
        return [];
      case 'assignment_statement': {
        const targets = first?.children ?? [];
        const values = this.values(second?.children ?? [], scope, targets.length);
        for (const [index, target] of targets.entries())
          this.assign(target, values[index] ?? constant(null, target), scope);
        return [];
      }
      case 'return_statement': {
        const values = this.values(first?.children ?? [], scope);
        for (const value of values) if (value.kind === 'function') value.isReachable = true;
        this.results.push({ values, guards: this.guards });
        return [never];
      }
      case 'break_statement':
      case 'goto_statement':
        return [never];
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

  private analyseIf(node: Syntax, scope: Scope): ContinuationGuards {
    const branches = [node, ...node.children.filter(({ field }) => field === 'alternative')];
    /** `otherwise` collects the guards that apply when none of the branches so far was taken. */
    const otherwise: Guard[] = [];
    const continuation: Guard[] = [];
    const effects: (() => void)[] = [];
    for (const branch of branches) {
      const [condition, body] = [
        partOf(branch, 'condition'),
        partOf(branch, 'consequence') ?? partOf(branch, 'body'),
      ];
      const value = condition && this.value(condition, scope);
      const truth = value ? truthOf(value) : true;
      const guardIf = (isTrue: boolean): Guards =>
        condition && truth === undefined
          ? [this.guardOf(condition, scope, isTrue, branch)]
          : truth === isTrue
            ? []
            : [never];
      const [guards, failing] = [[...otherwise, ...guardIf(true)], guardIf(false)];
      let inner: ContinuationGuards = [];
      const read = (): void => {
        inner = this.analyseBlock(body, scope);
      };
      if (guards.length === 0) read();
      else effects.push(this.branch(guards, read));
      if (guards.length === 0) continuation.push(...inner);
      else if (inner.length > 0 && !isOff(guards))
        continuation.push(...(isOff(inner) && branch === node ? failing : [earlyReturnGuard(branch)]));
      otherwise.push(...failing);
    }
    for (const effect of effects) effect();
    return continuation;
  }

  /**
   * Analyse a loop. A loop over known values is unrolled, unless it is long or may exit early. Any other loop
   * is analysed once, with its variables unknown.
   */
  private analyseLoop(node: Syntax, scope: Scope): ContinuationGuards {
    const [clause, body, condition] = ['clause', 'body', 'condition'].map((field) => partOf(node, field));
    const names =
      clause?.type === 'for_generic_clause' ? clause.children[0]?.children : clause?.children.slice(0, 1);
    const iterations = clause && this.iterationsOf(clause, scope);
    const before = this.results.length;
    const read = (iteration?: Value[]): ContinuationGuards =>
      this.analyseBlock(
        body,
        (names ?? []).reduce(
          (inner, name, index) => this.declare(name, iteration ? iteration[index] : unknown(name), inner),
          scope,
        ),
      );
    const mayExitEarly =
      body !== undefined && /\b(?:break|return)\b/.test(textOf(body).replace(/\bfunction\b.*\bend\b/s, ''));
    if (iterations?.length && iterations.length <= maxUnrolledIterations && this.fuel > 0 && !mayExitEarly)
      iterations.forEach(read);
    else {
      this.guarded([iterations?.length === 0 ? never : inLoop()], () => {
        if (condition) this.value(condition, scope);
        read();
      });
    }
    return this.results.slice(before).some(({ guards }) => !isOff(guards)) ? [earlyReturnGuard(node)] : [];
  }

  /** Return the values of a `for` loop's variables in each iteration, or undefined if they are not known. */
  private iterationsOf(clause: Syntax, scope: Scope): Value[][] | undefined {
    if (clause.type === 'for_numeric_clause') {
      const [first, last, step = 1] = this.values(clause.children.slice(1), scope).map(
        (each) => keyIn(each) ?? '',
      );
      if (
        typeof first !== 'number' ||
        typeof last !== 'number' ||
        step !== 1 ||
        last - first > maxUnrolledIterations
      )
        return undefined;
      return Array.from({ length: last - first + 1 }, (_, index) => [constant(first + index, clause)]);
    }
    const iterators = clause.children[1]?.children ?? [];
    const name = iterators[0] && partOf(iterators[0], 'name');
    if (!name || !/^i?pairs$/.test(textOf(name))) return void this.values(iterators, scope);
    const [table] = this.values(partOf(iterators[0], 'arguments')?.children ?? [], scope);
    if (table?.kind !== 'table' || table.isOpen) return undefined;
    const keys =
      textOf(name) === 'pairs' ? [...table.cells.keys()] : itemsOf(table).map((_, index) => index + 1);
    return keys.flatMap((key) => {
      const value = fieldOf(table, key);
      return value ? [[constant(key, value.origin), value]] : [];
    });
  }
}

/** Create the guard for the code after a branch or loop that may return from the function early. */
const earlyReturnGuard = (node: Syntax): Guard => ({ id: node, words: 'unless its code returns earlier' });

/**
 * Create a guard that describes a function by its name, for use when it is not known what calls the function.
 */
function triggerByName(origin: Syntax): Guard {
  const { parent } = origin;
  const assigned = parent?.type === 'expression_list' ? parent.parent?.children[0] : undefined;
  const name =
    partOf(origin, 'name') ?? (parent?.type === 'field' ? partOf(parent, 'name') : undefined) ?? assigned;
  return name && name !== parent ? calledLater('in', textOf(name)) : calledLater('in a function');
}
