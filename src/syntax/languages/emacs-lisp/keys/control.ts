// This module works out the guards under which each part of an Emacs Lisp form runs. It knows conditionals,
// loops, function definitions and hooks.

import {
  createHookOrFunctionGuard,
  createIfConditionGuard,
  createLoopGuard,
  createUnlabelledDeferredCodeGuard,
  type Guards,
  guardsForConditionalBranch,
  neverRunsGuard,
} from '../../../code/guards.js';
import { headSymbolOf, type Sexp } from '../../../code/readers/sexp.js';
import type { BindingCollector } from './collector.js';

/**
 * A `ConditionalBranch` holds the parts of a form that run under the same guards, such as the body of a `when`.
 */
export interface ConditionalBranch {
  forms: readonly Sexp[];
  guards: Guards;
  /** `variables` names the local variables that are bound inside this branch, such as a lambda's parameters. */
  variables?: string[];
}

/**
 * Return the guards for the "then" branch (`isTrue`) or the "else" branch of a conditional. Pass the same
 * `choice` for all branches of one conditional, to mark that only one of them can run.
 */
export function guardsForCondition(
  collector: BindingCollector,
  condition: Sexp | undefined,
  isTrue: boolean,
  choice?: unknown,
): Guards {
  const code = collector.codeOnOneLine(condition);
  const truth = /^(?:nil|\(\)|\(not t\))$/.test(code)
    ? false
    : /^(?:t|:\w+|\(not nil\))$/.test(code) || undefined;
  return guardsForConditionalBranch(code, truth, isTrue, choice);
}

/** Return the variable names in a parameter list or in the bindings of a `let`. */
export const parameterOrLetVariableNames = (collector: BindingCollector, list: Sexp | undefined): string[] =>
  list?.children.map((each) => collector.symbolName(each.children[0] ?? each)) ?? [];

const withoutQuote = (form: Sexp): Sexp => ({ ...form, start: form.start + form.prefix.length, prefix: '' });

/**
 * Split the clauses of a `cond` into branches. A clause runs only if the tests of all earlier clauses failed.
 */
function condBranches(collector: BindingCollector, all: readonly Sexp[]): ConditionalBranch[] {
  let otherwise: Guards = [];
  return all.flatMap((clause) => {
    const [test, ...forms] = clause.children;
    const before = otherwise;
    otherwise = [...before, ...guardsForCondition(collector, test, false, clause)];
    return [
      { forms: test ? [test] : [], guards: before },
      { forms, guards: [...before, ...guardsForCondition(collector, test, true, clause)] },
    ];
  });
}

function shortCircuitBranches(
  collector: BindingCollector,
  parts: readonly Sexp[],
  continuesIf: boolean,
): ConditionalBranch[] {
  let guards: Guards = [];
  return parts.map((part) => {
    const branch = { forms: [part], guards };
    guards = [...guards, ...guardsForCondition(collector, part, continuesIf)].slice(0, 20);
    return branch;
  });
}

/**
 * Work out when a callback argument runs, such as the function passed to `add-hook`. If the argument is a
 * lambda, its body runs later, under `guards`. Any other argument is evaluated at once, so it gets no guards.
 */
function callbackBranch(collector: BindingCollector, form: Sexp, guards: Guards): ConditionalBranch {
  const [operator, parameters, ...forms] = form.children;
  return collector.symbolName(operator) === 'lambda'
    ? { forms, guards, variables: parameterOrLetVariableNames(collector, parameters) }
    : { forms: [form], guards: [] };
}

/**
 * Split a control form, such as `if` or `add-hook`, into its guarded branches. Return undefined for an ordinary
 * form, whose arguments simply run in order.
 */
