import type { RootContent } from 'mdast';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { toMarkdown } from 'mdast-util-to-markdown';
import { isMarkdownFile } from '../../../base/files/paths.js';
import { aroundContents, type Block, type Page, text } from '../../export/tree.js';
import { narrowed } from '../narrow.js';
import type { Job } from '../renderer.js';
import { renderDocument } from './document.js';
import { flow, paragraph, styled } from './flow.js';
import { html, phrasing } from './phrasing.js';
import { shortcuts } from './shortcuts.js';

const mostUnfoldedEntries = 15;

function entriesIn(block: Block): number {
  const items = block.type === 'list' ? block.items : [];
  return items.flatMap(({ children }) => children).reduce((sum, child) => sum + entriesIn(child), items.length);
}

function contentsBlocks({ contents, foldsContents }: Page): Block[] {
  if (!contents) return [];
  return foldsContents && entriesIn(contents) > mostUnfoldedEntries
    ? [{ type: 'container', name: 'details', summary: [text('Contents')], children: [contents] }]
    : [{ type: 'paragraph', children: [styled('bold', [text('Table of Contents')])] }, contents];
}

function print(children: RootContent[]): string {
  const extensions = [gfmToMarkdown({ tablePipeAlign: false }), shortcuts];
  return toMarkdown({ type: 'root', children }, { bullet: '-', rule: '-', extensions });
}

export function render(whole: Job): string {
  const job = narrowed(whole, ['md', 'html']);
  if (isMarkdownFile(job.document)) return renderDocument(job, print);
  const { title, subtitle, byline, footnotes } = job.page;
  const [introduction, sections] = aroundContents(job.page);
  const children: RootContent[] = [
    html(`<!-- ${job.banner} -->`),
    ...(title ? [{ type: 'heading', depth: 1, children: phrasing(title.children, job) } as const] : []),
    ...paragraph(phrasing(subtitle ? [styled('italic', subtitle)] : [], job)),
    ...paragraph(phrasing(byline ?? [], job)),
    ...flow([...introduction, ...contentsBlocks(job.page), ...sections], job),
    ...footnotes.map(
      (content, index) =>
        ({ type: 'footnoteDefinition', identifier: String(index + 1), children: flow(content, job) }) as const,
    ),
  ];
  return print(children);
}
