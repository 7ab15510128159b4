// This module finds the key bindings and packages of an Emacs config. It visits forms in the order in which
// Emacs would run them, but evaluates nothing.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import type { Source } from '../../../base/files/source.js';
import type { DeclaredPackage, EditorBindingsAndPackages, SourceAndOffset } from '../../code/binding.js';
import { type Guards, isNeverRun, neverRunsGuard } from '../../code/guards.js';
import type { BindingsAndPackagesReader } from '../../code/language.js';
import { flattenForms, installsOrConfiguresPackage } from '../../code/reader.js';
import {
  headSymbolOf,
  parseLispForms,
  type Sexp,
  sexpsOf,
  textOfAtomOrString,
} from '../../code/readers/sexp.js';
import { lispDefinitionsIn } from '../lisp/definitions.js';
import { findPackageInstallers, packageInstallsIn } from './installs.js';
import {
  type ConfigWideKeyBindingSettings,
  keyBindingParserForOperator,
  likelyKeyBindingOperatorPattern,
} from './keys/bindings.js';
import { BindingCollector, type GuardsAndLocalVariables } from './keys/collector.js';
import { guardedBranchesOf } from './keys/control.js';
import {
  type BindingHelperOrLoopBody,
  findKeyBindingHelpers,
  type SubstitutedArgument,
  substituteArgumentsInBody,
} from './keys/helpers.js';
import { emacsKeymapLabel, pseudoKeyForWholeKeymap } from './keys/keymaps.js';
import { formatEmacsKeySequence, parseKeyDescription } from './keys/notation.js';
import { packageDeclarationMacroPattern, UsePackageDeclaration } from './keys/packages.js';
import {
  disabledDoomPackagesIn,
  isVariableSetNonNil,
  keySequenceInVariable,
  readConfigWideKeyBindingSettings,
} from './keys/shared.js';

/** Nesting is limited to prevent a stack overflow. No config written by a person nests this deeply. */
const maxDepth = 200;
/**
 * A call to one of the config's own key-binding helpers is expanded into the helper's body. The number of
 * expansions is limited, because helpers that call each other could expand endlessly.
 */
const maxExpansions = 20_000;
const maxExpansionLength = 20_000;

const loadCallPattern = /^(?:require|load(?:-file|-library|!)?)$/;

class SetupReader {
  private readonly setup: EditorBindingsAndPackages = { steps: [], unread: [], packages: [] };
  private readonly shared: ConfigWideKeyBindingSettings;
  private readonly helpers: Map<string, BindingHelperOrLoopBody>;
  private readonly sourcesByName: Map<string, Source[]>;
  private readonly defersAllPackages: boolean;
  private readonly disabledPackages: Set<string>;
  /**
   * This map holds the guards of each visited form, by file and offset. The offset -1 holds the guards of the
   * whole file.
   */
  private readonly guardsAt = new Map<Source, Map<number, Guards>>();
  /**
   * While the value in `(defvar my-map …)` or a `setq` is being read, this field holds the variable's name. A
   * keymap that is created in that value is then named `my-map`.
   */
  private assignedVariable: string | undefined;
  private readonly templatesBeingExpanded = new Set<BindingHelperOrLoopBody>();
  private depth = 0;
  private expansionCount = 0;

  constructor(private readonly sources: readonly Source[]) {
    this.shared = readConfigWideKeyBindingSettings(sources, (source) =>
      this.collectorFor(source, { guards: [], locals: new Map() }),
    );
    this.helpers = findKeyBindingHelpers(sources, (head) => this.isBindingOperator(head));
    this.sourcesByName = groupBy(sources, (source) => path.basename(source.path, '.el'));
    this.disabledPackages = disabledDoomPackagesIn(sources);
    this.defersAllPackages = isVariableSetNonNil('use-package-always-defer', sources);
  }

  read(startOf: (source: Source) => Guards): EditorBindingsAndPackages {
    for (const source of this.sources) this.load(source, startOf(source));
    return { ...this.setup, packages: this.packages() };
  }

