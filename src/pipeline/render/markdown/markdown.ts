import type { RootContent } from 'mdast';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { toMarkdown } from 'mdast-util-to-markdown';
import { isMarkdownFile } from '../../../base/files/paths.js';
import { type Block, createTextNode, type Page, splitAtTableOfContents } from '../../export/tree.js';
import { dropContentForOtherFormats } from '../narrow.js';
import type { RenderJob } from '../renderer.js';
import { renderContentsOfDirectiveBlocks, renderMarkdownDocument } from './document.js';
import {
  blocksToMdast,
  createBoldOrItalicNode,
  createMdastParagraph,
  footnotesToMdast,
  headingContentToMdast,
} from './flow.js';
import { createMdastHtmlNode } from './html.js';
import { inlinesToMdast } from './phrasing.js';
import { serialiserFastPaths } from './shortcuts.js';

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
    ? [{ type: 'container', name: 'details', summary: [createTextNode('Contents')], children: [contents] }]
    : [
        {
          type: 'paragraph',
          children: [createBoldOrItalicNode('bold', [createTextNode('Table of Contents')])],
        },
        contents,
      ];
}

function printMarkdown(children: RootContent[], fence: '`' | '~' = '`'): string {
  const extensions = [gfmToMarkdown({ tablePipeAlign: false }), serialiserFastPaths];
  return toMarkdown({ type: 'root', children }, { bullet: '-', rule: '-', fence, extensions });
}

function titleNodesOf(job: RenderJob): RootContent[] {
  const { title, subtitle, byline = [] } = job.page;
  const heading = title && headingContentToMdast(title.children, title.anchor, job);
  return [
    ...(heading ? [{ type: 'heading', depth: 1, children: heading } as const] : []),
    ...createMdastParagraph(inlinesToMdast(subtitle ? [createBoldOrItalicNode('italic', subtitle)] : [], job)),
    ...createMdastParagraph(inlinesToMdast(byline, job)),
  ];
}

export function render(unfilteredJob: RenderJob): string {
  const job = dropContentForOtherFormats(unfilteredJob, ['md', 'html']);
  if (isMarkdownFile(job.document)) return renderMarkdownDocument(job, printMarkdown, titleNodesOf(job));
  const [introduction, sections] = splitAtTableOfContents(job.page);
  return printMarkdown([
    createMdastHtmlNode(`<!-- ${job.banner} -->`),
    ...titleNodesOf(job),
    ...blocksToMdast([...introduction, ...contentsBlocks(job.page), ...sections], job),
    ...footnotesToMdast(job),
  ]);
}

/** Return the new lines for each block of a Markdown document that is its own output. */
export function renderSelfUpdatingMarkdownBlocks(unfilteredJob: RenderJob): string[][] {
  const job = dropContentForOtherFormats(unfilteredJob, ['md', 'html']);
  return renderContentsOfDirectiveBlocks(job, printMarkdown, titleNodesOf(job));
}
