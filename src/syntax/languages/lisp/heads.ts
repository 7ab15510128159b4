// The one table of what a Lisp form defines, by its first word.
import type { Definition } from '../../code/reader.js';

export interface Head extends Pick<Definition, 'kind' | 'role' | 'isUse'> {
  /**
   * Where the names are:
   * `first`  (defun NAME …), (use-package NAME …), (elpaca (NAME :host …))
   * `quoted` (customize-set-variable 'NAME VALUE), (setenv "NAME" VALUE)
   * `pairs`  (setq NAME VALUE NAME VALUE)
   * `lists`  (custom-set-variables '(NAME VALUE) …)
   */
  names: 'first' | 'quoted' | 'pairs' | 'lists';
}

const defines = (kind: Head['kind']): Head => ({ kind, role: 'definition', names: 'first' });
const uses = (kind: Head['kind']): Head => ({ kind, role: 'mention', names: 'first', isUse: true });
const sets = (names: Head['names'], kind: Head['kind'] = 'variable'): Head => ({
  kind,
  role: 'setting',
  names,
});

/** The first row that matches counts. */
const heads: [RegExp, Head | undefined][] = [
  [/^(?:use-package!?|use-feature|leaf|setup|elpaca(?:-use-package)?|package!)$/, defines('package')],
  [/^straight-use-package(?:-lazy)?$/, { ...defines('package'), names: 'quoted' }],
  [/^(?:(?:with-)?eval-after-load|after!)$/, uses('package')],
  [/^require$/, { ...defines('package'), role: 'mention' }],
  [/^(?:setq(?:-default)?|setopt)$/, { ...sets('pairs'), role: 'mention' }],
  [/^(?:setf(?:-default|-local|!)?|setq(?:-local|!)|setopt!|csetq|general-setq|set!)$/, sets('pairs')],
  [
    /^(?:set|set-default(?:-toplevel-value)?|set-variable|customize-(?:set|save)-variable|setenv)$/,
    sets('quoted'),
  ],
  [/^add-to-list$/, { ...sets('quoted'), isUse: true }],
  [/^(?:fset|autoload)$/, sets('quoted', 'function')],
  [/^declare-function$/, sets('first', 'function')],
  [/^provide$/, sets('quoted', 'other')],
  [/^custom-(?:theme-)?set-variables$/, sets('lists')],
  [/^custom-(?:theme-)?set-faces$/, sets('lists', 'face')],

  // These only look like definitions.
  [/(?:^|-)def(?:ault|er|ine[ds]|inition)|(?:^|-)define-key(?:-after)?$|-(?:of|to)-defun|-defun-/, undefined],
  [
    /^def(?:ine-)?advice$|^define-abbrev$|^general-def(?:$|ine)|(?:^|-)def\S*-keys?\*?$/,
    { ...defines('other'), isUse: true },
  ],
  [
    /(?:^|-)def(?:var|const|custom|parameter)|^def(?:once)?$|^define-(?:\S*-variable-alias|abbrev-table)$/,
    defines('variable'),
  ],
  [/(?:^|-)defface$|^define-\S*-face-alias$/, defines('face')],
  [/(?:^|-)def(?:un|n-?|macro|subst|alias|generic|method|hydra)\*?$|^transient-define-/, defines('function')],
  [/^define(?:-inline|-skeleton|-\S*(?:mode|function-alias))?$/, defines('function')],
  [/^(?:[\w-]+-)?def/, defines('other')],
];

export const headNamed = (word: string): Head | undefined => heads.find(([pattern]) => pattern.test(word))?.[1];
