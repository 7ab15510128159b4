// This module defines `Language`, the interface through which all other code uses a language. Only `name`,
// `files` and `reader` are required, and each optional member enables a feature.

import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import type { Source } from '../../base/files/source.js';
import type { EditorSetup } from './binding.js';
import type { HighlightToken } from './colours.js';
import type { ConfigKind } from './config.js';
import type { Guards } from './guards.js';
import type { CodeReader, Definition, FactsAndDoubts, LoadReference } from './reader.js';

export interface CommentSyntax {
  /**
   * Emacs writes these delimiters around a comment that is on a line of its own, such as `<!-- ` and ` -->` in
   * HTML.
   */
  comment?: { open: string; close: string };
  /** This prefix, such as `#` or `//`, starts a comment that runs to the end of the line. */
  lineComment?: string;
  blockComment?: [string, string];
}

/**
 * A `CommentLine` is a whole-line comment between forms. A blank line next to such comments is represented too,
 * with `marks` set to 0.
 */
export interface CommentLine {
  index: number;
  /** `marks` counts the comment characters at the start of the line, so it is 3 for `;;; Title`. */
  marks: number;
  /** The text is the rest of the line after the comment characters, with one leading space removed. */
  text: string;
  /** This flag is true if a space follows the comment characters. */
  isSpaced: boolean;
}

/**
 * A `CommentRunPosition` says whether a run of comments comes before all the code in its file, or after all of
 * it.
 */
export interface CommentRunPosition {
  isBeforeCode: boolean;
  isAfterCode: boolean;
}

/** `ProseRules` tell `:prose` and the `init` command how to turn a language's comments into a document. */
export interface ProseRules {
  /** If this flag is true, an indented comment between top-level forms also counts as prose. */
  allowsIndentation?: boolean;
  /**
   * Return the comments that are only conventional file structure in this language. Licences and file variables
   * need not be included, since they are detected for every language.
   */
  boilerplate?(run: readonly CommentLine[], position: CommentRunPosition): CommentLine[];
  /**
   * Count the lines of commented-out code that start at `texts[from]`. Return undefined to use the general
   * rules.
   */
  commentedOut?(texts: readonly string[], from: number): number | undefined;
  /** The code heading is the line that ends a file's opening commentary, such as `;;; Code:` in Emacs Lisp. */
  codeHeading?: { text: string; pattern: RegExp };
  /**
   * Classify a line for splitting a file into sections. A `prefix` line belongs to the next form, and a
   * `sequel` line to the previous form. A `credits-end` line follows a library's credits, and a `licence` line
   * starts its licence notice.
   */
  roleOfLine?(text: string): 'prefix' | 'sequel' | 'credits-end' | 'licence' | undefined;
}

/**
 * `ExpressionSyntax` provides extra operations for languages such as Lisp, in which every piece of code is a
 * form.
 */
export interface ExpressionSyntax {
  /**
   * Yield the forms from the offset `point` onwards. `depth` chooses between the forms of the innermost
   * enclosing list and the top-level forms.
   */
  from(source: Source, point: number, depth: 'innermost' | 'top'): Iterable<TextSpan>;
  /**
   * Return the first words of the first top-level form that starts in a span, such as `use-package` and
   * `magit`.
   */
  subjectsAt(source: Source, within: TextSpan): string[];
  /** Return the part of a form's opening text that identifies the form, such as `(use-package magit`. */
  labelIn(opening: string): string | undefined;
  /**
   * Return every name that appears in a source outside its comments, or undefined if the source cannot be
   * parsed.
   */
  namesIn(source: Source): string[] | undefined;
}

/** `NameLinkRules` say how a name that is used in code gets linked to its definition. */
export interface NameLinkRules {
  /**
   * This pattern finds the names in code from which strings and comments have been removed. By default, a name
   * is a series of words joined by dots.
   */
  words?: RegExp;
  /**
   * All files whose languages have the same namespace can use each other's names. Without a namespace, a name
   * is visible only in its own file.
   */
  namespace?: string;
  /**
   * Return the spans of the names that must not be linked to a definition in this source, because they are
   * local variables or are outside the definition's scope.
   */
  unlinkableNamesIn?(source: Source): TextSpan[];
  /** Check whether a use of a name refers to the given definition, judging by the code just before the name. */
  refersTo?(definition: Definition, before: string): boolean;
}

