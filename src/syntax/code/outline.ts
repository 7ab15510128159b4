// What follows from a source's facts: which lines are code, and which are inside a form.

import type { Span } from '../../base/diagnostics/diagnostic.js';
import { perSource, type Source, sourceFrom } from '../../base/files/source.js';
import { formsOf, tokensOf } from './facts.js';
import { languageOf } from './languages.js';
import { blanked, type Doubt, descend, type Form, linesWithin, unreadable } from './reader.js';

export const hasNames = (source: Source): boolean => languageOf(source).reader.hasNames;

const finalDoubtOf = (source: Source): Doubt | undefined =>
  tokensOf(source).doubts.find(({ isFinal }) => isFinal);

/** Whether the reader got to the end of the file, so that its comments can be told from its code. */
export const isReadable = (source: Source): boolean => !finalDoubtOf(source);

/** Stops where the reader gave up before the end of the file. */
export function requireReadable(source: Source): void {
  const doubt = finalDoubtOf(source);
  if (doubt) throw unreadable(source, doubt);
}

/** Code that is no file of its own, such as the body of a source block. */
export function codeSnippet(text: string, language: string): Source {
  return { ...sourceFrom(Buffer.alloc(0), '', 'a block'), text, lines: text.split('\n'), language };
}

export const linesInStrings = perSource((source) => linesWithin(source, tokensOf(source).strings));

/** After a syntax error, what looks like a string may be the text between two strings. */
export const linesInCertainStrings = perSource((source) => {
  const { strings, doubts } = tokensOf(source);
  return linesWithin(
    source,
    strings.filter(({ end }) => end <= (doubts[0]?.start ?? end)),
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

/** A short name for a form: `(use-package magit`, or the start of its first line. */
export function labelOf(source: Source, form: Span & Partial<Form>): string {
  const start = form.afterDecorators ?? form.start;
  const opening = source.text.slice(start, Math.min(form.end, start + 60)).split('\n', 1)[0] ?? '';
  return languageOf(source).expressions?.labelIn(opening) ?? opening.trimEnd();
}

/** Whether a line goes on from the one above it, so that no comment may stand between them. */
export function isContinued(source: Source, line: number): boolean {
  const [above = '', text = ''] = [source.lines[line - 2], source.lines[line - 1]];
  return languageOf(source).continues?.(above, text) ?? above.endsWith('\\');
}
