// The facts of a source, whatever its language. Each is read when it is first needed, and all come from one parse.

import { groupBy } from '../../base/collections/group.js';
import { perSource, type Source } from '../../base/files/source.js';
import type { Binding } from './binding.js';
import type { Documentation, Language } from './language.js';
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

/** Gives each source the reader that its language makes for all the sources in that language. */
function amongOwnLanguage<T>(
  sources: readonly Source[],
  readerFor: (language: Language, own: Source[]) => ((source: Source) => T) | undefined,
): (source: Source) => T | undefined {
  const readers = new Map(
    Array.from(groupBy(sources, languageOf), ([language, own]) => [language, readerFor(language, own)]),
  );
  return (source) => readers.get(languageOf(source))?.(source);
}

/** Gives a reader of the definitions of any one of the sources. One file may install with commands that another defines. */
export function definitionsAmong(sources: readonly Source[]): (source: Source) => Definition[] {
  const installsOf = amongOwnLanguage(sources, (language, own) => language.installsAmong?.(own));
  return (source) =>
    [...ownDefinitionsOf(source), ...(installsOf(source) ?? [])].sort((a, b) => a.form.start - b.form.start);
}

/** What a file defines, configures or sets. It fails where the reader gave up before the end. */
export const definitionsOf = perSource((source) => definitionsAmong([source])(source));

export type Bindings = Findings<Binding> & { source: Source };

/** The keys that each of the sources binds, in the order of its text. It fails where the reader gave up before the end. */
export function bindingsIn(sources: readonly Source[]): Bindings[] {
  const bindingsOf = amongOwnLanguage(sources, (language, own) => language.keys?.among(own));
  return sources.map((source) => {
    const { found = [], doubts = [] } = bindingsOf(source) ?? {};
    return { source, found: found.toSorted((a, b) => a.at - b.at), doubts };
  });
}

export const loadsOf = perSource(
  (source): Findings<Load> => languageOf(source).loads?.(source) ?? { found: [], doubts: [] },
);

export const documentationOf = (source: Source, definition: Definition): Documentation | undefined =>
  languageOf(source).documentationOf?.(source, definition);