  private isBindingOperator(head: string): boolean {
    return (
      keyBindingParserForOperator(head, this.shared) !== undefined || likelyKeyBindingOperatorPattern.test(head)
    );
  }

  private collectorFor(source: Source, around: GuardsAndLocalVariables): BindingCollector {
    return new BindingCollector(source, around, this.setup, (variable, style) =>
      keySequenceInVariable(variable, style, this.sources),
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
  private loadNamed(name: string, { guards }: GuardsAndLocalVariables): void {
    const [source, another] = this.sourcesByName.get(path.posix.basename(name, '.el')) ?? [];
    if (source && !another && !isNeverRun(guards)) this.load(source, guards);
  }

  private readAll(collector: BindingCollector, forms: readonly Sexp[]): void {
    for (const form of forms.filter(({ kind, prefix }) => kind === 'list' && prefix !== "'")) {
      const [head, subject = ''] = form.children.slice(0, 2).map((each) => collector.symbolName(each));
      const isDisabled =
        this.disabledPackages.has(subject) && /^(?:(?:use-)?package!?|after!)$/.test(head ?? '');
      collector.withContext({ guards: isDisabled ? [neverRunsGuard] : [] }, () => {
        this.guardsAt.get(collector.source)?.set(form.start, collector.context.guards);
        if (++this.depth > maxDepth) collector.addDoubt(form);
        else this.readForm(collector, form);
        this.depth--;
      });
    }
  }

  private readForm(collector: BindingCollector, form: Sexp): void {
    const [operator, ...parts] = form.children;
    const head = collector.symbolName(operator);
    const [reader, helper] = [keyBindingParserForOperator(head, this.shared), this.helpers.get(head)];
    if (reader) reader(collector, parts, this.assignedVariable);
    else if (helper)
      this.expandAndRead(
        collector,
        form,
        helper,
        parts.map((each) => ({ text: collector.text, form: each })),
        collector.spotOf(form),
      );
    else if (likelyKeyBindingOperatorPattern.test(head)) collector.addDoubt(form);
    else if (loadCallPattern.test(head)) {
      const named = flattenForms(parts.slice(0, 1)).findLast(
        ({ kind, prefix }) => kind === 'string' || prefix === "'",
      );
      this.loadNamed(textOfAtomOrString(collector.text, named), collector.context);
    }
    if (packageDeclarationMacroPattern.test(head)) this.readPackage(collector, form);
    else if (/^let\*?$/.test(head)) this.readLet(collector, parts);
    else if (!this.readLoop(collector, form)) this.readParts(collector, form, head);
  }

  private readParts(collector: BindingCollector, form: Sexp, head: string): void {
    const outer = this.assignedVariable;
    const name = collector.symbolName(form.children[1]);
    if (/^(?:defvar|defconst|setq|define-minor-mode)$/.test(head))
      this.assignedVariable = head.endsWith('mode') ? `${name}-map` : name;
    if (
      head === 'setq' &&
      /^make-(?:sparse-)?keymap$/.test(headSymbolOf(collector.text, form.children[2] ?? form))
    )
      this.setup.steps.push({
        ...collector.spotOf(form),
        slots: [pseudoKeyForWholeKeymap(name)],
        guards: collector.context.guards,
      });
    // The bindings in a config's own key-binding helper are recorded at each call to the helper. To avoid
    // counting them twice, treat the helper's definition as code that never runs.
    const isHelper = this.helpers.has(name) && /def(?:un|subst|macro)$/.test(head);
    for (const { forms, guards, variables = [] } of guardedBranchesOf(collector, form) ?? [
      { forms: form.children, guards: [] },
    ]) {
      const locals =
        variables.length > 0
          ? new Map([...collector.context.locals, ...variables.map((each) => [each, undefined] as const)])
          : collector.context.locals;
      collector.withContext(
        { guards: isHelper && !this.hasUntrackedUse(name) ? [neverRunsGuard] : guards, locals },
        () => this.readAll(collector, forms),
      );
    }
    this.assignedVariable = outer;
  }

  /**
   * Tell whether a config's own key-binding helper may be called indirectly. There are two signs of that: the
   * helper's name is quoted, as in `#'my-bind`, or the config has no direct call to the helper.
   */
  private hasUntrackedUse(helper: string): boolean {
    return (
      this.sources.some(({ text }) => text.includes(`'${helper}`)) ||
      !this.sources.some(({ text }) => text.includes(`(${helper}`))
    );
  }

  private readLet(collector: BindingCollector, [bindings, ...body]: Sexp[]): void {
    const locals = new Map(collector.context.locals);
    for (const binding of bindings?.children ?? []) {
      const [name = binding, value] = binding.children;
      const isNew = value && /^(?:make-(?:sparse-)?|copy-)keymap$/.test(headSymbolOf(collector.text, value));
      const named = value?.kind === 'atom' ? collector.resolveKeymaps(value)?.[0] : undefined;
      this.readAll(collector, value ? [value] : []);
      locals.set(collector.symbolName(name), isNew ? this.assignedVariable : named);
    }
    collector.withContext({ locals }, () => this.readAll(collector, body));
  }

  private readPackage(collector: BindingCollector, form: Sexp): void {
    const declaration = new UsePackageDeclaration(collector, form);
    collector.withContext({ guards: declaration.guards() }, () => {
      this.guardsAt.get(collector.source)?.set(form.start, collector.context.guards);
      declaration.read((forms) => this.readAll(collector, forms), this.shared, this.defersAllPackages);
    });
  }

  /**
   * Unroll a `dolist` over a literal list, reading its body once per item, if the body binds keys or loads
   * files. Return whether the form was such a loop.
   */
  private readLoop(collector: BindingCollector, form: Sexp): boolean {
    const [, header, ...body] = form.children;
    const [variable, list] = headSymbolOf(collector.text, form) === 'dolist' ? (header?.children ?? []) : [];
    const isData = list?.prefix === "'";
    if (!list || (!isData && headSymbolOf(collector.text, list) !== 'list')) return false;
    const bindsOrLoads = (head: string): boolean =>
      this.isBindingOperator(head) || this.helpers.has(head) || loadCallPattern.test(head);
    if (!flattenForms(body).some((each) => bindsOrLoads(headSymbolOf(collector.text, each)))) return false;
    const template = { source: collector.source, variables: [collector.symbolName(variable)], body };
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
    collector: BindingCollector,
    call: Sexp,
    template: BindingHelperOrLoopBody,
    templateArguments: SubstitutedArgument[],
    site: SourceAndOffset,
  ): void {
    const isEndless = this.templatesBeingExpanded.has(template) || ++this.expansionCount > maxExpansions;
    const text = isEndless ? undefined : substituteArgumentsInBody(template, templateArguments);
    if (text === undefined || text.length > maxExpansionLength) {
      collector.addDoubt(call);
      return;
    }
    this.templatesBeingExpanded.add(template);
    this.readAll(
      this.collectorFor({ ...template.source, text }, { ...collector.context, callSite: site }),
      parseLispForms(text).forms,
    );
    this.templatesBeingExpanded.delete(template);
  }

  private packages(): DeclaredPackage[] {
    const installers = findPackageInstallers(this.sources);
    return this.sources.flatMap((source) => {
      const known = this.guardsAt.get(source);
      const definitions = [...lispDefinitionsIn(source), ...packageInstallsIn(source, installers)].filter(
        installsOrConfiguresPackage,
      );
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

export const emacsConfigReader: BindingsAndPackagesReader = {
  setupOf: (sources, startOf) => new SetupReader(sources).read(startOf),
  keymapLabel: emacsKeymapLabel,
  isSameKey: (written, key) => key === formatEmacsKeySequence(parseKeyDescription(written) ?? []),
};
