// The files that `--out-dir` adds to the pages.
import path from 'node:path';
import { atFile } from '../../base/diagnostics/diagnostic.js';
import { bannerText } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { unlessRefused } from '../../base/files/store.js';
import { escapeHtml } from '../../pipeline/render/renderer.js';
import { urlFrom } from './layout.js';
import type { Product } from './product.js';

/** What a site needs besides its pages: the files they use, a way in, and GitHub Pages told to serve it as it is. */
export function siteFiles(
  files: Files,
  outDir: string,
  htmlPages: string[],
  copies: ReadonlyMap<string, string>,
  pages: readonly Product[],
): Product[] {
  const product = (file: string, bytes: Buffer): Product => ({ path: file, bytes, place: atFile(file) });
  const products = [...copies]
    .filter(([copy, original]) => copy !== original && !pages.some((page) => page.path === copy))
    .map(([copy, original]) => product(copy, files.bytes(original)));
  if (htmlPages.length === 0) return products;
  // Only its presence counts, so whatever it holds is fresh.
  const noJekyll = path.join(outDir, '.nojekyll');
  products.push(product(noJekyll, unlessRefused(() => files.peek(noJekyll)) ?? Buffer.alloc(0)));
  const index = path.join(outDir, 'index.html');
  if (htmlPages.includes(index)) return products;
  const links = htmlPages.map((page) => escapeHtml(urlFrom(index, page)));
  const html = `<!-- ${bannerText('the documents of this site')} -->
<!doctype html>
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url=${links[0]}">
<link rel="icon" href="data:,">
<title>Contents</title>
<ul>${links.map((link) => `<li><a href="${link}">${link}</a></li>`).join('')}</ul>
`;
  return [...products, product(index, Buffer.from(html))];
}
