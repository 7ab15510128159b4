// Documents as a site with a page for each top-level heading.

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
  /** On a page: its document's front page. */
  front?: string;
}

function prepared(whole: Job): { job: HtmlJob; entries: Entry[] } {
  const job = onlyFormats(whole, ['html']);
  const listings = listingsOf(job);
  const [definitions, bindings] = [placedDefinitions(listings), placedBindings(listings)];
  return {
    job: { ...job, names: new Names(listings, definitions, bindings) },
    entries: [...definitions.map(definitionEntry), ...bindings.map(keyEntry)],
  };
}

async function contentOf({ job, heading, blocks }: Chapter): Promise<{ header: string; main: string }> {
  const { page, document } = job;
  if (heading) {
    const header = `<header><p class="home"><a href="#">${escapeHtml(page.name)}</a></p></header>`;
    // Without the document's title, the chapter's own is the first heading.
    return {
      header,
      main: await sectionsHtml(withLoneFoldOpen(blocks), { ...job, page: { ...page, title: undefined } }),
    };
  }
  const contents = contentsOf(headingsIn(page.blocks), 2, document);
  return { header: headerHtml(job), main: await blocksHtml(contents ? [...blocks, contents] : blocks, job) };
}

async function bodyOf(chapters: readonly Chapter[], chapter: Chapter, place: number): Promise<string> {
  const { header, main } = await contentOf(chapter);
  const footnotes = await footnotesHtml(header + main, chapter.job);
  return `${header}\n${await sideBar(chapters, place)}\n${mainHtml(main + footnotes + pager(chapters, place))}`;
}

function pageOf({ job, file, title, heading }: Chapter, body: string, assets: string): SiteFile {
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
  const documents = jobs.map(prepared);
  const fronts = [path.join(outDir, 'index.html'), ...jobs.map(({ output }) => output)];
  const chapters = chaptersOf(
    documents.map(({ job }) => job),
    fronts,
  );
  const links = new Links();
  const bodies: string[] = [];
  for (const [place, chapter] of chapters.entries()) {
    const body = await bodyOf(chapters, chapter, place);
    links.note(chapter, body);
    bodies.push(body);
  }

  const assets = path.join(outDir, assetsFolder);
  const places = new Map<Chapter | undefined, number>(chapters.map((chapter, place) => [chapter, place]));
  const entries = [
    ...chapters.flatMap((each, chapter) => sectionEntries(each).map((entry) => ({ ...entry, chapter }))),
    ...documents.flatMap(({ job, entries: inCode }) =>
      inCode.map((entry) => ({ ...entry, chapter: places.get(links.holderOf(job.output, entry.anchor)) })),
    ),
  ].filter(({ chapter }) => chapter !== undefined);
  const listed = chapters.map(({ file, title, heading, blocks }) => ({
    address: urlFrom(path.join(assets, 'site.js'), file),
    title,
    tags: tagsIn(blocks),
    isFront: heading ? undefined : true,
  }));
  return [
    ...chapters.map((chapter, place) =>
      pageOf(chapter, links.redirected(chapter, bodies[place] ?? ''), assets),
    ),
    ...assetsFor(listed, entries).map(([name, text]) => ({ path: path.join(assets, name), text })),
  ];
}
