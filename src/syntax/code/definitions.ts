// The names that a Lisp file defines or configures.
import { groupBy } from '../../base/collections/group.js';
import { perSource, type Source } from '../../base/files/source.js';
import { type Installers, installersIn, installsIn } from './installs.js';
import { descend, type Form, formsOf, textOf } from './lisp.js';

export interface Definition {
  name: string;
  /** `defun`, `use-package`, … */
  head: string;
  /** A `mention` only loads, declares or adds to what is defined elsewhere. */
  role: 'package' | 'definition' | 'mention';
  kind: 'function' | 'variable' | 'face' | 'package' | 'other';
  /** A package that the form only has installed, perhaps as one of many. */
  isInstall?: boolean;
  form: Form;
}

const declaresPackage =
  /^(?:use-package!?|use-feature|leaf|elpaca(?:-use-package)?|straight-use-package(?:-lazy)?|package!)$/;
const defines =
  /^(?:(?:[\w-]+-)?def(?!ault|er|ine[ds]|ine-key(?:-after)?$|inition)\S*|transient-define-\w+|setup)$/;
const mentions = /^(?:(?:with-)?eval-after-load|after!|require|setq(?:-default)?|setopt)$/;

const kinds: [Definition['kind'], RegExp][] = [
  ['package', /^(?:(?:with-)?eval-after-load|after!|require|setup)$/],
  ['variable', /^set|def(?:var|const|custom|parameter)|^def(?:once)?$|-variable-alias$|^define-abbrev-table$/],
  ['face', /defface$|-face-alias$/],
  [
    'function',
    /def(?:un|n-?|macro|subst|alias|generic|method|hydra)\*?$|^define(?:-inline|-skeleton|-\S*(?:mode|function-alias))?$|^transient-define-/,
  ],
];

/** `name`, `'name`, or the first word of a recipe such as `'(name :host github)`. */
function nameIn(text: string, form: Form | undefined): string | undefined {
  const named = form?.kind === 'list' ? form.children[0] : form;
  return named?.kind === 'atom' && !named.prefix.includes(',') ? textOf(text, named) : undefined;
}

function definitionIn(text: string, form: Form): Definition | undefined {
  const [operator, subject] = form.children;
  if (form.kind !== 'list' || form.prefix || operator?.kind !== 'atom') return undefined;
  const head = textOf(text, operator);
  const name = nameIn(text, subject);
  if (name === undefined || name === 'nil') return undefined;
  // This one is a function: an unquoted argument is a variable, not the package's name.
  if (head.startsWith('straight-use-package') && !subject?.prefix) return undefined;
  if (declaresPackage.test(head)) return { name, head, role: 'package', kind: 'package', form };
  const kind = kinds.find(([, heads]) => heads.test(head))?.[0] ?? 'other';
  const isDeclaration = head === 'defvar' && form.children.length === 2;
  if (isDeclaration || mentions.test(head)) return { name, head, role: 'mention', kind, form };
  return defines.test(head) ? { name, head, role: 'definition', kind, form } : undefined;
}

const declaredIn = perSource((source): Definition[] => {
  const latest = new Map<string, Definition>();
  return descend(formsOf(source), (form) => !form.prefix).flatMap((form) => {
    const definition = definitionIn(source.text, form);
    if (!definition) return [];
    // In `(elpaca x (use-package x))` the outer form is the one.
    const outer = latest.get(definition.name);
    if (outer && outer.role !== 'mention' && outer.form.end > form.start) return [];
    latest.set(definition.name, definition);
    return [definition];
  });
});

/**
 * What a file defines, configures or installs, inside other forms too, but not in quoted data.
 * It may install with commands that other files define.
 */
export function definitionsAmong(source: Source, installers: Installers): Definition[] {
  const installed = installsIn(source, installers).map(
    (install): Definition => ({ ...install, role: 'package', kind: 'package', isInstall: true }),
  );
  return [...declaredIn(source), ...installed].sort((a, b) => a.form.start - b.form.start);
}

export const definitionsOf = perSource((source) => definitionsAmong(source, installersIn([source])));

export const definitionsByName = perSource((source) =>
  groupBy(definitionsOf(source), ({ name }) => name.normalize()),
);

/** A short name for a form: `(use-package magit`. */
export function labelOf(source: Source, form: Form): string {
  const second = form.children[1];
  const end = second?.kind === 'atom' ? second.end : form.end;
  return source.text.slice(form.start, Math.min(end, form.start + 60)).split('\n', 1)[0] ?? '';
}
