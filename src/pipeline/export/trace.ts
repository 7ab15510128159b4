// What the export made of each part of a document, for a caller that hands on Org and has to hide the same parts.

import type * as Md from 'mdast';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import type { Element } from '../../syntax/org/elements.js';
import type { Markup } from '../../syntax/org/markup.js';
import type { Block, Heading, Inline } from './tree.js';

/** An inline object is known by its file and its words, since a macro before it may have moved it within its line. */
function keyOf({ file, number }: Line, markup: Markup): string {
  const place = markup.type === 'link' ? file : `${file}:${number}`;
  const { offset: _offset, end: _end, ...words } = { ...markup, children: undefined };
  return `${place}\0${JSON.stringify(words).replace(/(?:\s|\\[nt])+/g, '')}`;
}

export const macroKey = ({ file }: Line, written: string): string => `${file}\0${written.replace(/\s+/g, ' ')}`;

export class Trace {
  /** By the first line of each section that has a heading on the page. */
  readonly headings = new Map<Line, Heading>();
  /** What each call of a macro stands for, by `macroKey`, in the order of the calls. */
  readonly macros = new Map<string, string[]>();
  /** The inline nodes and the HTML of transcluded Markdown. */
  readonly markdown = new Map<Md.Nodes, Inline[]>();
  private readonly blocks = new Map<string, Block[]>();
  private readonly inlines = new Map<string, Inline[]>();

  noteBlocks({ type, head }: Element, converted: Block[]): void {
    this.blocks.set(`${type} ${head}`, converted);
  }

  /** Empty for an element that is hidden, or that the export never reached. */
  blocksOf({ type, head }: Element): Block[] {
    return this.blocks.get(`${type} ${head}`) ?? [];
  }

  noteInline(line: Line, markup: Markup, converted: Inline[]): void {
    this.inlines.set(keyOf(line, markup), converted);
  }

  inlinesOf(line: Line, markup: Markup): Inline[] | undefined {
    return this.inlines.get(keyOf(line, markup));
  }
}
