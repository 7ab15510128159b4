// This module collects the key bindings of one Emacs Lisp file. The reader of each key-binding macro passes the
// bindings that it finds to a `BindingCollector`.

import type { Source } from '../../../../base/files/source.js';
import type { Setup, Spot } from '../../../code/binding.js';
import { type Guards, shortened } from '../../../code/guards.js';
import { headOf, nameOf, type Sexp, wordOf } from '../../../code/readers/sexp.js';
import { oneLine, summaryOf } from '../docstrings.js';
import { slotOf } from './keymaps.js';
import { describeKeys, type Keys, keysOf, type StringStyle, stringValue } from './notation.js';

/** A `BindingScope` gives the prefix key, the keymaps and the evil states that apply to a group of bindings. */
export interface Scope {
  /** The prefix is undefined if the config computes it at run time. */
  prefix: Keys | undefined;
  /**
   * The list of keymaps is undefined if the config computes it at run time. An empty list means the global map.
   */
  keymaps: string[] | undefined;
  /**
   * The states are evil states, such as `normal`. An empty string means that the key is bound without a state.
   */
  states: string[];
}

export const globalScope: Scope = { prefix: [], keymaps: [], states: [] };

export const joinKeys = (first: Keys | undefined, second: Keys | undefined): Keys | undefined =>
  first && second && [...first, ...second];

/** A `BindingContext` holds the guards and the local variables that are in effect at a point in the code. */
export interface Surroundings {
  guards: Guards;
  /**
   * This map gives the keymap that each local variable holds, or undefined if the variable's value is unknown.
   */
  locals: ReadonlyMap<string, string | undefined>;
  /**
   * While an expanded helper or loop is read, `callSite` is the position of the helper's call or of the loop's
   * item. Bindings are reported at that position.
   */
  site?: Spot;
}

export class Collector {
  readonly text: string;

  /**
   * The `constantKeys` callback returns the key sequence in a variable that the config assigns exactly once.
   */
  constructor(
    readonly source: Source,
    public around: Surroundings,
    private readonly setup: Setup,
    private readonly constantKeys: (variable: string, style: StringStyle) => Keys | undefined,
  ) {
    this.text = source.text;
  }

  /** Run a callback with additional guards or different local variables, then restore the previous context. */
  within({ guards = [], ...more }: Partial<Surroundings>, callback: () => void): void {
    const outer = this.around;
    this.around = { ...outer, ...more, guards: [...outer.guards, ...guards] };
    callback();
    this.around = outer;
  }

  spotOf(form: Sexp): Spot {
    return this.around.site ?? { source: this.source, at: form.start };
  }

  doubt(form: Sexp, command?: string): void {
    this.setup.unread.push({ ...this.spotOf(form), guards: this.around.guards, command });
  }

  line(form: Sexp | undefined): string {
    return form ? oneLine(this.source, form) : 'nil';
  }

  word(form: Sexp | undefined): string {
    return wordOf(this.text, form);
  }

  isKeyword(form: Sexp | undefined): boolean {
    return this.word(form).startsWith(':');
  }

  /** Return the form that follows the first occurrence of any of the given keywords. */
  valueAfter(parts: readonly Sexp[], ...keywords: string[]): Sexp | undefined {
    return parts.find((_, index) => keywords.includes(this.word(parts[index - 1])));
  }

  keys(form: Sexp | undefined, style: StringStyle = 'kbd'): Keys | undefined {
    const word = this.word(form);
    if (word === 'nil') return [];
    if (form && headOf(this.text, form) === 'kbd' && this.word(form.children[1]))
      return this.keys(form.children[1]);
    return word && form && !this.isComputed(form)
      ? this.constantKeys(word, style)
      : keysOf(this.text, form, style);
  }

  /** Return the names in a form such as `a`, `'a` or `'(a b)`. For a call, return its code as the only name. */
  names(form: Sexp | undefined, isQuoted = Boolean(form?.prefix)): string[] {
    const items = form?.kind === 'list' && isQuoted ? form.children : form ? [form] : [];
    return items
      .map((item) => (item.kind === 'atom' ? this.word(item) : this.line(item)))
      .filter((name) => name !== 'nil');
  }

