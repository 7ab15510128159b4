// This module runs `check` for the editor, and tracks which files each result depends on.

import { memoized } from '../../../base/collections/memoized.js';
import type { Finding } from '../../../base/diagnostics/diagnostic.js';
import { atFile, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { Failure, Report } from '../../../base/diagnostics/report.js';
import { UsageError } from '../../../base/diagnostics/usage.js';
import { realPathOnDisk } from '../../../base/files/disk.js';
import { isMarkdownFile } from '../../../base/files/paths.js';
import type { Project } from '../../../pipeline/project/project.js';
import { Stop } from '../../../pipeline/project/run.js';
import type { Reference } from '../../../pipeline/weave/woven.js';
import { releaseTrees } from '../../../syntax/code/facts.js';
import { diagnose } from '../../check/check.js';
import type { BaselineFinder } from '../../check/drift/find-baseline.js';
import { referencesOf } from '../../publish/publish.js';
import type { DiskMemory } from './disk-memory.js';
import type { Scope } from './scopes.js';

/** A `ScopeCheckResult` holds what one run of `check` found for the editor. */
export interface Checked {
  /** The project is undefined if its settings cannot be read. */
  project?: Project;
  /** The checked documents are listed by their real paths. */
  documents: string[];
  references: Reference[];
  baselines?: BaselineFinder;
  diagnostics: Finding[];
}

export interface CheckContext {
  open(report: Report): Project;
  memory: DiskMemory;
  /** Handle an unexpected error. The error is not thrown, so that the other scopes are still checked. */
  onFault(error: unknown): void;
}

/** Run `check` on one scope. Problems that have no location of their own are reported at `requestingFile`. */
export async function checkScope(
  scope: Scope,
  requestingFile: string,
  { open, memory, onFault }: CheckContext,
): Promise<Checked> {
  const report = new Report();
  const checked: Omit<Checked, 'diagnostics'> = { documents: [], references: [] };
  try {
    const project = open(report);
    checked.project = project;
    checked.documents = project.chosen().map(realPathOnDisk);
    if (checked.documents.length > 0) {
      // A Markdown document can only be built as Markdown, whatever formats the project asks for.
      const formats = isMarkdownFile(scope.document ?? '') ? (['md'] as const) : undefined;
      const diagnosed = await diagnose(project, { formats }, memory.historyAt(project.files.root));
      checked.references = referencesOf(diagnosed);
      checked.baselines = diagnosed.baselines;
    }
  } catch (error) {
    if (error instanceof UsageError) {
      report.add(atFile(checked.project?.config.file ?? requestingFile), {
        code: 'bad-config',
        message: error.message,
      });
    } else if (error instanceof Failure) report.caught(atFile(requestingFile), error);
    else if (!(error instanceof Stop)) onFault(error);
  }
  releaseTrees();
  const realPath = memoized((file) => orNothing(() => realPathOnDisk(file)) ?? file);
  return {
    ...checked,
    diagnostics: report.diagnostics.map((each) => ({ ...each, file: realPath(each.file) })),
  };
}

/** Check whether a change to the file could change the result of a check. */
export function dependsOn({ project }: Checked, file: string): boolean {
  return !project || project.files.consulted.has(file);
}

/** Check whether a run of `check` processed the directives in the file. */
export function follows({ project, documents, references }: Checked, file: string): boolean {
  return (
    !project || documents.includes(file) || references.some(({ directive }) => directive.line.file === file)
  );
}

/**
 * Merge the diagnostics of several checks, without duplicates. A marker is reported as unused only if every
 * check that shows code from its file agrees.
 */
export function mergedDiagnostics(all: readonly Checked[]): Finding[] {
  const keyOf = ({ file, line, column, message }: Diagnostic): string => [file, line, column, message].join();
  const found = all.map((checked) => ({
    checked,
    byKey: new Map(checked.diagnostics.map((each) => [keyOf(each), each])),
  }));
  const shows = ({ references }: Checked, file: string): boolean =>
    references.some(({ selections }) => selections.some(({ region }) => region.source.path === file));
  const isAgreed = ([key, { code, file }]: [string, Diagnostic]): boolean =>
    code !== 'unused-marker' || found.every(({ checked, byKey }) => byKey.has(key) || !shows(checked, file));
  return [...new Map(found.flatMap(({ byKey }) => [...byKey].filter(isAgreed))).values()];
}
