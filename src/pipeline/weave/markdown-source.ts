// This module turns transcluded Markdown into woven lines. Headings and directives are rewritten as Org,
// because weaving needs to see them. A list, quote or footnote is also rewritten if it contains a directive.
// All other content stays a Markdown node, attached to a placeholder line.

import type * as Md from 'mdast';
import { enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { type Source, sourceLineAt } from '../../base/files/source.js';
import { markdownSectionsOf } from '../../syntax/markdown/headings.js';
import { markdownToOrgLine } from '../../syntax/markdown/inline-org.js';
import { markdownKeywordLinesOf } from '../../syntax/markdown/keywords.js';
import { firstLineOfNode, flattenMarkdownTree } from '../../syntax/markdown/parse.js';
import type { OrgElementType } from '../../syntax/org/elements.js';
import { zeroWidthSpace } from '../../syntax/org/literal.js';
import type { Excerpt } from '../select/selection.js';
import type { MarkdownBlockWeaver } from './markdown-containers.js';
import {
  weaveMarkdownBlocks,
  weaveMarkdownFootnote,
  weaveMarkdownList,
  weaveMarkdownQuote,
} from './markdown-containers.js';
import { directivePlaceholder, parseMarkdownExcerpt } from './markdown-excerpt.js';
import { createGeneratedOrgLine, type WovenLine, weaveMarkdownNode } from './woven.js';

const onlyComments = /^(?:\s*<!--(?:(?!-->)[\s\S])*-->)*\s*$/;

/** This table gives the Org element type by which `:exclude-elements` refers to each kind of Markdown block. */
const elementTypeOf: Partial<Record<Md.Nodes['type'], OrgElementType>> = {
  paragraph: 'paragraph',
  list: 'plain-list',
  listItem: 'item',
  blockquote: 'quote-block',
  table: 'table',
  html: 'export-block',
  thematicBreak: 'horizontal-rule',
};

class MarkdownSourceWeaver implements MarkdownBlockWeaver {
  private readonly slugs: Map<number, string>;

  constructor(private readonly source: Source) {
    this.slugs = new Map(markdownSectionsOf(source).map(({ first, slug }) => [first, slug]));
  }

  line(node: Md.Nodes, text: string): WovenLine {
    const place = sourceLineAt(this.source, firstLineOfNode(node));
    return { ...createGeneratedOrgLine(place, text), written: place.text };
  }

  block(node: Md.RootContent, depth: number): WovenLine[] {
    const place = sourceLineAt(this.source, firstLineOfNode(node));
    enforceNestingLimit(depth, 'lists and quotes', place);
    if (node.type === 'definition' || node.type === 'footnoteDefinition') return [];
    if (node.type === 'heading' && depth === 0) return this.heading(node);
    if (node.type === 'html') return this.html(node);
    const holdsDirective = flattenMarkdownTree(node).some(
      (each) => each.type === 'html' && each.value.includes(directivePlaceholder),
    );
    if (holdsDirective && node.type === 'list') return weaveMarkdownList(node, depth, this);
    if (holdsDirective && node.type === 'blockquote') return weaveMarkdownQuote(node, depth, this);
    return weaveMarkdownNode(place, node);
  }

  /**
   * Convert a Markdown heading to an Org heading with the Markdown node attached. The title is also written in
   * Org syntax, for the `org` output format and for links that search by title.
   */
  private heading(node: Md.Heading): WovenLine[] {
    const org = markdownToOrgLine(node.children);
    // Add a zero-width space where Org would misread the title: a final colon could end a list of tags, and a
    // heading called "Footnotes" is not exported.
    const title = org.endsWith(':') || org === 'Footnotes' ? org + zeroWidthSpace : org;
    const slug = this.slugs.get(firstLineOfNode(node));
    const drawer = slug ? [':PROPERTIES:', `:CUSTOM_ID: ${slug}`, ':END:'] : [];
    return [
      { ...this.line(node, `${'*'.repeat(node.depth)} ${title}`), markdown: node },
      ...drawer.map((text) => this.line(node, text)),
    ];
  }

  /**
   * Split an HTML block at the directives inside it. In Markdown, an HTML block runs to the next blank line, so
   * it swallows any directive that directly follows a tag.
   */
  private html(node: Md.Html): WovenLine[] {
    let number = firstLineOfNode(node);
    return node.value.split(directivePlaceholder).flatMap((piece, index) => {
      const keyword = index > 0 ? markdownKeywordLinesOf(this.source).get(number) : undefined;
      const line = sourceLineAt(this.source, number);
      const text = keyword?.text.trimStart() ?? '';
      const directive = keyword && !/^#\+export/i.test(text) ? [{ ...line, text, written: line.text }] : [];
      const html = onlyComments.test(piece)
        ? []
        : weaveMarkdownNode(line, { type: 'html', value: piece.trim() });
      number += piece.split('\n').length - 1;
      return [...directive, ...html];
    });
  }
}

function removeExcludedBlocks(root: Md.Root, excluded: readonly string[]): void {
  const typeOf = (node: Md.Nodes): string => {
    if (node.type === 'code') return node.lang ? 'src-block' : 'example-block';
    const isDirective = node.type === 'html' && node.value.includes(directivePlaceholder);
    return (!isDirective && elementTypeOf[node.type]) || '';
  };
  for (const node of flattenMarkdownTree(root)) {
    if (!/^(?:root|list|listItem|blockquote)$/.test(node.type) || !('children' in node)) continue;
    Object.assign(node, { children: node.children.filter((child) => !excluded.includes(typeOf(child))) });
  }
}

/**
 * Convert an excerpt of a Markdown file to woven lines. `name` is the prefix that keeps the file's footnote
 * labels distinct from those of other files.
 */
export function weaveMarkdownExcerpt(
  excerpt: Excerpt,
  name: string,
  excluded?: readonly string[],
): WovenLine[] {
  const { blocks, notes } = parseMarkdownExcerpt(excerpt, name);
  const root: Md.Root = { type: 'root', children: blocks };
  if (excluded) removeExcludedBlocks(root, excluded);
  const weaver = new MarkdownSourceWeaver(excerpt.source);
  return [
    ...weaveMarkdownBlocks(root.children, 0, weaver),
    ...notes.flatMap((note) => weaveMarkdownFootnote(note, weaver)),
  ];
}
