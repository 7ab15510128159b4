// The files that all pages of a split site share.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { bannerText } from '../../../../base/files/banner.js';
import { browserText } from '../browser.js';

/** The library's build for browsers, with its licence. */
function miniSearch(): string {
  const folder = path.resolve(createRequire(import.meta.url).resolve('minisearch'), '../../..');
  const [licence, code = ''] = ['LICENSE.txt', 'dist/umd/index.js'].map((name) =>
    readFileSync(path.join(folder, name), 'utf8'),
  );
  return `/* MiniSearch\n\n${licence}*/\n${code.replace(/^\/\/# sourceMappingURL.*/m, '')}`;
}

/** One item to a line, so that a diff shows what changed. */
const listed = (items: readonly object[]): string =>
  `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`;

/** The text of each, by its name. */
export function assetsFor(
  chapters: readonly object[],
  entries: readonly object[],
): [name: string, text: string][] {
  const texts = {
    'site.css': browserText('page.css', 'site.css'),
    'site.js': `{\nconst site = { chapters: ${listed(chapters)} };\n${browserText('side-bar.js', 'page.js', 'tags.js', 'search.js')}}\n`,
    'search.js': `const searchEntries = ${listed(entries)};\n`,
    'minisearch.js': miniSearch(),
  };
  return Object.entries(texts).map(([name, text]) => [
    name,
    `/* ${bannerText('the documents of this site')} */\n${text}`,
  ]);
}
