// Reads Lua from top to bottom, and keeps track of what each name means and under which guards each call stands.
// Nothing is run: all that depends on the machine is unknown, and both sides of an unknown condition are read.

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

/** A `return`, and the guards around it. */
export interface Result {
  values: Value[];
  guards: Guards;
}

/** The guards under which the code after a statement is still reached. After a `return`, that is `never`. */
type Onward = Guards;

const fuelPerCharacter = 10;
const leastFuel = 20_000;
const longestLoop = 200;

export class Flow extends Expressions {
  private results: Result[] = [];
  private readonly active = new Set<Syntax>();
  /** The functions that have been read at all, and those that `readCallbacks` has read. */
  private readonly seen = new Set<Syntax>();
  private readonly calledBack = new Set<Syntax>();

  /** What the file may return. */
  read(source: Source): Result[] {
    this.fuel = Math.max(this.fuel, 0) + leastFuel + fuelPerCharacter * source.text.length;
    return this.body(syntaxOf(source), new Locals());
  }

  apply(closure: Closure, given: Value[] | undefined): Value[] | undefined {
    const { origin } = closure;
    if (this.active.has(origin) || (isOff(this.guards) && this.seen.has(origin))) return undefined;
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
    this.seen.add(origin);
    this.active.add(origin);
    const results = this.body(partOf(origin, 'body'), scope.withRest(given && values));
    this.active.delete(origin);
    const [first, second] = results.filter(({ guards }) => isOff(this.guards) || !isOff(guards));
    if (!first) return [];
    return second || first.guards.length > this.guards.length ? undefined : first.values;
  }

  /**
   * Reads the functions that no call has led into. `guardsAround` may know more of when one runs. A function that
   * nothing can reach is read too, as code that never runs, so that every name in a file has its meaning.
   */
  readCallbacks(guardsAround: (closure: Closure) => Guards): void {
    for (const closure of this.closures) {
      const { origin, isCalled, isCallback, isReachable } = closure;
      const runs = isCallback || (isReachable && !isCalled);
      if (this.calledBack.has(origin) || (!runs && this.seen.has(origin))) continue;
      const guards = [
        ...closure.guards,
        ...guardsAround(closure),
        runs ? (closure.trigger ?? triggerByName(origin)) : never,
      ];
      if (!isOff(guards)) this.calledBack.add(origin);
      this.guarded(guards, () => this.apply(closure, undefined));
    }
    this.closures.length = 0;
  }

  private body(block: Syntax | undefined, scope: Scope): Result[] {
    const outer = this.results;
    const results: Result[] = [];
    this.results = results;
    this.block(block, scope);
    this.results = outer;
    return results;
  }

  private declare(name: Syntax, value: Value | undefined, scope: Scope): Scope {
    this.meanings.set(name, name);
    return scope.with(textOf(name), { ...this.memory.cell(value), declaration: name });
  }

  private block(block: Syntax | undefined, outer: Scope, from = 0): Onward {
    const read = (statements: readonly Syntax[]): Onward => {
      let scope = outer;
      for (let index = from; index < statements.length; index++) {
        const statement = statements[index] as Syntax;
        if (statement.field === 'local_declaration') {
          scope = this.local(statement, scope);
          continue;
        }
        const onward = this.statement(statement, scope);
        if (onward.length === 0) continue;
        // Only a jump to a label can reach what follows a jump.
        const label = statements.findIndex(({ type }, at) => at > index && type === 'label_statement');
        if (label >= 0 && isOff(onward)) return this.block(block, scope, label);
        let rest: Onward = [];
        this.guarded(onward, () => {
          rest = this.block(block, scope, index + 1);
        });
        return [...onward, ...rest];
      }
      return [];
    };
    return (block && this.nested(block, () => read(block.children))) ?? [];
  }

  private local(node: Syntax, outer: Scope): Scope {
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

  private statement(node: Syntax, scope: Scope): Onward {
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
        return this.block(first, scope);
      case 'if_statement':
        return this.choice(node, scope);
      case 'for_statement':
      case 'while_statement':
      case 'repeat_statement':
        return this.loop(node, scope);
      default:
        return [];
    }
  }

  private choice(node: Syntax, scope: Scope): Onward {
    const branches = [node, ...node.children.filter(({ field }) => field === 'alternative')];
    /** What holds where no branch so far is taken. */
    const otherwise: Guard[] = [];
    const onward: Guard[] = [];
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
      let inner: Onward = [];
      const read = (): void => {
        inner = this.block(body, scope);
      };
      if (guards.length === 0) read();
      else effects.push(this.branch(guards, read));
      if (guards.length === 0) onward.push(...inner);
      else if (inner.length > 0 && !isOff(guards))
        onward.push(...(isOff(inner) && branch === node ? failing : [leaving(branch)]));
      otherwise.push(...failing);
    }
    for (const effect of effects) effect();
    return onward;
  }

  /** A loop over values that are written out is read once for each. Any other is read once, with unknown variables. */
  private loop(node: Syntax, scope: Scope): Onward {
    const [clause, body, condition] = ['clause', 'body', 'condition'].map((field) => partOf(node, field));
    const names =
      clause?.type === 'for_generic_clause' ? clause.children[0]?.children : clause?.children.slice(0, 1);
    const rounds = clause && this.roundsOf(clause, scope);
    const before = this.results.length;
    const read = (round?: Value[]): Onward =>
      this.block(
        body,
        (names ?? []).reduce(
          (inner, name, index) => this.declare(name, round ? round[index] : unknown(name), inner),
          scope,
        ),
      );
    const mayLeave =
      body !== undefined && /\b(?:break|return)\b/.test(textOf(body).replace(/\bfunction\b.*\bend\b/s, ''));
    if (rounds?.length && rounds.length <= longestLoop && this.fuel > 0 && !mayLeave) rounds.forEach(read);
    else {
      this.guarded([rounds?.length === 0 ? never : inLoop()], () => {
        if (condition) this.value(condition, scope);
        read();
      });
    }
    return this.results.slice(before).some(({ guards }) => !isOff(guards)) ? [leaving(node)] : [];
  }

  /** The values of a `for`'s variables in each round, where all are known. */
  private roundsOf(clause: Syntax, scope: Scope): Value[][] | undefined {
    if (clause.type === 'for_numeric_clause') {
      const [first, last, step = 1] = this.values(clause.children.slice(1), scope).map(
        (each) => keyIn(each) ?? '',
      );
      if (typeof first !== 'number' || typeof last !== 'number' || step !== 1 || last - first > longestLoop)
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

/** For the code after a branch or a loop that may leave the function. */
const leaving = (node: Syntax): Guard => ({ id: node, words: 'unless its code returns earlier' });

/** All that is known of when such a function runs is what it is called. */
function triggerByName(origin: Syntax): Guard {
  const { parent } = origin;
  const assigned = parent?.type === 'expression_list' ? parent.parent?.children[0] : undefined;
  const name =
    partOf(origin, 'name') ?? (parent?.type === 'field' ? partOf(parent, 'name') : undefined) ?? assigned;
  return name && name !== parent ? calledLater('in', textOf(name)) : calledLater('in a function');
}
