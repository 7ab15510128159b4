// The text that `:form` shows for the forms that it has chosen.

import type { Span } from '../../base/diagnostics/diagnostic.js';
import {
  lineAtOffset,
  offsetOfLine,
  type Region,
  regionBetween,
  type Source,
} from '../../base/files/source.js';
import { tokensOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import { markersOf } from '../../syntax/code/markers.js';
import { codeLinesOf, withoutComments } from '../../syntax/code/outline.js';
import { requireWholeDefinition } from '../../syntax/code/whole.js';
import { type Excerpt, excerptOf } from './selection.js';

/** With the comment after it on its last line, and then with the comma or semicolon before that too. */
function endWithComment(source: Source, end: number): number {
  const lineEnd = offsetOfLine(source, lineAtOffset(source, end) + 1) - 1;
  const rest = source.text.slice(end, lineEnd);
  const hasComment = /[^\s,]/.test(rest) && /^\s*[,;]?\s*$/.test(withoutComments(source).slice(end, lineEnd));
  const goesOn =
    hasComment && tokensOf(source).comments.some((each) => each.start < lineEnd && lineEnd < each.end);
  return hasComment && !goesOn ? lineEnd : end;
}

/** The end of the last of the comments after a form that are indented below it. */
function endOfIndentedComments(source: Source, { start, end }: Span): number | undefined {
  const { lines } = source;
  const first = lineAtOffset(source, start);
  const column = start - offsetOfLine(source, first);
  let last: number | undefined;
  for (let index = lineAtOffset(source, end - 1); codeLinesOf(source)[index] === false; index++) {
    const indentation = lines[index]?.search(/\S/) ?? -1;
    if (indentation > column) last = index + 1;
    else if (indentation >= 0) break;
  }
  return last && offsetOfLine(source, last + 1) - 1;
}

/** What starts a comment that is about the whole file: a `#!` line, file variables, a header line, and Rust's `//!`. */
const aboutFile = /^#!|^\/[/*]!|-\*-.*-\*-|^;+ *\S+ --- /;

/** The start of the comments that stand directly above a form, on lines of their own and no further in than it. */
function startWithComment(source: Source, formStart: number): number {
  const { text } = source;
  const leadOf = (offset: number): string =>
    text.slice(offsetOfLine(source, lineAtOffset(source, offset)), offset);
  const { codeHeading } = languageOf(source).prose ?? {};
  let start = formStart;
  for (const comment of tokensOf(source)
    .comments.filter(({ end }) => end <= formStart)
    .reverse()) {
    const [lead, written] = [leadOf(comment.start), text.slice(comment.start, comment.end)];
    const isAdjacent = /^[ \t]*\n?[ \t]*$/.test(text.slice(comment.end, start));
    const isInLine = !lead.trim() && lead.length <= leadOf(formStart).length;
    const isMarker = markersOf(source).byLine.has(lineAtOffset(source, comment.start));
    if (!isAdjacent || !isInLine || isMarker || aboutFile.test(written) || codeHeading?.pattern.test(written))
      break;
    start = comment.start;
  }
  return start;
}

/** Forms with only comments between them are shown as one, and others with a gap. `read` is the source in the language that it is read as. */
export function excerptOfForms(
  source: Source,
  read: Source,
  forms: readonly Span[],
  withComment = false,
): Excerpt {
  const spans: Span[] = [];
  for (const { start, end } of forms.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = spans.at(-1);
    if (last && end <= last.end) continue;
    requireWholeDefinition(read, { start, end });
    if (last && /^[\s,;]*$/.test(withoutComments(read).slice(last.end, start))) last.end = end;
    else spans.push({ start, end });
  }
  const parts = spans.map((span) => {
    const afterComments = languageOf(read).endsByIndentation ? endOfIndentedComments(read, span) : undefined;
    return regionBetween(
      source,
      withComment ? startWithComment(read, span.start) : span.start,
      afterComments ?? endWithComment(read, span.end),
    );
  });
  return parts.length === 1 ? (parts[0] as Region) : excerptOf(source, parts);
}
