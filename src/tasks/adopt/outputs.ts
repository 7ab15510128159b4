// This module builds the page in memory, so that `init` and `eject` can inspect it before they write anything.

import path from 'node:path';
import type { Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { relativePath } from '../../base/files/paths.js';
import { storeWithPendingWrites } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import type { Project } from '../../pipeline/project/project.js';
import { filterToWritableOutputs } from '../publish/permitted.js';
import type { FileToWriteOrRemove } from '../publish/product.js';
import { renderRequestedOutputsInMemory } from '../publish/publish.js';

/** Convert the argument of `-o` to a value for `#+export_file_name:`, which is relative to the document. */
export function exportFileNameFor(output: string, document: string, { cwd, files }: Project): string {
  if (!/\.md$/.test(output))
    throw new UsageError(`-o takes the name of a Markdown file, such as CONFIG.md, not "${output}"`);
  return relativePath(path.dirname(document), files.resolveInProject(path.resolve(cwd, output)));
}

/**
 * Build the document in memory, and return the output files. The build sees the `pending` files as if they were
 * already on the disk, even if git ignores them.
 */
export async function buildWithPendingWrites(
  pending: readonly FileWrite[],
  document: string,
  project: Project,
  report: Report,
): Promise<FileToWriteOrRemove[]> {
  const { store } = project.files;
  const contents = new Map(pending.map((write) => [write.path, write.bytes]));
  const isIgnored = (file: string): boolean => !contents.has(file) && store.isIgnored(file);
  const after = project.withStore({ ...storeWithPendingWrites(store, contents), isIgnored }, report);
  const { products, chosen } = await renderRequestedOutputsInMemory(after, [document], {});
  return filterToWritableOutputs(after, products, chosen);
}
