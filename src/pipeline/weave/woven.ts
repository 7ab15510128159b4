// This module defines the result of weaving: lines of Org that each record their original file and line number.
import type { RootContent } from 'mdast';
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { ParsedOrg } from '../../syntax/org/elements.js';
import { parseOrg } from '../../syntax/org/parse.js';
import type { Excerpt, SourceSelection } from '../select/selection.js';

/**
 * `TranscludedCode` is attached to the first line of an empty block, so that the code is never parsed as Org.
 */
export interface TranscludedCode {
  text: string;
  region: Excerpt;
}

/** A `DirectiveSlot` records the position of a directive in a Markdown document. */
export interface DirectiveSlot {
  /** `marks` is the prefix that enclosing quotes and list items put on the directive's line, such as `> `. */
  marks: string;
  line: number;
  /**
   * `last` is the last line that the directive occupies. If the directive opens a block, it is the line of the
   * block's end comment.
   */
  last: number;
  /** `textFrom` is the line on which the document's own text before the directive begins. */
  textFrom: number;
  /** If this is true, the document is its own output, so the text before the directive is left untouched. */
  isKept?: boolean;
}

/** A `WovenLine` is a line of the woven document. It keeps the file and line number that it came from. */
export interface WovenLine extends SourceLine {
  /** Transcluded code is woven as an empty block, and the block's first line carries the code in this field. */
  code?: TranscludedCode;
  /**
   * This flag marks a line that orgweave generated. Zero-width spaces in a generated line only escape Org
   * markup, so the export removes them.
   */
  generated?: boolean;
  /**
   * Transcluded Markdown is woven as empty blocks and headings. The first line of each carries the parsed
   * Markdown node in this field.
   */
  markdown?: RootContent;
  /**
   * The first line of an item from a Markdown list sets this flag if the list has blank lines between its
   * items.
   */
  isLoose?: boolean;
  /**
   * If the line opens a stretch of a Markdown document's own text, `slot` locates the directive after that
   * text.
   */
  slot?: DirectiveSlot;
  /**
   * If the line is a directive in a Markdown document, `levelAbove` is the level of the nearest heading above
   * it.
   */
  levelAbove?: number;
  /**
   * During weaving, a placeholder line marks where the output of a `:modules` directive will go. This field of
   * the placeholder is the key to the callback that produces the output.
   */
  modulesKey?: object;
}

/**
 * A `FollowedDirective` pairs a directive with what it selected. `selections` is empty if the directive failed.
 */
export interface FollowedDirective {
  directive: Directive;
  selections: SourceSelection[];
}

export interface WovenDocument {
  lines: WovenLine[];
  references: FollowedDirective[];
  /**
   * `unfollowed` lists the directives that were skipped because they are disabled or in an unpublished subtree.
   */
  unfollowed: SourceLine[];
}

export function parseWoven(lines: readonly WovenLine[]): ParsedOrg {
  return parseOrg(
    lines,
    (line) => 'code' in line || ('markdown' in line && line.text.trimStart().startsWith('#')),
  );
}

export function generatedLine({ file, number }: Pick<SourceLine, 'file' | 'number'>, text: string): WovenLine {
  return { file, number, text, generated: true };
}

/**
 * Create an empty export block with a Markdown node attached. The node reaches the export without being parsed
 * as Org.
 */
export function weaveMarkdownNode(place: SourceLine, markdown: RootContent): WovenLine[] {
  const line = { ...generatedLine(place, '#+begin_export markdown'), written: place.written ?? place.text };
  return [
    { ...line, markdown },
    { ...line, text: '#+end_export' },
  ];
}
