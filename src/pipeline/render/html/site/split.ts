// This module renders documents as a split site, which has one page for each top-level heading.

import path from 'node:path';
import { tableOfContentsOf } from '../../../export/outline.js';
import { dropContentForOtherFormats } from '../../narrow.js';
import { escapeHtml, type RenderJob, relativeUrlFromOutputToFile } from '../../renderer.js';
import { renderBlocksAsHtml } from '../blocks.js';
import { DefinitionLinker, type HtmlRenderJob } from '../names.js';
import {
  buildCompleteHtmlDocument,
  expandSoleDetailsElement,
  orgTagsOfHeadings,
  renderFootnotesAsHtml,
  renderMainElement,
  renderPageHeader,
  renderSectionsAsHtml,
} from '../parts.js';
import {
  assignAnchorsToDefinitions,
  assignAnchorsToKeyBindings,
  pairCodeBlocksWithSources,
} from '../places.js';
import { buildSiteAssets } from './assets.js';
import { assetsFolder, type Chapter, chapterMetaTag, headingsIn, splitIntoChapters } from './chapters.js';
import { CrossChapterLinkRewriter } from './links.js';
import { renderPreviousAndNextLinks, renderSideBar } from './navigation.js';
import {
  type SearchEntry,
  searchEntriesForSections,
  searchEntryForDefinition,
  searchEntryForKeyBinding,
} from './search-entries.js';

export interface SiteFile {
  path: string;
  text: string;
  /**
   * If the file is an HTML page, `front` is the path of its document's front page. It is undefined for shared
   * scripts and style sheets.
   */
  front?: string;
}

function prepareDocument(unfilteredJob: RenderJob): { job: HtmlRenderJob; entries: SearchEntry[] } {
  const job = dropContentForOtherFormats(unfilteredJob, ['html']);
  const listings = pairCodeBlocksWithSources(job);
  const [definitions, bindings] = [assignAnchorsToDefinitions(listings), assignAnchorsToKeyBindings(listings)];
  return {
    job: { ...job, names: new DefinitionLinker(listings, definitions, bindings) },
    entries: [...definitions.map(searchEntryForDefinition), ...bindings.map(searchEntryForKeyBinding)],
  };
}

async function renderChapterContent({
  job,
  heading,
  blocks,
}: Chapter): Promise<{ header: string; main: string }> {
  const { page, document } = job;
  if (heading) {
    const header = `<header><p class="home"><a href="#">${escapeHtml(page.name)}</a></p></header>`;
    // Drop the document's title, so that the chapter's own heading becomes the `<h1>`.
    return {
      header,
      main: await renderSectionsAsHtml(expandSoleDetailsElement(blocks), {
        ...job,
        page: { ...page, title: undefined },
      }),
    };
  }
  const contents = tableOfContentsOf(headingsIn(page.blocks), 2, document);
  return {
    header: renderPageHeader(job),
    main: await renderBlocksAsHtml(contents ? [...blocks, contents] : blocks, job),
  };
}

async function renderChapterBody(
  chapters: readonly Chapter[],
  chapter: Chapter,
  chapterIndex: number,
): Promise<string> {
  const { header, main } = await renderChapterContent(chapter);
  const footnotes = await renderFootnotesAsHtml(header + main, chapter.job);
  return `${header}\n${await renderSideBar(chapters, chapterIndex)}\n${renderMainElement(main + footnotes + renderPreviousAndNextLinks(chapters, chapterIndex))}`;
}

function chapterFile({ job, file, title, heading }: Chapter, body: string, assets: string): SiteFile {
  const asset = (name: string): string =>
    escapeHtml(relativeUrlFromOutputToFile(file, path.join(assets, name)));
  const text = buildCompleteHtmlDocument(job, {
    title: heading ? `${title} · ${job.page.name}` : title,
    styleSources: "'self' file: 'unsafe-inline'",
    scriptSources: 'file:',
    head: `${heading ? `${chapterMetaTag(file)}\n` : ''}<link rel="stylesheet" href="${asset('site.css')}">`,
    body: `${body}\n<script src="${asset('site.js')}"></script>`,
  });
  return { path: file, text, front: job.output };
}

export async function renderSplitSite(jobs: readonly RenderJob[], outDir: string): Promise<SiteFile[]> {
  const documents = jobs.map(prepareDocument);
  const frontPages = [path.join(outDir, 'index.html'), ...jobs.map(({ output }) => output)];
  const chapters = splitIntoChapters(
    documents.map(({ job }) => job),
    frontPages,
  );
  const links = new CrossChapterLinkRewriter();
  const bodies: string[] = [];
  for (const [chapterIndex, chapter] of chapters.entries()) {
    const body = await renderChapterBody(chapters, chapter, chapterIndex);
    links.recordIds(chapter, body);
    bodies.push(body);
  }

  const assets = path.join(outDir, assetsFolder);
  const chapterIndices = new Map<Chapter | undefined, number>(
    chapters.map((chapter, chapterIndex) => [chapter, chapterIndex]),
  );
  const entries = [
    ...chapters.flatMap((each, chapter) =>
      searchEntriesForSections(each).map((entry) => ({ ...entry, chapter })),
    ),
    ...documents.flatMap(({ job, entries: codeEntries }) =>
      codeEntries.map((entry) => ({
        ...entry,
        chapter: chapterIndices.get(links.chapterWithId(job.output, entry.anchor)),
      })),
    ),
  ].filter(({ chapter }) => chapter !== undefined);
  const chapterList = chapters.map(({ file, title, heading, blocks }) => ({
    address: relativeUrlFromOutputToFile(path.join(assets, 'site.js'), file),
    title,
    tags: orgTagsOfHeadings(blocks),
    isFront: heading ? undefined : true,
  }));
  return [
    ...chapters.map((chapter, chapterIndex) =>
      chapterFile(chapter, links.redirectLinks(chapter, bodies[chapterIndex] ?? ''), assets),
    ),
    ...buildSiteAssets(chapterList, entries).map(([name, text]) => ({ path: path.join(assets, name), text })),
  ];
}