/**
 * An `Editor` reads key bindings and packages from the config of an editor such as Neovim. Languages that share
 * an `Editor`, as Lua and Vim script do, are read together.
 */
export interface Editor {
  /**
   * Read the sources in order, following each load at the point where it occurs. The `startOf` callback returns
   * the guards of a source that no other source loads.
   */
  setupOf(sources: readonly Source[], startOf: (source: Source) => Guards): EditorSetup;
  /** Return the label that the table of keys shows for a set of keymaps and modes. */
  keymapLabel(keymaps: string[], modes: string[]): string;
  /** Check whether a key that is `written` in prose is the same as the `key` of a binding. */
  isSameKey(written: string, key: string): boolean;
}

/** A `DefinitionDocs` object holds the documentation that the code itself gives for a definition. */
export interface DefinitionDocs {
  /**
   * The summary is the docstring's first line, extended to the end of the sentence if the line stops in
   * mid-sentence.
   */
  summary: string;
  firstSentence: string;
  /** If the definition is a user option, this field holds its default value on one line. */
  optionDefault?: string;
}

export interface Language extends CommentSyntax {
  /** The language's name is spelled as in the header of a source block, such as `emacs-lisp`. */
  name: string;
  aliases?: string[];
  /** This list holds the language's file extensions and whole file names, in lower case. */
  files: string[];
  /** This pattern matches additional file names that `files` cannot list, such as `.zshrc.local`. */
  filePattern?: RegExp;
  /**
   * Files with these extensions, such as `.conf` or `.jsx`, vary in their comment syntax or allow comments only
   * in some places. orgweave therefore does not rely on the extension to write a marker into them.
   */
  uncertainEndings?: string[];
  /**
   * If a file's name does not reveal its language, text that matches this pattern is assumed to be in this
   * language.
   */
  textPattern?: RegExp;
  /** If this flag is true, the language's files are documents, not code, and have no forms. */
  isText?: boolean;
  reader: CodeReader;
  /**
   * Check whether a line continues the line above it. By default, it does if the line above ends in a
   * backslash.
   */
  continues?(above: string, line: string): boolean;
  /**
   * Each pair holds the code to put before and after a definition so that it parses on its own. For example, a
   * method needs a class around it.
   */
  surroundings?: [before: string, after: string][];
  /**
   * If this flag is true, a form ends where its indentation ends, so indented comments after its last line of
   * code belong to it.
   */
  endsByIndentation?: boolean;
  /** A `:form` path may omit this leading key. In Nix the key is `config`, so `a.b` also finds `config.a.b`. */
  impliedKey?: string;
  prose?: ProseRules;
  expressions?: ExpressionSyntax;
  names?: NameLinkRules;
  /**
   * This flag is true if a name can disappear from the code only when a line that contains it changes. That is
   * not so in languages with multi-line comments, which can disable a line without changing it.
   */
  hasNamesByLine?: boolean;
  /** If this flag is true, `:prose` adds the language's definitions to the index of a manual. */
  isIndexed?: boolean;
  documentationOf?(source: Source, definition: Definition): DefinitionDocs | undefined;
  editor?: Editor;
  /**
   * Return the packages that a source installs, other than those that the reader already lists as definitions.
   */
  installs?(source: Source): Definition[];
  loads?(source: Source): FactsAndDoubts<LoadReference>;
  /** This field describes the program that is configured in this language, such as Emacs for Emacs Lisp. */
  config?: ConfigKind;
  /**
   * Split code into tokens for syntax highlighting. An implementation must find every string and comment.
   * Languages without this method are highlighted by Shiki.
   */
  highlight?(code: string): HighlightToken[];
  /** Set this field if the Shiki highlighter knows the language by a different name. */
  shikiName?: string;
}
