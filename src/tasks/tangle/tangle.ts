// This module implements the `tangle` command, which checks that the target files are safe to write and then
// writes the source blocks to them.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { type Diagnostic, diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { matchGlob } from '../../base/files/glob.js';
import { isOrgFile, resolveRelativeToFile } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { storeIgnoringCleanFilters } from '../../base/files/store.js';
import { type FileWrite, wouldWriteChangeNothing } from '../../base/files/write.js';
import { parseDocumentWithoutWeaving } from '../../pipeline/project/documents.js';
import { Project } from '../../pipeline/project/project.js';
import { runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { isLinkTargetGlob, readLinkedSources } from '../../pipeline/select/sources.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';
import { checkOutputIsFresh } from '../check/stale.js';
import { SafeFileOverwriter } from '../publish/overwrite.js';
import { applyWorkingTreeEncoding } from '../publish/saved-text.js';
import { planTangledFilesOfDocument, type TangledFile, tangledBytesOf, tangledTextOf } from './plan.js';

export interface TangleOptions extends ProjectOptions {
  check?: boolean;
  checkedOnly?: boolean;
}

export interface TangleResult {
  files: { file: string; written: boolean }[];
  diagnostics: Diagnostic[];
}

/**
 * Return the files that a document transcludes. Tangling must not overwrite them, because that would destroy
 * the only copy of their code.
 */
export function filesTranscludedBy(source: Source, files: Files): string[] {
  // Tangling must never overwrite a transcluded file, even one that is unreadable or ignored. So take the
  // paths from the directive's link, and do not try to read the files.
  const targetsOf = (directive: Directive): string[] => {
    const { byId, line, target } = directive;
    if (byId || directive.modules) return readLinkedSources(directive, files).map((each) => each.path);
    return isLinkTargetGlob(directive, files)
      ? matchGlob(files, path.dirname(line.file), target.value)
      : [resolveRelativeToFile(line.file, target.value)];
  };
  return parseDocumentWithoutWeaving(source)
    .elements.filter(({ element }) => isDirective(element) && element.name === 'transclude')
    .flatMap(({ element }) => undefinedOnExpectedError(() => targetsOf(parseDirective(element))) ?? [])
    .filter((file) => files.kind(file) === 'file')
    .map((file) => files.resolveInProject(file));
}

/** Return the files that the documents tangle to. A file that may not be written is reported and omitted. */
export function planTangledFiles(
  { files, report }: Pick<Project, 'files' | 'report'>,
  documents: readonly string[],
  checkedOnly = false,
): TangledFile[] {
  const sources = documents.flatMap(
    (file) => report.attempt(diagnosticPlaceAtLineStart(file), () => files.read(file)) ?? [],
  );
  const taken = new Set<string>();
  return sources.flatMap((source) => {
    const targets =
      report.attempt(diagnosticPlaceAtLineStart(source.path), () =>
        planTangledFilesOfDocument(source, files, checkedOnly, report),
      ) ?? [];
    const inputs = [...sources.map((each) => each.path), ...filesTranscludedBy(source, files)];
    return targets.filter(({ path: file, place }) => {
      const isNotRegularFile = ['folder', 'special'].includes(files.kind(file));
      const cause =
        inputs.includes(file) || (isOrgFile(file) && files.alreadyRead(file))
          ? 'is an input'
          : taken.has(file)
            ? 'is tangled by another document too'
            : isNotRegularFile && 'is not a regular file';
      taken.add(file);
      if (cause) {
        report.add(place, {
          code: 'unsafe-output',
          message: `${files.name(file)} ${cause}, so nothing can be tangled to it`,
        });
      }
      return !cause;
    });
  });
}

export function planTangledWrites(
  project: Pick<Project, 'files' | 'report'>,
  documents: readonly string[],
  checkedOnly = false,
): FileWrite[] {
  const files = project.files.withStore(storeIgnoringCleanFilters(project.files.store));
  return planTangledFiles({ files, report: project.report }, documents, checkedOnly).map((file) =>
    applyWorkingTreeEncoding(
      files,
      { path: file.path, bytes: tangledBytesOf(file), mode: file.mode },
      tangledTextOf(file),
    ),
  );
}

export function tangleDocuments(options: TangleOptions): Promise<TangleResult> {
  return runCollectingDiagnostics<Pick<TangleResult, 'files'>>(options, { files: [] }, (report) => {
    const project = new Project(options, report);
    const writes = planTangledWrites(project, project.requireDocuments('tangle'), options.checkedOnly);
    if (options.check && !report.failed)
      for (const write of writes) checkOutputIsFresh(project, write, 'tangle');
    if (report.failed) return { files: [] };
    const overwriter = new SafeFileOverwriter(project, 'tangle');
    const due = options.check ? [] : writes;
    const changed = due.filter((write) => !wouldWriteChangeNothing(write) && overwriter.mayReplace(write.path));
    if (report.failed) return { files: [] };
    overwriter.write(changed, due);
    return {
      files: writes.map((write) => ({
        file: project.displayPath(write.path),
        written: changed.includes(write),
      })),
    };
  });
}
