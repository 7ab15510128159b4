/** Each highlight class is the name of a CSS class that the page's style sheet colours. */
export type HighlightClass = 'comment' | 'string' | 'keyword' | 'function' | 'constant';

/**
 * A `HighlightToken` is a piece of code in one colour. Joining a block's tokens gives back the block's text.
 */
export interface HighlightToken {
  text: string;
  role?: HighlightClass;
}

/** A code block with more characters than this limit is not highlighted, and becomes a single token. */
export const maxHighlightedBlockLength = 250_000;
