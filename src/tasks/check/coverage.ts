// How much of the code the documents show.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic, type Place } from '../../base/diagnostics/diagnostic.js';
import { expandPatterns, isGlob } from '../../base/files/glob.js';
import { isMarkdownFile } from '../../base/files/paths.js';
import type { Lines } from '../../base/files/source.js';
import { lineAtOffset, offsetOfLine, type Region, type Source } from '../../base/files/source.js';
import { initFiles } from '../../pipeline/modules/emacs.js';
import { findModules } from '../../pipeline/modules/modules.js';
import type { Document } from '../../pipeline/project/documents.js';
import { composeChosen } from '../../pipeline/project/documents.js';
import { Project } from '../../pipeline/project/project.js';
import { collectDiagnostics } from '../../pipeline/project/run.js';
import { partsOf } from '../../pipeline/select/selection.js';
import { isShownAsCode } from '../../pipeline/weave/present.js';
import { languageOf } from '../../syntax/code/languages.js';
import { codeLinesOf, formsOf, labelOf } from '../../syntax/code/outline.js';
import { elementsOfType } from '../../syntax/org/elements.js';
import { sourcesRead } from './markers.js';

export interface CoverageOptions extends ProjectOptions {
  /** Names or globs of more files to count. `!PATTERN` takes out those that no document reads. */
  include?: readonly string[];
  min?: number;
}

interface Share {
  codeLines: number;
  shownLines: number;
  percent: number;
}

export interface FileCoverage extends Share {
  file: string;
  missing: (Lines & { name: string })[];
}

export interface CoverageResult {
  files: FileCoverage[];
  total: Share;
  diagnostics: Diagnostic[];
}

/** Rounds down, so that 100 means every line, and at least one. */
function shareOf(codeLines: number, shownLines: number): Share {
  return {
    codeLines,
    shownLines,
    percent: codeLines === 0 ? 0 : Math.floor((1000 * shownLines) / codeLines) / 10,
  };
}

/** What reaches the page: the blocks that the export kept, and the regions that went in as text. */
function regionsShown({ exported, woven }: Document): Region[] {
  const asText = woven.references
    .filter(({ directive }) => !directive.prose && !directive.index && !directive.modules)
    .flatMap(({ directive, selections }) =>
      selections.filter(
        ({ region }) => !isShownAsCode(directive, region.source.path, isGlob(directive.target.value)),
      ),
    );
  return [...exported.shown, ...asText].flatMap(({ region }) => partsOf(region));
}

function nameAt(source: Source, line: number): string {
  const offset = offsetOfLine(source, line);
  const next = formsOf(source).find(({ end }) => end > offset);
  const form = next && (languageOf(source).lisp || lineAtOffset(source, next.start) === line) && next;
  return form ? labelOf(source, form) : (source.lines[line - 1] ?? '').trim().slice(0, 60);
}

function coverageOf(source: Source, regions: readonly Region[], file: string): FileCoverage {
  const shown = source.lines.map(() => false);
  for (const { source: from, first, last } of regions) if (from === source) shown.fill(true, first - 1, last);
  const missing: FileCoverage['missing'] = [];
  let [codeLines, shownLines, isInGap] = [0, 0, false];
  codeLinesOf(source).forEach((isCode, index) => {
    if (!isCode) return;
    codeLines++;
    const gap = isInGap ? missing.at(-1) : undefined;
    if (shown[index]) shownLines++;
    else if (gap) gap.last = index + 1;
    else missing.push({ first: index + 1, last: index + 1, name: nameAt(source, index + 1) });
    isInGap = !shown[index];
  });
  return { file, ...shareOf(codeLines, shownLines), missing };
}

/** The config's own files, unless another document shows or tangles them. */
function emacsModules(project: Project, chosen: Document[], all: Document[]): string[] {
  const { files } = project;
  const others = sourcesRead(
    project,
    all.filter((document) => !chosen.includes(document)),
  );
  const folders = chosen.flatMap((document) => {
    const read = sourcesRead(project, [document]);
    const init = read.find((source) => initFiles.includes(path.basename(source.path)));
    const folder = path.dirname((init ?? document).path);
    const holdsItsCode = read.length === 0 && elementsOfType(document.org, 'src-block').length > 0;
    const isAboutEmacs =
      read.some((source) => languageOf(source).lisp === 'emacs') ||
      initFiles.some((name) => files.kind(path.join(folder, name)) === 'file');
    return isAboutEmacs && !holdsItsCode ? [folder] : [];
  });
  return [...new Set(folders)]
    .flatMap((folder) => findModules(files, folder).modules)
    .filter((file) => languageOf({ path: file, lines: [] }).lisp)
    .filter((file) => !others.some((source) => source.path === file));
}

/** The files to count besides those that the documents read. */
function furtherFiles(project: Project, modules: string[], include: readonly string[]): string[] {
  const { files, config, cwd } = project;
  const configured = expandPatterns(files, files.root, [...modules, ...(config.coverage?.include ?? [])]);
  return expandPatterns(files, cwd, [...configured, ...include]);
}

function judge({ report }: Project, place: Place, total: Share, min: number): void {
  if (total.codeLines === 0) {
    const hint = 'transclude a source file, or name the files to count';
    const message = 'there is no code to count: the documents read none';
    if (!report.failed) report.add(place, { code: min > 0 ? 'low-coverage' : 'not-checked', message, hint });
  } else if (total.shownLines * 100 < min * total.codeLines) {
    const message = `the documents show ${total.percent}% of the code, less than the minimum of ${min}%`;
    report.add(place, { code: 'low-coverage', message });
  }
}

export function coverage(options: CoverageOptions): Promise<CoverageResult> {
  return collectDiagnostics<Omit<CoverageResult, 'diagnostics'>>(
    options,
    { files: [], total: shareOf(0, 0) },
    (report) => {
      const project = new Project(options, report);
      const { files, config } = project;
      const { documents, chosen } = composeChosen(project, project.required(), {});
      const further = furtherFiles(
        project,
        emacsModules(project, chosen, documents.all()),
        options.include ?? [],
      );
      const sources = new Set([
        ...sourcesRead(project, chosen).filter((source) => !isMarkdownFile(source.path)),
        ...further.flatMap((file) => report.attempt(atFile(file), () => files.read(file)) ?? []),
      ]);
      const regions = chosen.flatMap(regionsShown);
      const each = [...sources]
        .map((source) => coverageOf(source, regions, project.display(source.path)))
        .sort((a, b) => (a.file < b.file ? -1 : 1));
      const sum = (key: keyof Share): number => each.reduce((total, file) => total + file[key], 0);
      const total = shareOf(sum('codeLines'), sum('shownLines'));
      judge(project, atFile(chosen[0]?.path ?? config.file), total, options.min ?? config.coverage?.min ?? 0);
      return { files: each, total };
    },
  );
}
