// This module walks a Lisp file once to find everything that the file defines, configures or sets.

import { memoize } from '../../../base/collections/memoized.js';
import type { Source } from '../../../base/files/source.js';
import { memoizePerSource } from '../../../base/files/source.js';
import { type Definition, flattenForms } from '../../code/reader.js';
import type { LispDialect } from '../../code/readers/sexp.js';
import { atomTextOf, type Sexp, sexpsOf, textOfAtomOrString } from '../../code/readers/sexp.js';
import { type DefiningOperatorRule, ruleForDefiningOperator } from './heads.js';

export interface LispDefinition extends Definition {
  form: Sexp;
  /** The value is the form that follows the name, such as the `80` in `(setq fill-column 80)`. */
  value: Sexp | undefined;
}

type NameAndValue = [name: Sexp | undefined, value: Sexp | undefined];

const nameAndValueInList = ({ children }: Sexp): NameAndValue => [children[0], children[1]];

function namesAndValuesIn(text: string, names: DefiningOperatorRule['names'], parts: Sexp[]): NameAndValue[] {
  const [first, second] = parts;
  if (names === 'pairs') return parts.flatMap((part, index) => (index % 2 ? [] : [[part, parts[index + 1]]]));
  if (names === 'lists') return parts.map(nameAndValueInList);
  const isLiteral = names === 'quoted' ? first?.prefix || first?.kind === 'string' : first?.kind !== 'string';
  if (!first || !isLiteral) return [];
  if (first.kind !== 'list') return [[first, second]];
  // The defined name is wrapped in a list. It is the first item, as in `(elpaca (NAME …))`, or it follows a
  // keyword, as in `(setup (:package NAME) …)`.
  return [[first.children[atomTextOf(text, first.children[0]).startsWith(':') ? 1 : 0], second]];
}

/**
 * Return the names and values that follow `:custom` or `:custom-face`, up to the next keyword. Both
 * `:custom (a 1) (b 2)` and `:custom ((a 1) (b 2))` are accepted.
 */
function customSettingsIn(text: string, parts: Sexp[]): NameAndValue[] {
  let keyword = '';
  return parts.flatMap((part) => {
    if (part.kind === 'atom' && text[part.start] === ':') keyword = atomTextOf(text, part);
    if (part.kind !== 'list' || !/^:custom(?:-face)?$/.test(keyword)) return [];
    return part.children[0]?.kind === 'list'
      ? part.children.map(nameAndValueInList)
      : [nameAndValueInList(part)];
  });
}

const functionDefinerPattern = /def(?:un|macro|subst|method)$/;
const loopPattern = /^(?:cl-)?loop$/;

/**
 * Return the local variables that a form binds, such as the parameters of a `defun` or the bindings of a `let`.
 */
function localVariablesIn(text: string, head: string, parts: Sexp[]): Sexp[] {
  if (functionDefinerPattern.test(head)) return parts[1]?.children ?? [];
  if (/^(?:(?:[\w-]+-)?let\*?|lambda|cl-do\*?|(?:cl-)?(?:destructuring|multiple-value)-bind)$/.test(head)) {
    return parts[0]?.children ?? [];
  }
  if (/^(?:cl-|seq-)?do(?:list|times|seq)$/.test(head)) return parts[0]?.children.slice(0, 1) ?? [];
  if (head.startsWith('condition-case')) return parts.slice(0, 1);
  if (!loopPattern.test(head)) return [];
  return parts.filter((_, index) => /^:?(?:with|for|into)$/.test(atomTextOf(text, parts[index - 1])));
}

/**
 * Return the lists in a form that must not be mistaken for function calls: parameter lists, `let` bindings, and
 * the clauses of a `cond` or `case`.
 */
function nonCallsIn(text: string, head: string, parts: Sexp[]): (Sexp | undefined)[] {
  const [first, second] = parts;
  if (functionDefinerPattern.test(head)) return [second, ...(second?.children ?? [])];
  if (/^(?:(?:[\w-]+-)?let\*?|lambda|(?:cl-)?do\*?|(?:cl-)?(?:destructuring|multiple-value)-bind)$/.test(head))
    return [first, ...(first?.children ?? [])];
  if (/^(?:cl-|seq-|pcase-)?do(?:list|times|seq)$/.test(head)) return [first];
  if (/^(?:cl-)?(?:flet\*?|labels|macrolet)$/.test(head))
    return (first?.children ?? []).flatMap((binding) => [binding, binding.children[1]]);
  if (loopPattern.test(head)) return localVariablesIn(text, head, parts);
  if (head === 'cond') return parts;
  return /^(?:pcase(?:-exhaustive)?|(?:cl-)?e?(?:type)?case)$/.test(head) ? parts.slice(1) : [];
}

