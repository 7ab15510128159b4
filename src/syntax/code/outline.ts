// The one place to ask about a source's code: its comments and strings, its forms, and what they define.

import type { Span } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { lineAtOffset, offsetOfLine, perSource, type Source, sourceFrom } from '../../base/files/source.js';
import { fallbackReader } from './fallback.js';
import { grammarFor } from './grammar/grammars.js';
import { grammarReader } from './grammar/reader.js';
import { languageOf } from './languages.js';
import { lispReader } from './lisp/reader.js';
import {
  blanked,
  type Definition,
  descend,
  type Fault,
  type Form,
  linesWithin,
  type Reader,
} from './reader.js';

const readerFor = perSource((source): Reader => {
  const language = languageOf(source);
  if (language.lisp) return lispReader;
  const grammar = grammarFor(language, source.path);
  return grammar ? grammarReader(grammar) : fallbackReader(language);
});

export const hasNames = (source: Source): boolean => readerFor(source).hasNames;

export const tokensOf = perSource((source) => readerFor(source).tokens(source));

/** The top-level forms, as far as they can be read. */
export const formsOf = perSource((source): Form[] => readerFor(source).forms(source));

/** What a file defines, configures or sets. It fails for Lisp that cannot be read to its end. */
export const definitionsOf = perSource((source): Definition[] => readerFor(source).definitions(source));

/** Code that is no file of its own, such as the body of a source block. */
export function codeSnippet(text: string, language: string): Source {
  return { ...sourceFrom(Buffer.alloc(0), '', 'a block'), text, lines: text.split('\n'), language };
}

export const linesInStrings = perSource((source) => linesWithin(source, tokensOf(source).strings));

/** After a syntax error, what looks like a string may be the text between two strings. */
export const linesInCertainStrings = perSource((source) => {
  const { strings, faults } = tokensOf(source);
  return linesWithin(
    source,
    strings.filter(({ end }) => end <= (faults[0]?.start ?? end)),
  );
});

/** The lines that start inside a form, a string or a comment. Between the keys of a TOML table, none does. */
export const linesInForms = perSource((source) => {
  const { comments, strings } = tokensOf(source);
  const isSection = (form: Form): boolean => form.isSection === true;
  const forms = descend(formsOf(source), isSection).filter((form) => !isSection(form));
  return linesWithin(source, [...forms, ...comments, ...strings]);
});

export const withoutComments = perSource((source) => blanked(source.text, tokensOf(source).comments));

/** For each line, whether it holds code: it is neither blank nor only a comment. */
export const codeLinesOf = perSource((source): boolean[] =>
  withoutComments(source)
    .split('\n', source.lines.length)
    .map((line) => /\S/.test(line)),
);

/** Whether the layout agrees that a form ends where the reader says: it closes at its own column, and nothing indented follows. */
function isLaidOutWhole(source: Source, { start, end }: Span): boolean {
  const columnOf = (line: number): number => source.lines[line - 1]?.search(/\S/) ?? 0;
  const [first, last] = [lineAtOffset(source, start), lineAtOffset(source, end - 1)];
  const next = codeLinesOf(source).indexOf(true, last) + 1;
  const hasCloser = /[)\]}];?$|\b(?:end|fi|done|esac)$/.test(
    source.text.slice(offsetOfLine(source, last), end),
  );
  return columnOf(next) <= columnOf(first) && (!hasCloser || columnOf(last) >= columnOf(first));
}

/** The syntax error that makes a form's extent doubtful: one in it or around it, or any if its layout disagrees too. */
export function faultAt(source: Source, form: Span): Fault | undefined {
  const { faults } = tokensOf(source);
  const from = offsetOfLine(source, lineAtOffset(source, form.start));
  const to = offsetOfLine(source, lineAtOffset(source, form.end - 1) + 1);
  const touching = faults.find(({ start, end }) => start < to && end >= from);
  if (touching || faults.length === 0 || languageOf(source).lisp || isLaidOutWhole(source, form))
    return touching;
  return faults.find(({ start }) => start >= to) ?? faults.at(-1);
}

export const faultText = (source: Source, { start, cause }: Fault): string =>
  `on line ${lineAtOffset(source, start)}, ${cause}`;

export const markersHint = 'put markers around it and use :region, which works in any file';

/** Stops where the reader is not sure of a form's extent. */
export function requireWhole(source: Source, form: Span): void {
  const fault = faultAt(source, form);
  if (!fault) return;
  const where = `line ${lineAtOffset(source, form.start)} of ${source.name}`;
  throw new Failure('missing-end', `cannot tell where the form on ${where} ends: ${faultText(source, fault)}`, {
    hint: markersHint,
  });
}

/** A short name for a form: `(use-package magit`, or the start of its first line. */
export function labelOf(source: Source, form: Span & Partial<Form>): string {
  const start = form.afterDecorators ?? form.start;
  const opening = source.text.slice(start, Math.min(form.end, start + 60)).split('\n', 1)[0] ?? '';
  const twoWords = languageOf(source).lisp && /^\([^\s()]+ +#?'?[^\s()[\]"'`,;]+/.exec(opening)?.[0];
  return twoWords || opening.trimEnd();
}
