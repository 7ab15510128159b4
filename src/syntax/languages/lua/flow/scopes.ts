// This module models Lua's lexical scopes, to find which `local` declaration a name refers to.

import type { Syntax } from './tree.js';

export interface Variable<Value> {
  value: Value | undefined;
  /** `born` is the time on the `LuaMemory` clock at which the variable was declared. */
  born: number;
  declaration: Syntax;
}

/**
 * A `LocalScope` holds the local variables that are visible at one point in the code. It is immutable:
 * declaring a variable creates a new scope, so a function never sees a `local` that is declared after it.
 */
export class Locals<Value> {
  constructor(
    private readonly name = '',
    private readonly variable?: Variable<Value>,
    private readonly outer?: Locals<Value>,
    /** `varargs` holds the values of Lua's `...`. It is undefined if they are not known. */
    readonly rest?: Value[],
  ) {}

  with(name: string, variable: Variable<Value>): Locals<Value> {
    return new Locals(name, variable, this, this.rest);
  }

  withRest(rest: Value[] | undefined): Locals<Value> {
    return new Locals('', undefined, this, rest);
  }

  /** Return the innermost local variable with this name, or undefined if the name is global. */
  find(name: string): Variable<Value> | undefined {
    let scope: Locals<Value> | undefined = this;
    while (scope && scope.name !== name) scope = scope.outer;
    return scope?.variable;
  }
}
