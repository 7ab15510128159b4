// This module has a table of Lisp operators, such as `defun` and `setq`. For each operator, the table says what
// its forms define.
import type { Definition } from '../../code/reader.js';

/**
 * A `DefiningOperatorRule` says what the forms with a given operator define or set, and where their names are.
 */
export interface DefiningOperatorRule extends Pick<Definition, 'kind' | 'role' | 'isUse'> {
  /**
   * `names` says where a form has the names that it defines:
   * - `first`: in the first argument, as in `(defun NAME …)`, `(use-package NAME …)`,
   *   `(elpaca (NAME :host …))`.
   * - `quoted`: in a quoted first argument, as in `(customize-set-variable 'NAME VALUE)`,
   *   `(setenv "NAME" VALUE)`.
   * - `pairs`: in every other argument, as in `(setq NAME VALUE NAME VALUE)`.
   * - `lists`: at the start of each argument, as in `(custom-set-variables '(NAME VALUE) …)`.
   */
  names: 'first' | 'quoted' | 'pairs' | 'lists';
}

const definitionRule = (kind: DefiningOperatorRule['kind']): DefiningOperatorRule => ({
  kind,
  role: 'definition',
  names: 'first',
});
const useRule = (kind: DefiningOperatorRule['kind']): DefiningOperatorRule => ({
  kind,
  role: 'mention',
  names: 'first',
  isUse: true,
});
const settingRule = (
  names: DefiningOperatorRule['names'],
  kind: DefiningOperatorRule['kind'] = 'variable',
): DefiningOperatorRule => ({
  kind,
  role: 'setting',
  names,
});

/** The order of the rules matters, because the first pattern that matches an operator wins. */
const rulesByOperator: [RegExp, DefiningOperatorRule | undefined][] = [
  [/^(?:use-package!?|use-feature|leaf|setup|elpaca(?:-use-package)?|package!)$/, definitionRule('package')],
  [/^straight-use-package(?:-lazy)?$/, { ...definitionRule('package'), names: 'quoted' }],
  [/^(?:(?:with-)?eval-after-load|after!)$/, useRule('package')],
  [/^require$/, { ...definitionRule('package'), role: 'mention' }],
  [/^(?:setq(?:-default)?|setopt)$/, { ...settingRule('pairs'), role: 'mention' }],
  [/^(?:setf(?:-default|-local|!)?|setq(?:-local|!)|setopt!|csetq|general-setq|set!)$/, settingRule('pairs')],
  [
    /^(?:set|set-default(?:-toplevel-value)?|set-variable|customize-(?:set|save)-variable|setenv)$/,
    settingRule('quoted'),
  ],
  [/^add-to-list$/, { ...settingRule('quoted'), isUse: true }],
  [/^(?:fset|autoload)$/, settingRule('quoted', 'function')],
  [/^declare-function$/, settingRule('first', 'function')],
  [/^provide$/, settingRule('quoted', 'other')],
  [/^custom-(?:theme-)?set-variables$/, settingRule('lists')],
  [/^custom-(?:theme-)?set-faces$/, settingRule('lists', 'face')],

  // Operators such as `default-value` and `define-key` look like definers, but define nothing.
  [/(?:^|-)def(?:ault|er|ine[ds]|inition)|(?:^|-)define-key(?:-after)?$|-(?:of|to)-defun|-defun-/, undefined],
  [
    /^def(?:ine-)?advice$|^define-abbrev$|^general-def(?:$|ine)|(?:^|-)def\S*-keys?\*?$/,
    { ...definitionRule('other'), isUse: true },
  ],
  [
    /(?:^|-)def(?:var|const|custom|parameter)|^def(?:once)?$|^define-(?:\S*-variable-alias|abbrev-table)$/,
    definitionRule('variable'),
  ],
  [/(?:^|-)defface$|^define-\S*-face-alias$/, definitionRule('face')],
  [
    /(?:^|-)def(?:un|n-?|macro|subst|alias|generic|method|hydra)\*?$|^transient-define-/,
    definitionRule('function'),
  ],
  [/^define(?:-inline|-skeleton|-\S*(?:mode|function-alias))?$/, definitionRule('function')],
  [/^(?:[\w-]+-)?def/, definitionRule('other')],
];

export const ruleForDefiningOperator = (word: string): DefiningOperatorRule | undefined =>
  rulesByOperator.find(([pattern]) => pattern.test(word))?.[1];
