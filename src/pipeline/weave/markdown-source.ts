// Turns transcluded Markdown into woven lines. Its blocks are attached as parsed nodes. Only what weaving has to see
// becomes Org: headings, directives, and the lists, quotes and footnotes around a directive.

import type * as Md from 'mdast';
import { checkNesting } from '../../base/diagnostics/limits.js';
import { lineOf, type Source } from '../../base/files/source.js';
import { markdownSections } from '../../syntax/markdown/headings.js';
import { orgLine } from '../../syntax/markdown/inline-org.js';
import { keywordLines } from '../../syntax/markdown/keywords.js';
import { firstLine, nodesIn } from '../../syntax/markdown/parse.js';
import type { ElementType } from '../../syntax/org/elements.js';
import { guard } from '../../syntax/org/literal.js';
import type { Excerpt } from '../select/selection.js';
import type { Contents } from './markdown-containers.js';
import { blockLines, listLines, noteLines, quoteLines } from './markdown-containers.js';
import { parseExcerpt, placeholder } from './markdown-excerpt.js';
import { generatedLine, markdownBlock, type WovenLine } from './woven.js';

const onlyComments = /^(?:\s*<!--(?:(?!-->)[\s\S])*-->)*\s*$/;

/** What `:exclude-elements` calls each kind of block. */
const elementTypeOf: Partial<Record<Md.Nodes['type'], ElementType>> = {
  paragraph: 'paragraph',
  list: 'plain-list',
  listItem: 'item',
  blockquote: 'quote-block',
  table: 'table',
  html: 'export-block',
  thematicBreak: 'horizontal-rule',
};

class Carrier implements Contents {
  private readonly slugs: Map<number, string>;

  constructor(private readonly source: Source) {
    this.slugs = new Map(markdownSections(source).map(({ first, slug }) => [first, slug]));
  }

  line(node: Md.Nodes, text: string): WovenLine {
    const place = lineOf(this.source, firstLine(node));
    return { ...generatedLine(place, text), written: place.text };
  }

  block(node: Md.RootContent, depth: number): WovenLine[] {
    const place = lineOf(this.source, firstLine(node));
    checkNesting(depth, 'lists and quotes', place);
    if (node.type === 'definition' || node.type === 'footnoteDefinition') return [];
    if (node.type === 'heading' && depth === 0) return this.heading(node);
    if (node.type === 'html') return this.html(node);
    const holdsDirective = nodesIn(node).some(
      (each) => each.type === 'html' && each.value.includes(placeholder),
    );
    if (holdsDirective && node.type === 'list') return listLines(node, depth, this);
    if (holdsDirective && node.type === 'blockquote') return quoteLines(node, depth, this);
    return markdownBlock(place, node);
  }

  /** Its title in Org is for the `org` format, and for links that search for it. */
  private heading(node: Md.Heading): WovenLine[] {
    const org = orgLine(node.children);
    // Neither tags nor the section that Org keeps for itself.
    const title = org.endsWith(':') || org === 'Footnotes' ? org + guard : org;
    const slug = this.slugs.get(firstLine(node));
    const drawer = slug ? [':PROPERTIES:', `:CUSTOM_ID: ${slug}`, ':END:'] : [];
    return [
      { ...this.line(node, `${'*'.repeat(node.depth)} ${title}`), markdown: node },
      ...drawer.map((text) => this.line(node, text)),
    ];
  }

  /** HTML runs on to the next blank line, so there may be directives within it. */
  private html(node: Md.Html): WovenLine[] {
    let number = firstLine(node);
    return node.value.split(placeholder).flatMap((piece, index) => {
      const keyword = index > 0 ? keywordLines(this.source).get(number) : undefined;
      const line = lineOf(this.source, number);
      const text = keyword?.text.trimStart() ?? '';
      const directive = keyword && !/^#\+export/i.test(text) ? [{ ...line, text, written: line.text }] : [];
      const html = onlyComments.test(piece) ? [] : markdownBlock(line, { type: 'html', value: piece.trim() });
      number += piece.split('\n').length - 1;
      return [...directive, ...html];
    });
  }
}

function leaveOut(root: Md.Root, excluded: readonly string[]): void {
  const typeOf = (node: Md.Nodes): string => {
    if (node.type === 'code') return node.lang ? 'src-block' : 'example-block';
    const isDirective = node.type === 'html' && node.value.includes(placeholder);
    return (!isDirective && elementTypeOf[node.type]) || '';
  };
  for (const node of nodesIn(root)) {
    if (!/^(?:root|list|listItem|blockquote)$/.test(node.type) || !('children' in node)) continue;
    Object.assign(node, { children: node.children.filter((child) => !excluded.includes(typeOf(child))) });
  }
}

/** `name` keeps the file's footnotes apart from those of others. */
export function markdownLines(excerpt: Excerpt, name: string, excluded?: readonly string[]): WovenLine[] {
  const { blocks, notes } = parseExcerpt(excerpt, name);
  const root: Md.Root = { type: 'root', children: blocks };
  if (excluded) leaveOut(root, excluded);
  const carrier = new Carrier(excerpt.source);
  return [...blockLines(root.children, 0, carrier), ...notes.flatMap((note) => noteLines(note, carrier))];
}
