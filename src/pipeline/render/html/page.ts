// This module renders a document as a single, self-contained HTML file.

import { createHash } from 'node:crypto';
import { onlyFormats } from '../narrow.js';
import { escapeHtml, type Job } from '../renderer.js';
import { blocksHtml } from './blocks.js';
import { browserText } from './browser.js';
import { Names } from './names.js';
import {
  footnotesHtml,
  headerHtml,
  htmlDocument,
  mainHtml,
  sectionsHtml,
  tagsIn,
  withLoneFoldOpen,
} from './parts.js';
import { linksToLines, listingsOf, placedBindings, placedDefinitions } from './places.js';

async function navigationHtml(job: Job): Promise<string> {
  const { contents, blocks } = job.page;
  const pages = job.site.map(
    ({ name, address, isCurrent }) =>
      `<li><a href="${escapeHtml(address)}"${isCurrent ? ' aria-current="page"' : ''}>${escapeHtml(name)}</a></li>`,
  );
  const buttons = tagsIn(blocks).map(
    (tag) => `<button type="button" aria-pressed="false">${escapeHtml(tag)}</button>`,
  );
  const parts = [
    pages.length > 1 ? `<details open><summary>Pages</summary><ul>${pages.join('')}</ul></details>` : '',
    buttons.length > 0
      ? `<div class="filter" role="group" aria-label="Filter by tag" hidden>${buttons.join(' ')}</div>`
      : '',
    contents
      ? `<details class="contents" open><summary>Contents</summary>${await blocksHtml([contents], job)}</details>`
      : '',
  ].join('');
  return parts && `<nav aria-label="Contents">${parts}</nav>`;
}

export async function render(unfilteredJob: Job): Promise<string> {
  const job = onlyFormats(unfilteredJob, ['html']);
  const listings = listingsOf(job);
  const bindings = linksToLines(job.page.blocks) ? placedBindings(listings) : [];
  const linkingJob = { ...job, names: new Names(listings, placedDefinitions(listings), bindings) };
  const [header, main] = [headerHtml(job), await sectionsHtml(withLoneFoldOpen(job.page.blocks), linkingJob)];
  const script = browserText('page.js');
  return htmlDocument(job, {
    title: job.page.name,
    styleSources: "'unsafe-inline'",
    scriptSources: `'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    head: `<style>${browserText('page.css')}</style>`,
    body: `${header}
${await navigationHtml(job)}
${mainHtml(main + (await footnotesHtml(header + main, linkingJob)))}
<script>${script}</script>`,
  });
}
