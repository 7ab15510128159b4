// This module defines `Language`, the interface through which all other code uses a language. Only `name`,
// `files` and `reader` are required, and each optional member enables a feature.

import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import type { Source } from '../../base/files/source.js';
import type { EditorBindingsAndPackages } from './binding.js';
import type { HighlightToken } from './colours.js';
import type { ConfigKind } from './config.js';
import type { Guards } from './guards.js';
import type { CodeReader, Definition, FactsAndDoubts, ReferenceToLoadedFile } from './reader.js';

export interface CommentSyntax {
  /**
   * `comment` holds the delimiters that Emacs writes around a whole-line comment, such as `<!-- ` and ` -->` in
   * HTML.
   */
  comment?: { open: string; close: string };
  /** This prefix, such as `#` or `//`, starts a comment that runs to the end of the line. */
  lineComment?: string;
  blockComment?: [string, string];
}

/**
 * A `WholeLineComment` is a whole-line comment between forms. A blank line among such comments is represented
 * as a `WholeLineComment` with empty text.
 */
export interface WholeLineComment {
  index: number;
  /** `marks` counts the comment characters at the start of the line, so it is 3 for `;;; Title`. */
  marks: number;
  /** `text` is the comment without its comment characters and the first space after them. */
  text: string;
  /** `isSpaced` is true if a space follows the comment characters, as in `# note` but not `#note`. */
  isSpaced: boolean;
}

/**
 * A `CommentPositionInFile` says whether a group of consecutive comments is above all the code in its file, or
 * below all the code.
 */
export interface CommentPositionInFile {
  isBeforeCode: boolean;
  isAfterCode: boolean;
}

/**
 * `CommentToProseRules` tell `:prose` and the `init` command how to turn a language's comments into a document.
 */
export interface CommentToProseRules {
  /**
   * If `allowsIndentation` is true, a comment between top-level forms counts as prose even when it is indented.
   */
  allowsIndentation?: boolean;
  /**
   * Return the comments that are boilerplate in this language, such as the library headers of Emacs Lisp. There
   * is no need to return licences and file variables, which are detected for every language.
   */
  boilerplate?(run: readonly WholeLineComment[], position: CommentPositionInFile): WholeLineComment[];
  /**
   * Return how many lines of commented-out code start at the comment `texts[from]`. Return undefined to leave
   * the decision to the check that all languages share.
   */
  commentedOut?(texts: readonly string[], from: number): number | undefined;
  /** The code heading is the line that ends a file's opening commentary, such as `;;; Code:` in Emacs Lisp. */
  codeHeading?: { text: string; pattern: RegExp };
  /**
   * The `init` command splits a file into sections. Return the role that a special line has in that split:
   * - A `prefix` line, such as `;;;###autoload`, stays with the next form.
   * - A `sequel` line, such as `(provide 'x)`, stays with the previous form.
   * - A `credits-end` line, such as `;;; Commentary:`, ends a library's credits.
   * - A `licence` line starts a licence notice.
   */
  roleOfLine?(text: string): 'prefix' | 'sequel' | 'credits-end' | 'licence' | undefined;
}

/**
 * `LispSpecificOperations` provides extra operations for languages such as Lisp, in which every piece of code
 * is a form.
 */
export interface LispSpecificOperations {
  /**
   * Yield the forms that follow the offset `point`. If `depth` is `top`, yield top-level forms. If it is
   * `innermost`, yield the items of the innermost list around `point`.
   */
  from(source: Source, point: number, depth: 'innermost' | 'top'): Iterable<TextSpan>;
  /**
   * Find the first top-level form that starts in a span, and return its leading words. For
   * `(use-package magit ...)`, they are `use-package` and `magit`.
   */
  subjectsAt(source: Source, within: TextSpan): string[];
  /** Given the first line of a form, return a short label for the form, such as `(use-package magit`. */
  labelIn(opening: string): string | undefined;
  /**
   * Return every name that appears in a source outside its comments, or undefined if the source cannot be
   * parsed.
   */
  namesIn(source: Source): string[] | undefined;
}

