// This module builds the scripts and the style sheet that all pages of a split site share.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { generatedFileBannerText } from '../../../../base/files/banner.js';
import { readBrowserAssets } from '../browser.js';

/** Return the browser build of the MiniSearch library, preceded by its licence. */
function readMiniSearchBundle(): string {
  const folder = path.resolve(createRequire(import.meta.url).resolve('minisearch'), '../../..');
  const [licence, code = ''] = ['LICENSE.txt', 'dist/umd/index.js'].map((name) =>
    readFileSync(path.join(folder, name), 'utf8'),
  );
  return `/* MiniSearch\n\n${licence}*/\n${code.replace(/^\/\/# sourceMappingURL.*/m, '')}`;
}

/** Format a JSON array with one item on each line, so that a diff shows which items changed. */
const formatJsonArray = (items: readonly object[]): string =>
  `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`;

/** Return the file name and the content of each asset that the site's pages share. */
export function buildSiteAssets(
  chapters: readonly object[],
  entries: readonly object[],
): [name: string, text: string][] {
  const texts = {
    'site.css': readBrowserAssets('page.css', 'site.css'),
    'site.js': `{\nconst site = { chapters: ${formatJsonArray(chapters)} };\n${readBrowserAssets('side-bar.js', 'page.js', 'tags.js', 'search.js')}}\n`,
    'search.js': `const searchEntries = ${formatJsonArray(entries)};\n`,
    'minisearch.js': readMiniSearchBundle(),
  };
  return Object.entries(texts).map(([name, text]) => [
    name,
    `/* ${generatedFileBannerText('the documents of this site')} */\n${text}`,
  ]);
}
