// This module renders the parts that a single HTML page and the pages of a split site have in common.
import type { Block, Heading } from '../../export/tree.js';
import { escapeHtml, type RenderJob } from '../renderer.js';
import { renderBlocksAsHtml } from './blocks.js';
import { renderInlinesAsHtml } from './inline.js';
import type { HtmlRenderJob } from './names.js';

export interface HeadingWithItsBlocks {
  heading?: Heading;
  /** The blocks of a section include its heading and the anchors just above the heading. */
  blocks: Block[];
}

/**
 * Split blocks into sections, starting a new one at each heading whose depth is at most `depth`. The first
 * section holds whatever precedes the first of those headings.
 */
export function splitAtHeadings(blocks: readonly Block[], depth = Infinity): HeadingWithItsBlocks[] {
  const sections: HeadingWithItsBlocks[] = [{ blocks: [] }];
  for (const block of blocks) {
    if (block.type === 'heading' && block.depth <= depth) {
      const above = sections.at(-1)?.blocks ?? [];
      const anchors = above.splice(above.findLastIndex(({ type }) => type !== 'anchor') + 1);
      sections.push({ heading: block, blocks: anchors });
    }
    sections.at(-1)?.blocks.push(block);
  }
  return sections;
}

/**
 * Render blocks as HTML, wrapping each heading and its content in one `<section>` so that the tag filter can
 * hide them together.
 */
export async function renderSectionsAsHtml(all: readonly Block[], job: HtmlRenderJob): Promise<string> {
  let html = '';
  for (const { heading, blocks } of splitAtHeadings(all)) {
    const content = await renderBlocksAsHtml(blocks, job);
    html += heading
      ? `\n<section data-depth="${heading.depth}" data-tags="${escapeHtml(heading.inheritedTags.join(' '))}">${content}\n</section>`
      : content;
  }
  return html;
}

/**
 * Open a fold (a `<details>` element) if it is the only content of the page, which would otherwise look blank.
 */
export function expandSoleDetailsElement(blocks: readonly Block[]): Block[] {
  const [only, another] = blocks.filter(({ type }) => !/^(?:heading|anchor|index-entry)$/.test(type));
  return blocks.map((block) =>
    block === only && !another && block.type === 'container' ? { ...block, isOpen: true } : block,
  );
}

/**
 * Wrap the content in `<main>`. The element is focusable, so that the "Skip to the text" link moves the
 * keyboard focus too. Its id contains a dot, so it cannot clash with the id of a heading.
 */
export const renderMainElement = (content: string): string =>
  `<main id="page.text" tabindex="-1">${content}\n</main>`;

export const orgTagsOfHeadings = (blocks: readonly Block[]): string[] =>
  [...new Set(blocks.flatMap((block) => (block.type === 'heading' ? block.tags : [])))].sort();

export function renderPageHeader(job: RenderJob): string {
  const { title, subtitle, byline } = job.page;
  const parts = [
    title && `<h1 id="${escapeHtml(title.anchor.id)}">${renderInlinesAsHtml(title.children, job)}</h1>`,
    subtitle && `<p class="subtitle">${renderInlinesAsHtml(subtitle, job)}</p>`,
    byline && `<p class="byline">${renderInlinesAsHtml(byline, job)}</p>`,
  ].join('');
  return parts && `<header>${parts}</header>`;
}

/** Render the footnotes that a piece of HTML refers to, and any further footnotes that those refer to. */
export async function renderFootnotesAsHtml(referring: string, job: HtmlRenderJob): Promise<string> {
  if (job.page.footnotes.length === 0) return '';
  const numbersIn = (html: string): number[] =>
    Array.from(html.matchAll(/<a href="#fn\.(\d+)" role/g), ([, number]) => Number(number));
  const wanted = new Set(numbersIn(referring));
  const notes = new Map<number, string>();
  for (const number of wanted) {
    const html = await renderBlocksAsHtml(job.page.footnotes[number - 1] ?? [], job);
    notes.set(number, html);
    for (const inner of numbersIn(html)) wanted.add(inner);
  }
  const items = [...wanted]
    .sort((a, b) => a - b)
    .map(
      (number, index) =>
        `<li id="fn.${number}"${number === index + 1 ? '' : ` value="${number}"`}>${notes.get(number)}</li>`,
    );
  return items.length > 0 ? `\n<footer role="doc-endnotes"><ol>${items.join('')}</ol></footer>` : '';
}

interface DocumentParts {
  title: string;
  /**
   * `styleSources` and `scriptSources` list the allowed origins in Content-Security-Policy syntax, such as
   * `'self'`.
   */
  styleSources: string;
  scriptSources: string;
  head: string;
  body: string;
}

/**
 * Build a complete HTML document. Its Content-Security-Policy makes the browser block other hosts and any
 * script except ours. The policy allows `'self'` because `orgweave serve` needs it.
 */
export function buildCompleteHtmlDocument(
  { banner, page }: RenderJob,
  { title, styleSources, scriptSources, head, body }: DocumentParts,
): string {
  const policy = [
    "default-src 'none'",
    "img-src 'self' data: file:",
    "media-src 'self' data: file:",
    `style-src ${styleSources}`,
    `script-src 'self' ${scriptSources}`,
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  const meta = page.description ? `\n<meta name="description" content="${escapeHtml(page.description)}">` : '';
  return `<!-- ${banner} -->
<!doctype html>
<html lang="${escapeHtml(page.language)}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">${meta}
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
${head}
</head>
<body>
<a class="skip" href="#page.text">Skip to the text</a>
${body}
</body>
</html>
`;
}
