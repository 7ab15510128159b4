// This module defines the types of parsed inline Org markup, such as emphasis, links and macros.

export type Style = 'bold' | 'italic' | 'underline' | 'strike-through' | 'subscript' | 'superscript';

/** An `InlineObject` is a piece of inline Org as it was written, before the export interprets it. */
export type InlineObject =
  /** A `command` is a LaTeX command such as `\foo{bar}`, whose text is not parsed for Org markup. */
  | { type: 'text' | 'code' | 'cookie' | 'citation' | 'command'; value: string }
  | { type: 'call'; value: string; header: string }
  | { type: 'styled'; style: Style; children: Markup[] }
  | { type: 'timestamp'; value: string; isActive: boolean }
  | { type: 'entity'; value: string; written: string }
  | { type: 'math'; value: string; display: boolean; written: string }
  | { type: 'macro'; name: string; parameters?: string; written: string }
  | { type: 'link'; target: string; isBracketed: boolean; description?: string; children: Markup[] }
  /** A footnote has `children` only if it is defined inline, as in `[fn::some text]`. */
  | { type: 'footnote'; label?: string; children?: Markup[] }
  | { type: 'target'; name: string; isRadio: boolean }
  | { type: 'snippet'; backend: string; value: string }
  | { type: 'source'; language: string; header: string; value: string; result?: string }
  | { type: 'break' };

/** A `PositionedInlineObject` is an inline object with its start and end offsets in the parsed text. */
export type Markup = InlineObject & { offset: number; end: number };

/**
 * An `InlineContainerKind` says what contains a piece of text, which limits the objects allowed in that text.
 * The kind `line` is for a heading or the term of a list item.
 */
export type Holder = 'paragraph' | 'line' | 'cell' | 'link';

export interface MarkupOptions {
  /**
   * The `scripts` option says whether `a_b` and `a^b` are a subscript and a superscript: always (true), never
   * (false), or only with braces (`{}`).
   */
  scripts: boolean | '{}';
  holder?: Holder;
}

/** Return the given inline objects and all their descendants, in source order. */
export function allMarkup(markup: readonly Markup[]): Markup[] {
  return markup.flatMap((each) =>
    'children' in each && each.children ? [each, ...allMarkup(each.children)] : each,
  );
}

/** This pattern matches the start of a bracket link up to the end of its target, such as `[[file:a.org]`. */
export const linkTargetPattern = String.raw`\[\[(?:[^[\]\\]|\\[^])+\]`;
