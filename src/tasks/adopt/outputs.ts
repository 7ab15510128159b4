// Builds the page in memory, for `init` and `eject`, before anything is written.

import path from 'node:path';
import type { Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { relativePath } from '../../base/files/paths.js';
import { overlay } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import type { Project } from '../../pipeline/project/project.js';
import { permittedOutputs } from '../publish/permitted.js';
import type { Product } from '../publish/product.js';
import { publishAsAsked } from '../publish/publish.js';

/** The value of `#+export_file_name:` for `-o`. */
export function exportName(output: string, document: string, { cwd, files }: Project): string {
  if (!/\.md$/.test(output))
    throw new UsageError(`-o takes the name of a Markdown file, such as CONFIG.md, not "${output}"`);
  return relativePath(path.dirname(document), files.confine(path.resolve(cwd, output)));
}

/** What a build would write once `pending` is on the disk, and git sees it. */
export async function outputsAfter(
  pending: readonly Write[],
  document: string,
  project: Project,
  report: Report,
): Promise<Product[]> {
  const { store } = project.files;
  const contents = new Map(pending.map((write) => [write.path, write.bytes]));
  const isIgnored = (file: string): boolean => !contents.has(file) && store.isIgnored(file);
  const after = project.over({ ...overlay(store, contents), isIgnored }, report);
  const { products, chosen } = await publishAsAsked(after, [document], {});
  return permittedOutputs(after, products, chosen);
}
