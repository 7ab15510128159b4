// This module reads `use-package` and `leaf` forms. It works out when each section runs, and which keys the
// form binds through keywords such as `:bind`.

import { createUnlabelledDeferredCodeGuard, type Guards, neverRunsGuard } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import { readBindKeysArguments, readLeafPackageBindings } from './bind-key.js';
import { bindKeyOverrideMapScope, type ConfigWideKeyBindingSettings } from './bindings.js';
import { type BindingCollector, globalKeymapScope } from './collector.js';
import { guardsForCondition } from './control.js';
import { emptyGeneralDefinerOptions, readGeneralDefinerCall } from './general.js';

export const packageDeclarationMacroPattern = /^(?:use-package!?|use-feature|leaf|package!)$/;

/**
 * The `bind-keys` keywords, such as `:map`, may appear among the values of `:bind`, and do not start a new
 * section.
 */
const bindKeysKeywordPattern = /^:(?:map|prefix(?:-\w+)?|repeat-\w+|menu-name|filter|continue|exit|package)$/;

/** A keyword such as `:defer`, `:bind` or `:hook` delays the loading of a package until it is first used. */
const deferringKeywordPattern =
  /^:(?:defer|bind|bind\*|bind-keymap\*?|mode|hook|commands|magic|interpreter|general)$/;

interface KeywordSection {
  keyword: string;
  values: Sexp[];
}

export class UsePackageDeclaration {
  private readonly sections: KeywordSection[] = [];
  private readonly head: string;
  readonly name: string;

  constructor(
    private readonly collector: BindingCollector,
    { children: [operator, name, ...parts] }: Sexp,
  ) {
    [this.head, this.name] = [collector.symbolName(operator), collector.symbolName(name)];
    for (const part of parts) {
      const keyword = collector.symbolName(part);
      if (collector.isKeyword(part) && !bindKeysKeywordPattern.test(keyword))
        this.sections.push({ keyword, values: [] });
      else this.sections.at(-1)?.values.push(part);
    }
  }

  /**
   * Return the guards that `:if`, `:when`, `:unless` and `:disabled` put on the whole declaration. In
   * `use-package`, unlike in `leaf`, `:disabled` takes effect whatever value follows it.
   */
  guards(): Guards {
    return this.sections.flatMap(({ keyword, values: [value] }) => {
      if (keyword === ':disabled' && this.head !== 'leaf') return [neverRunsGuard];
      if (/^:(?:disabled?|unless)$/.test(keyword)) return guardsForCondition(this.collector, value, false);
      return keyword === ':if' || keyword === ':when' ? guardsForCondition(this.collector, value, true) : [];
    });
  }

  /** Read the sections of a package declaration in the order in which they run, rather than in source order. */
  read(
    readForms: (forms: readonly Sexp[]) => void,
    shared: ConfigWideKeyBindingSettings,
    defersAllPackages: boolean,
  ): void {
    const { collector } = this;
    const valuesOf = (pattern: RegExp): Sexp[] =>
      this.sections.flatMap(({ keyword, values }) => (pattern.test(keyword) ? values : []));
    const isOn = (pattern: RegExp): boolean =>
      this.sections.some(
        ({ keyword, values }) => pattern.test(keyword) && collector.symbolName(values[0]) !== 'nil',
      );
    const isDeferred = !isOn(/^:demand$/) && (isOn(deferringKeywordPattern) || defersAllPackages);
    const after = valuesOf(/^:after$/).map((feature) =>
      createUnlabelledDeferredCodeGuard(`after ${collector.codeOnOneLine(feature)}`),
    );
    readForms(valuesOf(/^:preface$/));
    collector.withContext({ guards: after }, () => {
      readForms(valuesOf(/^:(?:init|hook|custom)$/));
      collector.withContext(
        { guards: isDeferred ? [createUnlabelledDeferredCodeGuard(`after ${this.name}`)] : [] },
        () => readForms(valuesOf(/^:(?:defer-)?config$/)),
      );
      for (const section of this.sections) this.readKeys(section, readForms, shared);
    });
  }

  private readKeys(
    { keyword, values }: KeywordSection,
    readForms: (forms: readonly Sexp[]) => void,
    { definers }: ConfigWideKeyBindingSettings,
  ): void {
    const { collector } = this;
    if (/^:bind(?:-keymap)?\*?$/.test(keyword))
      (this.head === 'leaf' ? readLeafPackageBindings : readBindKeysArguments)(
        collector,
        values,
        keyword.endsWith('*') ? bindKeyOverrideMapScope : globalKeymapScope,
      );
    else if (keyword === ':chords' && values[0]) collector.addDoubt(values[0]);
    else if (keyword === ':general') {
      // In `:general`, a list may start with a general.el macro such as `general-nmap`. Read such a list as an
      // ordinary call to that macro.
      for (const list of values) {
        if (definers.has(collector.symbolName(list.children[0]))) readForms([list]);
        else readGeneralDefinerCall(collector, 'general-def', list.children, emptyGeneralDefinerOptions);
      }
    }
  }
}
