// This module renders documents as a split site, which has one page for each top-level heading.

import path from 'node:path';
import { contentsOf } from '../../../export/outline.js';
import { onlyFormats } from '../../narrow.js';
import { escapeHtml, type Job, urlFrom } from '../../renderer.js';
import { blocksHtml } from '../blocks.js';
import { type HtmlJob, Names } from '../names.js';
import {
  footnotesHtml,
  headerHtml,
  htmlDocument,
  mainHtml,
  sectionsHtml,
  tagsIn,
  withLoneFoldOpen,
} from '../parts.js';
import { listingsOf, placedBindings, placedDefinitions } from '../places.js';
import { assetsFor } from './assets.js';
import { assetsFolder, type Chapter, chapterMark, chaptersOf, headingsIn } from './chapters.js';
import { Links } from './links.js';
import { pager, sideBar } from './navigation.js';
import { definitionEntry, type Entry, keyEntry, sectionEntries } from './search-entries.js';

export interface SiteFile {
  path: string;
  text: string;
  /** For an HTML page, `front` is the path of its document's front page. Shared assets have none. */
  front?: string;
}

function prepareDocument(unfilteredJob: Job): { job: HtmlJob; entries: Entry[] } {
  const job = onlyFormats(unfilteredJob, ['html']);
  const listings = listingsOf(job);
  const [definitions, bindings] = [placedDefinitions(listings), placedBindings(listings)];
  return {
    job: { ...job, names: new Names(listings, definitions, bindings) },
    entries: [...definitions.map(definitionEntry), ...bindings.map(keyEntry)],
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
      main: await sectionsHtml(withLoneFoldOpen(blocks), { ...job, page: { ...page, title: undefined } }),
    };
  }
  const contents = contentsOf(headingsIn(page.blocks), 2, document);
  return { header: headerHtml(job), main: await blocksHtml(contents ? [...blocks, contents] : blocks, job) };
}

async function renderChapterBody(
  chapters: readonly Chapter[],
  chapter: Chapter,
  chapterIndex: number,
): Promise<string> {
  const { header, main } = await renderChapterContent(chapter);
  const footnotes = await footnotesHtml(header + main, chapter.job);
  return `${header}\n${await sideBar(chapters, chapterIndex)}\n${mainHtml(main + footnotes + pager(chapters, chapterIndex))}`;
}

function chapterFile({ job, file, title, heading }: Chapter, body: string, assets: string): SiteFile {
  const asset = (name: string): string => escapeHtml(urlFrom(file, path.join(assets, name)));
  const text = htmlDocument(job, {
    title: heading ? `${title} · ${job.page.name}` : title,
    styleSources: "'self' file: 'unsafe-inline'",
    scriptSources: 'file:',
    head: `${heading ? `${chapterMark(file)}\n` : ''}<link rel="stylesheet" href="${asset('site.css')}">`,
    body: `${body}\n<script src="${asset('site.js')}"></script>`,
  });
  return { path: file, text, front: job.output };
}

export async function splitSite(jobs: readonly Job[], outDir: string): Promise<SiteFile[]> {
  const documents = jobs.map(prepareDocument);
  const frontPages = [path.join(outDir, 'index.html'), ...jobs.map(({ output }) => output)];
  const chapters = chaptersOf(
    documents.map(({ job }) => job),
    frontPages,
  );
  const links = new Links();
  const bodies: string[] = [];
  for (const [chapterIndex, chapter] of chapters.entries()) {
    const body = await renderChapterBody(chapters, chapter, chapterIndex);
    links.note(chapter, body);
    bodies.push(body);
  }

  const assets = path.join(outDir, assetsFolder);
  const chapterIndices = new Map<Chapter | undefined, number>(
    chapters.map((chapter, chapterIndex) => [chapter, chapterIndex]),
  );
  const entries = [
    ...chapters.flatMap((each, chapter) => sectionEntries(each).map((entry) => ({ ...entry, chapter }))),
    ...documents.flatMap(({ job, entries: codeEntries }) =>
      codeEntries.map((entry) => ({
        ...entry,
        chapter: chapterIndices.get(links.holderOf(job.output, entry.anchor)),
      })),
    ),
  ].filter(({ chapter }) => chapter !== undefined);
  const chapterList = chapters.map(({ file, title, heading, blocks }) => ({
    address: urlFrom(path.join(assets, 'site.js'), file),
    title,
    tags: tagsIn(blocks),
    isFront: heading ? undefined : true,
  }));
  return [
    ...chapters.map((chapter, chapterIndex) =>
      chapterFile(chapter, links.redirected(chapter, bodies[chapterIndex] ?? ''), assets),
    ),
    ...assetsFor(chapterList, entries).map(([name, text]) => ({ path: path.join(assets, name), text })),
  ];
}
