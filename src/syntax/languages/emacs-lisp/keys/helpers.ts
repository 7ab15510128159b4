// This module expands a config's own key-binding helpers (functions and macros) and its loops over literal
// lists. It substitutes the arguments into the body, so that each binding can be read as an ordinary call.

import type { Source } from '../../../../base/files/source.js';
import { flattenForms } from '../../../code/reader.js';
import { atomTextOf, headSymbolOf, type Sexp, sexpsOf } from '../../../code/readers/sexp.js';

/**
 * A `BindingHelperOrLoopBody` holds the body of a key-binding helper function or of a loop. Its `variables` are
 * the parameters or loop variables, which are replaced with actual values when the template is expanded.
 */
export interface BindingHelperOrLoopBody {
  source: Source;
  variables: string[];
  body: readonly Sexp[];
  /**
   * `isMacro` is true if the template is a macro's backquoted body. A variable is then replaced only after a
   * comma, as in `,key`.
   */
  isMacro?: boolean;
}

/**
 * A `SubstitutedArgument` is a Lisp form to substitute for a helper function's parameter, or for a loop
 * variable. `text` is the source code that `form` was parsed from. `isData` is true if the form comes from a
 * quoted list.
 */
export interface SubstitutedArgument {
  text: string;
  form: Sexp;
  isData?: boolean;
}

const codeOf = ({ text, form, isData }: SubstitutedArgument): string =>
  (isData && (form.kind === 'list' || form.kind === 'atom') && atomTextOf(text, form) !== 'nil' ? "'" : '') +
  text.slice(form.start, form.end);

/** Evaluate `(car x)`, `(cdr x)` or `(cadr x)`, where `x` is a literal pair or list. */
function applyListAccessor(
  accessor: string,
  { text, form, isData }: SubstitutedArgument,
): SubstitutedArgument | undefined {
  const [first, second, third] = isData || form.prefix === "'" ? form.children : [];
  const isDotted = atomTextOf(text, second) === '.';
  const part = { car: first, cdr: isDotted ? third : undefined, cadr: isDotted ? undefined : second }[accessor];
  return part && { text, form: part, isData: true };
}

/**
 * Return the text of a template's body, with each variable replaced by its argument. Return undefined if the
 * body assigns or rebinds one of the variables, or if the template takes `&rest` or `&key`.
 */
export function substituteArgumentsInBody(
  { source: { text }, variables, body, isMacro }: BindingHelperOrLoopBody,
  templateArguments: readonly SubstitutedArgument[],
): string | undefined {
  const argumentFor = (form: Sexp | undefined): SubstitutedArgument | string | undefined => {
    const isUse = form?.kind === 'atom' && (isMacro ? form.prefix.endsWith(',') : !form.prefix);
    const variableIndex = isUse ? variables.indexOf(atomTextOf(text, form)) : -1;
    return variableIndex < 0 ? undefined : (templateArguments[variableIndex] ?? 'nil');
  };
  const forms = flattenForms(body, ({ prefix }) => isMacro === true || prefix !== "'");
  const changesVariable = (form: Sexp): boolean =>
    /^(?:set[qf]|let\*?|lambda|dolist|push|pop)$/.test(headSymbolOf(text, form)) &&
    form.children
      .slice(1, 2)
      .flatMap((each) => [each, ...each.children.map((child) => child.children[0] ?? child)])
      .some(argumentFor);
  if (forms.some(changesVariable) || variables.includes('&rest') || variables.includes('&key'))
    return undefined;
  let [filled, offset] = ['', (body[0]?.start ?? 0) + (isMacro ? 1 : 0)];
  for (const form of forms) {
    const [whole, inner] = [argumentFor(form), argumentFor(form.children[1])];
    const argument =
      whole ?? (typeof inner === 'object' ? applyListAccessor(headSymbolOf(text, form), inner) : undefined);
    if (argument === undefined || form.start < offset) continue;
    filled +=
      text.slice(offset, form.start) +
      form.prefix.replace(/,$/, '') +
      (typeof argument === 'string' ? argument : codeOf(argument));
    offset = form.end;
  }
  return filled + text.slice(offset, body.at(-1)?.end);
}

/**
 * Find a config's key-binding helpers. A helper is a function or macro that passes one of its parameters to a
 * key-binding form, or to another helper.
 */
export function findKeyBindingHelpers(
  sources: readonly Source[],
  isBindingOperator: (head: string) => boolean,
): Map<string, BindingHelperOrLoopBody> {
  const candidates = sources.flatMap((source) =>
    sexpsOf(source).flatMap((form) => {
      const { text } = source;
      const kind = /^(?:cl-)?def(un|subst|macro)$/.exec(headSymbolOf(text, form))?.[1];
      const [, name, parameters, ...rest] = form.children;
      const variables =
        parameters?.children.map((each) => atomTextOf(text, each)).filter((each) => each !== '&optional') ?? [];
      if (!kind || variables.length === 0) return [];
      const body = rest.filter(
        (each) => each.kind !== 'string' && !/^(?:declare|interactive)$/.test(headSymbolOf(text, each)),
      );
      const isTemplate = kind === 'macro' && body.length === 1 && body[0]?.prefix === '`';
      const usesVariable = (call: Sexp): boolean =>
        flattenForms(call.children).some((each) => variables.includes(atomTextOf(text, each)));
      // We can expand a macro only if its body is a single backquoted form. Give any other macro a fake `&rest`
      // parameter, which makes `substituteArgumentsInBody` refuse to expand it.
      const template = {
        source,
        variables: kind === 'macro' && !isTemplate ? ['&rest'] : variables,
        body,
        isMacro: isTemplate,
      };
      return {
        name: atomTextOf(text, name),
        template,
        calls: flattenForms(body).filter(({ kind }) => kind === 'list'),
        usesVariable,
      };
    }),
  );
  const helpers = new Map<string, BindingHelperOrLoopBody>();
  for (let previousSize = -1; previousSize < helpers.size; ) {
    previousSize = helpers.size;
    for (const { name, template, calls, usesVariable } of candidates) {
      const isBinder = (head: string): boolean => isBindingOperator(head) || helpers.has(head);
      if (
        calls.some((call) => isBinder(atomTextOf(template.source.text, call.children[0])) && usesVariable(call))
      )
        helpers.set(name, template);
    }
  }
  return helpers;
}