  /**
   * Return the names of the keymaps that a form refers to. Replace a local variable with the keymap that it
   * holds, and return undefined if that keymap is unknown.
   */
  keymaps(form: Sexp | undefined, isQuoted?: boolean): string[] | undefined {
    if (!form || !this.isComputed(form)) return this.names(form, isQuoted);
    const keymap = this.around.locals.get(this.word(form));
    return keymap === undefined ? undefined : [keymap];
  }

  /** Tell whether a form is a local variable, or an unquoted expression such as `,key` in a backquoted form. */
  isComputed(form: Sexp): boolean {
    return form.prefix.includes(',') || (!form.prefix && this.around.locals.has(this.word(form)));
  }

  /**
   * Split a cons cell such as `(a . b)` into its car and cdr. The list `(a b c)` is treated as `(a . (b c))`.
   */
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

  /**
   * Record that a key is bound to a definition. If the definition is missing or `nil`, record that the key is
   * unbound. If the key, the keymap or the definition is computed, record a doubt instead.
   */
  add(
    scope: Scope,
    key: Sexp | undefined,
    given: Sexp | undefined,
    style: StringStyle = 'kbd',
    label?: string,
  ): void {
    if (!key) return;
    const { definition, description = label } = given ? this.splitOffDescription(given) : {};
    const ownKeys = this.keys(key, style);
    const keys = joinKeys(scope.prefix, ownKeys);
    // Skip menu entries, and entries that only label a prefix (an empty key, or general.el's `:ignore`).
    const isMenuOrEmpty = /^(?:menu-bar|tool-bar)$/.test(String(keys?.[0])) || ownKeys?.length === 0;
    if (isMenuOrEmpty || this.word(definition) === ':ignore') return;
    const command = definition && this.word(definition) !== 'nil' ? this.commandIn(definition) : undefined;
    if (!keys || !scope.keymaps || (definition && this.isComputed(definition))) {
      this.doubt(key, command);
      return;
    }
    const [keymaps, states] = [
      scope.keymaps.length > 0 ? scope.keymaps : ['global'],
      scope.states.length > 0 ? scope.states : [''],
    ];
    const [spot, keyDescription] = [this.spotOf(key), describeKeys(keys)];
    this.setup.steps.push({
      ...spot,
      slots: keymaps.flatMap((keymap) => states.map((state) => slotOf(keymap, state, keys))),
      guards: this.around.guards,
      action:
        command === undefined
          ? undefined
          : { ...spot, key: keyDescription, strokes: keyDescription.split(' '), command, description },
    });
  }

  /** Record the bindings in an argument list of the form `KEY DEFINITION KEY DEFINITION …`. */
  addPairs(scope: Scope, parts: readonly Sexp[], style: StringStyle = 'kbd'): void {
    for (let index = 0; index < parts.length; index += 2) {
      if (!this.isKeyword(parts[index]) && parts[index + 1])
        this.add(scope, parts[index], parts[index + 1], style);
    }
  }

  /**
   * Return the text to show for a bound command: its name, or the body of an anonymous command. Return an empty
   * string if that body is not a single form.
   */
  private commandIn(form: Sexp): string {
    if (form.kind === 'atom') return nameOf(this.text, form);
    const head = this.word(form.children[0]);
    if (!/^(?:lambda|cmd!|λ!)$/.test(head)) return shortened(this.line(form).slice(form.prefix.length));
    const [only, more] = form.children
      .slice(head === 'lambda' ? 2 : 1)
      .filter((each) => each.kind !== 'string' && headOf(this.text, each) !== 'interactive');
    return only && !more ? shortened(this.line(only)) : '';
  }

  /**
   * Separate a key's definition from its description. The description may be written as `("Save" . save)`, as
   * `(save :which-key "Save")`, or as a lambda's docstring.
   */
  private splitOffDescription(form: Sexp): { definition?: Sexp; description?: string } {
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
