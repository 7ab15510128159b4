// The possible results of a Lisp expression in `:tangle`, judged by its syntax. Nothing is evaluated.
import { readForms, type Sexp, textOf } from '../../syntax/languages/emacs-lisp/org.js';

/** A value, or a file name of which only the end is known. An ending that starts with "/" is a whole name. */
export type Outcome = { value: string } | { ending: string };

const unknown: Outcome[] = [{ ending: '' }];
const returnsItsLast = /^(?:and|when|unless|progn|let\*?|identity)$/;
const namesFolder = /dir(?:ectory)?\b/;

const knownEnd = (outcome: Outcome): string => ('value' in outcome ? outcome.value : outcome.ending);
const lastPart = (name: string): Outcome => ({ ending: name.replace(/^.*(?=\/)/, '') });
const inSomeFolder = (outcome: Outcome): Outcome =>
  'value' in outcome ? lastPart(`/${outcome.value}`) : outcome;

export function outcomesOf(text: string, forms: (Sexp | undefined)[] = readForms(text).forms): Outcome[] {
  const anyOf = (...some: (Sexp | undefined)[]): Outcome[] => outcomesOf(text, some);
  const lastOf = ({ children }: Sexp): Sexp | undefined => children.at(-1);

  const joined = (parts: Sexp[]): Outcome[] => {
    const computed = parts.findLastIndex(({ kind }) => kind !== 'string');
    const tail = anyOf(...parts.slice(computed + 1))
      .map(knownEnd)
      .join('');
    const before = parts[computed];
    if (!before) return [{ value: tail }];
    if (namesFolder.test(before.kind === 'atom' ? textOf(text, before) : '')) return [lastPart(`/${tail}`)];
    return [lastPart(tail)];
  };

  return forms.flatMap((form) => {
    if (!form) return [];
    const written = textOf(text, form);
    if (form.kind === 'string') return [{ value: written.slice(1, -1) }];
    if (form.kind === 'atom') return written === 'nil' ? [] : unknown;
    const [operator, ...given] = form.children;
    const head = operator ? textOf(text, operator) : '';
    if (returnsItsLast.test(head)) return anyOf(given.at(-1));
    if (head === 'if') return anyOf(given[1], given.slice(2).at(-1));
    if (head === 'or') return anyOf(...given);
    if (head === 'cond') return anyOf(...given.map(lastOf));
    if (head === 'pcase') return anyOf(...given.slice(1).map(lastOf));
    if (head === 'concat') return joined(given);
    if (head === 'file-name-concat') return anyOf(given.at(-1)).map(inSomeFolder);
    if (head === 'expand-file-name' || head === 'locate-user-emacs-file')
      return anyOf(given[0]).map(inSomeFolder);
    if (head === 'format')
      return anyOf(given[0]).map((each) => lastPart(knownEnd(each).replace(/^.*%[-\d.]*\w/, '')));
    return unknown;
  });
}
