// This module collects the key bindings of one Emacs Lisp file. The reader of each key-binding macro passes the
// bindings that it finds to a `BindingCollector`.

import type { Source } from '../../../../base/files/source.js';
import type { EditorBindingsAndPackages, SourceAndOffset } from '../../../code/binding.js';
import { type Guards, shortenCodeForLabel } from '../../../code/guards.js';
import { atomTextOf, headSymbolOf, type Sexp, textOfAtomOrString } from '../../../code/readers/sexp.js';
import { docstringSummaryOf, formatFormOnOneLine } from '../docstrings.js';
import { canonicalIdOfKeyInKeymap } from './keymaps.js';
import {
  decodeLispString,
  formatEmacsKeySequence,
  type KeySequence,
  type KeyStringNotation,
  keySequenceFromLispForm,
} from './notation.js';

/**
 * A `KeymapAndPrefixScope` gives the prefix key, the keymaps and the evil states that apply to a group of
 * bindings.
 */
export interface KeymapAndPrefixScope {
  /**
   * `prefix` holds the keys that are typed before each key in the group, such as `C-c`. It is undefined if the
   * config computes those keys at run time.
   */
  prefix: KeySequence | undefined;
  /**
   * The list of keymaps is undefined if the config computes it at run time. An empty list means the global map.
   */
  keymaps: string[] | undefined;
  /**
   * The states are evil states, such as `normal`. An empty string means that the key is bound without a state.
   */
  states: string[];
}

export const globalKeymapScope: KeymapAndPrefixScope = { prefix: [], keymaps: [], states: [] };

export const concatKeySequences = (
  first: KeySequence | undefined,
  second: KeySequence | undefined,
): KeySequence | undefined => first && second && [...first, ...second];

/**
 * A `GuardsAndLocalVariables` holds the guards and the local variables that are in effect at a point in the
 * code.
 */
export interface GuardsAndLocalVariables {
  guards: Guards;
  /**
   * This map gives the keymap that each local variable holds, or undefined if the variable's value is unknown.
   */
  locals: ReadonlyMap<string, string | undefined>;
  /**
   * `callSite` is set while a key-binding helper or a loop is being expanded. It is the position of the call to
   * the helper, or of the loop's current item. Bindings are reported at that position.
   */
  callSite?: SourceAndOffset;
}

export class BindingCollector {
  readonly text: string;

  /**
   * The `constantKeys` callback returns the key sequence in a variable that the config assigns exactly once.
   */
  constructor(
    readonly source: Source,
    public context: GuardsAndLocalVariables,
    private readonly setup: EditorBindingsAndPackages,
    private readonly constantKeys: (variable: string, style: KeyStringNotation) => KeySequence | undefined,
  ) {
    this.text = source.text;
  }

  /** Run a callback with additional guards or different local variables, then restore the previous context. */
  withContext({ guards = [], ...more }: Partial<GuardsAndLocalVariables>, callback: () => void): void {
    const outer = this.context;
    this.context = { ...outer, ...more, guards: [...outer.guards, ...guards] };
    callback();
    this.context = outer;
  }

  spotOf(form: Sexp): SourceAndOffset {
    return this.context.callSite ?? { source: this.source, at: form.start };
  }

  addDoubt(form: Sexp, command?: string): void {
    this.setup.unread.push({ ...this.spotOf(form), guards: this.context.guards, command });
  }

  codeOnOneLine(form: Sexp | undefined): string {
    return form ? formatFormOnOneLine(this.source, form) : 'nil';
  }

  symbolName(form: Sexp | undefined): string {
    return atomTextOf(this.text, form);
  }

  isKeyword(form: Sexp | undefined): boolean {
    return this.symbolName(form).startsWith(':');
  }

  /** Return the form that follows the first occurrence of any of the given keywords. */
  valueAfter(parts: readonly Sexp[], ...keywords: string[]): Sexp | undefined {
    return parts.find((_, index) => keywords.includes(this.symbolName(parts[index - 1])));
  }

  resolveKeys(form: Sexp | undefined, style: KeyStringNotation = 'kbd'): KeySequence | undefined {
    const word = this.symbolName(form);
    if (word === 'nil') return [];
    if (form && headSymbolOf(this.text, form) === 'kbd' && this.symbolName(form.children[1]))
      return this.resolveKeys(form.children[1]);
    return word && form && !this.isComputed(form)
      ? this.constantKeys(word, style)
      : keySequenceFromLispForm(this.text, form, style);
  }

  /**
   * Return the symbol names in a form such as `a`, `'a` or `'(a b)`. A call such as `(current-local-map)`
   * counts as one name, which is its source text.
   */
  namesIn(form: Sexp | undefined, isQuoted = Boolean(form?.prefix)): string[] {
    const items = form?.kind === 'list' && isQuoted ? form.children : form ? [form] : [];
    return items
      .map((item) => (item.kind === 'atom' ? this.symbolName(item) : this.codeOnOneLine(item)))
      .filter((name) => name !== 'nil');
  }

  /**
   * Return the names of the keymaps that a form refers to. Replace a local variable with the keymap that it
   * holds, and return undefined if that keymap is unknown.
   */
  resolveKeymaps(form: Sexp | undefined, isQuoted?: boolean): string[] | undefined {
    if (!form || !this.isComputed(form)) return this.namesIn(form, isQuoted);
    const keymap = this.context.locals.get(this.symbolName(form));
    return keymap === undefined ? undefined : [keymap];
  }

