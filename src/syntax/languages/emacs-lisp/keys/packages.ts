// When the parts of a `use-package` or a `leaf` run, and the keys that its keywords bind.

import { type Guards, never, waitingFor } from '../../../code/guards.js';
import type { Sexp } from '../../../code/readers/sexp.js';
import { readBindKeys, readLeafKeys } from './bind-key.js';
import { overriding, type Shared } from './bindings.js';
import { type Collector, globalScope } from './collector.js';
import { guardsIf } from './control.js';
import { noOptions, readGeneral } from './general.js';

export const declaresPackage = /^(?:use-package!?|use-feature|leaf|package!)$/;

/** bind-keys has keywords of its own, which may stand among the values of `:bind`. */
const ofBindKeys = /^:(?:map|prefix(?:-\w+)?|repeat-\w+|menu-name|filter|continue|exit|package)$/;

/** With one of these, a package is loaded only when it is first used. */
const defers = /^:(?:defer|bind|bind\*|bind-keymap\*?|mode|hook|commands|magic|interpreter|general)$/;

interface Section {
  keyword: string;
  values: Sexp[];
}

export class Declaration {
  private readonly sections: Section[] = [];
  private readonly head: string;
  readonly name: string;

  constructor(
    private readonly to: Collector,
    { children: [operator, name, ...parts] }: Sexp,
  ) {
    [this.head, this.name] = [to.word(operator), to.word(name)];
    for (const part of parts) {
      const keyword = to.word(part);
      if (to.isKeyword(part) && !ofBindKeys.test(keyword)) this.sections.push({ keyword, values: [] });
      else this.sections.at(-1)?.values.push(part);
    }
  }

  /** use-package is disabled by the keyword alone, whatever follows it. */
  guards(): Guards {
    return this.sections.flatMap(({ keyword, values: [value] }) => {
      if (keyword === ':disabled' && this.head !== 'leaf') return [never];
      if (/^:(?:disabled?|unless)$/.test(keyword)) return guardsIf(this.to, value, false);
      return keyword === ':if' || keyword === ':when' ? guardsIf(this.to, value, true) : [];
    });
  }

  /** Reads its parts in the order in which they run, which is not that of the text. */
  read(readForms: (forms: readonly Sexp[]) => void, shared: Shared, defersAll: boolean): void {
    const { to } = this;
    const valuesOf = (pattern: RegExp): Sexp[] =>
      this.sections.flatMap(({ keyword, values }) => (pattern.test(keyword) ? values : []));
    const isOn = (pattern: RegExp): boolean =>
      this.sections.some(({ keyword, values }) => pattern.test(keyword) && to.word(values[0]) !== 'nil');
    const isDeferred = !isOn(/^:demand$/) && (isOn(defers) || defersAll);
    const after = valuesOf(/^:after$/).map((feature) => waitingFor(`after ${to.line(feature)}`));
    readForms(valuesOf(/^:preface$/));
    to.within({ guards: after }, () => {
      readForms(valuesOf(/^:(?:init|hook|custom)$/));
      to.within({ guards: isDeferred ? [waitingFor(`after ${this.name}`)] : [] }, () =>
        readForms(valuesOf(/^:(?:defer-)?config$/)),
      );
      for (const section of this.sections) this.readKeys(section, readForms, shared);
    });
  }

  private readKeys(
    { keyword, values }: Section,
    readForms: (forms: readonly Sexp[]) => void,
    { definers }: Shared,
  ): void {
    const { to } = this;
    if (/^:bind(?:-keymap)?\*?$/.test(keyword))
      (this.head === 'leaf' ? readLeafKeys : readBindKeys)(
        to,
        values,
        keyword.endsWith('*') ? overriding : globalScope,
      );
    else if (keyword === ':chords' && values[0]) to.doubt(values[0]);
    else if (keyword === ':general') {
      // A list that starts with a definer is read as the call that it is.
      for (const list of values) {
        if (definers.has(to.word(list.children[0]))) readForms([list]);
        else readGeneral(to, 'general-def', list.children, noOptions);
      }
    }
  }
}
