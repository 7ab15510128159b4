// The facts of a source, whatever its language. Each is read when it is first needed, and all come from one parse.

import { perSource, type Source } from '../../base/files/source.js';
import type { Documentation } from './language.js';
import { languageOf } from './languages.js';
import { BeyondParser, type Definition, type Findings, type Form, type Load, type Tokens } from './reader.js';

export { releaseTrees } from './readers/grammar/runtime.js';

/** Markers and line numbers need no parser, so a file that is beyond it still has tokens and forms: none. */
function orBeyond<T>(read: () => T, instead: (failure: BeyondParser) => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof BeyondParser) return instead(error);
    throw error;
  }
}

export const tokensOf = perSource(
  (source): Tokens =>
    orBeyond(
      () => languageOf(source).reader.tokens(source),
      ({ message }) => ({
        comments: [],
        strings: [],
        doubts: [{ start: 0, end: source.text.length, cause: message, isFinal: true, isLimit: true }],
      }),
    ),
);

/** The top-level forms, as far as they can be read. */
export const formsOf = perSource((source): Form[] =>
  orBeyond(
    () => languageOf(source).reader.forms(source),
    () => [],
  ),
);

/** `definitionsOf`, without the packages that are only installed. It is quicker. */
export const ownDefinitionsOf = perSource((source): Definition[] =>
  languageOf(source).reader.definitions(source),
);

/** What a file defines, configures, sets or installs. It fails where the reader gave up before the end. */
export const definitionsOf = perSource((source): Definition[] =>
  [...ownDefinitionsOf(source), ...(languageOf(source).installs?.(source) ?? [])].sort(
    (a, b) => a.form.start - b.form.start,
  ),
);

export const loadsOf = perSource(
  (source): Findings<Load> => languageOf(source).loads?.(source) ?? { found: [], doubts: [] },
);

export const documentationOf = (source: Source, definition: Definition): Documentation | undefined =>
  languageOf(source).documentationOf?.(source, definition);
