// This module defines how a language describes its tree-sitter grammar: which node types matter, and which
// queries find definitions.

import type { Node } from 'web-tree-sitter';
import type { Source } from '../../../../base/files/source.js';
import type { Definition } from '../../reader.js';

/**
 * A `Grammar` tells the reader how to interpret a language's tree-sitter nodes. In its queries, `@name`
 * captures a definition's name, `@owner` captures a qualifier for that name, and a capture such as `@function`
 * gives the whole form. Inside a `@local` capture, only functions and classes count as definitions.
 */
export interface Grammar {
  /**
   * The name selects the WASM file, so `lua` means `tree-sitter-lua.wasm`. The `grammars.json` in the
   * language's folder says where that file comes from.
   */
  name: string;
  comments: string[];
  strings: string[];
  /** The children of these node types, such as the statements of a block, are forms. */
  lists: string[];
  /** These node types, such as an `export` statement, count as part of the definition that they wrap. */
  wrappers?: string[];
  /** These node types, such as Python's decorators, count as part of the form that follows them. */
  decorators?: string[];
  /** These node types, such as the body of a here-document, count as part of the form that precedes them. */
  trailers?: string[];
  /** These node types, such as a TOML table, only group their children under a heading. */
  sections?: string[];
  /** If this flag is true, all names are global, so a name is never qualified by the definitions around it. */
  isFlat?: boolean;
  /** A comment that matches this pattern counts as part of the form that follows it, as a decorator does. */
  directives?: RegExp;
  /** Return true to ignore the `@local` capture of a node, so that the names inside the node stay visible. */
  isTransparent?(node: Node): boolean;
  /** Check whether two forms that define the same name are parts of one definition. */
  belongTogether?(earlier: Node, later: Node): boolean;
  /**
   * Return the reason why a source must not be given to the parser, or undefined if it is safe to parse. The
   * reason follows the file's name in an error message.
   */
  limitPassedBy?(source: Source): string | undefined;
  /** The children of these node types are the parts of a dotted name, such as `a."b c"`. */
  dottedNames?: string[];
  /**
   * Strip any syntax that is not part of a name. `capture` says what is being named, such as `function` or
   * `owner`.
   */
  plainName?(text: string, capture: string): string;
  /** The queries are the `.scm` files that find definitions, with paths relative to `src/syntax/languages/`. */
  queries: string[];
  /** Return any additional definitions that a query cannot find. */
  moreDefinitions?(root: Node): Definition[];
}
