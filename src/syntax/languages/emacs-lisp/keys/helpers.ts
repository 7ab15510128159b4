// Writes out a config's own helpers for binding keys, and its loops over literal lists, so that each call can be read.

import type { Source } from '../../../../base/files/source.js';
import { descend } from '../../../code/reader.js';
import { headOf, type Sexp, sexpsOf, wordOf } from '../../../code/readers/sexp.js';

/** Forms with variables in them. */
export interface Template {
  source: Source;
  variables: string[];
  body: readonly Sexp[];
  /** The body is backquoted, and a variable counts only after a comma. */
  isMacro?: boolean;
}

/** What takes a variable's place: a form of another text, which is either code or quoted data. */
export interface Argument {
  text: string;
  form: Sexp;
  isData?: boolean;
}

const codeOf = ({ text, form, isData }: Argument): string =>
  (isData && (form.kind === 'list' || form.kind === 'atom') && wordOf(text, form) !== 'nil' ? "'" : '') +
  text.slice(form.start, form.end);

/** `(car x)`, `(cdr x)` or `(cadr x)` of a pair that is written out. */
function partOf(accessor: string, { text, form, isData }: Argument): Argument | undefined {
  const [first, second, third] = isData || form.prefix === "'" ? form.children : [];
  const isDotted = wordOf(text, second) === '.';
  const part = { car: first, cdr: isDotted ? third : undefined, cadr: isDotted ? undefined : second }[accessor];
  return part && { text, form: part, isData: true };
}

/** The body with the arguments in their variables' places. Undefined if it sets or binds one of them anew. */
export function filledIn(
  { source: { text }, variables, body, isMacro }: Template,
  given: readonly Argument[],
): string | undefined {
  const argumentFor = (form: Sexp | undefined): Argument | string | undefined => {
    const isUse = form?.kind === 'atom' && (isMacro ? form.prefix.endsWith(',') : !form.prefix);
    const place = isUse ? variables.indexOf(wordOf(text, form)) : -1;
    return place < 0 ? undefined : (given[place] ?? 'nil');
  };
  const forms = descend(body, ({ prefix }) => isMacro === true || prefix !== "'");
  const changes = (form: Sexp): boolean =>
    /^(?:set[qf]|let\*?|lambda|dolist|push|pop)$/.test(headOf(text, form)) &&
    form.children
      .slice(1, 2)
      .flatMap((each) => [each, ...each.children.map((child) => child.children[0] ?? child)])
      .some(argumentFor);
  if (forms.some(changes) || variables.includes('&rest') || variables.includes('&key')) return undefined;
  let [filled, offset] = ['', (body[0]?.start ?? 0) + (isMacro ? 1 : 0)];
  for (const form of forms) {
    const [whole, inner] = [argumentFor(form), argumentFor(form.children[1])];
    const argument = whole ?? (typeof inner === 'object' ? partOf(headOf(text, form), inner) : undefined);
    if (argument === undefined || form.start < offset) continue;
    filled +=
      text.slice(offset, form.start) +
      form.prefix.replace(/,$/, '') +
      (typeof argument === 'string' ? argument : codeOf(argument));
    offset = form.end;
  }
  return filled + text.slice(offset, body.at(-1)?.end);
}

/** The functions and macros that pass a parameter to a form that `binds` accepts, or to another such helper. */
export function helpersIn(sources: readonly Source[], binds: (head: string) => boolean): Map<string, Template> {
  const candidates = sources.flatMap((source) =>
    sexpsOf(source).flatMap((form) => {
      const { text } = source;
      const kind = /^(?:cl-)?def(un|subst|macro)$/.exec(headOf(text, form))?.[1];
      const [, name, parameters, ...rest] = form.children;
      const variables =
        parameters?.children.map((each) => wordOf(text, each)).filter((each) => each !== '&optional') ?? [];
      if (!kind || variables.length === 0) return [];
      const body = rest.filter(
        (each) => each.kind !== 'string' && !/^(?:declare|interactive)$/.test(headOf(text, each)),
      );
      const isTemplate = kind === 'macro' && body.length === 1 && body[0]?.prefix === '`';
      const usesVariable = (call: Sexp): boolean =>
        descend(call.children).some((each) => variables.includes(wordOf(text, each)));
      // A macro that builds its code in another way cannot be written out, as one with `&rest` cannot.
      const template = {
        source,
        variables: kind === 'macro' && !isTemplate ? ['&rest'] : variables,
        body,
        isMacro: isTemplate,
      };
      return {
        name: wordOf(text, name),
        template,
        calls: descend(body).filter(({ kind }) => kind === 'list'),
        usesVariable,
      };
    }),
  );
  const helpers = new Map<string, Template>();
  for (let known = -1; known < helpers.size; ) {
    known = helpers.size;
    for (const { name, template, calls, usesVariable } of candidates) {
      const isBinder = (head: string): boolean => binds(head) || helpers.has(head);
      if (calls.some((call) => isBinder(wordOf(template.source.text, call.children[0])) && usesVariable(call)))
        helpers.set(name, template);
    }
  }
  return helpers;
}
