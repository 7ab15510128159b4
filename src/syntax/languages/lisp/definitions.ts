// One walk over a Lisp file, for all that it defines, configures or sets.

import { memoized } from '../../../base/collections/memoized.js';
import type { Source } from '../../../base/files/source.js';
import { perSource } from '../../../base/files/source.js';
import { type Definition, descend } from '../../code/reader.js';
import type { LispDialect } from '../../code/readers/sexp.js';
import { nameOf, type Sexp, sexpsOf, wordOf } from '../../code/readers/sexp.js';
import { type Head, headNamed } from './heads.js';

export interface LispDefinition extends Definition {
  form: Sexp;
  /** What follows the name: for a variable, its value. */
  value: Sexp | undefined;
}

type Naming = [name: Sexp | undefined, value: Sexp | undefined];

const inList = ({ children }: Sexp): Naming => [children[0], children[1]];

function namingsIn(text: string, names: Head['names'], parts: Sexp[]): Naming[] {
  const [first, second] = parts;
  if (names === 'pairs') return parts.flatMap((part, index) => (index % 2 ? [] : [[part, parts[index + 1]]]));
  if (names === 'lists') return parts.map(inList);
  const isLiteral = names === 'quoted' ? first?.prefix || first?.kind === 'string' : first?.kind !== 'string';
  if (!first || !isLiteral) return [];
  if (first.kind !== 'list') return [[first, second]];
  // `(setup (:package NAME) …)`
  return [[first.children[wordOf(text, first.children[0]).startsWith(':') ? 1 : 0], second]];
}

/** `:custom (a 1) (b 2)`, or `:custom ((a 1) (b 2))`, up to the next keyword. */
function customizations(text: string, parts: Sexp[]): Naming[] {
  let keyword = '';
  return parts.flatMap((part) => {
    if (part.kind === 'atom' && text[part.start] === ':') keyword = wordOf(text, part);
    if (part.kind !== 'list' || !/^:custom(?:-face)?$/.test(keyword)) return [];
    return part.children[0]?.kind === 'list' ? part.children.map(inList) : [inList(part)];
  });
}

const withParameters = /def(?:un|macro|subst|method)$/;
const loop = /^(?:cl-)?loop$/;

/** The local variables that a form binds. */
function bindingsIn(text: string, head: string, parts: Sexp[]): Sexp[] {
  if (withParameters.test(head)) return parts[1]?.children ?? [];
  if (/^(?:(?:[\w-]+-)?let\*?|lambda|cl-do\*?|(?:cl-)?(?:destructuring|multiple-value)-bind)$/.test(head)) {
    return parts[0]?.children ?? [];
  }
  if (/^(?:cl-|seq-)?do(?:list|times|seq)$/.test(head)) return parts[0]?.children.slice(0, 1) ?? [];
  if (head.startsWith('condition-case')) return parts.slice(0, 1);
  if (!loop.test(head)) return [];
  return parts.filter((_, index) => /^:?(?:with|for|into)$/.test(wordOf(text, parts[index - 1])));
}

/** The lists in a form that only look like calls: its parameters, bindings and clauses. */
function nonCallsIn(text: string, head: string, parts: Sexp[]): (Sexp | undefined)[] {
  const [first, second] = parts;
  if (withParameters.test(head)) return [second, ...(second?.children ?? [])];
  if (/^(?:(?:[\w-]+-)?let\*?|lambda|(?:cl-)?do\*?|(?:cl-)?(?:destructuring|multiple-value)-bind)$/.test(head))
    return [first, ...(first?.children ?? [])];
  if (/^(?:cl-|seq-|pcase-)?do(?:list|times|seq)$/.test(head)) return [first];
  if (/^(?:cl-)?(?:flet\*?|labels|macrolet)$/.test(head))
    return (first?.children ?? []).flatMap((binding) => [binding, binding.children[1]]);
  if (loop.test(head)) return bindingsIn(text, head, parts);
  if (head === 'cond') return parts;
  return /^(?:pcase(?:-exhaustive)?|(?:cl-)?e?(?:type)?case)$/.test(head) ? parts.slice(1) : [];
}

