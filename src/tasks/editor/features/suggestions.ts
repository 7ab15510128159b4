// Turns the "did you mean" of a diagnostic into the edit that takes the advice.
import path from 'node:path';
import type { Diagnostic, Line, Span } from '../../../base/diagnostics/diagnostic.js';
import { nearest } from '../../../base/diagnostics/nearest.js';
import { quietly } from '../../../base/diagnostics/report.js';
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

type Respelling = [Span, string];

/** `meant` is what the hint's pattern has captured. The first respelling is the one to name in the title. */
type Taker = (meant: string, problem: Diagnostic, line: Line, cursor: Cursor) => Respelling[];

/** What leads up to a path: a link's brackets, `file:`, a quote or a keyword. */
const beforePath = /(?:\[\[|[:"]|: +)$/;
/** What says of a name that it is an id, a heading, a custom id or a property. */
const sigilAtEnd = /(?:id:|(?<=::|\[\[)[*#]|(?<=\s):)$/;

const isInLink = (text: string, offset: number): boolean => /\[\[(?:\\.|[^\]])*$/.test(text.slice(0, offset));

/** A value, as it has to be spelled at that offset of the line. */
function spelled(value: string, { text }: Line, offset: number): string {
  if (isInLink(text, offset)) return escapeLink(value);
  if (text[offset - 1] === '"') return quoted(value).slice(1, -1);
  return /\s/.test(value) && /:[\w-]+\s+$/.test(text.slice(0, offset)) ? quoted(value) : value;
}

/** Where the problem's part of the line has a name. One right after markup is not a word of prose. */
function placeOfName(name: string, { column, endColumn }: Diagnostic, { text }: Line): Span | undefined {
  const spellings = [escapeLink(name), name].map(escapeRegExp).join('|');
  const spans = [...text.matchAll(new RegExp(`(?<![\\p{L}\\p{N}])(?:${spellings})(?![\\p{L}\\p{N}])`, 'giu'))]
    .map(({ 0: found, index }) => ({ start: index, end: index + found.length }))
    .filter(({ start, end }) => start >= column - 1 && end < (endColumn ?? Infinity));
  return spans.findLast(({ start }) => /[{<["+]/.test(text.charAt(start - 1))) ?? spans.at(-1);
}

/** The misspelt name is the one most like the right one among those that both the message and the line have. */
const takeName: Taker = (meant, problem, line) => {
  const [, sigil = '', name = ''] = /^(id:|[*#:](?=.))?(.*)$/s.exec(meant) ?? [];
  const { message } = problem;
  const phrases = Array.from(message.matchAll(/"(.+)"|<<(.+)>>/g), ([, a, b]) =>
    (a ?? b ?? '').replace(/^[*#]/, ''),
  );
  const found = [...phrases, ...(message.match(/[\p{L}\p{N}_-]+/gu) ?? [])].flatMap((wrong) => {
    const span = wrong ? placeOfName(wrong, problem, line) : undefined;
    return span ? [{ wrong, span }] : [];
  });
  const { span } =
    found.find(({ wrong }) => phrases.includes(wrong)) ?? nearest(name, found, ({ wrong }) => wrong) ?? {};
  if (!span) return [];
  const written = sigilAtEnd.exec(line.text.slice(0, span.start))?.[0] ?? '';
  const start = span.start - written.length;
  return [[{ start, end: span.end }, spelled(sigil + name, line, start)]];
};

/** Messages name files from the root, and the line names them from its own folder. */
const takeFile: Taker = (meant, { message }, line, { project: { files } }) => {
  const { text, file } = line;
  const missing = path.resolve(files.root, message.replace(/ does not exist$/, ''));
  const lastPart = new RegExp(escapeRegExp(escapeLink(path.basename(missing))), 'g');
  for (const { 0: name, index } of text.matchAll(lastPart)) {
    const end = index + name.length;
    const starts = Array.from({ length: index + 1 }, (_, start) => start);
    const start = starts.find((each) => resolveFrom(file, unescapeLink(text.slice(each, end))) === missing);
    if (start === undefined || !beforePath.test(text.slice(0, start))) continue;
    const link = linkPath(file, path.resolve(files.root, meant));
    const needsDot = text.startsWith('./', start) || text.endsWith('[[', start);
    return [[{ start, end }, spelled(needsDot ? link : link.replace(/^\.\//, ''), line, start)]];
  }
  return [];
};

/** The hint points at the line that a search probably meant. A marker brings its own end along. */
const takeLine: Taker = (meant, { column }, line, cursor) => {
  const directive = directiveIn(locatedAt(cursor));
  const source = directive && quietly(() => sourcesOf(directive, cursor.project.files))?.[0];
  if (!directive || !source) return [];
  const { search, end } = directive;
  const part = [search, end].find((each) => each?.from === column - 1);
  if (!part) return [];
  const number = Number(meant);
  const marker = markersOf(source).byLine.get(number);
  const from = part === end && search ? (firstMatch(source, search.value) ?? 0) + 1 : 1;
  const text = marker
    ? searchFor(source, marker, { isBare: /^[\p{L}\p{N}]/u.test(part.value), from })
    : lineOf(source, number).text.trim();
  if (!text || number < from) return [];
  const pair = part === search ? pairOnLine(source, number) : undefined;
  const isEndLost = end && pair && !directive.thing && !firstMatch(source, end.value, number + 1);
  const ownEnd = isEndLost && endOf(source, pair);
  const taken: Respelling = [part, spelled(text, line, part.start)];
  return ownEnd ? [taken, [end, spelled(ownEnd, line, end.start)]] : [taken];
};

const takers: [hint: RegExp, take: Taker][] = [
  [/^did you mean "(.+)"\?$/s, takeName],
  [/^it is now called "(.+)"$/s, takeName],
  [/^did you mean ([^"].*)\?$/s, takeFile],
  [/^.+?:(\d+) has ".*"$/s, takeLine],
];

export function suggestionsFor(problem: Diagnostic, cursor: Cursor): Action[] {
  const line = lineOf(cursor.source, problem.line);
  return takers.flatMap(([hint, take]) => {
    const meant = hint.exec(problem.hint ?? '')?.[1];
    const respellings = meant ? take(meant, problem, line, { ...cursor, line: problem.line }) : [];
    if (!respellings[0]) return [];
    const changes = respellings.map(([span, text]) => change(line, span, text));
    return { title: `Change to ${respellings[0][1]}`, changes, mends: problem };
  });
}
