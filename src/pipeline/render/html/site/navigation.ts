// A chapter's side bar, and its links to the previous and next one.
import { contentsOf } from '../../../export/outline.js';
import { escapeHtml, urlFrom } from '../../renderer.js';
import { blocksHtml } from '../blocks.js';
import { type Chapter, headingsIn } from './chapters.js';

/** Every chapter in every side bar would make a site grow with the square of its size. The script adds the others. */
const neighbours = 4;
const deepestListed = 3;

const linkTo = (from: Chapter, { file, title }: Chapter, more = ''): string =>
  `<a href="${escapeHtml(urlFrom(from.file, file))}"${more}>${escapeHtml(title)}</a>`;

export async function sideBar(chapters: readonly Chapter[], place: number): Promise<string> {
  const current = chapters[place] as Chapter;
  const { blocks, job } = current;
  const sections = contentsOf(headingsIn(blocks).slice(1), deepestListed, job.document);
  const opened = sections ? await blocksHtml([sections], job) : '';
  const first = Math.max(1, place - neighbours);
  const shown =
    place === 0 ? chapters : [...chapters.slice(0, 1), ...chapters.slice(first, place + neighbours + 1)];
  const items = shown.map((chapter) => {
    const link = linkTo(current, chapter, chapter === current ? ' aria-current="page"' : '');
    return `<li${chapter.heading ? '' : ' class="front"'}>${link}${chapter === current ? opened : ''}</li>`;
  });
  if (shown.length < chapters.length)
    items.push(`<li>${linkTo(current, { ...(shown[0] as Chapter), title: 'All chapters…' })}</li>`);
  return `<nav aria-label="Contents"><details class="contents" open><summary>Contents</summary><ul>${items.join('')}</ul></details></nav>`;
}

export function pager(chapters: readonly Chapter[], place: number): string {
  const [previous, current, next] = [-1, 0, 1].map((step) => chapters[place + step]);
  const links = [
    previous && current && linkTo(current, previous, ' rel="prev"'),
    next && current && linkTo(current, next, ' rel="next"'),
  ];
  return `\n<p class="pager">${links.join('')}</p>`;
}
