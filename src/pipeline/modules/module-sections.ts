// `:modules`: a section for each module, with its title and a link to it.

import path from 'node:path';
import { atFile } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import { type Region, regionOf, type Source } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { codeLinesOf } from '../../syntax/code/outline.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { Selection } from '../select/selection.js';
import { fileLink, present, type Surroundings } from '../weave/present.js';
import { headingLine } from '../weave/prose.js';
import { generatedLine, type WovenLine } from '../weave/woven.js';
import { lineWithCredentials } from './credentials.js';
import { modulesFor } from './module-sources.js';
import { holdsCredentials } from './modules.js';
import { hasSomethingToShow, type Piece, subsectionsOf } from './sections.js';
import { fileTitle } from './titles.js';

/** What the document's other directives do with a file, by its path: the last line of the comments that they show, or `all`. */
export type Taken = Map<string, number | 'all'>;

/** Any of its code takes a file out, but its opening comments alone may introduce the page. */
export function take(taken: Taken, { source, first, last }: Region): void {
  const isOpening = first === 1 && !codeLinesOf(source).slice(0, last).includes(true);
  taken.set(source.path, isOpening && !taken.has(source.path) ? last : 'all');
}

function pieceLines(
  piece: Piece,
  source: Source,
  { keyword, line, target }: Directive,
  surroundings: Surroundings,
): WovenLine[] {
  const show = (
    how: Partial<Directive>,
    first?: number,
    last?: number,
    level = surroundings.level,
  ): WovenLine[] =>
    present({ keyword, line, target, ...how }, [regionOf(source, first, last)], {
      ...surroundings,
      isGlob: false,
      level,
    });
  if (piece.as === 'code') return show({ block: { kind: 'src', language: languageOf(source).name } });
  if (piece.as === 'region')
    return show({ region: target }, piece.pair.begin.line + 1, piece.pair.end.line - 1);
  const { after, before, level } = piece;
  return show({ prose: true, noFirstHeading: true }, (after?.line ?? 0) + 1, before && before.line - 1, level);
}

export function moduleSections(
  directive: Directive,
  sources: readonly Source[],
  taken: Taken,
  { files, report, ...surroundings }: Surroundings & { files: Files; report: Report },
): { lines: WovenLine[]; selections: Selection[] } {
  const { line } = directive;
  const { configs, leftOut } = modulesFor(directive, files);
  for (const { path: file } of leftOut.filter(
    (each) => each.reason === holdsCredentials && taken.get(each.path) !== 'all',
  )) {
    const number = lineWithCredentials(files.read(file));
    // The place has no excerpt, since that would print the secret into a log.
    report.add(atFile(file, number), {
      code: 'unsafe-content',
      message: `${files.name(file)} is left out: line ${number} seems to hold a password or a token`,
      hint: 'move the secret to a file that git ignores; or give this file a directive of its own: that shows it, or with :disable-auto leaves it out for good',
    });
  }
  const all = sources.filter(hasSomethingToShow);
  const shown = all.filter((source) => taken.get(source.path) !== 'all');
  // A single file's headings are the page's.
  const level = surroundings.level + (all.length > 1 ? 1 : 0);
  const heading = (depth: number, title: string): WovenLine => generatedLine(line, headingLine(depth, title));
  const lines = shown.flatMap((source) => {
    const name = relativePath(path.dirname(line.file), source.path);
    const introduced = taken.get(source.path);
    const start = typeof introduced === 'number' ? { line: introduced, word: '' } : undefined;
    const isMain = configs.some(({ main }) => main === source.path);
    return [
      heading(surroundings.level, fileTitle(source, all, isMain, name)),
      ...fileLink(directive, source, name),
      ...subsectionsOf(source, level, start).flatMap(({ title, pieces }) => [
        ...(title === undefined ? [] : [heading(level, title)]),
        ...pieces.flatMap((piece) => [
          ...pieceLines(piece, source, directive, surroundings),
          generatedLine(line, ''),
        ]),
      ]),
    ];
  });
  for (const source of shown) taken.set(source.path, 'all');
  return { lines, selections: shown.map((source) => ({ region: regionOf(source), origin: 1 })) };
}
