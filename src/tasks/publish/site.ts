// This module produces the extra files of a site built with `--out-dir`, and finds the obsolete files to remove
// from it.

import path from 'node:path';
import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { generatedFileBannerText, hasOrgweaveBanner } from '../../base/files/banner.js';
import { walkFolder } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import { assetManifestFileNames } from '../../base/files/sites.js';
import { readTextOrEmpty } from '../../base/files/system.js';
import { pathsInFolder } from '../../base/git/folders.js';
import type { ExportedDocument } from '../../pipeline/project/documents.js';
import { findFormatByName } from '../../pipeline/render/formats.js';
import { assetsFolder, chapterMetaTag } from '../../pipeline/render/html/site/chapters.js';
import type { RenderJob } from '../../pipeline/render/renderer.js';
import { escapeHtml, relativeUrlFromOutputToFile } from '../../pipeline/render/renderer.js';
import { createNonSymlinkFileReader, SiteCopiedFilesManifest } from './copies.js';
import type { FileToWriteOrRemove } from './product.js';

/**
 * Return the files that a site needs besides its pages: copies of the files that the pages use, an
 * `index.html`, and `.nojekyll`.
 */
export function siteFilesBesidesPages(
  files: Files,
  outDir: string,
  htmlPages: string[],
  copies: ReadonlyMap<string, string>,
  pages: readonly FileToWriteOrRemove[],
): FileToWriteOrRemove[] {
  const product = (file: string, bytes: Buffer): FileToWriteOrRemove => ({
    path: file,
    bytes,
    place: diagnosticPlaceAtLineStart(file),
  });
  const products = [...copies]
    .filter(([copy, original]) => copy !== original && !pages.some((page) => page.path === copy))
    .map(([copy, original]) => product(copy, files.bytes(original)));
  if (htmlPages.length === 0) return products;
  // GitHub checks only that `.nojekyll` exists, so keep whatever content it already has.
  const noJekyll = path.join(outDir, assetManifestFileNames.inHtml);
  products.push(product(noJekyll, undefinedOnExpectedError(() => files.peek(noJekyll)) ?? Buffer.alloc(0)));
  const index = path.join(outDir, 'index.html');
  if (htmlPages.includes(index)) return products;
  const links = htmlPages.map((page) => escapeHtml(relativeUrlFromOutputToFile(index, page)));
  const html = `<!-- ${generatedFileBannerText('the documents of this site')} -->
<!doctype html>
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url=${links[0]}">
<link rel="icon" href="data:,">
<title>Contents</title>
<ul>${links.map((link) => `<li><a href="${link}">${link}</a></li>`).join('')}</ul>
`;
  return [...products, product(index, Buffer.from(html))];
}

/**
 * Render the pages of a site built with `--split`, which has one page for each chapter. All documents are
 * rendered together, because a link or a search result may lead to any chapter.
 */
export async function renderOnePagePerChapter(
  jobs: ReadonlyMap<ExportedDocument, RenderJob>,
  outDir: string,
): Promise<FileToWriteOrRemove[]> {
  const { renderSplitSite } = await import('../../pipeline/render/html/site/split.js');
  const documentByFrontPage = new Map([...jobs].map(([document, { output }]) => [output, document]));
  return (await renderSplitSite([...jobs.values()], outDir)).map(({ path: file, text, front = '' }) => {
    const document = documentByFrontPage.get(front);
    return {
      path: file,
      bytes: Buffer.from(text),
      document,
      format: document && 'html',
      place: diagnosticPlaceAtLineStart(document?.path ?? file),
    };
  });
}

/**
 * Return the chapter pages and shared assets that are left over from an earlier build of the same documents.
 */
function obsoletePages(
  files: Files,
  outDir: string,
  jobs: ReadonlyMap<ExportedDocument, RenderJob>,
  current: ReadonlySet<string>,
): string[] {
  const pages = [...jobs.values()];
  const assets = path.join(outDir, assetsFolder);
  const read = createNonSymlinkFileReader(files);
  const isFromEarlierBuild = (file: string): boolean => {
    const text = read(file)?.toString() ?? '';
    if (path.dirname(file) === assets) return hasOrgweaveBanner(text);
    return (
      text.includes(chapterMetaTag(file)) && pages.some(({ banner }) => text.includes(`<!-- ${banner} -->`))
    );
  };
  // When the hook runs, a page may exist only on disk or only in git's index, so list both.
  const filesIn = (folder: string): Set<string> =>
    new Set([
      ...pathsInFolder(folder).sort(),
      ...(undefinedOnExpectedError(() => files.list(folder)) ?? []).filter(
        (file) => path.dirname(file) === folder,
      ),
    ]);
  const folders = pages.length > 0 ? [assets, ...new Set(pages.map(({ output }) => path.dirname(output)))] : [];
  return folders
    .flatMap((folder) => [...filesIn(folder)])
    .filter((file) => /\.(?:html|js|css)$/.test(file) && !current.has(file) && isFromEarlierBuild(file));
}

/**
 * Return the files that were copied into the site but are no longer used, such as a file that has become
 * private. If the site also has pages that this build did not make, return nothing, because those pages may
 * need the files.
 */
function obsoleteCopies(files: Files, outDir: string, accountedFor: ReadonlySet<string>): string[] {
  const unused = new SiteCopiedFilesManifest(files, outDir)
    .unchangedCopies()
    .filter((copy) => !accountedFor.has(copy));
  const isOtherPage = (file: string): boolean =>
    !accountedFor.has(file) &&
    findFormatByName(path.extname(file).slice(1)) !== undefined &&
    hasOrgweaveBanner(readTextOrEmpty(file));
  return unused.length === 0 || walkFolder(outDir).files.some(isOtherPage) ? [] : unused;
}

/**
 * Find the files that an earlier build put into the site and that are now obsolete. Return an entry for each
 * that tells the build to delete it.
 */
export function planObsoleteFileRemovals(
  files: Files,
  outDir: string,
  jobs: ReadonlyMap<ExportedDocument, RenderJob>,
  products: readonly FileToWriteOrRemove[],
): FileToWriteOrRemove[] {
  const current = new Set(products.map((product) => product.path));
  const pages = obsoletePages(files, outDir, jobs, current);
  const copies = obsoleteCopies(files, outDir, new Set([...current, ...pages]));
  return [...pages, ...copies].map((file) => ({
    path: file,
    bytes: Buffer.alloc(0),
    isRemoval: true,
    place: diagnosticPlaceAtLineStart(file),
  }));
}
