// This module lists the names that a piece of code declares, and all the names that appear in it.

import { perSource } from '../../../base/files/source.js';
import { definitionsOf } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { withoutComments } from '../../../syntax/code/outline.js';

export interface Declaration {
  name: string;
  /** The head is the keyword that declares the name, such as `defun`, `setq` or `class`. */
  head: string;
  /** The body is the text of the definition, or of the assigned value. */
  body: string;
}

/**
 * Split a text into possible names. The result has each run of characters that could be a Lisp symbol, and also
 * each part of such a run that could be an identifier in another language.
 */
export function wordsIn(text: string): string[] {
  return [/[^\s()[\]"'`,;#]+/g, /[\p{L}\p{N}_-]+/gu, /[\p{L}\p{N}_]+/gu].flatMap(
    (word) => text.match(word) ?? [],
  );
}

/**
 * Return everything that the code defines, declares or sets, with a separate entry for each alias. Throw if the
 * code is Lisp that cannot be parsed.
 */
export const declarationsOf = perSource((source): Declaration[] =>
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
export const namesOf = perSource((source): ReadonlySet<string> => {
  const { expressions } = languageOf(source);
  if (expressions) return new Set(expressions.namesIn(source) ?? wordsIn(withoutComments(source)));
  return new Set([...wordsIn(withoutComments(source)), ...declarationsOf(source).map(({ name }) => name)]);
});
