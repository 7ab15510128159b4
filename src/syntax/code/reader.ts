// The facts that are read from a source, and what every reader of code has to answer.

import type { Span } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import type { Source } from '../../base/files/source.js';
import { lineAtOffset } from '../../base/files/source.js';

/** A Lisp form, a statement, a key with its value, or an item of a list. */
export interface Form extends Span {
  children: Form[];
  /** Where it goes on after its decorators, if it has any. */
  afterDecorators?: number;
  /** It is only a heading over its children, as a TOML table is. */
  isSection?: boolean;
}

/** Something that the reader saw and could not settle. Whoever uses the facts reports the doubts that touch them. */
export interface Doubt extends Span {
  cause: string;
  /** The reader gave up here. All that it read before is certain, and nothing after it is known. */
  isFinal?: boolean;
  /** The file is past a limit of its parser. The doubt is final too. */
  isLimit?: boolean;
}

/** The facts of one kind, and the places that may hold more of them. */
export interface Findings<Fact> {
  found: Fact[];
  doubts: Doubt[];
}

export interface Tokens {
  comments: Span[];
  strings: Span[];
  /** The syntax errors. */
  doubts: Doubt[];
}

/** Something that a file loads, as it is written there. */
export interface Load {
  /** A `module` is a name such as `a.b`. A `folder` is one of those, with the modules in it. A `path` may have variables and wildcards. */
  kind: 'module' | 'folder' | 'path';
  name: string;
}

export const computedLoad = ({ start, end }: Span): Doubt => ({
  start,
  end,
  cause: 'it loads something that it computes',
});

export interface Definition {
  /** `greet`, `M.setup`, `tools.one`, `folke/lazy.nvim` */
  name: string;
  /** Shorter names that mean it too: `setup`, `lazy.nvim`. */
  aliases?: string[];
  /** What defines it: `defun`, `use-package`, `class`, `alias`. */
  head: string;
  kind: 'function' | 'variable' | 'face' | 'package' | 'key' | 'other';
  /**
   * From the best answer to "where is this defined?" to the worst. A `mention` loads, declares or sets what is defined
   * elsewhere. An `install` only has a package installed. A `setting` is one of several names that a form sets.
   */
  role: 'definition' | 'mention' | 'install' | 'setting';
  /** The form only uses the name, as `defadvice` does, so the name does not leave the code when the form does. */
  isUse?: boolean;
  /** The reader has only guessed it from its shape, so `:form` does not offer it. */
  isGuess?: boolean;
  /** The definitions of a name that have the same number here are one, as overloads are. `:form` shows them all. */
  group?: number;
  form: Span;
  /** Where the name is written. */
  at: number;
  /** What it is defined as, or set to. */
  body: Span;
}

/** Each method is called at most once for a source, and all of them share one parse. Nothing is evaluated. */
export interface Reader {
  /** Whether it parses the language, and does not just go by brackets and indentation. */
  isExact: boolean;
  /** Whether `:form` can choose by name. */
  hasNames: boolean;
  tokens(source: Source): Tokens;
  /** The top-level forms. */
  forms(source: Source): Form[];
  /** In the order of the text. */
  definitions(source: Source): Definition[];
}

/** The forms and those inside each that `enter` accepts, in the order of the text. */
export function descend<Node extends { children: Node[] }>(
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

/** Arranges forms by which holds which, and gives the outermost. */
export function nested(forms: readonly Form[]): Form[] {
  const top: Form[] = [];
  const open: Form[] = [];
  for (const form of forms.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    while ((open.at(-1)?.end ?? Infinity) <= form.start) open.pop();
    (open.at(-1)?.children ?? top).push(form);
    open.push(form);
  }
  return top;
}

/** The lines that start inside one of the spans. */
export function linesWithin(source: Source, spans: readonly Span[]): ReadonlySet<number> {
  const lines = new Set<number>();
  for (const { start, end } of spans) {
    const last = lineAtOffset(source, end - 1);
    for (let line = lineAtOffset(source, start) + 1; line <= last; line++) lines.add(line);
  }
  return lines;
}

/** The text with spaces in the place of the spans, which are in order. */
export function blanked(text: string, spans: readonly Span[]): string {
  const pieces: string[] = [];
  let offset = 0;
  for (const { start, end } of spans) {
    if (start < offset) continue;
    pieces.push(text.slice(offset, start), text.slice(start, end).replace(/[^\n]/g, ' '));
    offset = end;
  }
  return pieces.join('') + text.slice(offset);
}

/** Whether a definition has a package installed or sets it up, and does not just load it. */
export const isDeclaredPackage = ({ kind, role }: Definition): boolean =>
  kind === 'package' && (role === 'definition' || role === 'install');

export const markersHint = 'put markers around it and use :region, which works in any file';

/** A parser has crashed on a source, or cannot take one like it. `cause` is the rest of "the file …". */
export class BeyondParser extends Failure {
  constructor(source: Source, cause: string) {
    super('limit-exceeded', `${source.name} ${cause}`, { hint: markersHint });
  }
}

export function unreadable(source: Source, { start, cause, isLimit }: Doubt): Failure {
  if (isLimit) return new Failure('limit-exceeded', cause, { hint: markersHint });
  const line = lineAtOffset(source, start);
  return new Failure('missing-end', `cannot read the forms of ${source.name}: on line ${line}, ${cause}`);
}

/** What stands between the parts of a name: `A::b`, `A#b`, `A:b` and `A.b`. */
export const nameSeparator = /(?<=.)(?:::|[.:#])(?=.)/g;

/** `M.keys.setup` is also `keys.setup` and `setup`. `A::b`, `A#b` and `A:b` are all `A.b`. */
export function aliasesOf(name: string): string[] {
  const parts = name.split(nameSeparator);
  return parts.map((_, from) => parts.slice(from).join('.')).filter((alias) => alias !== name);
}
