// This module defines the result of weaving: lines of Org that each record their original file and line number.
import type { RootContent } from 'mdast';
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { ParsedOrg } from '../../syntax/org/elements.js';
import { parseOrg } from '../../syntax/org/parse.js';
import type { Excerpt, SelectedSourceLines } from '../select/selection.js';

/**
 * `TranscludedCode` holds the code that a directive shows. The code is kept out of the woven lines' text, so
 * that it is never parsed as Org.
 */
export interface TranscludedCode {
  text: string;
  region: Excerpt;
}

/** A `MarkdownDirectivePosition` records where a directive is in a Markdown document. */
export interface MarkdownDirectivePosition {
  /** `marks` is the text before a directive that is inside a quote or a list item, such as `> ` or `- `. */
  marks: string;
  line: number;
  /**
   * `last` is the number of the directive's last line. If the directive has a block for its output, this is the
   * line of the comment that ends the block.
   */
  last: number;
  /**
   * `textFrom` is the number of the first line of the author's text between the previous directive and this
   * one.
   */
  textFrom: number;
  /** `isKept` is true if the document is its own output. The author's text is then left untouched. */
  isKept?: boolean;
}

/** A `WovenLine` is a line of the woven document. It keeps the file and line number that it came from. */
export interface WovenLine extends SourceLine {
  /**
   * Transcluded code must never be parsed as Org. So the woven text has only an empty source block in its
   * place, and `code` attaches the real code to the `#+begin` line of that block.
   */
  code?: TranscludedCode;
  /**
   * `generated` is true if orgweave wrote the line. Any zero-width space in such a line was added to escape Org
   * markup, so the export removes it.
   */
  generated?: boolean;
  /**
   * `markdown` holds a parsed node of transcluded Markdown. It is set on the Org line that represents the node:
   * a heading, or the `#+begin` line of an empty block.
   */
  markdown?: RootContent;
  /**
   * `isLoose` is true on the first line of a Markdown list item if the list has blank lines between its items.
   */
  isLoose?: boolean;
  /**
   * The author's text in a Markdown document is wrapped in Org export blocks, one before each directive. `slot`
   * is set on the first line of each export block, and gives the position of the next directive.
   */
  slot?: MarkdownDirectivePosition;
  /**
   * If the line is a directive in a Markdown document, `levelAbove` is the level of the nearest heading above
   * it.
   */
  levelAbove?: number;
  /**
   * A `:modules` directive is first woven as a placeholder line, and filled in after all other directives.
   * `modulesKey` marks that line, and tells which `:modules` directive it belongs to.
   */
  modulesKey?: object;
}

/**
 * A `DirectiveWithSelections` pairs a directive with what it selected. `selections` is empty if the directive
 * failed.
 */
export interface DirectiveWithSelections {
  directive: Directive;
  selections: SelectedSourceLines[];
}

export interface WovenDocument {
  lines: WovenLine[];
  references: DirectiveWithSelections[];
  /**
   * `unfollowed` lists the directives that were skipped because they are disabled or in an unpublished subtree.
   */
  unfollowed: SourceLine[];
}

export function parseWovenLines(lines: readonly WovenLine[]): ParsedOrg {
  return parseOrg(
    lines,
    (line) => 'code' in line || ('markdown' in line && line.text.trimStart().startsWith('#')),
  );
}

export function createGeneratedOrgLine(
  { file, number }: Pick<SourceLine, 'file' | 'number'>,
  text: string,
): WovenLine {
  return { file, number, text, generated: true };
}

/**
 * Create an empty export block with a Markdown node attached. The node reaches the export without being parsed
 * as Org.
 */
export function weaveMarkdownNode(place: SourceLine, markdown: RootContent): WovenLine[] {
  const line = {
    ...createGeneratedOrgLine(place, '#+begin_export markdown'),
    written: place.written ?? place.text,
  };
  return [
    { ...line, markdown },
    { ...line, text: '#+end_export' },
  ];
}
