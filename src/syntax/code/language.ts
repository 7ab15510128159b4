// The one interface to a language. Only `name`, `files` and `reader` are needed; each other part adds a feature.

import type { Span } from '../../base/diagnostics/diagnostic.js';
import type { Source } from '../../base/files/source.js';
import type { Setup } from './binding.js';
import type { Token } from './colours.js';
import type { ConfigKind } from './config.js';
import type { Guards } from './guards.js';
import type { Definition, Findings, Load, Reader } from './reader.js';

export interface CommentSyntax {
  /** How Emacs starts and ends a comment on a line of its own. */
  comment?: { open: string; close: string };
  /** What starts a comment that runs to the end of the line. */
  lineComment?: string;
  blockComment?: [string, string];
}

/** A comment on a line of its own, between forms; or a blank line between two such, which has no marks. */
export interface Comment {
  index: number;
  /** How many comment characters start it. */
  marks: number;
  /** What follows them, less one space. */
  text: string;
  /** Whether a space follows them. */
  isSpaced: boolean;
}

/** Where a run of comments stands. */
export interface Position {
  isBeforeCode: boolean;
  isAfterCode: boolean;
}

/** How the language's comments read as a document, for `:prose` and `init`. */
export interface Prose {
  /** Whether an indented comment between top-level forms is prose too. */
  allowsIndentation?: boolean;
  /** The comments that only give a file its standard shape. Licences and file variables are found for every language. */
  boilerplate?(run: readonly Comment[], position: Position): Comment[];
  /** How many of the comments' texts, from that at `from` on, are code that is commented out. Undefined leaves it to the general rules. */
  commentedOut?(texts: readonly string[], from: number): number | undefined;
  /** The line that ends a file's opening commentary. */
  codeHeading?: { text: string; pattern: RegExp };
  /**
   * What a line means for the sections of a file. A `prefix` belongs to the form after it, and a `sequel` to the form
   * before it. `credits-end` follows the credits of a library, and `licence` starts its notice.
   */
  roleOfLine?(text: string): 'prefix' | 'sequel' | 'credits-end' | 'licence' | undefined;
}

/** For a language in which every piece of code is a form, as in Lisp. */
export interface Expressions {
  /** The forms from the one at `point` on: those beside it, or those at the top level. */
  from(source: Source, point: number, depth: 'innermost' | 'top'): Iterable<Span>;
  /** The first words of the top-level form that starts in these offsets, which say what it is about. */
  subjectsAt(source: Source, within: Span): string[];
  /** The start of a form's text that names it: `(use-package magit`. */
  labelIn(opening: string): string | undefined;
  /** Every name that the code has, outside its comments. Undefined if it cannot be read. */
  namesIn(source: Source): string[] | undefined;
}

/** How a name that code uses is linked to its definition. */
export interface Names {
  /** Finds the names in code that has no strings and comments. By default, they are words joined by dots. */
  words?: RegExp;
  /** The languages with the same one share their names across files. Without one, a name belongs to its own file. */
  namespace?: string;
  /** The names in a source that mean none of its definitions, because they are local variables or lie outside a definition's scope. */
  strangersIn?(source: Source): Span[];
  /** Whether a word means this definition, given the code just before it. */
  means?(definition: Definition, before: string): boolean;
}

/** An editor that is configured in a language. Languages that share one, as Lua and Vim script do, are read together. */
export interface Editor {
  /** Reads the sources in their order, and each that one of them loads at that point. `startOf` gives the guards of the others. */
  setupOf(sources: readonly Source[], startOf: (source: Source) => Guards): Setup;
  /** What a table calls some modes of some keymaps. */
  keymapLabel(keymaps: string[], modes: string[]): string;
  /** Whether a key, as prose writes it, is the key of a binding. */
  isSameKey(written: string, key: string): boolean;
}

/** What the code itself says about a definition. */
export interface Documentation {
  /** The docstring's first line, with the rest of the sentence that it stops in. */
  summary: string;
  firstSentence: string;
  /** Set for a user option: its default value, on one line. */
  optionDefault?: string;
}

export interface Language extends CommentSyntax {
  /** As a source block names it. */
  name: string;
  aliases?: string[];
  /** Endings and whole names, in lower case. */
  files: string[];
  /** Further names, such as `.zshrc.local`. */
  filePattern?: RegExp;
  /** The endings whose files differ in their comments, or take one only in some places. No marker is written into them. */
  uncertainEndings?: string[];
  /** Claims a text whose file has no telling name. */
  textPattern?: RegExp;
  /** Its files are documents, and have no forms. */
  isText?: boolean;
  reader: Reader;
  /** Whether a line goes on from the one above it. By default, it does after a backslash. */
  continues?(above: string, line: string): boolean;
  /** What stands before and after the definitions that cannot stand at the top of a file, as a method cannot. */
  surroundings?: [before: string, after: string][];
  /** Whether a form ends where its indentation does, so that the indented comments after its code belong to it. */
  endsByIndentation?: boolean;
  /** A key that its paths may leave out at their start. */
  impliedKey?: string;
  prose?: Prose;
  expressions?: Expressions;
  names?: Names;
  /** Whether a name can leave the code only if a line that has it changes. */
  hasNamesByLine?: boolean;
  /** Whether `:prose` puts its definitions into the index of a manual. */
  isIndexed?: boolean;
  documentationOf?(source: Source, definition: Definition): Documentation | undefined;
  editor?: Editor;
  /** The packages that a source has installed, besides those among its definitions. */
  installs?(source: Source): Definition[];
  loads?(source: Source): Findings<Load>;
  /** The program that is configured in this language. */
  config?: ConfigKind;
  /** Colours its code. It has to find every string and comment. Without it, Shiki is used. */
  highlight?(code: string): Token[];
  /** Shiki's name for it, if that is another. */
  shikiName?: string;
}
