/** Each is a class that the page's style sheet colours. */
export type Role = 'comment' | 'string' | 'keyword' | 'function' | 'constant';

/** A piece of code. Those of a block, joined, are its text. */
export interface Token {
  text: string;
  role?: Role;
}

/** In characters. A longer block is one token. */
export const longestHighlightedBlock = 250_000;
