// This module records what the export made of each part of a document. The unified plugin outputs Org, and uses
// the record to hide the same parts that the export hides.

import type * as Md from 'mdast';
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { OrgElement } from '../../syntax/org/elements.js';
import type { PositionedInlineObject } from '../../syntax/org/markup.js';
import type { Block, Heading, Inline } from './tree.js';

/**
 * Return a key that identifies a piece of inline markup, such as a link or bold text. The key is made of the
 * file, the content and, except for links, the line number. The column is left out, because expanding a macro
 * can shift it.
 */
function keyOf({ file, number }: SourceLine, markup: PositionedInlineObject): string {
  const place = markup.type === 'link' ? file : `${file}:${number}`;
  const { offset: _offset, end: _end, ...words } = { ...markup, children: undefined };
  return `${place}\0${JSON.stringify(words).replace(/(?:\s|\\[nt])+/g, '')}`;
}

export const macroCallLookupKey = ({ file }: SourceLine, written: string): string =>
  `${file}\0${written.replace(/\s+/g, ' ')}`;

export class ExportedContentTrace {
  /** This map holds each heading on the page, keyed by the first line of its section. */
  readonly headings = new Map<SourceLine, Heading>();
  /**
   * This map holds the expansions of the macro calls, keyed by `macroCallLookupKey`. Identical calls are listed
   * in order.
   */
  readonly macros = new Map<string, string[]>();
  /** This map records what the export made of the inline nodes and HTML nodes in transcluded Markdown. */
  readonly markdown = new Map<Md.Nodes, Inline[]>();
  private readonly blocks = new Map<string, Block[]>();
  private readonly inlines = new Map<string, Inline[]>();

  noteBlocks({ type, head }: OrgElement, converted: Block[]): void {
    this.blocks.set(`${type} ${head}`, converted);
  }

  /**
   * Return the blocks that an element was converted to. The list is empty if the element is hidden or was
   * skipped.
   */
  blocksOf({ type, head }: OrgElement): Block[] {
    return this.blocks.get(`${type} ${head}`) ?? [];
  }

  noteInline(line: SourceLine, markup: PositionedInlineObject, converted: Inline[]): void {
    this.inlines.set(keyOf(line, markup), converted);
  }

  inlinesOf(line: SourceLine, markup: PositionedInlineObject): Inline[] | undefined {
    return this.inlines.get(keyOf(line, markup));
  }
}
