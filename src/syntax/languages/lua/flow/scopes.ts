// Lua's scopes: which declaration a name means at each place.

import type { Syntax } from './tree.js';

export interface Variable<Value> {
  value: Value | undefined;
  born: number;
  declaration: Syntax;
}

/**
 * The local variables that are visible at one place. Declaring one gives a new scope and leaves this as it is, so a
 * function never sees a `local` that comes after it.
 */
export class Locals<Value> {
  constructor(
    private readonly name = '',
    private readonly variable?: Variable<Value>,
    private readonly outer?: Locals<Value>,
    /** What `...` stands for. Undefined where it is not known. */
    readonly rest?: Value[],
  ) {}

  with(name: string, variable: Variable<Value>): Locals<Value> {
    return new Locals(name, variable, this, this.rest);
  }

  withRest(rest: Value[] | undefined): Locals<Value> {
    return new Locals('', undefined, this, rest);
  }

  /** Nothing for a global name. */
  find(name: string): Variable<Value> | undefined {
    let scope: Locals<Value> | undefined = this;
    while (scope && scope.name !== name) scope = scope.outer;
    return scope?.variable;
  }
}
