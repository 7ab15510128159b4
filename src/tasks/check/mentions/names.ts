// The names that a piece of code declares, and those that it has at all.

import { perSource } from '../../../base/files/source.js';
import { definitionsOf } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { withoutComments } from '../../../syntax/code/outline.js';

export interface Declaration {
  name: string;
  /** What declares it: `defun`, `setq`, `class`. */
  head: string;
  /** What it is defined as, or set to. */
  body: string;
}

/** Each run of characters that could be a Lisp symbol, and each of its parts that could be a name elsewhere. */
export function wordsIn(text: string): string[] {
  return [/[^\s()[\]"'`,;#]+/g, /[\p{L}\p{N}_-]+/gu, /[\p{L}\p{N}_]+/gu].flatMap(
    (word) => text.match(word) ?? [],
  );
}

/** What the code defines, declares or sets, under each of its names. It fails for Lisp that cannot be read. */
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

/** Every name that the code has, outside its comments. */
export const namesOf = perSource((source): ReadonlySet<string> => {
  const { expressions } = languageOf(source);
  if (expressions) return new Set(expressions.namesIn(source) ?? wordsIn(withoutComments(source)));
  return new Set([...wordsIn(withoutComments(source)), ...declarationsOf(source).map(({ name }) => name)]);
});