/** `NameToDefinitionHyperlinkRules` say how a name that is used in code gets linked to its definition. */
export interface NameToDefinitionHyperlinkRules {
  /**
   * `words` matches each name in code, after strings and comments have been blanked. By default, a name is a
   * series of words joined by dots, such as `a.b.c`.
   */
  words?: RegExp;
  /**
   * Languages with the same `namespace` share their names, so a name in one file can link to a definition in
   * another. If a language has no namespace, its names link only within their own file.
   */
  namespace?: string;
  /**
   * Return the spans of the names that must not become links. A name is listed if it is a local variable, or if
   * the definition of that name is out of scope.
   */
  unlinkableNamesIn?(source: Source): TextSpan[];
  /**
   * Check whether a name in the code really refers to `definition`. `before` is the code just before the name.
   */
  refersTo?(definition: Definition, before: string): boolean;
}

/**
 * A `BindingsAndPackagesReader` reads key bindings and packages from the config of an editor such as Neovim.
 * Languages that share a `BindingsAndPackagesReader`, as Lua and Vim script do, are read together.
 */
export interface BindingsAndPackagesReader {
  /**
   * Read the key bindings and packages of the sources in the order in which they run. When one file loads
   * another, read the loaded file at that point. `startOf` says when a file runs if no other file loads it.
   */
  setupOf(sources: readonly Source[], startOf: (source: Source) => Guards): EditorBindingsAndPackages;
  /** Return the label that the table of keys shows for a set of keymaps and modes. */
  keymapLabel(keymaps: string[], modes: string[]): string;
  /** Check whether a key mentioned in prose (`written`) is the same as a key that the config binds (`key`). */
  isSameKey(written: string, key: string): boolean;
}

/** A `DefinitionDocstring` object holds the documentation that the code itself gives for a definition. */
export interface DefinitionDocstring {
  /**
   * The summary is the docstring's first line, extended to the end of the sentence if the line stops in
   * mid-sentence.
   */
  summary: string;
  firstSentence: string;
  /** For a user option, `optionDefault` holds the default value on one line. */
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
   * `uncertainEndings` lists the extensions for which orgweave cannot safely write a marker comment. For
   * example, `.conf` files vary in comment syntax, and `.jsx` allows comments only in some places.
   */
  uncertainEndings?: string[];
  /** `textPattern` recognises the language from a file's contents, when the file's name does not reveal it. */
  textPattern?: RegExp;
  /** `isText` is true if the language's files are documents rather than code, and so have no forms. */
  isText?: boolean;
  reader: CodeReader;
  /**
   * Check whether a line continues the line above it. By default, it does if the line above ends in a
   * backslash.
   */
  continues?(above: string, line: string): boolean;
  /**
   * Some definitions do not parse on their own: a method needs a class around it. Each pair in `surroundings`
   * is code to put before and after such a definition to make it parse.
   */
  surroundings?: [before: string, after: string][];
  /**
   * `endsByIndentation` is true if indentation decides where a form ends, as in Python. Indented comments after
   * a form's last line of code then belong to the form.
   */
  endsByIndentation?: boolean;
  /**
   * `impliedKey` is a first key that may be left out after `:form`. In Nix it is `config`, so `:form a.b` also
   * finds `config.a.b`.
   */
  impliedKey?: string;
  prose?: CommentToProseRules;
  expressions?: LispSpecificOperations;
  names?: NameToDefinitionHyperlinkRules;
  /**
   * If `hasNamesByLine` is true, `check` looks only at edited lines to find names that were removed from the
   * code. Do not set it for a language with multi-line comments, where a line can be commented out without
   * being edited.
   */
  hasNamesByLine?: boolean;
  /** If `isIndexed` is true, `:prose` adds the language's definitions to the index of a manual. */
  isIndexed?: boolean;
  documentationOf?(source: Source, definition: Definition): DefinitionDocstring | undefined;
  editor?: BindingsAndPackagesReader;
  /**
   * Return the packages that a source installs. Leave out any package that `reader.definitions` already
   * returns.
   */
  installs?(source: Source): Definition[];
  loads?(source: Source): FactsAndDoubts<ReferenceToLoadedFile>;
  /** `config` describes the program that is configured in this language, such as Emacs for Emacs Lisp. */
  config?: ConfigKind;
  /**
   * Split code into tokens for syntax highlighting. An implementation must find every string and comment.
   * Languages without this method are highlighted by Shiki.
   */
  highlight?(code: string): HighlightToken[];
  /** Set `shikiName` if the Shiki highlighter knows the language by a different name. */
  shikiName?: string;
}
