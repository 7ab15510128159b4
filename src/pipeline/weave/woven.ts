// A document with its directives followed, as lines that know where they came from.
import type { RootContent } from 'mdast';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { Org } from '../../syntax/org/elements.js';
import { parseOrg } from '../../syntax/org/parse.js';
import type { Excerpt, Selection } from '../select/selection.js';

/** Transcluded code, attached to the first line of its block. It is never parsed as Org. */
export interface Code {
  text: string;
  region: Excerpt;
}

/** Where in a Markdown document a directive stands. */
export interface Slot {
  /** What its line starts with: the marks of the quotes and list items around it. */
  marks: string;
  line: number;
  /** The last line that it stands for, which in a block is that of the end. */
  last: number;
  /** The first line of the document's own text before it. */
  textFrom: number;
  /** Whether that text stays where it is, because the document is its own output. */
  isKept?: boolean;
}

/** A line of the woven document, which still knows the file and line it came from. */
export interface WovenLine extends Line {
  /** On the first line of a block that is otherwise empty: the block's content. */
  code?: Code;
  /** Composed by us from a source file; its zero-width spaces are escapes. */
  generated?: boolean;
  /** On the first line of a block that is otherwise empty, or on a heading: the Markdown that it stands for. */
  markdown?: RootContent;
  /** On an item of a list from Markdown: whether that list's items stand apart. */
  isLoose?: boolean;
  /** On a block of a Markdown document's own text: the place of the directive that follows it. */
  slot?: Slot;
  /** On a directive in a Markdown document: the level of that document's heading above it. */
  levelAbove?: number;
  /** While weaving, on the line of a `:modules` that is yet to be shown: the key to what it will show. */
  place?: object;
}

/** A directive that was followed, and what it chose: no selections if it failed. */
export interface Reference {
  directive: Directive;
  selections: Selection[];
}

export interface Woven {
  lines: WovenLine[];
  references: Reference[];
  /** Directives that were not followed, because their subtree is not published or they are switched off. */
  unfollowed: Line[];
}

export function parseWoven(lines: readonly WovenLine[]): Org {
  return parseOrg(
    lines,
    (line) => 'code' in line || ('markdown' in line && line.text.trimStart().startsWith('#')),
  );
}

export function generatedLine({ file, number }: Pick<Line, 'file' | 'number'>, text: string): WovenLine {
  return { file, number, text, generated: true };
}

/** A block that carries Markdown from weaving to the export, which converts it. It is never parsed as Org. */
export function markdownBlock(place: Line, markdown: RootContent): WovenLine[] {
  const line = { ...generatedLine(place, '#+begin_export markdown'), written: place.written ?? place.text };
  return [
    { ...line, markdown },
    { ...line, text: '#+end_export' },
  ];
}
