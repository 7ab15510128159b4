// This module lists the names that a piece of code declares, and all the names that appear in it.

import { memoizePerSource } from '../../../base/files/source.js';
import { definitionsOf } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { textWithCommentsBlanked } from '../../../syntax/code/outline.js';

export interface NameDeclaration {
  name: string;
  /** The head is the keyword that declares the name, such as `defun`, `setq` or `class`. */
  head: string;
  /** The body is the text of the definition, or of the assigned value. */
  body: string;
}

/**
 * Split a text into everything that could be a name in Lisp or in another language. For example, `my-mode.el`
 * gives `my-mode.el`, `my-mode`, `my`, `mode` and `el`.
 */
export function splitIntoCandidateNames(text: string): string[] {
  return [/[^\s()[\]"'`,;#]+/g, /[\p{L}\p{N}_-]+/gu, /[\p{L}\p{N}_]+/gu].flatMap(
    (word) => text.match(word) ?? [],
  );
}

/**
 * Return everything that the code defines, declares or sets, with a separate entry for each alias. Throw if the
 * code is Lisp that cannot be parsed.
 */
export const namesDeclaredInSource = memoizePerSource((source): NameDeclaration[] =>
  definitionsOf(source)
    .filter(({ isUse }) => !isUse)
    .toSorted((a, b) => a.at - b.at)
    .flatMap(({ name: whole, aliases = [], head, body }) =>
      [...new Set([whole, ...aliases])].map((name) => ({
        name,
        head,
        body: source.text.slice(body.start, body.end),
      })),
    ),
);

/** Return every name that appears in the code, outside comments. */
export const namesOutsideCommentsIn = memoizePerSource((source): ReadonlySet<string> => {
  const { expressions } = languageOf(source);
  if (expressions)
    return new Set(expressions.namesIn(source) ?? splitIntoCandidateNames(textWithCommentsBlanked(source)));
  return new Set([
    ...splitIntoCandidateNames(textWithCommentsBlanked(source)),
    ...namesDeclaredInSource(source).map(({ name }) => name),
  ]);
});
