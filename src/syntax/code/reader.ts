// This module defines the facts that are read from a source, and the interface that every code reader
// implements.

import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import type { Source } from '../../base/files/source.js';
import { lineAtOffset } from '../../base/files/source.js';

/** A `Form` is a Lisp form, a statement, a key with its value, or an item of a list. */
export interface Form extends TextSpan {
  children: Form[];
  /** If a form starts with decorators, `afterDecorators` is the offset of the code that follows them. */
  afterDecorators?: number;
  /** `isSection` is true for a form that only groups other forms under a heading, as `[table]` does in TOML. */
  isSection?: boolean;
}

/**
 * A `Doubt` marks code that the reader could not understand, such as a syntax error. A caller must report each
 * doubt that affects the facts it uses.
 */
export interface Doubt extends TextSpan {
  cause: string;
  /**
   * A doubt is final if the reader gave up at that point. Everything before it is reliable, and nothing after
   * it is known.
   */
  isFinal?: boolean;
  /**
   * `isLimit` is true if the file exceeds a limit of its parser, such as nesting depth. `isFinal` is then true
   * too.
   */
  isLimit?: boolean;
}

/**
 * `FactsAndDoubts` pairs a reader's results, such as the modules that a file loads, with the places where the
 * reader may have missed a result.
 */
export interface FactsAndDoubts<Fact> {
  found: Fact[];
  doubts: Doubt[];
}

export interface CommentsAndStrings {
  comments: TextSpan[];
  strings: TextSpan[];
  /** `doubts` lists the source's syntax errors. */
  doubts: Doubt[];
}

/**
 * A `ReferenceToLoadedFile` is the name or path by which a file loads other code, such as `a.b` in
 * `require("a.b")`.
 */
export interface ReferenceToLoadedFile {
  /**
   * `kind` says what is loaded. A `module` is a name such as `a.b`. A `folder` is a module together with all
   * the modules inside it. A `path` is a file path, which may contain variables and wildcards.
   */
  kind: 'module' | 'folder' | 'path';
  name: string;
}

export const doubtAboutDynamicLoad = ({ start, end }: TextSpan): Doubt => ({
  start,
  end,
  cause: 'it loads something that it computes',
});

export interface Definition {
  /** The name is fully qualified, such as `greet`, `M.setup`, `tools.one` or `folke/lazy.nvim`. */
  name: string;
  /** The aliases are shorter names for the same definition, such as `setup` for `M.setup`. */
  aliases?: string[];
  /**
   * `head` is the keyword or macro that makes the definition, such as `defun`, `use-package`, `class` or
   * `alias`.
   */
  head: string;
  kind: 'function' | 'variable' | 'face' | 'package' | 'key' | 'other';
  /**
   * `role` says what the form does with the name. If several forms have the same name, the roles are preferred
   * in this order:
   * - `definition`: the form defines the name.
   * - `mention`: the form loads, declares or sets something that is defined elsewhere.
   * - `install`: the form only installs a package.
   * - `setting`: the form assigns a value to the name, perhaps along with other names.
   */
  role: 'definition' | 'mention' | 'install' | 'setting';
  /**
   * `isUse` is true if the form only uses the name, as `defadvice` does. Deleting such a form does not remove
   * the name from the program.
   */
  isUse?: boolean;
  /**
   * `isGuess` is true if the reader only guessed the definition from the shape of its line. `:form` does not
   * offer guessed definitions.
   */
  isGuess?: boolean;
  /**
   * Related definitions of one name, such as overloads, share a `group` number. `:form` shows the whole group.
   */
  group?: number;
  form: TextSpan;
  /** `at` is the offset at which the name is written in the source. */
  at: number;
  /** `body` spans the code that follows the defined name, such as a function's body or a variable's value. */
  body: TextSpan;
}

/**
 * A `CodeReader` extracts facts from a source without evaluating any code. Each method is called at most once
 * per source, and all the methods share one parse.
 */
