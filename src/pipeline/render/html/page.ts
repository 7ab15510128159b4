// This module renders a document as a single, self-contained HTML file.

import { createHash } from 'node:crypto';
import { dropContentForOtherFormats } from '../narrow.js';
import { escapeHtml, type RenderJob } from '../renderer.js';
import { renderBlocksAsHtml } from './blocks.js';
import { readBrowserAssets } from './browser.js';
import { DefinitionLinker } from './names.js';
import {
  buildCompleteHtmlDocument,
  expandSoleDetailsElement,
  orgTagsOfHeadings,
  renderFootnotesAsHtml,
  renderMainElement,
  renderPageHeader,
  renderSectionsAsHtml,
} from './parts.js';
import {
  assignAnchorsToDefinitions,
  assignAnchorsToKeyBindings,
  hasLinksToCodeLines,
  pairCodeBlocksWithSources,
} from './places.js';

async function navigationHtml(job: RenderJob): Promise<string> {
  const { contents, blocks } = job.page;
  const pages = job.site.map(
    ({ name, address, isCurrent }) =>
      `<li><a href="${escapeHtml(address)}"${isCurrent ? ' aria-current="page"' : ''}>${escapeHtml(name)}</a></li>`,
  );
  const buttons = orgTagsOfHeadings(blocks).map(
    (tag) => `<button type="button" aria-pressed="false">${escapeHtml(tag)}</button>`,
  );
  const parts = [
    pages.length > 1 ? `<details open><summary>Pages</summary><ul>${pages.join('')}</ul></details>` : '',
    buttons.length > 0
      ? `<div class="filter" role="group" aria-label="Filter by tag" hidden>${buttons.join(' ')}</div>`
      : '',
    contents
      ? `<details class="contents" open><summary>Contents</summary>${await renderBlocksAsHtml([contents], job)}</details>`
      : '',
  ].join('');
  return parts && `<nav aria-label="Contents">${parts}</nav>`;
}

export async function render(unfilteredJob: RenderJob): Promise<string> {
  const job = dropContentForOtherFormats(unfilteredJob, ['html']);
  const listings = pairCodeBlocksWithSources(job);
  const bindings = hasLinksToCodeLines(job.page.blocks) ? assignAnchorsToKeyBindings(listings) : [];
  const linkingJob = {
    ...job,
    names: new DefinitionLinker(listings, assignAnchorsToDefinitions(listings), bindings),
  };
  const [header, main] = [
    renderPageHeader(job),
    await renderSectionsAsHtml(expandSoleDetailsElement(job.page.blocks), linkingJob),
  ];
  const script = readBrowserAssets('page.js');
  return buildCompleteHtmlDocument(job, {
    title: job.page.name,
    styleSources: "'unsafe-inline'",
    scriptSources: `'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    head: `<style>${readBrowserAssets('page.css')}</style>`,
    body: `${header}
${await navigationHtml(job)}
${renderMainElement(main + (await renderFootnotesAsHtml(header + main, linkingJob)))}
<script>${script}</script>`,
  });
}
