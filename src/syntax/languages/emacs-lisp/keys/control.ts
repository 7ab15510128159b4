// Under which guards the parts of a form run, for Emacs Lisp's conditions, functions and hooks.

import {
  branchGuards,
  calledLater,
  type Guards,
  ifTrue,
  inLoop,
  never,
  waitingFor,
} from '../../../code/guards.js';
import { headOf, type Sexp } from '../../../code/readers/sexp.js';
import type { Collector } from './collector.js';

/** Some parts of a form, and what holds for them. */
export interface Branch {
  forms: readonly Sexp[];
  guards: Guards;
  /** The local variables that are bound there. */
  variables?: string[];
}

export function guardsIf(
  to: Collector,
  condition: Sexp | undefined,
  isTrue: boolean,
  choice?: unknown,
): Guards {
  const code = to.line(condition);
  const truth = /^(?:nil|\(\)|\(not t\))$/.test(code)
    ? false
    : /^(?:t|:\w+|\(not nil\))$/.test(code) || undefined;
  return branchGuards(code, truth, isTrue, choice);
}

/** The names in a list of parameters or of `let`'s bindings. */
export const variablesIn = (to: Collector, list: Sexp | undefined): string[] =>
  list?.children.map((each) => to.word(each.children[0] ?? each)) ?? [];

const unquoted = (form: Sexp): Sexp => ({ ...form, start: form.start + form.prefix.length, prefix: '' });

/** Each clause runs only where the tests of those before it have failed. */
function clauses(to: Collector, all: readonly Sexp[]): Branch[] {
  let otherwise: Guards = [];
  return all.flatMap((clause) => {
    const [test, ...forms] = clause.children;
    const before = otherwise;
    otherwise = [...before, ...guardsIf(to, test, false, clause)];
    return [
      { forms: test ? [test] : [], guards: before },
      { forms, guards: [...before, ...guardsIf(to, test, true, clause)] },
    ];
  });
}

function chain(to: Collector, parts: readonly Sexp[], goesOnIf: boolean): Branch[] {
  let guards: Guards = [];
  return parts.map((part) => {
    const branch = { forms: [part], guards };
    guards = [...guards, ...guardsIf(to, part, goesOnIf)].slice(0, 20);
    return branch;
  });
}

/** A lambda's body, or else the form itself. */
function calledBack(to: Collector, form: Sexp, guards: Guards): Branch {
  const [operator, parameters, ...forms] = form.children;
  return to.word(operator) === 'lambda'
    ? { forms, guards, variables: variablesIn(to, parameters) }
    : { forms: [form], guards: [] };
}

/** Undefined for a form whose arguments simply run in their order. */
export function branchesOf(to: Collector, form: Sexp): Branch[] | undefined {
  const [operator, ...parts] = form.children;
  const head = to.word(operator);
  const [first, second] = parts;
  const rest = parts.slice(1);
  if (!first) return undefined;
  const test: Branch = { forms: [first], guards: [] };
  const variables = head.includes('-let') ? variablesIn(to, first) : [];
  if (/^(?:when|unless|when-let\*?|and-let\*|when!)$/.test(head))
    return [test, { forms: rest, guards: guardsIf(to, first, head !== 'unless'), variables }];
  if (/^(?:if|if-let\*?|static-if)$/.test(head)) {
    return [
      test,
      { forms: rest.slice(0, 1), guards: guardsIf(to, first, true, form), variables },
      { forms: rest.slice(1), guards: guardsIf(to, first, false, form) },
    ];
  }
  if (head === 'cond') return clauses(to, parts);
  if (head === 'and' || head === 'or') return chain(to, parts, head === 'and');
  if (/^(?:pcase|(?:cl-)?e?case)$/.test(head)) {
    const guardFor = ({ children }: Sexp): Guards => [
      ifTrue(`${to.line(first)} is ${to.line(children[0])}`, form),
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
      ? parts.filter((_, index) => to.word(parts[index - 1]) === 'for')
      : first.children.slice(0, 1);
    const names = named.flatMap((each) => [each, ...each.children]).map((each) => to.word(each));
    return [{ forms: parts, guards: [inLoop()], variables: head === 'while' ? [] : names }];
  }
  if (/^(?:(?:with-)?eval-after-load|after!)$/.test(head)) {
    const guards = [waitingFor(`after ${to.line(unquoted(first)).replaceAll('"', '')}`)];
    return rest.map((each) =>
      headOf(to.text, unquoted(each)) === 'lambda'
        ? calledBack(to, each, guards)
        : { forms: [unquoted(each)], guards },
    );
  }
  if (/^add-hook!?$/.test(head) && second) {
    const guards = [calledLater('on', to.line(unquoted(first)))];
    return head === 'add-hook' ? [calledBack(to, second, guards)] : [{ forms: rest, guards }];
  }
  if (/^(?:cl-)?def(?:un|subst|macro|method|advice!?)$|^define-advice$/.test(head))
    return [
      { forms: rest.slice(1), guards: [calledLater('in', to.word(first))], variables: variablesIn(to, second) },
    ];
  if (/^define-(?:derived|minor|globalized-minor)-mode$/.test(head)) {
    // A minor mode's keymap is made at once.
    const keymap = to.valueAfter(parts, ':keymap');
    return [
      { forms: keymap ? [keymap] : [], guards: [] },
      { forms: rest.filter((each) => each !== keymap), guards: [calledLater('in', to.word(first))] },
    ];
  }
  if (head === 'lambda') return [calledBack(to, form, [calledLater('in a function')])];
  return /^(?:quote|comment)$/.test(head) ? [{ forms: parts, guards: [never] }] : undefined;
}
