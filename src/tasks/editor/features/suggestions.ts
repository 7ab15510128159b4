// This module turns the fix that a diagnostic suggests into an edit of the diagnostic's line.

import path from 'node:path';
import type {
  Diagnostic,
  DiagnosticWithFix,
  SourceLine,
  TextSpan,
} from '../../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { relativeLinkPath, resolveRelativeToFile } from '../../../base/files/paths.js';
import { sourceLineAt } from '../../../base/files/source.js';
import { readLinkedSources } from '../../../pipeline/select/sources.js';
import { markerIndexOf } from '../../../syntax/code/markers.js';
import { escapeRegExp } from '../../../syntax/org/regexp.js';
import { escapeOrgLinkTarget, unescapeOrgLinkTarget } from '../../../syntax/org/syntax.js';
import { quoteDirectiveValue } from '../../adopt/naming.js';
import { createReplacementForLineSpan, type EditorCodeAction, type EditorCursor } from '../cursor.js';
import { directiveElementAt, tryParseDirective } from '../directives.js';
import {
  endPropertyValueOfMarker,
  firstMatchingLine,
  linkSearchStringForMarker,
  markerPairOnLine,
} from '../markers.js';

type SpanReplacement = [TextSpan, string];

/**
 * This pattern matches the text that can come just before a path, such as `[[`, `file:`, a quote or
 * `#+setupfile: `.
 */
const beforePath = /(?:\[\[|[:"]|: +)$/;

const isInLink = (text: string, offset: number): boolean => /\[\[(?:\\.|[^\]])*$/.test(text.slice(0, offset));

/**
 * Escape or quote a value so that it can be inserted at `offset` in a line. For example, the offset may be
 * inside a link or a quoted string.
 */
function escapeForPosition(value: string, { text }: SourceLine, offset: number): string {
  if (isInLink(text, offset)) return escapeOrgLinkTarget(value);
  if (text[offset - 1] === '"') return quoteDirectiveValue(value).slice(1, -1);
  return /\s/.test(value) && /:[\w-]+\s+$/.test(text.slice(0, offset)) ? quoteDirectiveValue(value) : value;
}

/**
 * Find a misspelled name in the part of the line that the diagnostic covers. If the name occurs more than once,
 * prefer the one in markup, such as `{{{name}}}`, to one in ordinary prose.
 */
function placeOfName(
  name: string,
  { column, endColumn }: Diagnostic,
  { text }: SourceLine,
): TextSpan | undefined {
  const spellings = [escapeOrgLinkTarget(name), name].map(escapeRegExp).join('|');
  const spans = [...text.matchAll(new RegExp(`(?<![\\p{L}\\p{N}])(?:${spellings})(?![\\p{L}\\p{N}])`, 'giu'))]
    .map(({ 0: found, index }) => ({ start: index, end: index + found.length }))
    .filter(({ end }) => end >= column && end < (endColumn ?? Infinity));
  return spans.findLast(({ start }) => /[{<["+]/.test(text.charAt(start - 1))) ?? spans.at(-1);
}

function nameEdits(wrong: string, right: string, problem: Diagnostic, line: SourceLine): SpanReplacement[] {
  const span = placeOfName(wrong, problem, line);
  return span ? [[span, escapeForPosition(right, line, span.start)]] : [];
}

/**
 * Return the edit that replaces the path of a missing file with the suggested path. The new path is written
 * relative to the file being edited.
 */
function fileEdits(missing: string, right: string, line: SourceLine): SpanReplacement[] {
  const { text, file } = line;
  const lastPart = new RegExp(escapeRegExp(escapeOrgLinkTarget(path.basename(missing))), 'g');
  for (const { 0: name, index } of text.matchAll(lastPart)) {
    const end = index + name.length;
    const starts = Array.from({ length: index + 1 }, (_, start) => start);
    const start = starts.find(
      (each) => resolveRelativeToFile(file, unescapeOrgLinkTarget(text.slice(each, end))) === missing,
    );
    if (start === undefined || !beforePath.test(text.slice(0, start))) continue;
    const link = relativeLinkPath(file, right);
    const needsDot = text.startsWith('./', start) || text.endsWith('[[', start);
    return [[{ start, end }, escapeForPosition(needsDot ? link : link.replace(/^\.\//, ''), line, start)]];
  }
  return [];
}

/**
 * Return the edits that correct a directive's search text, so that the search finds line `number` of the
 * source. When the corrected search finds a marker, a broken `:end` is also changed to the matching end marker.
 */
function searchEdits(
  number: number,
  { column }: Diagnostic,
  line: SourceLine,
  cursor: EditorCursor,
): SpanReplacement[] {
  const directive = tryParseDirective(directiveElementAt(cursor));
  const source =
    directive && undefinedOnExpectedError(() => readLinkedSources(directive, cursor.project.files))?.[0];
  if (!directive || !source) return [];
  const { search, end } = directive;
  const part = [search, end].find((each) => each?.from === column - 1);
  if (!part) return [];
  const marker = markerIndexOf(source).byLine.get(number);
  const from = part === end && search ? (firstMatchingLine(source, search.value) ?? 0) + 1 : 1;
  const text = marker
    ? linkSearchStringForMarker(source, marker, { isBare: /^[\p{L}\p{N}]/u.test(part.value), from })
    : sourceLineAt(source, number).text.trim();
  if (!text || number < from) return [];
  const pair = part === search ? markerPairOnLine(source, number) : undefined;
  const isEndBroken = end && pair && !directive.thing && !firstMatchingLine(source, end.value, number + 1);
  const ownEnd = isEndBroken && endPropertyValueOfMarker(source, pair);
  const searchEdit: SpanReplacement = [part, escapeForPosition(text, line, part.start)];
  return ownEnd ? [searchEdit, [end, escapeForPosition(ownEnd, line, end.start)]] : [searchEdit];
}

function editsFor(
  { fix, ...problem }: DiagnosticWithFix,
  line: SourceLine,
  cursor: EditorCursor,
): SpanReplacement[] {
  switch (fix?.kind) {
    case 'name':
      return nameEdits(fix.wrong, fix.right, problem, line);
    case 'file':
      return fileEdits(fix.wrong, fix.right, line);
    case 'search':
      return searchEdits(fix.line, problem, line, { ...cursor, line: problem.line });
    default:
      return [];
  }
}

export function codeActionsForSuggestedFixes(
  problem: DiagnosticWithFix,
  cursor: EditorCursor,
): EditorCodeAction[] {
  const line = sourceLineAt(cursor.source, problem.line);
  const edits = editsFor(problem, line, cursor);
  const changes = edits.map(([span, text]) => createReplacementForLineSpan(line, span, text));
  return edits[0] ? [{ title: `Change to ${edits[0][1]}`, changes, fixedDiagnostic: problem }] : [];
}
