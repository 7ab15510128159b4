// This module models Lua's lexical scopes, to find which `local` declaration a name refers to.

import type { LuaNode } from './tree.js';

export interface LocalVariable<Value> {
  value: Value | undefined;
  /**
   * `born` is a timestamp from a counter in `LuaVariableStorage`. It tells whether the variable was declared
   * before the current conditional branch began.
   */
  born: number;
  declaration: LuaNode;
}

/**
 * A `LocalScope` holds the local variables that are visible at one point in the code. It is immutable:
 * declaring a variable creates a new scope, so a function never sees a `local` that is declared after it.
 */
export class LocalScope<Value> {
  constructor(
    private readonly name = '',
    private readonly variable?: LocalVariable<Value>,
    private readonly outer?: LocalScope<Value>,
    /** `varargs` holds the values of Lua's `...`. It is undefined if they are not known. */
    readonly varargs?: Value[],
  ) {}

  withVariable(name: string, variable: LocalVariable<Value>): LocalScope<Value> {
    return new LocalScope(name, variable, this, this.varargs);
  }

  withVarargs(rest: Value[] | undefined): LocalScope<Value> {
    return new LocalScope('', undefined, this, rest);
  }

  /** Return the innermost local variable with this name, or undefined if the name is global. */
  find(name: string): LocalVariable<Value> | undefined {
    let scope: LocalScope<Value> | undefined = this;
    while (scope && scope.name !== name) scope = scope.outer;
    return scope?.variable;
  }
}
