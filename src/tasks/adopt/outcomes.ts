// This module works out the possible results of a Lisp expression in `:tangle` from its syntax alone. Nothing
// is evaluated.
import { parseLispForms, type Sexp, sexpTextOf } from '../../syntax/languages/emacs-lisp/org.js';

/**
 * A `PossibleTangleTarget` is one result that a Lisp expression in `:tangle` could have. It holds the exact
 * value if that is known. Otherwise it holds the known end of the path, such as `.el` or `/init.el`.
 */
export type PossibleTangleTarget = { value: string } | { ending: string };

const anyFileName: PossibleTangleTarget[] = [{ ending: '' }];
const returnsLastArgument = /^(?:and|when|unless|progn|let\*?|identity)$/;
const folderVariablePattern = /dir(?:ectory)?\b/;

const knownEnd = (outcome: PossibleTangleTarget): string =>
  'value' in outcome ? outcome.value : outcome.ending;
const endingFrom = (name: string): PossibleTangleTarget => ({ ending: name.replace(/^.*(?=\/)/, '') });
const inSomeFolder = (outcome: PossibleTangleTarget): PossibleTangleTarget =>
  'value' in outcome ? endingFrom(`/${outcome.value}`) : outcome;

export function possibleTargetsOfTangleExpression(
  text: string,
  forms: (Sexp | undefined)[] = parseLispForms(text).forms,
): PossibleTangleTarget[] {
  const anyOf = (...some: (Sexp | undefined)[]): PossibleTangleTarget[] =>
    possibleTargetsOfTangleExpression(text, some);
  const lastOf = ({ children }: Sexp): Sexp | undefined => children.at(-1);

  const concatOutcomes = (parts: Sexp[]): PossibleTangleTarget[] => {
    const computed = parts.findLastIndex(({ kind }) => kind !== 'string');
    const tail = anyOf(...parts.slice(computed + 1))
      .map(knownEnd)
      .join('');
    const before = parts[computed];
    if (!before) return [{ value: tail }];
    if (folderVariablePattern.test(before.kind === 'atom' ? sexpTextOf(text, before) : ''))
      return [endingFrom(`/${tail}`)];
    return [endingFrom(tail)];
  };

  return forms.flatMap((form) => {
    if (!form) return [];
    const written = sexpTextOf(text, form);
    if (form.kind === 'string') return [{ value: written.slice(1, -1) }];
    if (form.kind === 'atom') return written === 'nil' ? [] : anyFileName;
    const [operator, ...given] = form.children;
    const head = operator ? sexpTextOf(text, operator) : '';
    if (returnsLastArgument.test(head)) return anyOf(given.at(-1));
    if (head === 'if') return anyOf(given[1], given.slice(2).at(-1));
    if (head === 'or') return anyOf(...given);
    if (head === 'cond') return anyOf(...given.map(lastOf));
    if (head === 'pcase') return anyOf(...given.slice(1).map(lastOf));
    if (head === 'concat') return concatOutcomes(given);
    if (head === 'file-name-concat') return anyOf(given.at(-1)).map(inSomeFolder);
    if (head === 'expand-file-name' || head === 'locate-user-emacs-file')
      return anyOf(given[0]).map(inSomeFolder);
    if (head === 'format')
      return anyOf(given[0]).map((each) => endingFrom(knownEnd(each).replace(/^.*%[-\d.]*\w/, '')));
    return anyFileName;
  });
}