export function guardedBranchesOf(collector: BindingCollector, form: Sexp): ConditionalBranch[] | undefined {
  const [operator, ...parts] = form.children;
  const head = collector.symbolName(operator);
  const [first, second] = parts;
  const rest = parts.slice(1);
  if (!first) return undefined;
  const test: ConditionalBranch = { forms: [first], guards: [] };
  const variables = head.includes('-let') ? parameterOrLetVariableNames(collector, first) : [];
  if (/^(?:when|unless|when-let\*?|and-let\*|when!)$/.test(head))
    return [test, { forms: rest, guards: guardsForCondition(collector, first, head !== 'unless'), variables }];
  if (/^(?:if|if-let\*?|static-if)$/.test(head)) {
    return [
      test,
      { forms: rest.slice(0, 1), guards: guardsForCondition(collector, first, true, form), variables },
      { forms: rest.slice(1), guards: guardsForCondition(collector, first, false, form) },
    ];
  }
  if (head === 'cond') return condBranches(collector, parts);
  if (head === 'and' || head === 'or') return shortCircuitBranches(collector, parts, head === 'and');
  if (/^(?:pcase|(?:cl-)?e?case)$/.test(head)) {
    const guardFor = ({ children }: Sexp): Guards => [
      createIfConditionGuard(
        `${collector.codeOnOneLine(first)} is ${collector.codeOnOneLine(children[0])}`,
        form,
      ),
    ];
    return [test, ...rest.map((clause) => ({ forms: clause.children.slice(1), guards: guardFor(clause) }))];
  }
  if (/^condition-case/.test(head))
    return [
      { forms: rest.slice(0, 1), guards: [] },
      { forms: rest.slice(1), guards: [{ id: form, words: 'after an error' }] },
    ];
  if (/^(?:(?:cl-|seq-|pcase-)?do(?:list|times|seq)|while|(?:cl-)?loop)$/.test(head)) {
    const named = head.endsWith('loop')
      ? parts.filter((_, index) => collector.symbolName(parts[index - 1]) === 'for')
      : first.children.slice(0, 1);
    const names = named.flatMap((each) => [each, ...each.children]).map((each) => collector.symbolName(each));
    return [{ forms: parts, guards: [createLoopGuard()], variables: head === 'while' ? [] : names }];
  }
  if (/^(?:(?:with-)?eval-after-load|after!)$/.test(head)) {
    const guards = [
      createUnlabelledDeferredCodeGuard(
        `after ${collector.codeOnOneLine(withoutQuote(first)).replaceAll('"', '')}`,
      ),
    ];
    return rest.map((each) =>
      headSymbolOf(collector.text, withoutQuote(each)) === 'lambda'
        ? callbackBranch(collector, each, guards)
        : { forms: [withoutQuote(each)], guards },
    );
  }
  if (/^add-hook!?$/.test(head) && second) {
    const guards = [createHookOrFunctionGuard('on', collector.codeOnOneLine(withoutQuote(first)))];
    return head === 'add-hook' ? [callbackBranch(collector, second, guards)] : [{ forms: rest, guards }];
  }
  if (/^(?:cl-)?def(?:un|subst|macro|method|advice!?)$|^define-advice$/.test(head))
    return [
      {
        forms: rest.slice(1),
        guards: [createHookOrFunctionGuard('in', collector.symbolName(first))],
        variables: parameterOrLetVariableNames(collector, second),
      },
    ];
  if (/^define-(?:derived|minor|globalized-minor)-mode$/.test(head)) {
    // A mode's `:keymap` is built when the mode is defined, whereas its body runs only when the mode is called.
    const keymap = collector.valueAfter(parts, ':keymap');
    return [
      { forms: keymap ? [keymap] : [], guards: [] },
      {
        forms: rest.filter((each) => each !== keymap),
        guards: [createHookOrFunctionGuard('in', collector.symbolName(first))],
      },
    ];
  }
  if (head === 'lambda') return [callbackBranch(collector, form, [createHookOrFunctionGuard('in a function')])];
  return /^(?:quote|comment)$/.test(head) ? [{ forms: parts, guards: [neverRunsGuard] }] : undefined;
}
