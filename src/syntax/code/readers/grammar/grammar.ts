// What a language tells us of its tree-sitter grammar: the types of its nodes, and the queries for what they define.

import type { Node } from 'web-tree-sitter';
import type { Source } from '../../../../base/files/source.js';
import type { Definition } from '../../reader.js';

/**
 * In a query, `@name` is the name, `@owner` goes before it, and the other capture is the form, named for what it is.
 * Inside `@local`, only functions and classes have names.
 */
export interface Grammar {
  /** `lua` is `tree-sitter-lua.wasm`, which the folder's `grammars.json` says where to find. */
  name: string;
  comments: string[];
  strings: string[];
  /** Nodes whose children are forms. */
  lists: string[];
  /** Nodes that belong to the definition inside them, as `export` does. */
  wrappers?: string[];
  /** Nodes that belong to the form after them. */
  decorators?: string[];
  /** Nodes that belong to the form before them. */
  trailers?: string[];
  /** Forms that are only a heading over their children. */
  sections?: string[];
  /** Whether all names are global, so that none has a path. */
  isFlat?: boolean;
  /** The comments that belong to the form after them, as decorators do. */
  directives?: RegExp;
  /** Whether a node that is captured as `@local` leaves the names inside it visible after all. */
  isTransparent?(node: Node): boolean;
  /** Whether two forms that define one name are parts of one definition. */
  belongTogether?(earlier: Node, later: Node): boolean;
  /** Why the grammar must not be given this source, as the rest of "the file …". */
  limitPassedBy?(source: Source): string | undefined;
  /** Nodes whose children are the parts of a name, as in `a."b c"`. */
  dottedNames?: string[];
  /** Takes off what is not part of a name, given the capture that it is the name of. */
  plainName?(text: string, capture: string): string;
  /** The `.scm` files that find its definitions, by their paths from `src/syntax/languages/`. */
  queries: string[];
  /** The definitions that no query can find. */
  moreDefinitions?(root: Node): Definition[];
}
