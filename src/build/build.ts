import path from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { quietly } from '../diagnostics/report.js';
import { writeAll } from '../files/write.js';
import { collecting, Project, type ProjectOptions } from '../project/project.js';
import type { Format } from '../render/formats.js';
import { hasBanner, isSameText, protect } from './overwrite.js';
import { type Product, type PublishOptions, permitted, publish } from './publish.js';

export interface BuildOptions extends ProjectOptions, PublishOptions {
  /** Replace an output even if its content is neither ours nor in git. */
  force?: boolean;
  /** With `false`, only return the text. */
  write?: boolean;
}

export interface Output {
  document: string;
  file: string;
  format: Format;
  text: string;
  /** Whether this call changed the file. */
  written: boolean;
}

export interface BuildResult {
  /** Empty if there is any error; nothing was written then. */
  outputs: Output[];
  diagnostics: Diagnostic[];
}

export function outputsOf(
  project: Project,
  products: readonly Product[],
  written: readonly Product[],
): Output[] {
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
  if (options.write === false)
    return { outputs: report.failed ? [] : outputsOf(project, publication.products, []) };

  const products = permitted(project, publication.products, publication.chosen);
  const saved = (file: string): Buffer | undefined => quietly(() => files.peek(file));
  const changed = products.filter((product) => !isSameText(saved(product.path), product.bytes));
  // An image cannot carry a banner, so in a site the front page's banner speaks for it.
  const isOurSite =
    options.outDir !== undefined && hasBanner(saved(path.resolve(project.cwd, options.outDir, 'index.html')));
  for (const { path: file, format } of changed)
    if (!options.force && (format || !isOurSite)) protect(files, file, report);
  if (report.failed) return { outputs: [] };
  writeAll(changed);
  return { outputs: outputsOf(project, products, changed) };
}

/** Builds the documents and writes the outputs that changed: all of them, or none if there is an error. */
export function build(options: BuildOptions = {}): Promise<BuildResult> {
  return collecting(options, { outputs: [] }, (report) => buildProject(new Project(options, report), options));
}
