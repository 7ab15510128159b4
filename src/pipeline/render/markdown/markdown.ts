import type { RootContent } from 'mdast';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { toMarkdown } from 'mdast-util-to-markdown';
import { text } from '../../export/tree.js';
import { narrowed } from '../narrow.js';
import type { Job } from '../renderer.js';
import { flow, paragraph, styled } from './flow.js';
import { html, phrasing } from './phrasing.js';
import { shortcuts } from './shortcuts.js';

export function render(whole: Job): string {
  const job = narrowed(whole, ['md', 'html']);
  const { title, subtitle, byline, contents, blocks, footnotes } = job.page;
  const children: RootContent[] = [
    html(`<!-- ${job.banner} -->`),
    ...(title ? [{ type: 'heading', depth: 1, children: phrasing(title.children, job) } as const] : []),
    ...paragraph(phrasing(subtitle ? [styled('italic', subtitle)] : [], job)),
    ...paragraph(phrasing(byline ?? [], job)),
    ...(contents
      ? [...paragraph(phrasing([styled('bold', [text('Table of Contents')])], job)), ...flow([contents], job)]
      : []),
    ...flow(blocks, job),
    ...footnotes.map(
      (content, index) =>
        ({ type: 'footnoteDefinition', identifier: String(index + 1), children: flow(content, job) }) as const,
    ),
  ];
  const extensions = [gfmToMarkdown({ tablePipeAlign: false }), shortcuts];
  return toMarkdown({ type: 'root', children }, { bullet: '-', rule: '-', extensions });
}
