import path from 'node:path';
import type { BuildOptions, BuildResult, Output } from '../../api.js';
import { quietly } from '../../base/diagnostics/report.js';
import { writeAll } from '../../base/files/write.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { Ledger } from './ledger.js';
import { hasBanner, isSameText, permitted, protect } from './overwrite.js';
import { type Product, publish } from './publish.js';

function outputsOf(project: Project, products: readonly Product[], written: readonly Product[]): Output[] {
  return products.flatMap((product) => {
    const { document, format, bytes } = product;
    if (!document || !format) return [];
    return [
      {
        document: project.display(document.path),
        file: project.display(product.path),
        format,
        text: bytes.toString(),
        written: written.includes(product),
      },
    ];
  });
}

export async function buildProject(
  project: Project,
  options: BuildOptions,
): Promise<Pick<BuildResult, 'outputs'>> {
  const { files, report } = project;
  const publication = await publish(project, project.required(), options);
  if (options.write === false) {
    return { outputs: report.failed ? [] : outputsOf(project, publication.products, []) };
  }

  const products = permitted(project, publication.products, publication.chosen);
  const saved = (file: string): Buffer | undefined => quietly(() => files.peek(file));
  const changed = products.filter((product) => !isSameText(saved(product.path), product.bytes));
  // An image cannot carry a banner, so in a site the front page's banner speaks for it.
  const isOurSite =
    options.outDir !== undefined && hasBanner(saved(path.resolve(project.cwd, options.outDir, 'index.html')));
  for (const { path: file, format } of changed) {
    if (!options.force && (format || !isOurSite)) protect(files, file, report);
  }
  if (report.failed) return { outputs: [] };
  writeAll(changed);
  if (project.repository) new Ledger(project.repository).record(changed);
  return { outputs: outputsOf(project, products, changed) };
}

export function build(options: BuildOptions = {}): Promise<BuildResult> {
  return collecting(options, { outputs: [] }, (report) => buildProject(new Project(options, report), options));
}
