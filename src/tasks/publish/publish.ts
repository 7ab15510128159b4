// From documents to the bytes of each output.

import path from 'node:path';
import type { Format, PublishOptions } from '../../api.js';
import { at, atFile } from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { bannerText } from '../../base/files/banner.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { isMarkdownFile, isWithin, relativePath, stem } from '../../base/files/paths.js';
import type { Exported } from '../../pipeline/export/export.js';
import { resolveLinks } from '../../pipeline/export/resolve-links.js';
import type { Page } from '../../pipeline/export/tree.js';
import { composeChosen, type Document, type Documents } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { formatNamed, rendererFor } from '../../pipeline/render/formats.js';
import type { Reference } from '../../pipeline/weave/woven.js';
import { Layout, urlFrom } from './layout.js';
import type { Product } from './product.js';

export interface Publication {
  documents: Documents;
  chosen: Document[];
  /** Nothing for a document that has errors. */
  products: Product[];
}

export const referencesOf = ({ chosen }: Publication): Reference[] =>
  chosen.flatMap(({ woven }) => woven.references);

export function formatsFor({ formats, output, outDir }: PublishOptions, project: Project): Format[] {
  if (formats?.length) return [...new Set(formats)];
  if (output !== undefined) return [formatNamed(path.extname(output).slice(1).toLowerCase()) ?? 'md'];
  return outDir === undefined ? [...new Set(project.config.formats ?? (['md'] as const))] : ['html'];
}

const kibibytesOnGitHub = 500;

function checkSize({ path: file, bytes, format, place }: Product, { files, report }: Project): void {
  const isShownByGitHub =
    format === 'md' || (stem(file).toUpperCase() === 'README' && (format === 'org' || format === 'txt'));
  if (!isShownByGitHub || bytes.length <= kibibytesOnGitHub * 1024) return;
  report.add(place, {
    code: 'large-output',
    message: `${files.name(file)} is ${Math.ceil(bytes.length / 1024)} KiB, and GitHub shows no more than ${kibibytesOnGitHub} KiB`,
    hint: 'move some sections to a document of their own, or publish HTML with --out-dir',
  });
}

/** Everything that a build of these documents would write. Nothing is written here. */
export async function publish(
  project: Project,
  paths: string[],
  options: PublishOptions,
): Promise<Publication> {
  const { files, report, cwd } = project;
  const formats = formatsFor(options, project);
  if (
    options.output !== undefined &&
    (paths.length > 1 || formats.length > 1 || options.outDir !== undefined)
  ) {
    throw new UsageError('an output name is for one document in one format; for more, use --out-dir');
  }
  if (options.output !== undefined && /^-?$|[/\\]$/.test(options.output)) {
    throw new UsageError(`the output must be the name of a file, not "${options.output}"`);
  }
  if (paths.some(isMarkdownFile) && formats.some((format) => format !== 'md')) {
    throw new UsageError('a Markdown document can be built only as md');
  }
  const { documents, chosen } = composeChosen(project, paths, options);
  const outDir = options.outDir === undefined ? undefined : realPathOnDisk(path.resolve(cwd, options.outDir));
  const output =
    options.output === undefined
      ? undefined
      : { document: paths[0] ?? '', path: path.resolve(cwd, options.output) };
  const layout = new Layout(files, documents, { outDir, output });
  const willExist = (file: string): boolean =>
    documents.all().some((each) => formats.some((format) => layout.outputOf(each, format) === file));
  const linkedPage = (document: Document, format: Format): Page => {
    const reportFor = (each: Document): Report => (chosen.includes(each) ? report : new Report());
    const exportOf = (each: Document): Exported => each.exportedFor(format, reportFor(each));
    const pageOf = (file: string): Exported | undefined => {
      const other = documents.at(file);
      return other && exportOf(other);
    };
    resolveLinks(exportOf(document), files, pageOf, willExist, reportFor(document));
    return exportOf(document).page;
  };

  const products: Product[] = [];
  for (const document of chosen) {
    for (const format of formats) {
      const page = linkedPage(document, format);
      if (documents.reportOf(document.path).failed) continue;
      const file = layout.outputOf(document, format);
      const pages = outDir ? documents.all() : [];
      const text = await (await rendererFor(format))({
        files,
        report,
        page,
        org: document.org,
        document: document.exported.path,
        output: file,
        banner: bannerText(
          isWithin(files.root, file)
            ? relativePath(path.dirname(file), document.path)
            : files.name(document.path),
        ),
        addresses: layout.addresses(document, format),
        neighbour(real) {
          const other = documents.at(real);
          return other && { page: linkedPage(other, format), output: layout.outputOf(other, format) };
        },
        site: pages.map((each) => ({
          name: each.exported.page.name,
          address: urlFrom(file, layout.outputOf(each, format)),
          isCurrent: each === document,
        })),
      });
      const place = document.exportName && !output ? at(document.exportName.line) : atFile(document.path);
      const product = { path: file, bytes: Buffer.from(text), document, format, place };
      if (!outDir) checkSize(product, project);
      products.push(product);
    }
  }
  if (outDir) {
    const { siteFiles } = await import('./site.js');
    const frontPages = formats.includes('html')
      ? documents.all().map((each) => layout.outputOf(each, 'html'))
      : [];
    products.push(...siteFiles(files, outDir, frontPages, layout.copies, products));
  }
  return { documents, chosen, products };
}
