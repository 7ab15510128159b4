// Runs `check` for the editor, and knows which files its result depends on.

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
import type { Pasts } from '../../check/drift/past.js';
import { referencesOf } from '../../publish/publish.js';
import type { DiskMemory } from './disk-memory.js';
import type { Scope } from './scopes.js';

/** What `check` found in one scope. */
export interface Checked {
  /** Undefined if its settings cannot be read. */
  project?: Project;
  /** Real paths. */
  documents: string[];
  references: Reference[];
  pasts?: Pasts;
  diagnostics: Finding[];
}

export interface CheckContext {
  open(report: Report): Project;
  memory: DiskMemory;
  /** A fault in one scope does not keep the others from being checked. */
  onFault(error: unknown): void;
}

/** Problems without a location are reported at the file `asker`. */
export async function checkScope(
  scope: Scope,
  asker: string,
  { open, memory, onFault }: CheckContext,
): Promise<Checked> {
  const report = new Report();
  const checked: Omit<Checked, 'diagnostics'> = { documents: [], references: [] };
  try {
    const project = open(report);
    checked.project = project;
    checked.documents = project.chosen().map(realPathOnDisk);
    if (checked.documents.length > 0) {
      // Whatever formats the project has, this is the one that a Markdown document can be built in.
      const formats = isMarkdownFile(scope.document ?? '') ? (['md'] as const) : undefined;
      const diagnosed = await diagnose(project, { formats }, memory.historyAt(project.files.root));
      checked.references = referencesOf(diagnosed);
      checked.pasts = diagnosed.pasts;
    }
  } catch (error) {
    if (error instanceof UsageError) {
      report.add(atFile(checked.project?.config.file ?? asker), { code: 'bad-config', message: error.message });
    } else if (error instanceof Failure) report.caught(atFile(asker), error);
    else if (!(error instanceof Stop)) onFault(error);
  }
  releaseTrees();
  const realPath = memoized((file) => orNothing(() => realPathOnDisk(file)) ?? file);
  return {
    ...checked,
    diagnostics: report.diagnostics.map((each) => ({ ...each, file: realPath(each.file) })),
  };
}

/** Whether a change to the file could change what was found. */
export function dependsOn({ project }: Checked, file: string): boolean {
  return !project || project.files.consulted.has(file);
}

/** Whether the file's own directives were followed. */
export function follows({ project, documents, references }: Checked, file: string): boolean {
  return (
    !project || documents.includes(file) || references.some(({ directive }) => directive.line.file === file)
  );
}

/** The diagnostics of several scopes, each once. A marker is unused only if all that read its file say so. */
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
