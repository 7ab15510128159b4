// This module defines how a language describes its tree-sitter grammar: which node types matter, and which
// queries find definitions.

import type { Node } from 'web-tree-sitter';
import type { Source } from '../../../../base/files/source.js';
import type { Definition } from '../../reader.js';

/**
 * A `Grammar` tells the reader how to interpret a language's tree-sitter nodes. Its queries use these captures:
 * - `@function`, `@class` and the like capture a whole definition.
 * - `@name` captures the definition's name.
 * - `@owner` captures a qualifier for the name, such as the receiver type of a Go method.
 * - `@local` captures a local scope, in which only functions and classes count as definitions.
 */
export interface Grammar {
  /**
   * The name selects the WASM file, so `lua` means `tree-sitter-lua.wasm`. The `grammars.json` in the
   * language's folder says where that file comes from.
   */
  name: string;
  comments: string[];
  strings: string[];
  /** `lists` names the node types whose children are forms, such as a block of statements. */
  lists: string[];
  /**
   * `wrappers` names the node types that count as part of the definition inside them, such as an `export`
   * statement.
   */
  wrappers?: string[];
  /** `decorators` names the node types that count as part of the next form, such as Python's `@property`. */
  decorators?: string[];
  /**
   * `trailers` names the node types that count as part of the previous form, such as the body of a
   * here-document.
   */
  trailers?: string[];
  /** `sections` names the node types that only group other forms under a heading, such as a TOML table. */
  sections?: string[];
  /**
   * `isFlat` is true if all names are global, as in C. A nested definition is then named `inner`, not
   * `outer.inner`.
   */
  isFlat?: boolean;
  /** A comment that matches this pattern counts as part of the form that follows it, as a decorator does. */
  directives?: RegExp;
  /**
   * A query marks local scopes with `@local`, and variables inside them are not listed as definitions. Return
   * true to cancel that mark for a node.
   */
  isTransparent?(node: Node): boolean;
  /** Check whether two forms that define the same name are parts of one definition. */
  belongTogether?(earlier: Node, later: Node): boolean;
  /**
   * Check whether a source is safe to give to the parser. If it is not, return the reason, which an error
   * message prints after the file's name.
   */
  limitPassedBy?(source: Source): string | undefined;
  /**
   * `dottedNames` names the node types that hold a dotted name such as `a."b c"`, with one child for each part.
   */
  dottedNames?: string[];
  /**
   * Reduce the text that a query captured to a bare name: in Go, `*Stack[T]` becomes `Stack`. `capture` is the
   * name of the query's capture, such as `function` or `owner`.
   */
  plainName?(text: string, capture: string): string;
  /** The queries are the `.scm` files that find definitions, with paths relative to `src/syntax/languages/`. */
  queries: string[];
  /** Return any additional definitions that a query cannot find. */
  moreDefinitions?(root: Node): Definition[];
}
