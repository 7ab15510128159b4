// Reads the files of an Emacs config in the order in which Emacs would come to their forms. Nothing is evaluated.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import type { Source } from '../../../base/files/source.js';
import type { Declared, Setup, Spot } from '../../code/binding.js';
import { type Guards, isOff, never } from '../../code/guards.js';
import type { Editor } from '../../code/language.js';
import { descend, isDeclaredPackage } from '../../code/reader.js';
import { headOf, nameOf, readForms, type Sexp, sexpsOf } from '../../code/readers/sexp.js';
import { declaredIn } from '../lisp/definitions.js';
import { installersIn, installsIn } from './installs.js';
import { mayBind, readerFor, type Shared } from './keys/bindings.js';
import { Collector, type Surroundings } from './keys/collector.js';
import { branchesOf } from './keys/control.js';
import { type Argument, filledIn, helpersIn, type Template } from './keys/helpers.js';
import { keymapLabel, wholeKeymap } from './keys/keymaps.js';
import { describeKeys, parseKeys } from './keys/notation.js';
import { Declaration, declaresPackage } from './keys/packages.js';
import { disabledIn, isSet, keysInVariable, sharedBy } from './keys/shared.js';

/** Deeper code is no config that a person wrote, and would overflow the stack. */
const deepest = 200;
/** Helpers that call each other could be written out without end. */
const mostWrittenOut = 20_000;
const longestWrittenOut = 20_000;

const loads = /^(?:require|load(?:-file|-library|!)?)$/;

class SetupReader {
  private readonly setup: Setup = { steps: [], unread: [], packages: [] };
  private readonly shared: Shared;
  private readonly helpers: Map<string, Template>;
  private readonly byName: Map<string, Source[]>;
  private readonly defersAll: boolean;
  private readonly disabled: Set<string>;
  /** The guards of each form that is reached, by its file and offset. The offset -1 has those of the whole file. */
  private readonly guardsAt = new Map<Source, Map<number, Guards>>();
  /** The variable whose value is being read, which names a new keymap. */
  private variable: string | undefined;
  private readonly beingWrittenOut = new Set<Template>();
  private depth = 0;
  private writtenOut = 0;

  constructor(private readonly sources: readonly Source[]) {
    this.shared = sharedBy(sources, (source) => this.collectorFor(source, { guards: [], locals: new Map() }));
    this.helpers = helpersIn(sources, (head) => this.binds(head));
    this.byName = groupBy(sources, (source) => path.basename(source.path, '.el'));
    this.disabled = disabledIn(sources);
    this.defersAll = isSet('use-package-always-defer', sources);
  }

  read(startOf: (source: Source) => Guards): Setup {
    for (const source of this.sources) this.load(source, startOf(source));
    return { ...this.setup, packages: this.packages() };
  }

  private binds(head: string): boolean {
    return readerFor(head, this.shared) !== undefined || mayBind.test(head);
  }

  private collectorFor(source: Source, around: Surroundings): Collector {
    return new Collector(source, around, this.setup, (variable, style) =>
      keysInVariable(variable, style, this.sources),
    );
  }

  private load(source: Source, guards: Guards): void {
    if (this.guardsAt.has(source)) return;
    this.guardsAt.set(source, new Map([[-1, guards]]));
    this.readAll(this.collectorFor(source, { guards, locals: new Map() }), sexpsOf(source));
  }

  /** Reads the file of the config that has this name, unless it is read already. */
  private loadNamed(name: string, { guards }: Surroundings): void {
    const [source, another] = this.byName.get(path.posix.basename(name, '.el')) ?? [];
    if (source && !another && !isOff(guards)) this.load(source, guards);
  }

  private readAll(to: Collector, forms: readonly Sexp[]): void {
    for (const form of forms.filter(({ kind, prefix }) => kind === 'list' && prefix !== "'")) {
      const [head, subject = ''] = form.children.slice(0, 2).map((each) => to.word(each));
      const isDisabled = this.disabled.has(subject) && /^(?:(?:use-)?package!?|after!)$/.test(head ?? '');
      to.within({ guards: isDisabled ? [never] : [] }, () => {
        this.guardsAt.get(to.source)?.set(form.start, to.around.guards);
        if (++this.depth > deepest) to.doubt(form);
        else this.readForm(to, form);
        this.depth--;
      });
    }
  }

  private readForm(to: Collector, form: Sexp): void {
    const [operator, ...parts] = form.children;
    const head = to.word(operator);
    const [reader, helper] = [readerFor(head, this.shared), this.helpers.get(head)];
    if (reader) reader(to, parts, this.variable);
    else if (helper)
      this.writeOut(
        to,
        form,
        helper,
        parts.map((each) => ({ text: to.text, form: each })),
        to.spotOf(form),
      );
    else if (mayBind.test(head)) to.doubt(form);
    else if (loads.test(head)) {
      const named = descend(parts.slice(0, 1)).findLast(
        ({ kind, prefix }) => kind === 'string' || prefix === "'",
      );
      this.loadNamed(nameOf(to.text, named), to.around);
    }
    if (declaresPackage.test(head)) this.readPackage(to, form);
    else if (/^let\*?$/.test(head)) this.readLet(to, parts);
    else if (!this.readLoop(to, form)) this.readParts(to, form, head);
  }

