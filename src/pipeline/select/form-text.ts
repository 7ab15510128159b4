// This module works out the exact text that `:form` shows for the selected forms, including nearby comments.

import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import {
  lineAtOffset,
  offsetOfLine,
  type Region,
  regionBetweenOffsets,
  type Source,
} from '../../base/files/source.js';
import { commentsAndStringsOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import { markerIndexOf } from '../../syntax/code/markers.js';
import { textWithCommentsBlanked, whichLinesHaveCode } from '../../syntax/code/outline.js';
import { throwIfDefinitionIncomplete } from '../../syntax/code/whole.js';
import { type Excerpt, joinRegionsIntoExcerpt } from './selection.js';

/**
 * If a comment follows a form on its last line, return the end of that line. Otherwise return `end`, the form's
 * own end. A comma or semicolon may come before the comment, but the comment must not run onto the next line.
 */
function endWithComment(source: Source, end: number): number {
  const lineEnd = offsetOfLine(source, lineAtOffset(source, end) + 1) - 1;
  const rest = source.text.slice(end, lineEnd);
  const hasComment =
    /[^\s,]/.test(rest) && /^\s*[,;]?\s*$/.test(textWithCommentsBlanked(source).slice(end, lineEnd));
  const continuesOnNextLine =
    hasComment &&
    commentsAndStringsOf(source).comments.some((each) => each.start < lineEnd && lineEnd < each.end);
  return hasComment && !continuesOnNextLine ? lineEnd : end;
}

/**
 * Return the end offset of the comments below a form that are indented more than the form, such as a comment
 * that ends a Python function's body. Return undefined if there are none.
 */
function endOfIndentedComments(source: Source, { start, end }: TextSpan): number | undefined {
  const { lines } = source;
  const first = lineAtOffset(source, start);
  const column = start - offsetOfLine(source, first);
  let last: number | undefined;
  for (let index = lineAtOffset(source, end - 1); whichLinesHaveCode(source)[index] === false; index++) {
    const indentation = lines[index]?.search(/\S/) ?? -1;
    if (indentation > column) last = index + 1;
    else if (indentation >= 0) break;
  }
  return last && offsetOfLine(source, last + 1) - 1;
}

/**
 * This pattern matches comments about the whole file: a `#!` line, Emacs file variables, an Emacs Lisp header
 * line, and Rust's `//!`.
 */
const fileCommentPattern = /^#!|^\/[/*]!|-\*-.*-\*-|^;+ *\S+ --- /;

/**
 * Return the start offset of the comments directly above a form. Only comments on their own lines count, and
 * they must not be indented more than the form.
 */
function startWithComment(source: Source, formStart: number): number {
  const { text } = source;
  const textBeforeOnLine = (offset: number): string =>
    text.slice(offsetOfLine(source, lineAtOffset(source, offset)), offset);
  const { codeHeading } = languageOf(source).prose ?? {};
  let start = formStart;
  for (const comment of commentsAndStringsOf(source)
    .comments.filter(({ end }) => end <= formStart)
    .reverse()) {
    const [lead, written] = [textBeforeOnLine(comment.start), text.slice(comment.start, comment.end)];
    const isAdjacent = /^[ \t]*\n?[ \t]*$/.test(text.slice(comment.end, start));
    const isAligned = !lead.trim() && lead.length <= textBeforeOnLine(formStart).length;
    const isMarker = markerIndexOf(source).byLine.has(lineAtOffset(source, comment.start));
    if (
      !isAdjacent ||
      !isAligned ||
      isMarker ||
      fileCommentPattern.test(written) ||
      codeHeading?.pattern.test(written)
    )
      break;
    start = comment.start;
  }
  return start;
}

/**
 * Build the excerpt that shows the given forms. The excerpt keeps the comments between two forms, but has a gap
 * where other code lies between them. The forms were parsed from `sourceWithLanguage`, a copy of `source` with
 * its language filled in.
 */
export function excerptOfForms(
  source: Source,
  sourceWithLanguage: Source,
  forms: readonly TextSpan[],
  withComment = false,
): Excerpt {
  const spans: TextSpan[] = [];
  for (const { start, end } of forms.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = spans.at(-1);
    if (last && end <= last.end) continue;
    throwIfDefinitionIncomplete(sourceWithLanguage, { start, end });
    if (last && /^[\s,;]*$/.test(textWithCommentsBlanked(sourceWithLanguage).slice(last.end, start)))
      last.end = end;
    else spans.push({ start, end });
  }
  const parts = spans.map((span) => {
    const afterComments = languageOf(sourceWithLanguage).endsByIndentation
      ? endOfIndentedComments(sourceWithLanguage, span)
      : undefined;
    return regionBetweenOffsets(
      source,
      withComment ? startWithComment(sourceWithLanguage, span.start) : span.start,
      afterComments ?? endWithComment(sourceWithLanguage, span.end),
    );
  });
  return parts.length === 1 ? (parts[0] as Region) : joinRegionsIntoExcerpt(source, parts);
}
