// Gathers the bindings of one Emacs Lisp file, for the readers of each macro's syntax.

import type { Source } from '../../../../base/files/source.js';
import type { Setup, Spot } from '../../../code/binding.js';
import { type Guards, shortened } from '../../../code/guards.js';
import { headOf, nameOf, type Sexp, wordOf } from '../../../code/readers/sexp.js';
import { oneLine, summaryOf } from '../docstrings.js';
import { slotOf } from './keymaps.js';
import { describeKeys, type Keys, keysOf, type StringStyle, stringValue } from './notation.js';

/** Where bindings go. */
export interface Scope {
  /** Missing where it is computed. */
  prefix: Keys | undefined;
  /** Missing where they are computed. None means the global map. */
  keymaps: string[] | undefined;
  /** Evil's. An empty name stands for no state. */
  states: string[];
}

export const globalScope: Scope = { prefix: [], keymaps: [], states: [] };

export const joinKeys = (first: Keys | undefined, second: Keys | undefined): Keys | undefined =>
  first && second && [...first, ...second];

/** What is known at a place in the code. */
export interface Surroundings {
  guards: Guards;
  /** The local variables, each with the keymap that it stands for where that is known. */
  locals: ReadonlyMap<string, string | undefined>;
  /** Set in a helper or a loop that is written out: where its arguments stand. */
  site?: Spot;
}

export class Collector {
  readonly text: string;

  /** `constantKeys` gives the keys in a variable that the sources set once. */
  constructor(
    readonly source: Source,
    public around: Surroundings,
    private readonly setup: Setup,
    private readonly constantKeys: (variable: string, style: StringStyle) => Keys | undefined,
  ) {
    this.text = source.text;
  }

  /** Does the work with more guards, or other local variables. */
  within({ guards = [], ...more }: Partial<Surroundings>, work: () => void): void {
    const outer = this.around;
    this.around = { ...outer, ...more, guards: [...outer.guards, ...guards] };
    work();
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

  /** The form after the first of these keywords. */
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

  /** The names in `a`, `'a` or `'(a b)`. A call stands for itself. */
  names(form: Sexp | undefined, isQuoted = Boolean(form?.prefix)): string[] {
    const items = form?.kind === 'list' && isQuoted ? form.children : form ? [form] : [];
    return items
      .map((item) => (item.kind === 'atom' ? this.word(item) : this.line(item)))
      .filter((name) => name !== 'nil');
  }

  /** `names`, with the keymap in the place of a local variable. Undefined where that is not known. */
  keymaps(form: Sexp | undefined, isQuoted?: boolean): string[] | undefined {
    if (!form || !this.isComputed(form)) return this.names(form, isQuoted);
    const keymap = this.around.locals.get(this.word(form));
    return keymap === undefined ? undefined : [keymap];
  }

  /** Whether the form is a local variable, or a hole in a macro's template. */
  isComputed(form: Sexp): boolean {
    return form.prefix.includes(',') || (!form.prefix && this.around.locals.has(this.word(form)));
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

  /** Without a definition, or with `nil`, the key is unbound. */
  add(
    scope: Scope,
    key: Sexp | undefined,
    given: Sexp | undefined,
    style: StringStyle = 'kbd',
    label?: string,
  ): void {
    if (!key) return;
    const { definition, description = label } = given ? this.unwrapped(given) : {};
    const own = this.keys(key, style);
    const keys = joinKeys(scope.prefix, own);
    // These only name a prefix, or make a menu.
    const isNoKey = /^(?:menu-bar|tool-bar)$/.test(String(keys?.[0])) || own?.length === 0;
    if (isNoKey || this.word(definition) === ':ignore') return;
    const command = definition && this.word(definition) !== 'nil' ? this.commandIn(definition) : undefined;
    if (!keys || !scope.keymaps || (definition && this.isComputed(definition))) {
      this.doubt(key, command);
      return;
    }
    const [keymaps, states] = [
      scope.keymaps.length > 0 ? scope.keymaps : ['global'],
      scope.states.length > 0 ? scope.states : [''],
    ];
    const [spot, spelled] = [this.spotOf(key), describeKeys(keys)];
    this.setup.steps.push({
      ...spot,
      slots: keymaps.flatMap((keymap) => states.map((state) => slotOf(keymap, state, keys))),
      guards: this.around.guards,
      action:
        command === undefined
          ? undefined
          : { ...spot, key: spelled, strokes: spelled.split(' '), command, description },
    });
  }

  /** `KEY DEFINITION KEY DEFINITION …` */
  addPairs(scope: Scope, parts: readonly Sexp[], style: StringStyle = 'kbd'): void {
    for (let index = 0; index < parts.length; index += 2) {
      if (!this.isKeyword(parts[index]) && parts[index + 1])
        this.add(scope, parts[index], parts[index + 1], style);
    }
  }

  /** A name, or the one form that an anonymous command runs. Empty if it runs more. */
  private commandIn(form: Sexp): string {
    if (form.kind === 'atom') return nameOf(this.text, form);
    const head = this.word(form.children[0]);
    if (!/^(?:lambda|cmd!|λ!)$/.test(head)) return shortened(this.line(form).slice(form.prefix.length));
    const [only, more] = form.children
      .slice(head === 'lambda' ? 2 : 1)
      .filter((each) => each.kind !== 'string' && headOf(this.text, each) !== 'interactive');
    return only && !more ? shortened(this.line(only)) : '';
  }

  /** A definition may come with its description: `("Save" . save)`, `(save :which-key "Save")`, a lambda's docstring. */
  private unwrapped(form: Sexp): { definition?: Sexp; description?: string } {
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
