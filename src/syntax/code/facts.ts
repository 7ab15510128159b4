// This module gives access to the facts of a source in any language. Each fact is computed on first use, and
// all the facts of a source come from one parse.

import { memoizePerSource, type Source } from '../../base/files/source.js';
import type { DefinitionDocstring } from './language.js';
import { languageOf } from './languages.js';
import {
  type CommentsAndStrings,
  type Definition,
  type FactsAndDoubts,
  type Form,
  ParserLimitFailure,
  type ReferenceToLoadedFile,
} from './reader.js';

export { freeSyntaxTrees } from './readers/grammar/runtime.js';

/**
 * Call `read`. If the file is too large or complex for its parser, call `fallback` instead of throwing.
 * Selecting code by markers or line numbers needs no parser, and must still work in that file.
 */
function catchParserLimit<T>(read: () => T, fallback: (failure: ParserLimitFailure) => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof ParserLimitFailure) return fallback(error);
    throw error;
  }
}

export const commentsAndStringsOf = memoizePerSource(
  (source): CommentsAndStrings =>
    catchParserLimit(
      () => languageOf(source).reader.tokens(source),
      ({ message }) => ({
        comments: [],
        strings: [],
        doubts: [{ start: 0, end: source.text.length, cause: message, isFinal: true, isLimit: true }],
      }),
    ),
);

/** Return the top-level forms of a source, as far as the source can be parsed. */
export const formsOf = memoizePerSource((source): Form[] =>
  catchParserLimit(
    () => languageOf(source).reader.forms(source),
    () => [],
  ),
);

/**
 * Return the definitions of a source, leaving out the packages that it only installs. This is faster than
 * `definitionsOf`.
 */
export const definitionsExceptPackageInstalls = memoizePerSource((source): Definition[] =>
  languageOf(source).reader.definitions(source),
);

/**
 * Return everything that a source defines, configures, sets or installs. Throw a `Failure` if the reader gave
 * up before the end of the file.
 */
export const definitionsOf = memoizePerSource((source): Definition[] =>
  [...definitionsExceptPackageInstalls(source), ...(languageOf(source).installs?.(source) ?? [])].sort(
    (a, b) => a.form.start - b.form.start,
  ),
);

export const loadsOf = memoizePerSource(
  (source): FactsAndDoubts<ReferenceToLoadedFile> =>
    languageOf(source).loads?.(source) ?? { found: [], doubts: [] },
);

export const docstringsOfDefinitions = (
  source: Source,
  definition: Definition,
): DefinitionDocstring | undefined => languageOf(source).documentationOf?.(source, definition);
