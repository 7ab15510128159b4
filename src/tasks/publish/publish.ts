// This module turns documents into the bytes of their outputs, in memory.

import path from 'node:path';
import type { Format, ProjectOptions, PublishOptions } from '../../api.js';
import { diagnosticPlaceAtLineStart, diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { generatedFileBannerText } from '../../base/files/banner.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { fileStemOf, folderContainsPath, isMarkdownFile, relativePath } from '../../base/files/paths.js';
import { storeWithPendingWrites } from '../../base/files/store.js';
import type { ExportedPage } from '../../pipeline/export/export.js';
import { resolveLinks } from '../../pipeline/export/resolve-links.js';
import type { Page } from '../../pipeline/export/tree.js';
import {
  type DocumentCache,
  type ExportedDocument,
  weaveAndExportDocuments,
} from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { findFormatByName } from '../../pipeline/render/formats.js';
import type { RenderJob } from '../../pipeline/render/renderer.js';
import { relativeUrlFromOutputToFile } from '../../pipeline/render/renderer.js';
import type { DirectiveWithSelections } from '../../pipeline/weave/woven.js';
import { OutputLayout } from './layout.js';
import type { FileToWriteOrRemove } from './product.js';
import { renderOutput } from './rendered.js';

/** An `InMemoryBuild` holds a build's documents, and the files that the build will write or remove. */
export interface InMemoryBuild {
  documents: DocumentCache;
  chosen: ExportedDocument[];
  /** These are the files to write or remove. A document that has errors contributes none. */
  products: FileToWriteOrRemove[];
  /** If a site is built, this is the real path of its folder. */
  outDir?: string;
}

export const directivesInBuild = ({ chosen }: InMemoryBuild): DirectiveWithSelections[] =>
  chosen.flatMap(({ woven }) => woven.references);

export function outputFormatsFor({ formats, output, outDir }: PublishOptions, project: Project): Format[] {
  if (formats?.length) return [...new Set(formats)];
  if (output !== undefined) return [findFormatByName(path.extname(output).slice(1).toLowerCase()) ?? 'md'];
  return outDir === undefined ? [...new Set(project.config.formats ?? (['md'] as const))] : ['html'];
}

const maxKibibytesOnGitHub = 500;

function checkSize(
  { path: file, bytes, format, place }: FileToWriteOrRemove,
  { files, report }: Project,
): void {
  const isShownByGitHub =
    format === 'md' || (fileStemOf(file).toUpperCase() === 'README' && (format === 'org' || format === 'txt'));
  if (!isShownByGitHub || bytes.length <= maxKibibytesOnGitHub * 1024) return;
  report.add(place, {
    code: 'large-output',
    message: `${files.name(file)} is ${Math.ceil(bytes.length / 1024)} KiB, and GitHub shows no more than ${maxKibibytesOnGitHub} KiB`,
    hint: 'move some sections to a document of their own, or publish a site: orgweave build --out-dir site --split',
  });
}

export const isSplitSite = ({ split, outDir }: PublishOptions, { config }: Project): boolean =>
  outDir !== undefined && Boolean(split ?? config.split);

/**
 * Return true if the options name a format, an output file or an output folder. Those override the outputs that
 * are set in `orgweave.json`.
 */
const choosesOutputs = ({ formats, output, outDir }: PublishOptions): boolean =>
  Boolean(formats?.length) || output !== undefined || outDir !== undefined;

function checkOptions(paths: readonly string[], formats: readonly Format[], options: PublishOptions): void {
  if (options.split && (options.outDir === undefined || !formats.includes('html'))) {
    throw new UsageError('--split is for a site in HTML; name its folder with --out-dir');
  }
  if (
    options.output !== undefined &&
    (paths.length > 1 || formats.length > 1 || options.outDir !== undefined)
  ) {
    throw new UsageError('an output name is for one document in one format; for more, use --out-dir');
  }
  if (options.output !== undefined && /^-?$|[/\\]$/.test(options.output)) {
    throw new UsageError(`the output must be the name of a file, not "${options.output}"`);
  }
  const markdown = paths.find(isMarkdownFile);
  if (markdown && choosesOutputs(options) && formats.some((format) => format !== 'md')) {
    throw new UsageError(`a Markdown document can be built only as md, and ${path.basename(markdown)} is one`);
  }
}

/**
 * Return the documents that can be pages of a site. Markdown documents cannot, because they are built only as
 * Markdown.
 */
const sitePagesAmong = (documents: readonly ExportedDocument[]): ExportedDocument[] =>
  documents.filter((each) => !isMarkdownFile(each.path));

/**
 * Create a function that returns the `RenderJob` for a given document and format. The links on the job's page
 * are already resolved.
 */
function createJobFactory(
  { files, report }: Project,
  { documents, chosen, outDir }: Omit<InMemoryBuild, 'products'>,
  layout: OutputLayout,
  formats: readonly Format[],
): (document: ExportedDocument, format: Format) => RenderJob {
  const willExist = (file: string): boolean =>
    documents.all().some((each) => formats.some((format) => layout.outputOf(each, format) === file));
  const reportFor = (each: ExportedDocument): Report => (chosen.includes(each) ? report : new Report());
  const linkedPage = (document: ExportedDocument, format: Format): Page => {
    const exportOf = (each: ExportedDocument): ExportedPage => each.exportedFor(format, reportFor(each));
    const pageOf = (file: string): ExportedPage | undefined => {
      const other = documents.atRealPath(file);
      return other && exportOf(other);
    };
    resolveLinks(exportOf(document), files, pageOf, willExist, reportFor(document));
    return exportOf(document).page;
  };
  return (document, format) => {
    const output = layout.outputOf(document, format);
    return {
      files,
      report: reportFor(document),
      page: linkedPage(document, format),
      org: document.org,
      document: document.exported.path,
      output,
      banner: generatedFileBannerText(
        folderContainsPath(files.root, output)
          ? relativePath(path.dirname(output), document.path)
          : files.name(document.path),
      ),
      addresses: layout.addresses(document, format),
      neighbour(real) {
        const other = documents.atRealPath(real);
        return other && { page: linkedPage(other, format), output: layout.outputOf(other, format) };
      },
      site: (outDir ? sitePagesAmong(documents.all()) : []).map((each) => ({
        name: each.exported.page.name,
        address: relativeUrlFromOutputToFile(output, layout.outputOf(each, format)),
        isCurrent: each === document,
      })),
    };
  };
}

/**
 * Create the output layout for the given options. `document` is the path of the document that `options.output`
 * applies to.
 */
export function createOutputLayout(
  { files, cwd }: Project,
  documents: DocumentCache,
  document: string,
  options: PublishOptions,
): OutputLayout {
  const outDir = options.outDir === undefined ? undefined : realPathOnDisk(path.resolve(cwd, options.outDir));
  const output =
    options.output === undefined ? undefined : { document, path: path.resolve(cwd, options.output) };
  return new OutputLayout(files, documents, { outDir, output });
}

/**
 * Prepare only the outputs that the options ask for, without adding the site configured in `orgweave.json`.
 * Pass `composed` to reuse documents that are already woven.
 */
export async function renderRequestedOutputsInMemory(
  project: Project,
  paths: string[],
  options: PublishOptions,
  composed?: Pick<InMemoryBuild, 'documents' | 'chosen'>,
): Promise<InMemoryBuild> {
  const { files } = project;
  const formats = outputFormatsFor(options, project);
  checkOptions(paths, formats, options);
  const { documents, chosen } = composed ?? weaveAndExportDocuments(project, paths, options);
  const layout = createOutputLayout(project, documents, paths[0] ?? '', options);
  const { outDir, output } = layout.destinations;
  const splits = isSplitSite(options, project);
  // A split site rewrites the pages of every document, because they share a side bar and a search. So the
  // problems of the documents that were not named must stop the build too.
  const alsoWritten =
    splits && formats.includes('html')
      ? documents.paths.filter((file) => !paths.includes(file) && !isMarkdownFile(file))
      : [];
  for (const file of alsoWritten) project.report.include(documents.reportOf(file));
  const published = [...chosen, ...documents.all(alsoWritten)];
  const jobFor = createJobFactory(project, { documents, chosen: published, outDir }, layout, formats);

  const products: FileToWriteOrRemove[] = [];
  for (const document of chosen) {
    for (const format of isMarkdownFile(document.path) ? (['md'] as const) : formats) {
      const job = jobFor(document, format);
      if (documents.reportOf(document.path).failed || (splits && format === 'html')) continue;
      const place =
        document.exportName && !output
          ? diagnosticPlaceInLine(document.exportName.line)
          : diagnosticPlaceAtLineStart(document.path);
      const product = { ...(await renderOutput(job, format)), document, format, place };
      if (!outDir) checkSize(product, project);
      products.push(product);
    }
  }
  if (!outDir) return { documents, chosen, products };

  const site = await import('./site.js');
  const jobs = new Map(
    (formats.includes('html') ? sitePagesAmong(documents.all()) : []).map((each) => [
      each,
      jobFor(each, 'html'),
    ]),
  );
  const hasNoErrors = [...chosen.map((each) => each.path), ...alsoWritten].every(
    (file) => !documents.reportOf(file).failed,
  );
  if (splits && hasNoErrors && jobs.size > 0)
    products.push(...(await site.renderOnePagePerChapter(jobs, outDir)));
  products.push(
    ...site.siteFilesBesidesPages(
      files,
      outDir,
      [...jobs.values()].map((job) => job.output),
      layout.copies,
      products,
    ),
  );
  for (const [file, reason] of layout.uncopied) {
    project.report.add(diagnosticPlaceAtLineStart(file), {
      code: 'unsafe-content',
      message: `${files.name(file)} ${reason}, so the site gets no copy of it, and links to it become text`,
      hint: 'remove the link; to publish the file, transclude it',
    });
  }
  if (hasNoErrors) products.push(...site.planObsoleteFileRemovals(files, outDir, jobs, products));
  return { documents, chosen: published, products, outDir };
}

/**
 * Return the project as it will be once a build's outputs are written. If a site that is built from it copies one
 * of those outputs, such as `README.md`, the copy is of the new version.
 */
function projectAfter({ products }: InMemoryBuild, project: Project): Project {
  const written = new Map(products.map((product) => [product.path, product.bytes]));
  return project.withStore(storeWithPendingWrites(project.files.store, written), project.report);
}

/**
 * Build only the site of a project that also has Markdown documents. Those are not pages, but the site may copy
 * them. So they are rebuilt in memory first, and are not written.
 */
async function buildSiteBesideMarkdown(
  project: Project,
  paths: string[],
  options: PublishOptions,
): Promise<InMemoryBuild> {
  const { documents, chosen } = weaveAndExportDocuments(project, paths, options);
  const render = (from: Project, some: string[], how: PublishOptions): Promise<InMemoryBuild> =>
    renderRequestedOutputsInMemory(from, some, how, { documents, chosen: documents.all(some) });
  const withoutSite = { ...options, outDir: undefined, split: undefined };
  const markdown = await render(project, paths.filter(isMarkdownFile), withoutSite);
  const sitePaths = paths.filter((file) => !isMarkdownFile(file));
  // All the documents count as chosen, so that the Markdown ones are checked for drift too.
  return { ...(await render(projectAfter(markdown, project), sitePaths, options)), chosen };
}

/** Compute every file that a build of the given documents would write or remove, without writing anything. */
export async function buildInMemory(
  project: Project,
  paths: string[],
  options: PublishOptions & ProjectOptions,
): Promise<InMemoryBuild> {
  // Asking for a Markdown document by name in a site is an error, but a site of the whole project may have some.
  const isSiteOfProject =
    options.outDir !== undefined && !options.documents?.length && !options.formats?.length;
  const sitePaths = paths.filter((file) => !isMarkdownFile(file));
  if (isSiteOfProject && sitePaths.length > 0 && sitePaths.length < paths.length)
    return buildSiteBesideMarkdown(project, paths, options);

  const { outDir } = project.config;
  if (outDir === undefined || choosesOutputs(options) || paths.length === 0)
    return renderRequestedOutputsInMemory(project, paths, options);
  const usual = await renderRequestedOutputsInMemory(project, paths, { ...options, split: undefined });
  if (project.report.failed) return usual;
  const site = await renderRequestedOutputsInMemory(
    projectAfter(usual, project),
    sitePaths,
    { ...options, outDir: path.resolve(project.files.root, outDir) },
    { ...usual, chosen: sitePagesAmong(usual.chosen) },
  );
  return {
    ...site,
    chosen: [...new Set([...usual.chosen, ...site.chosen])],
    products: [...usual.products, ...site.products],
  };
}
