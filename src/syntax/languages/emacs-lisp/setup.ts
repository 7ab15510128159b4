// This module finds the key bindings and packages of an Emacs config. It visits forms in the order in which
// Emacs would run them, but evaluates nothing.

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

/** Nesting is limited to prevent a stack overflow. No config written by a person nests this deeply. */
const maxDepth = 200;
/**
 * The number of expansions is limited, because helper functions that call each other could expand endlessly.
 */
const maxExpansions = 20_000;
const maxExpansionLength = 20_000;

const loadCallPattern = /^(?:require|load(?:-file|-library|!)?)$/;

class SetupReader {
  private readonly setup: Setup = { steps: [], unread: [], packages: [] };
  private readonly shared: Shared;
  private readonly helpers: Map<string, Template>;
  private readonly sourcesByName: Map<string, Source[]>;
  private readonly defersAllPackages: boolean;
  private readonly disabledPackages: Set<string>;
  /**
   * This map holds the guards of each visited form, by file and offset. The offset -1 holds the guards of the
   * whole file.
   */
  private readonly guardsAt = new Map<Source, Map<number, Guards>>();
  /**
   * While the value of a `defvar` or `setq` is read, this field holds the variable's name. A keymap that is
   * created in that value takes the name.
   */
  private assignedVariable: string | undefined;
  private readonly templatesBeingExpanded = new Set<Template>();
  private depth = 0;
  private expansionCount = 0;

  constructor(private readonly sources: readonly Source[]) {
    this.shared = sharedBy(sources, (source) => this.collectorFor(source, { guards: [], locals: new Map() }));
    this.helpers = helpersIn(sources, (head) => this.isBindingOperator(head));
    this.sourcesByName = groupBy(sources, (source) => path.basename(source.path, '.el'));
    this.disabledPackages = disabledIn(sources);
    this.defersAllPackages = isSet('use-package-always-defer', sources);
  }

  read(startOf: (source: Source) => Guards): Setup {
    for (const source of this.sources) this.load(source, startOf(source));
    return { ...this.setup, packages: this.packages() };
  }

