// This module implements the `tangle` command, which checks that the target files are safe to write and then
// writes the source blocks to them.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { matchGlob } from '../../base/files/glob.js';
import { isOrgFile, resolveFrom } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { withWorkingText } from '../../base/files/store.js';
import { isWritten, type Write } from '../../base/files/write.js';
import { writtenOrg } from '../../pipeline/project/documents.js';
import { Project } from '../../pipeline/project/project.js';
import { collectDiagnostics } from '../../pipeline/project/run.js';
import { hasGlob, sourcesOf } from '../../pipeline/select/sources.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';
import { checkFresh } from '../check/stale.js';
import { Overwriter } from '../publish/overwrite.js';
import { inWorkingEncoding } from '../publish/saved-text.js';
import { bytesOfFile, planTangle, type TangledFile, textOfFile } from './plan.js';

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
export function transcludedBy(source: Source, files: Files): string[] {
  // Resolve each link by its path without reading the file, so that unreadable and ignored files are protected
  // too.
  const targetsOf = (directive: Directive): string[] => {
    const { byId, line, target } = directive;
    if (byId || directive.modules) return sourcesOf(directive, files).map((each) => each.path);
    return hasGlob(directive, files)
      ? matchGlob(files, path.dirname(line.file), target.value)
      : [resolveFrom(line.file, target.value)];
  };
  return writtenOrg(source)
    .elements.filter(({ element }) => isDirective(element) && element.name === 'transclude')
    .flatMap(({ element }) => orNothing(() => targetsOf(parseDirective(element))) ?? [])
    .filter((file) => files.kind(file) === 'file')
    .map((file) => files.confine(file));
}

/** Return the files that the documents tangle to. A file that may not be written is reported and omitted. */
export function tangledFiles(
  { files, report }: Pick<Project, 'files' | 'report'>,
  documents: readonly string[],
  checkedOnly = false,
): TangledFile[] {
  const sources = documents.flatMap((file) => report.attempt(atFile(file), () => files.read(file)) ?? []);
  const taken = new Set<string>();
  return sources.flatMap((source) => {
    const targets =
      report.attempt(atFile(source.path), () => planTangle(source, files, checkedOnly, report)) ?? [];
    const inputs = [...sources.map((each) => each.path), ...transcludedBy(source, files)];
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

export function tangledWrites(
  project: Pick<Project, 'files' | 'report'>,
  documents: readonly string[],
  checkedOnly = false,
): Write[] {
  const files = project.files.over(withWorkingText(project.files.store));
  return tangledFiles({ files, report: project.report }, documents, checkedOnly).map((file) =>
    inWorkingEncoding(files, { path: file.path, bytes: bytesOfFile(file), mode: file.mode }, textOfFile(file)),
  );
}

export function tangle(options: TangleOptions): Promise<TangleResult> {
  return collectDiagnostics<Pick<TangleResult, 'files'>>(options, { files: [] }, (report) => {
    const project = new Project(options, report);
    const writes = tangledWrites(project, project.required('tangle'), options.checkedOnly);
    if (options.check && !report.failed) for (const write of writes) checkFresh(project, write, 'tangle');
    if (report.failed) return { files: [] };
    const overwriter = new Overwriter(project, 'tangle');
    const due = options.check ? [] : writes;
    const changed = due.filter((write) => !isWritten(write) && overwriter.mayReplace(write.path));
    if (report.failed) return { files: [] };
    overwriter.write(changed, due);
    return {
      files: writes.map((write) => ({ file: project.display(write.path), written: changed.includes(write) })),
    };
  });
}