  private readParts(to: Collector, form: Sexp, head: string): void {
    const outer = this.variable;
    const name = to.word(form.children[1]);
    if (/^(?:defvar|defconst|setq|define-minor-mode)$/.test(head))
      this.variable = head.endsWith('mode') ? `${name}-map` : name;
    if (head === 'setq' && /^make-(?:sparse-)?keymap$/.test(headOf(to.text, form.children[2] ?? form)))
      this.setup.steps.push({ ...to.spotOf(form), slots: [wholeKeymap(name)], guards: to.around.guards });
    // A helper is read where it is called.
    const isHelper = this.helpers.has(name) && /def(?:un|subst|macro)$/.test(head);
    for (const { forms, guards, variables = [] } of branchesOf(to, form) ?? [
      { forms: form.children, guards: [] },
    ]) {
      const locals =
        variables.length > 0
          ? new Map([...to.around.locals, ...variables.map((each) => [each, undefined] as const)])
          : to.around.locals;
      to.within({ guards: isHelper && !this.isUncalled(name) ? [never] : guards, locals }, () =>
        this.readAll(to, forms),
      );
    }
    this.variable = outer;
  }

  /** Whether a helper is used only in ways that are not followed, or not at all. */
  private isUncalled(helper: string): boolean {
    return (
      this.sources.some(({ text }) => text.includes(`'${helper}`)) ||
      !this.sources.some(({ text }) => text.includes(`(${helper}`))
    );
  }

  private readLet(to: Collector, [bindings, ...body]: Sexp[]): void {
    const locals = new Map(to.around.locals);
    for (const binding of bindings?.children ?? []) {
      const [name = binding, value] = binding.children;
      const isNew = value && /^(?:make-(?:sparse-)?|copy-)keymap$/.test(headOf(to.text, value));
      const named = value?.kind === 'atom' ? to.keymaps(value)?.[0] : undefined;
      this.readAll(to, value ? [value] : []);
      locals.set(to.word(name), isNew ? this.variable : named);
    }
    to.within({ locals }, () => this.readAll(to, body));
  }

  private readPackage(to: Collector, form: Sexp): void {
    const declaration = new Declaration(to, form);
    to.within({ guards: declaration.guards() }, () => {
      this.guardsAt.get(to.source)?.set(form.start, to.around.guards);
      declaration.read((forms) => this.readAll(to, forms), this.shared, this.defersAll);
    });
  }

  /** A `dolist` that binds keys or loads files is read once for each item, if its list is written out. Says whether it was. */
  private readLoop(to: Collector, form: Sexp): boolean {
    const [, header, ...body] = form.children;
    const [variable, list] = headOf(to.text, form) === 'dolist' ? (header?.children ?? []) : [];
    const isData = list?.prefix === "'";
    if (!list || (!isData && headOf(to.text, list) !== 'list')) return false;
    const matters = (head: string): boolean => this.binds(head) || this.helpers.has(head) || loads.test(head);
    if (!descend(body).some((each) => matters(headOf(to.text, each)))) return false;
    const template = { source: to.source, variables: [to.word(variable)], body };
    for (const item of list.children.slice(isData ? 0 : 1))
      this.writeOut(to, form, template, [{ text: to.text, form: item, isData }], to.spotOf(item));
    return true;
  }

  private writeOut(to: Collector, call: Sexp, template: Template, given: Argument[], site: Spot): void {
    const isEndless = this.beingWrittenOut.has(template) || ++this.writtenOut > mostWrittenOut;
    const text = isEndless ? undefined : filledIn(template, given);
    if (text === undefined || text.length > longestWrittenOut) {
      to.doubt(call);
      return;
    }
    this.beingWrittenOut.add(template);
    this.readAll(
      this.collectorFor({ ...template.source, text }, { ...to.around, site }),
      readForms(text).forms,
    );
    this.beingWrittenOut.delete(template);
  }

  private packages(): Declared[] {
    const installers = installersIn(this.sources);
    return this.sources.flatMap((source) => {
      const known = this.guardsAt.get(source);
      const definitions = [...declaredIn(source), ...installsIn(source, installers)].filter(isDeclaredPackage);
      return definitions
        .sort((a, b) => a.form.start - b.form.start)
        .map(({ name, head, role, form }) => {
          const guards = known?.get(form.start) ?? known?.get(-1) ?? [];
          // To install a package only if it is missing is no condition for having it.
          const telling = guards.filter(({ code }) => !code?.includes('package-installed-p'));
          return { name, head, isMinor: role === 'install', source, at: form.start, guards: telling };
        });
    });
  }
}

export const emacsEditor: Editor = {
  setupOf: (sources, startOf) => new SetupReader(sources).read(startOf),
  keymapLabel,
  isSameKey: (written, key) => key === describeKeys(parseKeys(written) ?? []),
};
