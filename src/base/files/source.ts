// This module defines `Source`, a decoded text file, with its lines and regions. It also applies line edits
// while preserving all other bytes of the file.
import { indexOfFirstAtLeast } from '../collections/sorted.js';
import { diagnosticPlaceAtLineStart, type SourceLine } from '../diagnostics/diagnostic.js';
import { Failure } from '../diagnostics/report.js';
import { type DecodedFile, decodeFile, verifyEncodingRoundTrip } from './encoding.js';
import { isOrgFile } from './paths.js';
import { encodeReusingOriginalBytes, splitLinesKeepingOriginalBytes } from './pieces.js';

/** A `Source` is a decoded text file whose line endings have been converted to LF. */
export interface Source {
  /** The source's path is absolute, with symlinks resolved. */
  path: string;
  /** The source's name is its path relative to the project root, for use in messages. */
  name: string;
  text: string;
  lines: string[];
  saved: DecodedFile;
  /**
   * If `language` is set, the source is read as that language instead of the one that its file name suggests.
   */
  language?: string;
}

/** An `InclusiveLineRange` includes both its first and its last line. Lines count from 1. */
export interface InclusiveLineRange {
  first: number;
  last: number;
}

/** A `Region` is a range of lines in a source. Its `text` may start or end in the middle of a line. */
export interface Region extends InclusiveLineRange {
  source: Source;
  text: string;
}

/**
 * Return the pattern that matches a file's line endings. As in Emacs, a lone CR in a code file is an ordinary
 * character, unless the file contains no LF at all.
 */
function lineEndIn(text: string, path: string): RegExp {
  return text.includes('\n') && !isOrgFile(path) ? /\r?\n/g : /\r\n?|\n/g;
}

/**
 * This cache maps a file's bytes to the `Source` that was decoded from them. A store that is kept between runs
 * returns the same buffer for an unchanged file, so that file is not decoded or parsed again.
 */
const sourceByBytes = new WeakMap<Buffer, Source>();

function splitLines(text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export function sourceFromBytes(bytes: Buffer, path: string, name: string, imposed?: string): Source {
  const cached = sourceByBytes.get(bytes);
  if (cached?.path === path && cached.name === name && cached.saved.gitEncoding === imposed) return cached;
  const saved = decodeFile(bytes, path, name, imposed);
  const withoutBom = saved.text.replace(/^\ufeff/, '');
  const text = withoutBom.includes('\r') ? withoutBom.replace(lineEndIn(withoutBom, path), '\n') : withoutBom;
  const source = { path, name, text, lines: splitLines(text), saved };
  sourceByBytes.set(bytes, source);
  return source;
}

/**
 * Return a copy of a source with its text replaced, for example to leave out a password. The copy still holds
 * the file's original bytes, so that an edit to the file does not lose the original text.
 */
export function copySourceWithNewText(source: Source, text: string): Source {
  return text === source.text ? source : { ...source, text, lines: splitLines(text) };
}

export function regionOf(source: Source, first = 1, last = source.lines.length): Region {
  return { source, first, last, text: source.lines.slice(first - 1, last).join('\n') };
}

export function sourceLineAt(source: Source, number: number): SourceLine {
  return { text: source.lines[number - 1] ?? '', file: source.path, number };
}

export function sourceLinesOfRegion({ source, first, text }: Region): SourceLine[] {
  return text.split('\n').map((line, index) => ({
    text: line,
    file: source.path,
    number: first + index,
    written: source.lines[first + index - 1],
  }));
}

/** Wrap an analysis so that it runs only once for each source, however many directives need it. */
export function memoizePerSource<T>(analyse: (source: Source) => T): (source: Source) => T {
  const results = new WeakMap<Source, T>();
  return (source) => {
    if (!results.has(source)) results.set(source, analyse(source));
    return results.get(source) as T;
  };
}

const lineStarts = memoizePerSource(({ lines }): number[] => {
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) ?? 0) + line.length + 1);
  return starts;
});

export function lineAtOffset(source: Source, offset: number): number {
  return indexOfFirstAtLeast(lineStarts(source), offset + 1);
}

export function offsetOfLine(source: Source, line: number): number {
  return lineStarts(source)[line - 1] ?? source.text.length;
}

/**
 * Return the region between two character offsets. Its first line is padded with whitespace to its original
 * column, so that it lines up with the following lines.
 */
export function regionBetweenOffsets(source: Source, start: number, end: number): Region {
  const first = lineAtOffset(source, start);
  const padding = source.text.slice(offsetOfLine(source, first), start).replace(/[^\t]/g, ' ');
  return { source, first, last: lineAtOffset(source, end - 1), text: padding + source.text.slice(start, end) };
}

/** A `LineEdit` replaces `count` lines, starting at line number `line`, with the new `lines`. */
export interface LineEdit {
  line: number;
  count: number;
  lines: string[];
}

/**
 * Apply line edits and return the file's new bytes, in its own encoding. Unedited text keeps its exact bytes.
 */
export function applyLineEdits(source: Source, edits: readonly LineEdit[]): Buffer {
  const { path, name, saved } = source;
  const { mark, lines } = splitLinesKeepingOriginalBytes(saved, lineEndIn(saved.text, path));
  if (lines.length !== source.lines.length) {
    throw new Failure(
      'unsafe-output',
      `a git filter changes the lines of ${name}, so it cannot be edited by line`,
      {
        place: diagnosticPlaceAtLineStart(path),
      },
    );
  }
  const endings = lines.map(({ ending }) => ending);
  const defaultEnding = endings[0] || '\n';
  for (const edit of edits.toSorted((a, b) => a.line - b.line).reverse()) {
    const ending = endings[edit.line + edit.count - 2] || defaultEnding;
    const old = lines.slice(edit.line - 1, edit.line - 1 + edit.count);
    const fresh = edit.lines.map((text) => ({
      text,
      ending,
      bytes: encodeReusingOriginalBytes(text, old, saved.encoding),
    }));
    lines.splice(edit.line - 1, edit.count, ...fresh);
  }
  const lacksFinalNewline = !endings.at(-1);
  const pieces = lines.flatMap((line, index) => {
    const ending = lacksFinalNewline && index === lines.length - 1 ? '' : line.ending || defaultEnding;
    return [line, { text: ending, bytes: encodeReusingOriginalBytes(ending, [], saved.encoding) }];
  });
  const text = [mark, ...pieces].map((piece) => piece.text).join('');
  const bytes = Buffer.concat([mark, ...pieces].map((piece) => piece.bytes));
  return verifyEncodingRoundTrip({ ...saved, text, bytes }, path, name);
}
