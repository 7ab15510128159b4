// This module weaves the output of `:modules`: one section for each module, with a title and a link to the
// file.

import path from 'node:path';
import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { relativePath } from '../../base/files/paths.js';
import { regionOf, type Source } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { isParsedToEnd } from '../../syntax/code/outline.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { SelectedSourceLines } from '../select/selection.js';
import { createLinkToSourceFile, plainTextTableCell } from '../weave/generated-markdown.js';
import {
  type RegionWeavingContext,
  weaveParagraphLinkingToFile,
  weaveSelectedRegions,
} from '../weave/present.js';
import { formatOrgHeading } from '../weave/prose.js';
import { createGeneratedOrgLine, type WovenLine } from '../weave/woven.js';
import { findLineWithCredentials } from './credentials.js';
import { planFileHeadings } from './headings.js';
import { modulesForDirective, modulesInFolder } from './module-sources.js';
import { skippedForCredentialsMessage } from './modules.js';
import {
  mayHaveCodeOrProse,
  type SubsectionLineRange,
  subsectionsOf,
  wholeFileAsCodeSubsections,
} from './sections.js';
import type { DirectiveFileCoverageTracker } from './taken.js';

function weaveSubsectionPart(
  piece: SubsectionLineRange,
  source: Source,
  { keyword, line, target }: Directive,
  surroundings: RegionWeavingContext,
): WovenLine[] {
  const show = (
    how: Partial<Directive>,
    first?: number,
    last?: number,
    level = surroundings.level,
  ): WovenLine[] =>
    weaveSelectedRegions({ keyword, line, target, ...how }, [regionOf(source, first, last)], {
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

/** Turn a heading whose text is a file's path into a link to that file. */
function linkHeadingToFile(heading: WovenLine, source: Source, name: string): WovenLine {
  const link = {
    ...createLinkToSourceFile(heading.file, source.path, name),
    children: plainTextTableCell(name),
  };
  return { ...heading, markdown: { type: 'heading', depth: 1, children: [link] } };
}

export function weaveModuleSections(
  directive: Directive,
  sources: readonly Source[],
  taken: DirectiveFileCoverageTracker,
  surroundings: RegionWeavingContext,
  report: Report,
): { lines: WovenLine[]; selections: SelectedSourceLines[] } {
  const { line } = directive;
  const { files } = surroundings;
  const found = modulesForDirective(directive, files);
  for (const { path: file } of found.leftOut.filter(
    (each) => each.reason === skippedForCredentialsMessage && !taken.hasDirective(each.path),
  )) {
    const number = findLineWithCredentials(files.read(file));
    // Report the line number without an excerpt, because an excerpt would print the secret into a log.
    report.add(diagnosticPlaceAtLineStart(file, number), {
      code: 'unsafe-content',
      message: `${files.name(file)} is left out: line ${number} seems to hold a password or a token`,
      hint: 'move the secret to a file that git ignores; or give this file a directive of its own: that shows it, or with :disable-auto leaves it out for good',
    });
  }
  const nameOf = (source: Source): string => relativePath(path.dirname(line.file), source.path);
  const isModule = new Set(modulesInFolder(files, found.folder).modules);
  // `:modules all` adds extra files, which may use syntax that our parsers lack. If an extra file cannot be
  // parsed, show it as plain code. A parse error in any other module is a real error, and must stop the build.
  const needsPlainCode = (source: Source): boolean => !isModule.has(source.path) && !isParsedToEnd(source);
  const shown = planFileHeadings(sources.filter(mayHaveCodeOrProse), found, nameOf).filter(
    ({ source }) => !taken.isSkippedBy(directive, source.path),
  );
  const heading = (depth: number, title: string): WovenLine =>
    createGeneratedOrgLine(line, formatOrgHeading(surroundings.level + depth, title));
  const lines = shown.flatMap(({ source, groups, title, isLink, innerDepth }, index) => {
    const previousGroups = shown[index - 1]?.groups ?? [];
    const isNew = (depth: number): boolean =>
      groups.slice(0, depth + 1).some((each, at) => each !== previousGroups[at]);
    const own = title === undefined ? [] : [heading(groups.length, title)];
    const openingEnd = taken.endOfOpening(source.path);
    const start = openingEnd === undefined ? undefined : { line: openingEnd, word: '' };
    const subsections = needsPlainCode(source)
      ? wholeFileAsCodeSubsections
      : subsectionsOf(source, surroundings.level + innerDepth, start);
    return [
      ...groups.flatMap((group, depth) => (isNew(depth) ? heading(depth, group) : [])),
      ...(isLink
        ? own.map((each) => linkHeadingToFile(each, source, nameOf(source)))
        : [...own, ...weaveParagraphLinkingToFile(directive, source, nameOf(source))]),
      ...subsections.flatMap((subsection) => [
        ...(subsection.title === undefined ? [] : [heading(innerDepth, subsection.title)]),
        ...subsection.pieces.flatMap((piece) => [
          ...weaveSubsectionPart(piece, source, directive, surroundings),
          createGeneratedOrgLine(line, ''),
        ]),
      ]),
    ];
  });
  for (const { source } of shown) taken.claimWhole(source.path);
  return { lines, selections: shown.map(({ source }) => ({ region: regionOf(source), origin: 1 })) };
}