/**
 * Remove Clojure metadata such as `^:private` and `^{:doc "…"}`, which can come between `defn` and the name.
 */
const withoutMetadata = (text: string, parts: Sexp[]): Sexp[] =>
  parts.filter((part, index) => text[part.start] !== '^' && atomTextOf(text, parts[index - 1]) !== '^');

const customKeywordRule: DefiningOperatorRule = { kind: 'variable', role: 'setting', names: 'lists' };

/**
 * Find the definitions in a Lisp source, including those nested in other forms. Skip quoted data and local
 * variables.
 */
function findDefinitions(source: Source, dialect: LispDialect): LispDefinition[] {
  const { text } = source;
  const found: LispDefinition[] = [];
  const cachedRuleFor = memoize(ruleForDefiningOperator);
  /** This map gives, for each local variable, the offset at which its scope ends. */
  const localUntil = new Map<string, number>();
  /** This map gives, for each defined name, the offset at which its defining form ends. */
  const definedUntil = new Map<string, number>();
  const nonCalls = new Set<Sexp | undefined>();
  /**
   * `templateEnd` is the offset at which the enclosing backquoted form ends. Anything inside that form may be
   * data rather than code.
   */
  let templateEnd = 0;
  const isCode = ({ kind, prefix }: Sexp): boolean => kind !== 'atom' && kind !== 'string' && prefix !== "'";

  for (const form of flattenForms(sexpsOf(source, dialect), isCode).filter(isCode)) {
    const [operator, ...parts] = dialect === 'clojure' ? withoutMetadata(text, form.children) : form.children;
    const head = form.kind === 'list' && !nonCalls.has(form) ? atomTextOf(text, operator) : '';
    for (const part of nonCallsIn(text, head, parts)) nonCalls.add(part);
    if (form.prefix) templateEnd = Math.max(templateEnd, form.end);
    const add = (
      { kind, role: usualRole, isUse }: DefiningOperatorRule,
      [subject, value]: NameAndValue,
      position: number,
    ): void => {
      const name = textOfAtomOrString(text, subject);
      if (!subject || !name || name === 'nil' || subject.prefix.includes(',')) return;
      const isLocal = !subject.prefix && subject.start < (localUntil.get(name) ?? 0);
      // `(mark-defun n)` looks like a definition of `n`, but is an ordinary call. So if the operator does not
      // start with `def`, the form counts as a definition only if another argument follows the name.
      const isCall =
        usualRole === 'definition' && kind !== 'package' && !head.startsWith('def') && (!value || isLocal);
      const isInTemplate = form.start < templateEnd;
      if (isCall || (isLocal && usualRole !== 'definition') || (isInTemplate && usualRole === 'definition'))
        return;
      const isDeclaration = head === 'defvar' && !value;
      const role = position > 0 || isInTemplate ? 'setting' : isDeclaration ? 'mention' : usualRole;
      // When nested forms define the same name, as in `(elpaca x (use-package x))`, keep only the outer form.
      if (role !== 'setting' && form.start < (definedUntil.get(name) ?? 0)) return;
      if (role === 'definition') definedUntil.set(name, form.end);
      const body = {
        start: subject.end,
        end: usualRole === 'definition' ? form.end - 1 : (value ?? subject).end,
      };
      found.push({ name, head, kind, role, isUse, form, at: subject.start, body, value });
    };
    const rule = cachedRuleFor(head);
    if (rule)
      for (const [position, nameAndValue] of namesAndValuesIn(text, rule.names, parts).entries())
        add(rule, nameAndValue, position);
    for (const nameAndValue of customSettingsIn(text, parts)) add(customKeywordRule, nameAndValue, 1);
    for (const binding of localVariablesIn(text, head, parts)) {
      const local = atomTextOf(text, binding.children[0] ?? binding);
      localUntil.set(local, Math.max(form.end, localUntil.get(local) ?? 0));
    }
  }
  return found;
}

const cachedFinderFor = memoize((dialect) =>
  memoizePerSource((source) => findDefinitions(source, dialect as LispDialect)),
);

export const lispDefinitionsIn = (source: Source, dialect: LispDialect = 'emacs'): LispDefinition[] =>
  cachedFinderFor(dialect)(source);

/** Return every assignment to a variable in an Emacs Lisp file, together with the assigned value. */
export const assignmentsIn = (source: Source): (LispDefinition & { value: Sexp })[] =>
  lispDefinitionsIn(source).flatMap((each) =>
    each.kind === 'variable' && each.value ? [{ ...each, value: each.value }] : [],
  );
