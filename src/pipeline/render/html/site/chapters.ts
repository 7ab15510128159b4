// This module divides documents into the pages of a split site, and chooses a file name for each page.
import path from 'node:path';
import { slug } from 'github-slugger';
import { fileStemOf } from '../../../../base/files/paths.js';
import { type Block, visibleTextOfInlines } from '../../../export/tree.js';
import type { HtmlRenderJob } from '../names.js';
import { type HeadingWithItsBlocks, splitAtHeadings } from '../parts.js';

/**
 * A `Chapter` is one page of a split site. It is either a top-level section of a document, or the document's
 * front page, which has no heading.
 */
export interface Chapter extends HeadingWithItsBlocks {
  job: HtmlRenderJob;
  file: string;
  title: string;
}

/** This folder of the site holds the scripts and the style sheet that all pages share. */
export const assetsFolder = 'orgweave-assets';

const maxSlugLength = 60;

/**
 * Split each document into chapters. A chapter's file is named after its title alone, so that a new tag or TODO
 * state does not rename it. The file goes beside the front page, so that the document's relative links still
 * work.
 */
export function splitIntoChapters(jobs: readonly HtmlRenderJob[], reserved: readonly string[]): Chapter[] {
  const taken = new Set(reserved.map((file) => file.toLowerCase()));
  const reserveFile = (frontPage: string, title: string): string => {
    const name =
      [...slug(title.replace(/[./]+/g, ' ').trim())]
        .slice(0, maxSlugLength)
        .join('')
        .replace(/^[-_]+/, '') || 'section';
    const start = path.join(
      path.dirname(frontPage),
      fileStemOf(frontPage) === 'index' ? name : `${fileStemOf(frontPage)}-${name}`,
    );
    let file = `${start}.html`;
    for (let count = 1; taken.has(file.toLowerCase()); count++) file = `${start}-${count}.html`;
    taken.add(file.toLowerCase());
    return file;
  };
  return jobs.flatMap((job) =>
    splitAtHeadings(job.page.blocks, 1).map(({ heading, blocks }) => ({
      job,
      heading,
      blocks,
      file: heading ? reserveFile(job.output, visibleTextOfInlines(heading.title)) : job.output,
      title: heading ? visibleTextOfInlines(heading.children) || heading.anchor.id : job.page.name,
    })),
  );
}

export const headingsIn = (blocks: readonly Block[]): (Block & { type: 'heading' })[] =>
  blocks.filter((block) => block.type === 'heading');

/**
 * Return the `<meta>` tag that marks a file as a generated chapter, which may be deleted once it is stale. The
 * tag records the file's name. A copy under another name does not match its tag, and so is never deleted.
 */
export const chapterMetaTag = (file: string): string =>
  `<meta name="orgweave-chapter" content="${encodeURIComponent(path.basename(file))}">`;
