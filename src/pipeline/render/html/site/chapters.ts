// Cuts documents into the pages of a split site, and names their files.
import path from 'node:path';
import { slug } from 'github-slugger';
import { stem } from '../../../../base/files/paths.js';
import { type Block, plainText } from '../../../export/tree.js';
import type { HtmlJob } from '../names.js';
import { type Section, sectionsOf } from '../parts.js';

/** A document's front page, which has no heading, or one of its top-level sections. */
export interface Chapter extends Section {
  job: HtmlJob;
  file: string;
  title: string;
}

/** In the site, for the files that its pages share. */
export const assetsFolder = 'orgweave-assets';

const longestName = 60;

/** A file is named by the title alone, so that a new tag or state does not move it. It lies beside the front page, so that the document's relative links work from each. */
export function chaptersOf(jobs: readonly HtmlJob[], reserved: readonly string[]): Chapter[] {
  const taken = new Set(reserved.map((file) => file.toLowerCase()));
  const freeFile = (front: string, title: string): string => {
    const name =
      [...slug(title.replace(/[./]+/g, ' ').trim())]
        .slice(0, longestName)
        .join('')
        .replace(/^[-_]+/, '') || 'section';
    const start = path.join(path.dirname(front), stem(front) === 'index' ? name : `${stem(front)}-${name}`);
    let file = `${start}.html`;
    for (let count = 1; taken.has(file.toLowerCase()); count++) file = `${start}-${count}.html`;
    taken.add(file.toLowerCase());
    return file;
  };
  return jobs.flatMap((job) =>
    sectionsOf(job.page.blocks, 1).map(({ heading, blocks }) => ({
      job,
      heading,
      blocks,
      file: heading ? freeFile(job.output, plainText(heading.title)) : job.output,
      title: heading ? plainText(heading.children) || heading.anchor.id : job.page.name,
    })),
  );
}

export const headingsIn = (blocks: readonly Block[]): (Block & { type: 'heading' })[] =>
  blocks.filter((block) => block.type === 'heading');

/** Marks a file as a generated chapter. It holds the file's name, so that a renamed copy is never removed. */
export const chapterMark = (file: string): string =>
  `<meta name="orgweave-chapter" content="${encodeURIComponent(path.basename(file))}">`;
