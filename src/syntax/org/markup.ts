// This module defines the types of parsed inline Org markup, such as emphasis, links and macros.

export type InlineStyle = 'bold' | 'italic' | 'underline' | 'strike-through' | 'subscript' | 'superscript';

/** An `InlineObject` is a piece of inline Org as it was written, before the export interprets it. */
export type InlineObject =
  /** A `command` is a LaTeX command such as `\foo{bar}`, whose text is not parsed for Org markup. */
  | { type: 'text' | 'code' | 'cookie' | 'citation' | 'command'; value: string }
  | { type: 'call'; value: string; header: string }
  | { type: 'styled'; style: InlineStyle; children: PositionedInlineObject[] }
  | { type: 'timestamp'; value: string; isActive: boolean }
  | { type: 'entity'; value: string; written: string }
  | { type: 'math'; value: string; display: boolean; written: string }
  | { type: 'macro'; name: string; parameters?: string; written: string }
  | {
      type: 'link';
      target: string;
      isBracketed: boolean;
      description?: string;
      children: PositionedInlineObject[];
    }
  /** A footnote has `children` only if it is defined inline, as in `[fn::some text]`. */
  | { type: 'footnote'; label?: string; children?: PositionedInlineObject[] }
  | { type: 'target'; name: string; isRadio: boolean }
  | { type: 'snippet'; backend: string; value: string }
  | { type: 'source'; language: string; header: string; value: string; result?: string }
  | { type: 'break' };

/** A `PositionedInlineObject` is an inline object with its start and end offsets in the parsed text. */
export type PositionedInlineObject = InlineObject & { offset: number; end: number };

/**
 * An `InlineMarkupContext` says where inline text appears, such as in a table cell. Each place allows different
 * markup. The value `line` means a heading or the term of a list item.
 */
export type InlineMarkupContext = 'paragraph' | 'line' | 'cell' | 'link';

export interface InlineParseOptions {
  /**
   * The `scripts` option says whether `a_b` and `a^b` are a subscript and a superscript: always (true), never
   * (false), or only with braces (`{}`).
   */
  scripts: boolean | '{}';
  holder?: InlineMarkupContext;
}

/** Return the given inline objects and all their descendants, in source order. */
export function flattenInlineObjects(markup: readonly PositionedInlineObject[]): PositionedInlineObject[] {
  return markup.flatMap((each) =>
    'children' in each && each.children ? [each, ...flattenInlineObjects(each.children)] : each,
  );
}

/** This pattern matches the start of a bracket link up to the end of its target, such as `[[file:a.org]`. */
export const bracketLinkStartPattern = String.raw`\[\[(?:[^[\]\\]|\\[^])+\]`;
