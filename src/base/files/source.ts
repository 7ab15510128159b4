// Text files as the rest of the program sees them: their lines and regions, and edits that keep all other bytes.
import { firstAtLeast } from '../collections/sorted.js';
import { atFile, type Line } from '../diagnostics/diagnostic.js';
import { Failure } from '../diagnostics/report.js';
import { type Decoded, decode, verified } from './encoding.js';
import { isOrgFile } from './paths.js';
import { encodeLike, piecesOf } from './pieces.js';

/** A text file, decoded, with LF line ends. */
export interface Source {
  /** Absolute, with symlinks resolved. */
  path: string;
  /** Relative to the project root, for messages. */
  name: string;
  text: string;
  lines: string[];
  saved: Decoded;
  /** The language to read it as, where its name does not say. */
  language?: string;
}

/** Counted from 1, and inclusive. */
export interface Lines {
  first: number;
  last: number;
}

/** Lines of a file. `text` may start or stop within a line. */
export interface Region extends Lines {
  source: Source;
  text: string;
}

/** As in Emacs, a lone CR in code is a character, unless the file has no other line ends. */
function lineEndIn(text: string, path: string): RegExp {
  return text.includes('\n') && !isOrgFile(path) ? /\r?\n/g : /\r\n?|\n/g;
}

/** A store that outlives a run hands out the same bytes again, and so keeps what `perSource` has worked out. */
const sources = new WeakMap<Buffer, Source>();

function splitLines(text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export function sourceFrom(bytes: Buffer, path: string, name: string, imposed?: string): Source {
  const known = sources.get(bytes);
  if (known?.path === path && known.name === name && known.saved.imposed === imposed) return known;
  const saved = decode(bytes, path, name, imposed);
  const unmarked = saved.text.replace(/^\ufeff/, '');
  const text = unmarked.includes('\r') ? unmarked.replace(lineEndIn(unmarked, path), '\n') : unmarked;
  const source = { path, name, text, lines: splitLines(text), saved };
  sources.set(bytes, source);
  return source;
}

/** The source with another text to publish. Edits still start from what is saved. */
export function withText(source: Source, text: string): Source {
  return text === source.text ? source : { ...source, text, lines: splitLines(text) };
}

export function regionOf(source: Source, first = 1, last = source.lines.length): Region {
  return { source, first, last, text: source.lines.slice(first - 1, last).join('\n') };
}

export function lineOf(source: Source, number: number): Line {
  return { text: source.lines[number - 1] ?? '', file: source.path, number };
}

export function linesOf({ source, first, text }: Region): Line[] {
  return text.split('\n').map((line, index) => ({
    text: line,
    file: source.path,
    number: first + index,
    written: source.lines[first + index - 1],
  }));
}

/** Makes an analysis run once for each source, however many directives ask for it. */
export function perSource<T>(analyse: (source: Source) => T): (source: Source) => T {
  const results = new WeakMap<Source, T>();
  return (source) => {
    if (!results.has(source)) results.set(source, analyse(source));
    return results.get(source) as T;
  };
}

const lineStarts = perSource(({ lines }): number[] => {
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) ?? 0) + line.length + 1);
  return starts;
});

export function lineAtOffset(source: Source, offset: number): number {
  return firstAtLeast(lineStarts(source), offset + 1);
}

export function offsetOfLine(source: Source, line: number): number {
  return lineStarts(source)[line - 1] ?? source.text.length;
}

/** The text between two offsets. Its first line is padded to its column, so that it lines up with the rest. */
export function regionBetween(source: Source, start: number, end: number): Region {
  const first = lineAtOffset(source, start);
  const padding = source.text.slice(offsetOfLine(source, first), start).replace(/[^\t]/g, ' ');
  return { source, first, last: lineAtOffset(source, end - 1), text: padding + source.text.slice(start, end) };
}

/** Puts `lines` in the place of `count` lines, starting at `line`. */
export interface Edit {
  line: number;
  count: number;
  lines: string[];
}

/** The file's bytes after the edits, in its own encoding. All that no edit changes keeps its bytes. */
export function edited(source: Source, edits: readonly Edit[]): Buffer {
  const { path, name, saved } = source;
  const { mark, lines } = piecesOf(saved, lineEndIn(saved.text, path));
  if (lines.length !== source.lines.length) {
    throw new Failure(
      'unsafe-output',
      `a git filter changes the lines of ${name}, so it cannot be edited by line`,
      {
        place: atFile(path),
      },
    );
  }
  const endings = lines.map(({ ending }) => ending);
  const usual = endings[0] || '\n';
  for (const edit of edits.toSorted((a, b) => a.line - b.line).reverse()) {
    const ending = endings[edit.line + edit.count - 2] || usual;
    const old = lines.slice(edit.line - 1, edit.line - 1 + edit.count);
    const fresh = edit.lines.map((text) => ({ text, ending, bytes: encodeLike(text, old, saved.encoding) }));
    lines.splice(edit.line - 1, edit.count, ...fresh);
  }
  const endsOpen = !endings.at(-1);
  const pieces = lines.flatMap((line, index) => {
    const ending = endsOpen && index === lines.length - 1 ? '' : line.ending || usual;
    return [line, { text: ending, bytes: encodeLike(ending, [], saved.encoding) }];
  });
  const text = [mark, ...pieces].map((piece) => piece.text).join('');
  const bytes = Buffer.concat([mark, ...pieces].map((piece) => piece.bytes));
  return verified({ ...saved, text, bytes }, path, name);
}
