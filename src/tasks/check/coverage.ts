import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { expandPatterns, isGlob } from '../../base/files/glob.js';
import { offsetOfLine, type Region, type Source } from '../../base/files/source.js';
import type { Document } from '../../pipeline/project/documents.js';
import { composeChosen } from '../../pipeline/project/documents.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { isShownAsCode } from '../../pipeline/weave/present.js';
import { labelOf } from '../../syntax/code/definitions.js';
import { languageOf } from '../../syntax/code/languages.js';
import { codeLinesOf } from '../../syntax/code/lines.js';
import { readingOf } from '../../syntax/code/lisp.js';
import { sourcesRead } from './markers.js';

export interface CoverageOptions extends ProjectOptions {
  /** Names or globs of files to count besides those that the documents read. */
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
  missing: { first: number; last: number; name: string }[];
}

export interface CoverageResult {
  files: FileCoverage[];
  total: Share;
  diagnostics: Diagnostic[];
}

/** Rounds down, so that 100 means every line. */
function shareOf(codeLines: number, shownLines: number): Share {
  return {
    codeLines,
    shownLines,
    percent: codeLines === 0 ? 100 : Math.floor((1000 * shownLines) / codeLines) / 10,
  };
}

/** What reaches the page: the blocks that the export kept, and the regions that went in as text. */
function regionsShown({ exported, woven }: Document): Region[] {
  const asText = woven.references
    .filter(({ directive }) => !directive.prose && !directive.index)
    .flatMap(({ directive, selections }) =>
      selections.filter(
        ({ region }) => !isShownAsCode(directive, region.source.path, isGlob(directive.target.value)),
      ),
    );
  return [...exported.shown, ...asText].map(({ region }) => region);
}

function nameAt(source: Source, line: number): string {
  const offset = offsetOfLine(source, line);
  const form = languageOf(source).lisp && readingOf(source).forms.find(({ end }) => end > offset);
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

export function coverage(options: CoverageOptions): Promise<CoverageResult> {
  return collecting<Omit<CoverageResult, 'diagnostics'>>(
    options,
    { files: [], total: shareOf(0, 0) },
    (report) => {
      const project = new Project(options, report);
      const { files, config } = project;
      const { chosen } = composeChosen(project, project.required(), {});
      const added = [
        ...expandPatterns(files, files.root, config.coverage?.include ?? []),
        ...expandPatterns(files, project.cwd, options.include ?? []),
      ];
      const sources = new Set([
        ...sourcesRead(project, chosen),
        ...added.flatMap((file) => report.attempt(atFile(file), () => files.read(file)) ?? []),
      ]);
      const regions = chosen.flatMap(regionsShown);
      const each = [...sources]
        .map((source) => coverageOf(source, regions, project.display(source.path)))
        .sort((a, b) => (a.file < b.file ? -1 : 1));
      const sum = (key: keyof Share): number => each.reduce((total, file) => total + file[key], 0);
      const total = shareOf(sum('codeLines'), sum('shownLines'));
      const min = options.min ?? config.coverage?.min ?? 0;
      if (total.shownLines * 100 < min * total.codeLines) {
        const message = `the documents show ${total.percent}% of the code, less than the minimum of ${min}%`;
        report.add(atFile(chosen[0]?.path ?? config.file), { code: 'low-coverage', message });
      }
      return { files: each, total };
    },
  );
}
