// The shape of parsed inline Org.

export type Style = 'bold' | 'italic' | 'underline' | 'strike-through' | 'subscript' | 'superscript';

/** An inline object as it was written, before the export gives it meaning. */
export type InlineObject =
  /** A `command` is LaTeX such as `\foo{bar}`, in which nothing is markup. */
  | { type: 'text' | 'code' | 'cookie' | 'citation' | 'command'; value: string }
  | { type: 'call'; value: string; header: string }
  | { type: 'styled'; style: Style; children: Markup[] }
  | { type: 'timestamp'; value: string; isActive: boolean }
  | { type: 'entity'; value: string; written: string }
  | { type: 'math'; value: string; display: boolean; written: string }
  | { type: 'macro'; name: string; parameters?: string; written: string }
  | { type: 'link'; target: string; isBracketed: boolean; description?: string; children: Markup[] }
  /** `children` is the definition, where the reference holds it. */
  | { type: 'footnote'; label?: string; children?: Markup[] }
  | { type: 'target'; name: string; isRadio: boolean }
  | { type: 'snippet'; backend: string; value: string }
  | { type: 'source'; language: string; header: string; value: string; result?: string }
  | { type: 'break' };

/** `offset` and `end` are into the parsed text. */
export type Markup = InlineObject & { offset: number; end: number };

/** What the text stands in, which limits the objects that it may hold. `line` is a heading or a term. */
export type Holder = 'paragraph' | 'line' | 'cell' | 'link';

export interface MarkupOptions {
  /** `a_b` and `a^b`: always, only with braces, or never. */
  scripts: boolean | '{}';
  holder?: Holder;
}

/** Every object at any depth, in the order of the text. */
export function allMarkup(markup: readonly Markup[]): Markup[] {
  return markup.flatMap((each) =>
    'children' in each && each.children ? [each, ...allMarkup(each.children)] : each,
  );
}

/** A link's opening and its target, up to the first `]`. */
export const linkTargetPattern = String.raw`\[\[(?:[^[\]\\]|\\[^])+\]`;
