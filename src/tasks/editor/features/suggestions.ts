// This module turns the fix that a diagnostic suggests into an edit of the diagnostic's line.

import path from 'node:path';
import type { Diagnostic, Finding, Line, Span } from '../../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { linkPath, resolveFrom } from '../../../base/files/paths.js';
import { lineOf } from '../../../base/files/source.js';
import { sourcesOf } from '../../../pipeline/select/sources.js';
import { markersOf } from '../../../syntax/code/markers.js';
import { escapeRegExp } from '../../../syntax/org/regexp.js';
import { escapeLink, unescapeLink } from '../../../syntax/org/syntax.js';
import { quoted } from '../../adopt/naming.js';
import { type Action, type Cursor, change } from '../cursor.js';
import { directiveIn, locatedAt } from '../directives.js';
import { endOf, firstMatch, pairOnLine, searchFor } from '../markers.js';

type SpanReplacement = [Span, string];

/**
 * This pattern matches the text just before a path: a link's opening brackets, `file:`, a quote or a keyword.
 */
const beforePath = /(?:\[\[|[:"]|: +)$/;

const isInLink = (text: string, offset: number): boolean => /\[\[(?:\\.|[^\]])*$/.test(text.slice(0, offset));

/** Escape or quote a value as required at an offset in the line, such as inside a link or a quoted string. */
function escapeForPosition(value: string, { text }: Line, offset: number): string {
  if (isInLink(text, offset)) return escapeLink(value);
  if (text[offset - 1] === '"') return quoted(value).slice(1, -1);
  return /\s/.test(value) && /:[\w-]+\s+$/.test(text.slice(0, offset)) ? quoted(value) : value;
}

/**
 * Find a misspelled name within the diagnostic's columns. Prefer an occurrence right after markup, as in
 * `{{{name}}}`, to the same word in prose.
 */
function placeOfName(name: string, { column, endColumn }: Diagnostic, { text }: Line): Span | undefined {
  const spellings = [escapeLink(name), name].map(escapeRegExp).join('|');
  const spans = [...text.matchAll(new RegExp(`(?<![\\p{L}\\p{N}])(?:${spellings})(?![\\p{L}\\p{N}])`, 'giu'))]
    .map(({ 0: found, index }) => ({ start: index, end: index + found.length }))
    .filter(({ end }) => end >= column && end < (endColumn ?? Infinity));
  return spans.findLast(({ start }) => /[{<["+]/.test(text.charAt(start - 1))) ?? spans.at(-1);
}

function nameEdits(wrong: string, right: string, problem: Diagnostic, line: Line): SpanReplacement[] {
  const span = placeOfName(wrong, problem, line);
  return span ? [[span, escapeForPosition(right, line, span.start)]] : [];
}

/**
 * Return the edit that replaces the path of a missing file. The line gives that path relative to the folder of
 * its own file.
 */
function fileEdits(missing: string, right: string, line: Line): SpanReplacement[] {
  const { text, file } = line;
  const lastPart = new RegExp(escapeRegExp(escapeLink(path.basename(missing))), 'g');
  for (const { 0: name, index } of text.matchAll(lastPart)) {
    const end = index + name.length;
    const starts = Array.from({ length: index + 1 }, (_, start) => start);
    const start = starts.find((each) => resolveFrom(file, unescapeLink(text.slice(each, end))) === missing);
    if (start === undefined || !beforePath.test(text.slice(0, start))) continue;
    const link = linkPath(file, right);
    const needsDot = text.startsWith('./', start) || text.endsWith('[[', start);
    return [[{ start, end }, escapeForPosition(needsDot ? link : link.replace(/^\.\//, ''), line, start)]];
  }
  return [];
}

/**
 * Return the edits that make a directive's search find line `number` of the source. If that line is a marker
 * and the directive's `:end` no longer matches, also point `:end` at the pair's end marker.
 */
function searchEdits(number: number, { column }: Diagnostic, line: Line, cursor: Cursor): SpanReplacement[] {
  const directive = directiveIn(locatedAt(cursor));
  const source = directive && orNothing(() => sourcesOf(directive, cursor.project.files))?.[0];
  if (!directive || !source) return [];
  const { search, end } = directive;
  const part = [search, end].find((each) => each?.from === column - 1);
  if (!part) return [];
  const marker = markersOf(source).byLine.get(number);
  const from = part === end && search ? (firstMatch(source, search.value) ?? 0) + 1 : 1;
  const text = marker
    ? searchFor(source, marker, { isBare: /^[\p{L}\p{N}]/u.test(part.value), from })
    : lineOf(source, number).text.trim();
  if (!text || number < from) return [];
  const pair = part === search ? pairOnLine(source, number) : undefined;
  const isEndBroken = end && pair && !directive.thing && !firstMatch(source, end.value, number + 1);
  const ownEnd = isEndBroken && endOf(source, pair);
  const searchEdit: SpanReplacement = [part, escapeForPosition(text, line, part.start)];
  return ownEnd ? [searchEdit, [end, escapeForPosition(ownEnd, line, end.start)]] : [searchEdit];
}

function editsFor({ fix, ...problem }: Finding, line: Line, cursor: Cursor): SpanReplacement[] {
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

export function suggestionsFor(problem: Finding, cursor: Cursor): Action[] {
  const line = lineOf(cursor.source, problem.line);
  const edits = editsFor(problem, line, cursor);
  const changes = edits.map(([span, text]) => change(line, span, text));
  return edits[0] ? [{ title: `Change to ${edits[0][1]}`, changes, mends: problem }] : [];
}
