// This module renders a chapter's side bar, and its links to the previous and next chapters.
import { tableOfContentsOf } from '../../../export/outline.js';
import { escapeHtml, relativeUrlFromOutputToFile } from '../../renderer.js';
import { renderBlocksAsHtml } from '../blocks.js';
import { type Chapter, headingsIn } from './chapters.js';

/**
 * A side bar lists only this many chapters before and after the current one, and `side-bar.js` adds the rest.
 * Listing every chapter on every page would make the size of the site grow quadratically.
 */
const listedNeighbours = 4;
const maxListedDepth = 3;

const linkTo = (from: Chapter, { file, title }: Chapter, extraAttributes = ''): string =>
  `<a href="${escapeHtml(relativeUrlFromOutputToFile(from.file, file))}"${extraAttributes}>${escapeHtml(title)}</a>`;

export async function renderSideBar(chapters: readonly Chapter[], chapterIndex: number): Promise<string> {
  const current = chapters[chapterIndex] as Chapter;
  const { blocks, job } = current;
  const sections = tableOfContentsOf(headingsIn(blocks).slice(1), maxListedDepth, job.document);
  const sectionsList = sections ? await renderBlocksAsHtml([sections], job) : '';
  const first = Math.max(1, chapterIndex - listedNeighbours);
  const shown =
    chapterIndex === 0
      ? chapters
      : [...chapters.slice(0, 1), ...chapters.slice(first, chapterIndex + listedNeighbours + 1)];
  const items = shown.map((chapter) => {
    const link = linkTo(current, chapter, chapter === current ? ' aria-current="page"' : '');
    return `<li${chapter.heading ? '' : ' class="front"'}>${link}${chapter === current ? sectionsList : ''}</li>`;
  });
  if (shown.length < chapters.length)
    items.push(`<li>${linkTo(current, { ...(shown[0] as Chapter), title: 'All chapters…' })}</li>`);
  return `<nav aria-label="Contents"><details class="contents" open><summary>Contents</summary><ul>${items.join('')}</ul></details></nav>`;
}

export function renderPreviousAndNextLinks(chapters: readonly Chapter[], chapterIndex: number): string {
  const [previous, current, next] = [-1, 0, 1].map((step) => chapters[chapterIndex + step]);
  const links = [
    previous && current && linkTo(current, previous, ' rel="prev"'),
    next && current && linkTo(current, next, ' rel="next"'),
  ];
  return `\n<p class="pager">${links.join('')}</p>`;
}
