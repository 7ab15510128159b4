// This module derives line-level information from a source's facts, such as which lines hold code and which
// lines are inside a form.

import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import { memoizePerSource, type Source, sourceFromBytes } from '../../base/files/source.js';
import { commentsAndStringsOf, formsOf } from './facts.js';
import { languageOf } from './languages.js';
import {
  blankOutSpans,
  continuationLineNumbersOfSpans,
  type Doubt,
  type Form,
  flattenForms,
  unreadableSourceFailure,
} from './reader.js';

export const canSelectFormsByName = (source: Source): boolean => languageOf(source).reader.hasNames;

const finalDoubtOf = (source: Source): Doubt | undefined =>
  commentsAndStringsOf(source).doubts.find(({ isFinal }) => isFinal);

/**
 * Check whether the reader reached the end of the file. Only then can comments be reliably distinguished from
 * code.
 */
export const isParsedToEnd = (source: Source): boolean => !finalDoubtOf(source);

/** Throw a `Failure` if the reader gave up before the end of the file. */
export function throwUnlessParsedToEnd(source: Source): void {
  const doubt = finalDoubtOf(source);
  if (doubt) throw unreadableSourceFailure(source, doubt);
}

/** Create a `Source` for code that has no file of its own, such as the body of a source block. */
export function sourceFromSnippet(text: string, language: string): Source {
  return { ...sourceFromBytes(Buffer.alloc(0), '', 'a block'), text, lines: text.split('\n'), language };
}

export const linesStartingInStrings = memoizePerSource((source) =>
  continuationLineNumbersOfSpans(source, commentsAndStringsOf(source).strings),
);

/**
 * Return the lines that start inside a string. Ignore all strings after the first syntax error, because from
 * there on the parser may mistake code for a string.
 */
export const linesCertainlyInStrings = memoizePerSource((source) => {
  const { strings, doubts } = commentsAndStringsOf(source);
  return continuationLineNumbersOfSpans(
    source,
    strings.filter(({ end }) => end <= (doubts[0]?.start ?? end)),
  );
});

/**
 * Return the lines that start in the middle of a form, a string or a comment. The keys of a TOML table count as
 * separate forms, so a line between two keys is not returned.
 */
export const linesStartingInsideForms = memoizePerSource((source) => {
  const { comments, strings } = commentsAndStringsOf(source);
  const isSection = (form: Form): boolean => form.isSection === true;
  const forms = flattenForms(formsOf(source), isSection).filter((form) => !isSection(form));
  return continuationLineNumbersOfSpans(source, [...forms, ...comments, ...strings]);
});

export const textWithCommentsBlanked = memoizePerSource((source) =>
  blankOutSpans(source.text, commentsAndStringsOf(source).comments),
);

/** Return a boolean for each line: true if the line has code, and false if it is blank or only a comment. */
export const whichLinesHaveCode = memoizePerSource((source): boolean[] =>
  textWithCommentsBlanked(source)
    .split('\n', source.lines.length)
    .map((line) => /\S/.test(line)),
);

/**
 * Return a short label for a form, such as `(use-package magit`. The default is the start of the form's first
 * line.
 */
export function shortLabelOfForm(source: Source, form: TextSpan & Partial<Form>): string {
  const start = form.afterDecorators ?? form.start;
  const opening = source.text.slice(start, Math.min(form.end, start + 60)).split('\n', 1)[0] ?? '';
  return languageOf(source).expressions?.labelIn(opening) ?? opening.trimEnd();
}

/**
 * Check whether a line continues the line above it, in which case no comment may be inserted between the two.
 */
export function isContinuationLine(source: Source, line: number): boolean {
  const [above = '', text = ''] = [source.lines[line - 2], source.lines[line - 1]];
  return languageOf(source).continues?.(above, text) ?? above.endsWith('\\');
}
