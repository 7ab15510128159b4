// This module implements the `build` command, which renders the documents and writes the outputs that have
// changed.

import type { BuildOptions, BuildResult, Output } from '../../api.js';
import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import type { FileWrite } from '../../base/files/write.js';
import { Project } from '../../pipeline/project/project.js';
import { runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { hasHardCodedLineNumbers } from '../check/drift/numbers.js';
import { SafeFileOverwriter } from './overwrite.js';
import { filterToWritableOutputs } from './permitted.js';
import type { FileToWriteOrRemove } from './product.js';
import type { InMemoryBuild } from './publish.js';
import { buildInMemory, directivesInBuild } from './publish.js';
import type { OutputPathAndBytes } from './renewal.js';
import {
  convertToCrlfIfGitRequires,
  hasGeneratedFileBanner,
  isSameIgnoringGitConversions,
} from './saved-text.js';

function outputsOf(
  project: Project,
  products: readonly FileToWriteOrRemove[],
  written?: readonly FileWrite[],
): Output[] {
  const writtenPaths = new Set(written?.map((write) => write.path));
  return products.flatMap(({ document, format, bytes, path: output, renewal }) => {
    if (!document || !format) return [];
    const file = written ? project.files.resolveInProject(output) : output;
    return [
      {
        document: project.displayPath(document.path),
        file: project.displayPath(file),
        format,
        text: renewal?.after.text ?? bytes.toString(),
        written: writtenPaths.has(file),
      },
    ];
  });
}

/** Write the outputs that have changed. If any of them may not be replaced, write nothing. */
async function writeChangedOutputs(
  project: Project,
  { products: all, chosen, outDir }: InMemoryBuild,
  force?: boolean,
): Promise<FileWrite[]> {
  const { files, report } = project;
  const products = filterToWritableOutputs(project, all, chosen);
  if (report.failed) return [];
  const site =
    outDir === undefined ? undefined : new (await import('./copies.js')).SiteCopiedFilesManifest(files, outDir);
  const overwriter = new SafeFileOverwriter(project, 'build', {
    force,
    isBuilt: (file, bytes) => site?.isBuilt(file, bytes) ?? false,
    originalOf: (file) => site?.originalOf(file) ?? file,
  });
  const changed = (site?.withUpdatedList(products) ?? products).filter(
    ({ path: file, bytes, renewal }: OutputPathAndBytes) => {
      if (renewal) return renewal.after !== renewal.before && overwriter.mayRenew(renewal);
      const saved = report.attempt(diagnosticPlaceAtLineStart(file), () => files.peek(file));
      return !isSameIgnoringGitConversions(saved, bytes) && overwriter.mayReplace(file);
    },
  );
  if (report.failed) return [];
  const writes = changed.map((write) =>
    hasGeneratedFileBanner(write.bytes) ? convertToCrlfIfGitRequires(files, write) : write,
  );
  overwriter.write(writes);
  return writes;
}

export async function buildProject(
  project: Project,
  options: BuildOptions,
): Promise<Pick<BuildResult, 'outputs' | 'removed'>> {
  const publication = await buildInMemory(project, project.requireDocuments(), options);
  const usesLineNumbers = directivesInBuild(publication).some(({ directive }) =>
    hasHardCodedLineNumbers(directive),
  );
  const logBuild =
    usesLineNumbers && options.write !== false && !project.report.failed
      ? await (await import('../check/drift/building.js')).checkDriftBeforeBuild(project, publication, options)
      : undefined;
  const written =
    options.write === false ? undefined : await writeChangedOutputs(project, publication, options.force);
  if (!project.report.failed) logBuild?.();
  if (project.report.failed) return { outputs: [] };
  const removed = written?.filter(({ isRemoval }) => isRemoval).map((write) => project.displayPath(write.path));
  return {
    outputs: outputsOf(project, publication.products, written),
    ...(removed?.length ? { removed } : {}),
  };
}

export function runBuildCommand(options: BuildOptions = {}): Promise<BuildResult> {
  return runCollectingDiagnostics(options, { outputs: [] }, (report) =>
    buildProject(new Project(options, report), options),
  );
}