/** Clojure's `^:private` and `^{:doc "…"}` stand between a form's first word and its name. */
const withoutMetadata = (text: string, parts: Sexp[]): Sexp[] =>
  parts.filter((part, index) => text[part.start] !== '^' && wordOf(text, parts[index - 1]) !== '^');

const customized: Head = { kind: 'variable', role: 'setting', names: 'lists' };

/** Inside other forms too, but not in quoted data, and never a local variable. */
function definitionsIn(source: Source, dialect: LispDialect): LispDefinition[] {
  const { text } = source;
  const found: LispDefinition[] = [];
  const rowFor = memoized(headNamed);
  const localUntil = new Map<string, number>();
  const definedUntil = new Map<string, number>();
  const nonCalls = new Set<Sexp | undefined>();
  /** The end of the backquoted form around this one, which may be data. */
  let templateEnd = 0;
  const isCode = ({ kind, prefix }: Sexp): boolean => kind !== 'atom' && kind !== 'string' && prefix !== "'";

  for (const form of descend(sexpsOf(source, dialect), isCode).filter(isCode)) {
    const [operator, ...parts] = dialect === 'clojure' ? withoutMetadata(text, form.children) : form.children;
    const head = form.kind === 'list' && !nonCalls.has(form) ? wordOf(text, operator) : '';
    for (const part of nonCallsIn(text, head, parts)) nonCalls.add(part);
    if (form.prefix) templateEnd = Math.max(templateEnd, form.end);
    const add = ({ kind, role: usual, isUse }: Head, [subject, value]: Naming, position: number): void => {
      const name = nameOf(text, subject);
      if (!subject || !name || name === 'nil' || subject.prefix.includes(',')) return;
      const isLocal = !subject.prefix && subject.start < (localUntil.get(name) ?? 0);
      // `(mark-defun n)` is a call. A definition has more than a name, unless its first word is `def…` itself.
      const isCall =
        usual === 'definition' && kind !== 'package' && !head.startsWith('def') && (!value || isLocal);
      const isInTemplate = form.start < templateEnd;
      if (isCall || (isLocal && usual !== 'definition') || (isInTemplate && usual === 'definition')) return;
      const isDeclaration = head === 'defvar' && !value;
      const role = position > 0 || isInTemplate ? 'setting' : isDeclaration ? 'mention' : usual;
      // In `(elpaca x (use-package x))` the outer form is the one.
      if (role !== 'setting' && form.start < (definedUntil.get(name) ?? 0)) return;
      if (role === 'definition') definedUntil.set(name, form.end);
      const body = { start: subject.end, end: usual === 'definition' ? form.end - 1 : (value ?? subject).end };
      found.push({ name, head, kind, role, isUse, form, at: subject.start, body, value });
    };
    const row = rowFor(head);
    if (row)
      for (const [position, naming] of namingsIn(text, row.names, parts).entries()) add(row, naming, position);
    for (const naming of customizations(text, parts)) add(customized, naming, 1);
    for (const binding of bindingsIn(text, head, parts)) {
      const local = wordOf(text, binding.children[0] ?? binding);
      localUntil.set(local, Math.max(form.end, localUntil.get(local) ?? 0));
    }
  }
  return found;
}

const readerIn = memoized((dialect) => perSource((source) => definitionsIn(source, dialect as LispDialect)));

export const declaredIn = (source: Source, dialect: LispDialect = 'emacs'): LispDefinition[] =>
  readerIn(dialect)(source);

/** Each variable that the file gives a value, with that value. */
export const assignmentsIn = (source: Source): (LispDefinition & { value: Sexp })[] =>
  declaredIn(source).flatMap((each) =>
    each.kind === 'variable' && each.value ? [{ ...each, value: each.value }] : [],
  );