  private isBindingOperator(head: string): boolean {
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

  /**
   * Read the config file that a `require` or `load` names, unless it was already read or the name is ambiguous.
   */
  private loadNamed(name: string, { guards }: Surroundings): void {
    const [source, another] = this.sourcesByName.get(path.posix.basename(name, '.el')) ?? [];
    if (source && !another && !isOff(guards)) this.load(source, guards);
  }

  private readAll(collector: Collector, forms: readonly Sexp[]): void {
    for (const form of forms.filter(({ kind, prefix }) => kind === 'list' && prefix !== "'")) {
      const [head, subject = ''] = form.children.slice(0, 2).map((each) => collector.word(each));
      const isDisabled =
        this.disabledPackages.has(subject) && /^(?:(?:use-)?package!?|after!)$/.test(head ?? '');
      collector.within({ guards: isDisabled ? [never] : [] }, () => {
        this.guardsAt.get(collector.source)?.set(form.start, collector.around.guards);
        if (++this.depth > maxDepth) collector.doubt(form);
        else this.readForm(collector, form);
        this.depth--;
      });
    }
  }

  private readForm(collector: Collector, form: Sexp): void {
    const [operator, ...parts] = form.children;
    const head = collector.word(operator);
    const [reader, helper] = [readerFor(head, this.shared), this.helpers.get(head)];
    if (reader) reader(collector, parts, this.assignedVariable);
    else if (helper)
      this.expandAndRead(
        collector,
        form,
        helper,
        parts.map((each) => ({ text: collector.text, form: each })),
        collector.spotOf(form),
      );
    else if (mayBind.test(head)) collector.doubt(form);
    else if (loadCallPattern.test(head)) {
      const named = descend(parts.slice(0, 1)).findLast(
        ({ kind, prefix }) => kind === 'string' || prefix === "'",
      );
      this.loadNamed(nameOf(collector.text, named), collector.around);
    }
    if (declaresPackage.test(head)) this.readPackage(collector, form);
    else if (/^let\*?$/.test(head)) this.readLet(collector, parts);
    else if (!this.readLoop(collector, form)) this.readParts(collector, form, head);
  }

  private readParts(collector: Collector, form: Sexp, head: string): void {
    const outer = this.assignedVariable;
    const name = collector.word(form.children[1]);
    if (/^(?:defvar|defconst|setq|define-minor-mode)$/.test(head))
      this.assignedVariable = head.endsWith('mode') ? `${name}-map` : name;
    if (head === 'setq' && /^make-(?:sparse-)?keymap$/.test(headOf(collector.text, form.children[2] ?? form)))
      this.setup.steps.push({
        ...collector.spotOf(form),
        slots: [wholeKeymap(name)],
        guards: collector.around.guards,
      });
    // The body of a key-binding helper is read at each call, so treat its definition as code that never runs.
    const isHelper = this.helpers.has(name) && /def(?:un|subst|macro)$/.test(head);
    for (const { forms, guards, variables = [] } of branchesOf(collector, form) ?? [
      { forms: form.children, guards: [] },
    ]) {
      const locals =
        variables.length > 0
          ? new Map([...collector.around.locals, ...variables.map((each) => [each, undefined] as const)])
          : collector.around.locals;
      collector.within({ guards: isHelper && !this.hasUntrackedUse(name) ? [never] : guards, locals }, () =>
        this.readAll(collector, forms),
      );
    }
    this.assignedVariable = outer;
  }

  /**
   * Tell whether a key-binding helper is used in a way that expansion cannot follow: its name is quoted
   * somewhere, or no direct call to it exists.
   */
  private hasUntrackedUse(helper: string): boolean {
    return (
      this.sources.some(({ text }) => text.includes(`'${helper}`)) ||
      !this.sources.some(({ text }) => text.includes(`(${helper}`))
    );
  }

  private readLet(collector: Collector, [bindings, ...body]: Sexp[]): void {
    const locals = new Map(collector.around.locals);
    for (const binding of bindings?.children ?? []) {
      const [name = binding, value] = binding.children;
      const isNew = value && /^(?:make-(?:sparse-)?|copy-)keymap$/.test(headOf(collector.text, value));
      const named = value?.kind === 'atom' ? collector.keymaps(value)?.[0] : undefined;
      this.readAll(collector, value ? [value] : []);
      locals.set(collector.word(name), isNew ? this.assignedVariable : named);
    }
    collector.within({ locals }, () => this.readAll(collector, body));
  }

  private readPackage(collector: Collector, form: Sexp): void {
    const declaration = new Declaration(collector, form);
    collector.within({ guards: declaration.guards() }, () => {
      this.guardsAt.get(collector.source)?.set(form.start, collector.around.guards);
      declaration.read((forms) => this.readAll(collector, forms), this.shared, this.defersAllPackages);
    });
  }

  /**
   * Unroll a `dolist` over a literal list, reading its body once per item, if the body binds keys or loads
   * files. Return whether the form was such a loop.
   */
  private readLoop(collector: Collector, form: Sexp): boolean {
    const [, header, ...body] = form.children;
    const [variable, list] = headOf(collector.text, form) === 'dolist' ? (header?.children ?? []) : [];
    const isData = list?.prefix === "'";
    if (!list || (!isData && headOf(collector.text, list) !== 'list')) return false;
    const bindsOrLoads = (head: string): boolean =>
      this.isBindingOperator(head) || this.helpers.has(head) || loadCallPattern.test(head);
    if (!descend(body).some((each) => bindsOrLoads(headOf(collector.text, each)))) return false;
    const template = { source: collector.source, variables: [collector.word(variable)], body };
    for (const item of list.children.slice(isData ? 0 : 1))
      this.expandAndRead(
        collector,
        form,
        template,
        [{ text: collector.text, form: item, isData }],
        collector.spotOf(item),
      );
    return true;
  }

  private expandAndRead(
    collector: Collector,
    call: Sexp,
    template: Template,
    templateArguments: Argument[],
    site: Spot,
  ): void {
    const isEndless = this.templatesBeingExpanded.has(template) || ++this.expansionCount > maxExpansions;
    const text = isEndless ? undefined : filledIn(template, templateArguments);
    if (text === undefined || text.length > maxExpansionLength) {
      collector.doubt(call);
      return;
    }
    this.templatesBeingExpanded.add(template);
    this.readAll(
      this.collectorFor({ ...template.source, text }, { ...collector.around, site }),
      readForms(text).forms,
    );
    this.templatesBeingExpanded.delete(template);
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
          // Ignore a `package-installed-p` test, because the package ends up installed whatever the test
          // returns.
          const relevantGuards = guards.filter(({ code }) => !code?.includes('package-installed-p'));
          return { name, head, isMinor: role === 'install', source, at: form.start, guards: relevantGuards };
        });
    });
  }
}

export const emacsEditor: Editor = {
  setupOf: (sources, startOf) => new SetupReader(sources).read(startOf),
  keymapLabel,
  isSameKey: (written, key) => key === describeKeys(parseKeys(written) ?? []),
};
