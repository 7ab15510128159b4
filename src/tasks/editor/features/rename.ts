import { groupBy } from '../../../base/collections/group.js';
import { at, type Place, type Span } from '../../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { resolveFrom } from '../../../base/files/paths.js';
import { edited, type Source, sourceFrom } from '../../../base/files/source.js';
import { writtenOrg } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { sourcesOf } from '../../../pipeline/select/sources.js';
import { markerKey, markerSuffix, markersOf, type Pair } from '../../../syntax/code/markers.js';
import { type Directive, respell } from '../../../syntax/directive/directive.js';
import { parseDirective } from '../../../syntax/directive/parse.js';
import { splitSearch } from '../../../syntax/directive/properties.js';
import { linkTargetPattern } from '../../../syntax/org/markup.js';
import { unescapeLink } from '../../../syntax/org/syntax.js';
import { type Change, type Cursor, change, Refusal } from '../cursor.js';
import { directiveIn, locatedAt, pointersTo, proseFiles, regionsIn } from '../directives.js';
import { firstMatch, type Mention, mentionOf, mentionsIn, pairOnLine, placeOfMarkerName } from '../markers.js';

interface Subject extends Mention {
  source: Source;
}

const linkTarget = new RegExp(linkTargetPattern, 'g');

/** The pair that the cursor's line is a marker of, or that the directive there names. */
function subjectAt(cursor: Cursor): Subject | undefined {
  const { project, source, line, offset } = cursor;
  const pair = pairOnLine(source, line);
  const own = pair && placeOfMarkerName(source, pair.begin.line === line ? pair.begin : pair.end);
  if (pair && own) return { source, pair, ...own };
  const directive = directiveIn(locatedAt(cursor));
  if (!directive) return undefined;
  const named = (orNothing(() => sourcesOf(directive, project.files)) ?? []).flatMap((each) =>
    mentionsIn(directive, each).map((mention) => ({ ...mention, source: each })),
  );
  return named.findLast(({ span }) => span.start <= offset) ?? named[0];
}

/** The name that a rename here would change. */
export function renamable(cursor: Cursor): Place | undefined {
  const subject = subjectAt(cursor);
  return subject && at(subject.line, subject.span);
}

/** `[[./init.el::theme_begin][the theme]]` in the text of a document. */
function linksTo(source: Source, project: Project): Mention[] {
  const isSource = (holder: string, written: string): boolean =>
    orNothing(() => project.files.confine(resolveFrom(holder, written.replace(/^file:/, '')))) === source.path;
  return proseFiles(project)
    .flatMap((document) => orNothing(() => writtenOrg(document))?.elements ?? [])
    .flatMap(({ element }) => (element.type === 'paragraph' || element.type === 'table' ? element.body : []))
    .map((line) => ({ ...line, text: line.written ?? line.text }))
    .flatMap((line) =>
      [...line.text.matchAll(linkTarget)].flatMap(({ 0: link, index }) => {
        const { target, search } = splitSearch(link.slice(2, -1), index + 2, unescapeLink);
        if (!search || !isSource(line.file, target.value)) return [];
        return mentionOf(pairOnLine(source, firstMatch(source, search.value)), line, search);
      }),
    );
}

function renamedSource(source: Source, pair: Pair, name: string): Source {
  const edits = [pair.begin, pair.end]
    .flatMap((marker) => placeOfMarkerName(source, marker) ?? [])
    .map(({ line, span }) => ({ line: line.number, count: 1, lines: [respell(line, [[span, name]])] }));
  const bytes = /[\r\n]/.test(name) ? undefined : orNothing(() => edited(source, edits));
  const after = bytes && sourceFrom(bytes, source.path, source.name);
  if (!after || pairOnLine(after, pair.begin.line)?.name !== name) {
    throw new Refusal(`"${name}" cannot be the name of this marker`);
  }
  return after;
}

/** Refuses a name with which the directive would find other lines than now, in any of its files. */
function checkUnharmed(directive: Directive, text: string, after: Source, { files }: Project): void {
  const { keyword, line } = directive;
  const changed = orNothing(() => parseDirective({ name: keyword, line: { ...line, text } }));
  const linesOf = (source: Source, each: Directive | undefined): string =>
    String(each && regionsIn(source, each).map(({ first, last }) => `${first}-${last}`));
  for (const source of sourcesOf(directive, files)) {
    const before = linesOf(source, directive);
    if (before && before !== linesOf(source.path === after.path ? after : source, changed)) {
      const where = `${files.name(line.file)}:${line.number}`;
      throw new Refusal(`with that name, ${where} would no longer show the same lines of ${source.name}`);
    }
  }
}

/** Renames a marker pair, and every directive and link of the project that names it. */
export function rename(cursor: Cursor, wish: string): Change[] {
  const { project } = cursor;
  const subject = subjectAt(cursor);
  if (!subject) throw new Refusal('there is no marker pair here, and no directive that names one');
  const { source, pair } = subject;
  // Editors offer the whole word under the cursor for editing.
  const name = wish.trim().replace(markerSuffix, '');
  const isOther = ({ line }: { line: number }): boolean => pairOnLine(source, line) !== pair;
  const rival = markersOf(source).all.find(
    (marker) => markerKey(marker.name) === markerKey(name) && isOther(marker),
  );
  if (rival?.name) throw new Refusal(`${source.name}:${rival.line} already has "${rival.word}"`);
  const after = renamedSource(source, pair, name);

  const directives = pointersTo(source, project).map(({ directive }) => directive);
  const mentions = [
    ...directives.flatMap((each) => mentionsIn(each, source)),
    ...linksTo(source, project),
  ].filter((mention) => mention.pair === pair);
  const byLine = groupBy(mentions, ({ line }) => line);
  for (const directive of directives) {
    const respellings = (byLine.get(directive.line) ?? []).map(({ span }): [Span, string] => [span, name]);
    checkUnharmed(directive, respell(directive.line, respellings), after, project);
  }
  const markers = [pair.begin, pair.end].flatMap((marker) => placeOfMarkerName(source, marker) ?? []);
  return [...markers, ...mentions].map(({ line, span }) => change(line, span, name));
}
