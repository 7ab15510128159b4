// This module lists the sections of a Markdown file, with the anchors that GitHub gives their headings.

import Slugger from 'github-slugger';
import type { Heading } from 'mdast';
import type { InclusiveLineRange } from '../../base/files/source.js';
import { memoizePerSource } from '../../base/files/source.js';
import { sourceWithBlocksBlanked } from './blocks.js';
import { firstLineOfNode, flattenMarkdownTree, markdownTreeOf } from './parse.js';

/** A `MarkdownSection` covers a heading and the lines up to the next heading of the same or a higher level. */
export interface MarkdownSection extends InclusiveLineRange {
  depth: number;
  title: string;
  /** The slug is the anchor that GitHub gives the heading, such as `getting-started`. */
  slug: string;
}

function titleOf(heading: Heading): string {
  const words = flattenMarkdownTree(heading).map((node) =>
    node.type === 'text' || node.type === 'inlineCode' || node.type === 'formula' ? node.value : '',
  );
  return words.join('');
}

export const markdownSectionsOf = memoizePerSource((source): MarkdownSection[] => {
  const slugger = new Slugger();
  const headings = markdownTreeOf(sourceWithBlocksBlanked(source)).children.filter(
    (node) => node.type === 'heading',
  );
  const open: MarkdownSection[] = [];
  return headings.map((heading) => {
    const [title, first] = [titleOf(heading), firstLineOfNode(heading)];
    for (let above = open.at(-1); above && above.depth >= heading.depth; above = open.at(-1)) {
      above.last = first - 1;
      open.pop();
    }
    const section = {
      depth: heading.depth,
      title,
      slug: slugger.slug(title),
      first,
      last: source.lines.length,
    };
    open.push(section);
    return section;
  });
});
