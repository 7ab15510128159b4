import { createHash } from 'node:crypto';
import type { Block, Heading } from '../../export/tree.js';
import { narrowed } from '../narrow.js';
import { escapeHtml, type Job } from '../renderer.js';
import { blocksHtml } from './blocks.js';
import { inlineHtml } from './inline.js';
import { script } from './script.js';
import { styles } from './styles.js';

/** The browser itself then refuses other hosts and any script but ours. `'self'` is for `orgweave serve`. */
const policy = [
  "default-src 'none'",
  "img-src 'self' data: file:",
  "media-src 'self' data: file:",
  "style-src 'unsafe-inline'",
  `script-src 'self' 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Each heading with the blocks under it, so that the tag filter can hide them together. */
async function sections(job: Job): Promise<string> {
  const groups: { heading?: Heading; blocks: Block[] }[] = [{ blocks: [] }];
  for (const block of job.page.blocks) {
    if (block.type === 'heading') {
      const above = groups.at(-1)?.blocks ?? [];
      const anchors = above.splice(above.findLastIndex(({ type }) => type !== 'anchor') + 1);
      groups.push({ heading: block, blocks: anchors });
    }
    groups.at(-1)?.blocks.push(block);
  }
  let html = '';
  for (const { heading, blocks } of groups) {
    const content = await blocksHtml(blocks, job);
    html += heading
      ? `\n<section data-depth="${heading.depth}" data-tags="${escapeHtml(heading.inheritedTags.join(' '))}">${content}\n</section>`
      : content;
  }
  return html;
}

async function navigation(job: Job): Promise<string> {
  const { contents, blocks } = job.page;
  const tags = [...new Set(blocks.flatMap((block) => (block.type === 'heading' ? block.tags : [])))].sort();
  const pages = job.site.map(
    ({ name, address, isCurrent }) =>
      `<li><a href="${escapeHtml(address)}"${isCurrent ? ' aria-current="page"' : ''}>${escapeHtml(name)}</a></li>`,
  );
  const buttons = tags.map((tag) => `<button type="button" aria-pressed="false">${escapeHtml(tag)}</button>`);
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

function header(job: Job): string {
  const { title, subtitle, byline } = job.page;
  const parts = [
    title && `<h1 id="${escapeHtml(title.anchor.id)}">${inlineHtml(title.children, job)}</h1>`,
    subtitle && `<p class="subtitle">${inlineHtml(subtitle, job)}</p>`,
    byline && `<p class="byline">${inlineHtml(byline, job)}</p>`,
  ].join('');
  return parts && `<header>${parts}</header>`;
}

async function footnotes(job: Job): Promise<string> {
  let items = '';
  for (const [index, blocks] of job.page.footnotes.entries()) {
    items += `<li id="fn.${index + 1}">${await blocksHtml(blocks, job)}</li>`;
  }
  return items && `\n<footer role="doc-endnotes"><ol>${items}</ol></footer>`;
}

export async function render(whole: Job): Promise<string> {
  const job = narrowed(whole, ['html']);
  const { name, language, description } = job.page;
  const meta = description ? `\n<meta name="description" content="${escapeHtml(description)}">` : '';
  return `<!-- ${job.banner} -->
<!doctype html>
<html lang="${escapeHtml(language)}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">${meta}
<title>${escapeHtml(name)}</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
${header(job)}
${await navigation(job)}
<main>${await sections(job)}${await footnotes(job)}
</main>
<script>${script}</script>
</body>
</html>
`;
}
