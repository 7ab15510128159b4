import type { RootContent } from 'mdast';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { toMarkdown } from 'mdast-util-to-markdown';
import { isMarkdownFile } from '../../../base/files/paths.js';
import { aroundContents, type Block, type Page, text } from '../../export/tree.js';
import { onlyFormats } from '../narrow.js';
import type { Job } from '../renderer.js';
import { renderBlocks, renderDocument } from './document.js';
import { flow, footnoteDefinitions, headingContent, paragraph, styled } from './flow.js';
import { html } from './html.js';
import { phrasing } from './phrasing.js';
import { shortcuts } from './shortcuts.js';

const maxUnfoldedEntries = 15;

function countListItems(block: Block): number {
  const items = block.type === 'list' ? block.items : [];
  return items
    .flatMap(({ children }) => children)
    .reduce((sum, child) => sum + countListItems(child), items.length);
}

function contentsBlocks({ contents, foldsContents }: Page): Block[] {
  if (!contents) return [];
  return foldsContents && countListItems(contents) > maxUnfoldedEntries
    ? [{ type: 'container', name: 'details', summary: [text('Contents')], children: [contents] }]
    : [{ type: 'paragraph', children: [styled('bold', [text('Table of Contents')])] }, contents];
}

function printMarkdown(children: RootContent[], fence: '`' | '~' = '`'): string {
  const extensions = [gfmToMarkdown({ tablePipeAlign: false }), shortcuts];
  return toMarkdown({ type: 'root', children }, { bullet: '-', rule: '-', fence, extensions });
}

function titleNodesOf(job: Job): RootContent[] {
  const { title, subtitle, byline = [] } = job.page;
  const heading = title && headingContent(title.children, title.anchor, job);
  return [
    ...(heading ? [{ type: 'heading', depth: 1, children: heading } as const] : []),
    ...paragraph(phrasing(subtitle ? [styled('italic', subtitle)] : [], job)),
    ...paragraph(phrasing(byline, job)),
  ];
}

export function render(unfilteredJob: Job): string {
  const job = onlyFormats(unfilteredJob, ['md', 'html']);
  if (isMarkdownFile(job.document)) return renderDocument(job, printMarkdown, titleNodesOf(job));
  const [introduction, sections] = aroundContents(job.page);
  return printMarkdown([
    html(`<!-- ${job.banner} -->`),
    ...titleNodesOf(job),
    ...flow([...introduction, ...contentsBlocks(job.page), ...sections], job),
    ...footnoteDefinitions(job),
  ]);
}

/** Return the new lines for each block of a Markdown document that is its own output. */
export function blockContents(unfilteredJob: Job): string[][] {
  const job = onlyFormats(unfilteredJob, ['md', 'html']);
  return renderBlocks(job, printMarkdown, titleNodesOf(job));
}
