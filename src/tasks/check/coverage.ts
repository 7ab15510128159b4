// This module implements the `coverage` command, which measures how much of the code the documents show.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import {
  type Diagnostic,
  type DiagnosticPlace,
  diagnosticPlaceAtLineStart,
} from '../../base/diagnostics/diagnostic.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import { expandFileNamesAndGlobs, isGlob } from '../../base/files/glob.js';
import { isMarkdownFile } from '../../base/files/paths.js';
import type { InclusiveLineRange } from '../../base/files/source.js';
import { lineAtOffset, offsetOfLine, type Region, type Source } from '../../base/files/source.js';
import { modulesInFolder } from '../../pipeline/modules/module-sources.js';
import type { ModuleDiscoveryResult, PathOmittedFromPage } from '../../pipeline/modules/modules.js';
import type { ExportedDocument } from '../../pipeline/project/documents.js';
import { weaveAndExportDocuments } from '../../pipeline/project/documents.js';
import { Project } from '../../pipeline/project/project.js';
import { runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { splitExcerptIntoRegions } from '../../pipeline/select/selection.js';
import { isShownAsCode } from '../../pipeline/weave/present.js';
import { formsOf } from '../../syntax/code/facts.js';
import { configKinds, languageOf } from '../../syntax/code/languages.js';
import { shortLabelOfForm, whichLinesHaveCode } from '../../syntax/code/outline.js';
import { elementsOfType } from '../../syntax/org/elements.js';
import { leftOutPathAndReason } from './left-out.js';
import { nonOrgSourcesOfDocuments } from './markers.js';

export interface CoverageOptions extends ProjectOptions {
  /**
   * These file names or globs add more files to the coverage count. `!PATTERN` removes files from the count,
   * but a file that a document reads is always counted.
   */
  include?: readonly string[];
  min?: number;
}

interface LineCoverage {
  codeLines: number;
  shownLines: number;
  percent: number;
}

export interface FileCoverage extends LineCoverage {
  file: string;
  missing: (InclusiveLineRange & { name: string })[];
}

export interface CoverageResult {
  files: FileCoverage[];
  total: LineCoverage;
  /**
   * This lists the files that coverage ignores, because they are not modules of the config and no document
   * shows them. An entry that ends in a slash is a folder.
   */
  leftOut: { file: string; reason: string }[];
  diagnostics: Diagnostic[];
}

/**
 * Compute the percentage of lines shown. Round down, so that 100% means that every line is shown. With no code
 * at all, the result is 0%.
 */
function lineCoverageOf(codeLines: number, shownLines: number): LineCoverage {
  return {
    codeLines,
    shownLines,
    percent: codeLines === 0 ? 0 : Math.floor((1000 * shownLines) / codeLines) / 10,
  };
}

/**
 * Return the regions that appear on a document's page: the code blocks that the export kept, and the regions
 * that were inserted as text.
 */
function regionsShown({ exported, woven }: ExportedDocument): Region[] {
  const asText = woven.references
    .filter(({ directive }) => !directive.prose && !directive.index && !directive.modules)
    .flatMap(({ directive, selections }) =>
      selections.filter(
        ({ region }) => !isShownAsCode(directive, region.source.path, isGlob(directive.target.value)),
      ),
    );
  return [...exported.shown, ...asText].flatMap(({ region }) => splitExcerptIntoRegions(region));
}

/**
 * Return a name for a gap in the coverage report. Use the label of the form at the given line, or the line's
 * own text if there is no form.
 */
function labelAtLine(source: Source, line: number): string {
  const offset = offsetOfLine(source, line);
  const next = formsOf(source).find(({ end }) => end > offset);
  const form = next && (languageOf(source).expressions || lineAtOffset(source, next.start) === line) && next;
  return form ? shortLabelOfForm(source, form) : (source.lines[line - 1] ?? '').trim().slice(0, 60);
}

function coverageOf(source: Source, regions: readonly Region[], file: string): FileCoverage {
  const shown = source.lines.map(() => false);
  for (const { source: from, first, last } of regions) if (from === source) shown.fill(true, first - 1, last);
  const missing: FileCoverage['missing'] = [];
  let [codeLines, shownLines, isInGap] = [0, 0, false];
  whichLinesHaveCode(source).forEach((isCode, index) => {
    if (!isCode) return;
    codeLines++;
    const gap = isInGap ? missing.at(-1) : undefined;
    if (shown[index]) shownLines++;
    else if (gap) gap.last = index + 1;
    else missing.push({ first: index + 1, last: index + 1, name: labelAtLine(source, index + 1) });
    isInGap = !shown[index];
  });
  return { file, ...lineCoverageOf(codeLines, shownLines), missing };
}

/**
 * Find the configs, such as an Emacs or Neovim setup, that a document is about. A config counts if the document
 * uses `:modules`, shows code in the config's language, or is in the same folder as its init file.
 */
function configsOf(project: Project, document: ExportedDocument): ModuleDiscoveryResult[] {
  const { files } = project;
  const read = nonOrgSourcesOfDocuments(project, [document]);
  const hasOnlyInlineBlocks = read.length === 0 && elementsOfType(document.org, 'src-block').length > 0;
  if (hasOnlyInlineBlocks) return [];
  const own = path.dirname(document.path);
  const isStartUp = (source: Source): boolean =>
    configKinds.some(({ startUpFiles }) => startUpFiles.includes(path.basename(source.path)));
  const asked = document.woven.references.flatMap(({ directive }) => directive.modules ?? []);
  const found = modulesInFolder(files, own, asked.includes('all') ? 'all' : 'loaded');
  const languages = new Set(read.map((source) => languageOf(source).name));
  const describesFoundConfig =
    asked.length > 0 ||
    found.modules.some((file) => languages.has(languageOf({ path: file, lines: [] }).name)) ||
    found.configs.some(({ kind, base, entries }) => base === own && kind.ownsItsFolder && entries.length > 0);
  // The search above starts in the document's folder, so it misses a config that is elsewhere or deeply nested.
  // If the document reads a start-up file such as `init.el`, search that file's folder too.
  const elsewhere = read.filter((source) => isStartUp(source) && !found.modules.includes(source.path));
  const folders = new Set(
    elsewhere.map((source) => path.dirname(source.path)).filter((folder) => folder !== own),
  );
  return [
    ...(describesFoundConfig ? [found] : []),
    ...[...folders].map((folder) => modulesInFolder(files, folder)),
  ];
}

/** Build the report's sorted list of the files that coverage ignores. Files in `counted` are not listed. */
function listLeftOut(
  project: Project,
  leftOut: PathOmittedFromPage[],
  counted: ReadonlySet<string>,
): CoverageResult['leftOut'] {
  const unshown = new Map(leftOut.filter((each) => !counted.has(each.path)).map((each) => [each.path, each]));
  return Array.from(unshown.values(), (each) => leftOutPathAndReason(each, project)).sort((a, b) =>
    a.file < b.file ? -1 : 1,
  );
}

/**
 * Coverage always counts the files that the documents read. Return the other files to count: the config's
 * modules, and the files that match an `include` pattern.
 */
function extraFilesToCount(project: Project, modules: string[], include: readonly string[]): string[] {
  const { files, config, cwd } = project;
  const configured = expandFileNamesAndGlobs(files, files.root, [
    ...modules,
    ...(config.coverage?.include ?? []),
  ]);
  return expandFileNamesAndGlobs(files, cwd, [...configured, ...include]);
}

function reportLowCoverage(
  { report }: Project,
  place: DiagnosticPlace,
  total: LineCoverage,
  min: number,
): void {
  if (total.codeLines === 0) {
    const hint = 'transclude a source file, or name the files to count';
    const message = 'there is no code to count: the documents read none';
    if (!report.failed) report.add(place, { code: min > 0 ? 'low-coverage' : 'not-checked', message, hint });
  } else if (total.shownLines * 100 < min * total.codeLines) {
    const message = `the documents show ${total.percent}% of the code, less than the minimum of ${min}%`;
    report.add(place, { code: 'low-coverage', message });
  }
}

export function measureCoverage(options: CoverageOptions): Promise<CoverageResult> {
  return runCollectingDiagnostics<Omit<CoverageResult, 'diagnostics'>>(
    options,
    { files: [], total: lineCoverageOf(0, 0), leftOut: [] },
    (report) => {
      const project = new Project(options, report);
      const { files, config } = project;
      const { documents, chosen } = weaveAndExportDocuments(project, project.requireDocuments(), {});
      const configs = chosen.flatMap((document) => configsOf(project, document));
      const others = documents.all().filter((document) => !chosen.includes(document));
      const shownElsewhere = new Set(nonOrgSourcesOfDocuments(project, others).map((source) => source.path));
      const modules = configs.flatMap((found) => found.modules).filter((file) => !shownElsewhere.has(file));
      const further = extraFilesToCount(project, modules, options.include ?? []);
      const sources = new Set([
        ...nonOrgSourcesOfDocuments(project, chosen).filter((source) => !isMarkdownFile(source.path)),
        ...further
          .flatMap((file) => report.attempt(diagnosticPlaceAtLineStart(file), () => files.read(file)) ?? [])
          .filter(({ text }) => !hasOrgweaveBanner(text)),
      ]);
      const regions = chosen.flatMap(regionsShown);
      const each = [...sources]
        .map((source) => coverageOf(source, regions, project.displayPath(source.path)))
        .sort((a, b) => (a.file < b.file ? -1 : 1));
      const sum = (key: keyof LineCoverage): number => each.reduce((total, file) => total + file[key], 0);
      const total = lineCoverageOf(sum('codeLines'), sum('shownLines'));
      reportLowCoverage(
        project,
        diagnosticPlaceAtLineStart(chosen[0]?.path ?? config.file),
        total,
        options.min ?? config.coverage?.min ?? 0,
      );
      const counted = new Set([...shownElsewhere, ...Array.from(sources, (source) => source.path)]);
      return {
        files: each,
        total,
        leftOut: listLeftOut(
          project,
          configs.flatMap((found) => found.leftOut),
          counted,
        ),
      };
    },
  );
}
