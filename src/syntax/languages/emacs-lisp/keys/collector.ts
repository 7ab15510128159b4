// Gathers the bindings of one Emacs Lisp file, for the readers of each macro's syntax.

import type { Source } from '../../../../base/files/source.js';
import type { WrittenBinding } from '../../../code/binding.js';
import { shortened } from '../../../code/binding.js';
import { headOf, nameOf, type Sexp, wordOf } from '../../../code/readers/sexp.js';
import { oneLine, summaryOf } from '../docstrings.js';
import { describeKeys, type Keys, keysOf, type StringStyle, stringValue } from './notation.js';

/** Where bindings go. */
export interface Scope {
  /** Missing where it is computed. */
  prefix: Keys | undefined;
  keymaps: string[];
  /** Evil's. */
  states: string[];
}

export const globalScope: Scope = { prefix: [], keymaps: [], states: [] };

export const joinKeys = (first: Keys | undefined, second: Keys | undefined): Keys | undefined =>
  first && second && [...first, ...second];

export class Collector {
  readonly bindings: WrittenBinding[] = [];
  readonly text: string;

  constructor(private readonly source: Source) {
    this.text = source.text;
  }

  word(form: Sexp | undefined): string {
    return wordOf(this.text, form);
  }

  isKeyword(form: Sexp | undefined): boolean {
    return this.word(form).startsWith(':');
  }

  /** The form after the first of these keywords. */
  valueAfter(parts: readonly Sexp[], ...keywords: string[]): Sexp | undefined {
    return parts.find((_, index) => keywords.includes(this.word(parts[index - 1])));
  }

  keys(form: Sexp | undefined, style: StringStyle = 'kbd'): Keys | undefined {
    return this.word(form) === 'nil' ? [] : keysOf(this.text, form, style);
  }

  /** The names in `a`, `'a` or `'(a b)`. A call stands for itself. */
  names(form: Sexp | undefined, isQuoted = Boolean(form?.prefix)): string[] {
    if (!form) return [];
    const items = form.kind === 'list' && isQuoted ? form.children : [form];
    return items
      .map((item) => this.code(item))
      .filter((name) => !/^(?:nil|global|global-map|\(current-global-map\))$/.test(name));
  }

  /** The two halves of `(a . b)`. `(a b c)` is `(a . (b c))`. */
  pair(form: Sexp | undefined): [Sexp, Sexp] | undefined {
    const [first, second, third] = form?.kind === 'list' ? form.children : [];
    if (!form || !first || !second) return undefined;
    const isDotted = this.word(second) === '.' || headOf(this.text, form) === 'cons';
    if (!isDotted)
      return [
        first,
        { ...form, start: second.start, end: form.end - 1, prefix: '', children: form.children.slice(1) },
      ];
    return third && [this.word(second) === '.' ? first : second, third];
  }

  add(
    scope: Scope,
    key: Sexp | undefined,
    given: Sexp | undefined,
    style: StringStyle = 'kbd',
    label?: string,
  ): void {
    if (!key || !given) return;
    const { definition, description = label } = this.unwrapped(given);
    const keys = joinKeys(scope.prefix, this.keys(key, style));
    // These remove a binding, only name a prefix, or make a menu.
    const isNoKey = /^(?:menu-bar|tool-bar)$/.test(String(keys?.[0])) || keys?.length === 0;
    if (isNoKey || /^(?:nil|:ignore)$/.test(this.word(definition))) return;
    const keymaps = scope.keymaps.join(', ');
    const states = scope.states.join(', ');
    this.bindings.push({
      key: keys && describeKeys(keys),
      command: this.code(definition),
      keymap: (keymaps || 'global') + (states && ` (${states})`),
      description,
      source: this.source,
      at: key.start,
    });
  }

  /** `KEY DEFINITION KEY DEFINITION …` */
  addPairs(scope: Scope, parts: readonly Sexp[], style: StringStyle = 'kbd'): void {
    for (let index = 0; index < parts.length; index += 2) {
      if (!this.isKeyword(parts[index])) this.add(scope, parts[index], parts[index + 1], style);
    }
  }

  private code(form: Sexp): string {
    return form.kind === 'atom'
      ? nameOf(this.text, form)
      : shortened(oneLine(this.source, form).slice(form.prefix.length));
  }

  /** A definition may come with its description: `("Save" . save)`, `(save :which-key "Save")`, a lambda's docstring. */
  private unwrapped(form: Sexp): { definition: Sexp; description?: string } {
    const { children } = form;
    const [label, inner] = this.pair(form) ?? [];
    if (label?.kind === 'string' && inner)
      return { definition: inner, description: stringValue(this.text, label) };
    const head = this.word(children[0]);
    if (head === 'lambda')
      return { definition: form, description: summaryOf(this.source, children[2]) || undefined };
    if (/^(?:quote|function)$/.test(head) && children[1]) return { definition: children[1] };
    if (head === 'menu-item' && children[2])
      return { definition: children[2], description: stringValue(this.text, children[1]) || undefined };
    const isExtended =
      form.kind === 'list' && form.prefix && children.slice(0, 2).some((child) => this.isKeyword(child));
    if (!isExtended) return { definition: form };
    const definition = this.valueAfter(children, ':def', ':keymap') ?? children[0] ?? form;
    return { definition, description: stringValue(this.text, this.valueAfter(children, ':wk', ':which-key')) };
  }
}