  /** Tell whether a form is a local variable, or an unquoted expression such as `,key` in a backquoted form. */
  isComputed(form: Sexp): boolean {
    return form.prefix.includes(',') || (!form.prefix && this.context.locals.has(this.symbolName(form)));
  }

  /**
   * Split a cons cell such as `(a . b)` into its car and cdr. The list `(a b c)` is treated as `(a . (b c))`.
   */
  splitPair(form: Sexp | undefined): [Sexp, Sexp] | undefined {
    const [first, second, third] = form?.kind === 'list' ? form.children : [];
    if (!form || !first || !second) return undefined;
    const isDotted = this.symbolName(second) === '.' || headSymbolOf(this.text, form) === 'cons';
    if (!isDotted)
      return [
        first,
        { ...form, start: second.start, end: form.end - 1, prefix: '', children: form.children.slice(1) },
      ];
    return third && [this.symbolName(second) === '.' ? first : second, third];
  }

  /**
   * Record that a key is bound to a definition. If the definition is missing or `nil`, record that the key is
   * unbound. If the key, the keymap or the definition is computed, record a doubt instead.
   */
  addBinding(
    scope: KeymapAndPrefixScope,
    key: Sexp | undefined,
    given: Sexp | undefined,
    style: KeyStringNotation = 'kbd',
    label?: string,
  ): void {
    if (!key) return;
    const { definition, description = label } = given ? this.splitOffDescription(given) : {};
    const ownKeys = this.resolveKeys(key, style);
    const keys = concatKeySequences(scope.prefix, ownKeys);
    // Skip menu entries, and entries that only label a prefix (an empty key, or general.el's `:ignore`).
    const isMenuOrEmpty = /^(?:menu-bar|tool-bar)$/.test(String(keys?.[0])) || ownKeys?.length === 0;
    if (isMenuOrEmpty || this.symbolName(definition) === ':ignore') return;
    const command =
      definition && this.symbolName(definition) !== 'nil' ? this.commandIn(definition) : undefined;
    if (!keys || !scope.keymaps || (definition && this.isComputed(definition))) {
      this.addDoubt(key, command);
      return;
    }
    const [keymaps, states] = [
      scope.keymaps.length > 0 ? scope.keymaps : ['global'],
      scope.states.length > 0 ? scope.states : [''],
    ];
    const [spot, keyDescription] = [this.spotOf(key), formatEmacsKeySequence(keys)];
    this.setup.steps.push({
      ...spot,
      slots: keymaps.flatMap((keymap) => states.map((state) => canonicalIdOfKeyInKeymap(keymap, state, keys))),
      guards: this.context.guards,
      action:
        command === undefined
          ? undefined
          : { ...spot, key: keyDescription, strokes: keyDescription.split(' '), command, description },
    });
  }

  /** Record the bindings in an argument list of the form `KEY DEFINITION KEY DEFINITION …`. */
  addBindingPairs(scope: KeymapAndPrefixScope, parts: readonly Sexp[], style: KeyStringNotation = 'kbd'): void {
    for (let index = 0; index < parts.length; index += 2) {
      if (!this.isKeyword(parts[index]) && parts[index + 1])
        this.addBinding(scope, parts[index], parts[index + 1], style);
    }
  }

  /**
   * Return the text to show for a bound command: its name, or the body of an anonymous command. Return an empty
   * string if that body is not a single form.
   */
  private commandIn(form: Sexp): string {
    if (form.kind === 'atom') return textOfAtomOrString(this.text, form);
    const head = this.symbolName(form.children[0]);
    if (!/^(?:lambda|cmd!|λ!)$/.test(head))
      return shortenCodeForLabel(this.codeOnOneLine(form).slice(form.prefix.length));
    const [only, more] = form.children
      .slice(head === 'lambda' ? 2 : 1)
      .filter((each) => each.kind !== 'string' && headSymbolOf(this.text, each) !== 'interactive');
    return only && !more ? shortenCodeForLabel(this.codeOnOneLine(only)) : '';
  }

  /**
   * Separate a key's definition from its description. The description may be written as `("Save" . save)`, as
   * `(save :which-key "Save")`, or as a lambda's docstring.
   */
  private splitOffDescription(form: Sexp): { definition?: Sexp; description?: string } {
    const { children } = form;
    const [label, inner] = this.splitPair(form) ?? [];
    if (label?.kind === 'string' && inner)
      return { definition: inner, description: decodeLispString(this.text, label) };
    const head = this.symbolName(children[0]);
    if (head === 'lambda')
      return { definition: form, description: docstringSummaryOf(this.source, children[2]) || undefined };
    if (/^(?:quote|function)$/.test(head) && children[1]) return { definition: children[1] };
    if (head === 'menu-item' && children[2])
      return { definition: children[2], description: decodeLispString(this.text, children[1]) || undefined };
    const isExtended =
      form.kind === 'list' && form.prefix && children.slice(0, 2).some((child) => this.isKeyword(child));
    if (!isExtended) return { definition: form };
    const definition = this.valueAfter(children, ':def', ':keymap') ?? children[0] ?? form;
    return {
      definition,
      description: decodeLispString(this.text, this.valueAfter(children, ':wk', ':which-key')),
    };
  }
}