export interface CodeReader {
  /**
   * `isExact` is true if the reader really parses the language, instead of guessing from brackets and
   * indentation.
   */
  isExact: boolean;
  /** `hasNames` is true if the reader finds named definitions, so that `:form` can select one by name. */
  hasNames: boolean;
  tokens(source: Source): CommentsAndStrings;
  /** Return the top-level forms of a source. */
  forms(source: Source): Form[];
  /** Return the definitions of a source, in source order. */
  definitions(source: Source): Definition[];
}

/**
 * Return the forms and their descendants as a flat list, in source order. A form's children are included only
 * if `enter` returns true for that form.
 */
export function flattenForms<Node extends { children: Node[] }>(
  forms: readonly Node[],
  enter: (form: Node) => boolean = () => true,
): Node[] {
  const found: Node[] = [];
  const waiting = forms.toReversed();
  for (let form = waiting.pop(); form; form = waiting.pop()) {
    found.push(form);
    const children = enter(form) ? form.children : [];
    for (let index = children.length - 1; index >= 0; index--) waiting.push(children[index] as Node);
  }
  return found;
}

/**
 * Build a tree from a flat list of forms, by adding each form to the `children` of the form that encloses it.
 * Return the outermost forms.
 */
export function buildFormTree(forms: readonly Form[]): Form[] {
  const top: Form[] = [];
  const open: Form[] = [];
  for (const form of forms.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    while ((open.at(-1)?.end ?? Infinity) <= form.start) open.pop();
    (open.at(-1)?.children ?? top).push(form);
    open.push(form);
  }
  return top;
}

/** Return the numbers of the lines that each span continues onto. A span's own first line is not included. */
export function continuationLineNumbersOfSpans(
  source: Source,
  spans: readonly TextSpan[],
): ReadonlySet<number> {
  const lines = new Set<number>();
  for (const { start, end } of spans) {
    const last = lineAtOffset(source, end - 1);
    for (let line = lineAtOffset(source, start) + 1; line <= last; line++) lines.add(line);
  }
  return lines;
}

/**
 * Replace the text of each span with spaces, keeping line breaks and offsets intact. The spans must be sorted.
 */
export function blankOutSpans(text: string, spans: readonly TextSpan[]): string {
  const pieces: string[] = [];
  let offset = 0;
  for (const { start, end } of spans) {
    if (start < offset) continue;
    pieces.push(text.slice(offset, start), text.slice(start, end).replace(/[^\n]/g, ' '));
    offset = end;
  }
  return pieces.join('') + text.slice(offset);
}

/** Check whether a definition installs or configures a package, as opposed to merely loading it. */
export const installsOrConfiguresPackage = ({ kind, role }: Definition): boolean =>
  kind === 'package' && (role === 'definition' || role === 'install');

export const hintToUseMarkersInstead = 'put markers around it and use :region, which works in any file';

/**
 * A `ParserLimitFailure` is thrown when a source crashes its parser or exceeds the parser's limits. The message
 * is the file's name followed by `cause`, such as "is nested too deeply".
 */
export class ParserLimitFailure extends Failure {
  constructor(source: Source, cause: string) {
    super('limit-exceeded', `${source.name} ${cause}`, { hint: hintToUseMarkersInstead });
  }
}

export function unreadableSourceFailure(source: Source, { start, cause, isLimit }: Doubt): Failure {
  if (isLimit) return new Failure('limit-exceeded', cause, { hint: hintToUseMarkersInstead });
  const line = lineAtOffset(source, start);
  return new Failure('missing-end', `cannot read the forms of ${source.name}: on line ${line}, ${cause}`);
}

/** This pattern matches the separator in a qualified name such as `A::b`, `A#b`, `A:b` or `A.b`. */
export const qualifiedNameSeparator = /(?<=.)(?:::|[.:#])(?=.)/g;

/**
 * Return the shorter names by which `:form` can select a qualified name. For example, `M.keys.setup` gives
 * `keys.setup` and `setup`. Other separators become dots, so `A::b` gives `A.b` and `b`.
 */
export function shorterSpellingsOfQualifiedName(name: string): string[] {
  const parts = name.split(qualifiedNameSeparator);
  return parts.map((_, from) => parts.slice(from).join('.')).filter((alias) => alias !== name);
}
