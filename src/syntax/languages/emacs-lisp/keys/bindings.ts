// Finds the forms of Emacs Lisp that bind keys.

import { perSource, type Source } from '../../../../base/files/source.js';
import type { Binding } from '../../../code/binding.js';
import { bindingFindings } from '../../../code/binding.js';
import type { Findings } from '../../../code/reader.js';
import { descend } from '../../../code/reader.js';
import { headOf, type Sexp, sexpsOf } from '../../../code/readers/sexp.js';
import { assignmentsIn } from '../../lisp/definitions.js';
import { Collector, globalScope, type Scope } from './collector.js';
import { evilStates, generalScope, type Leaders, readBindKeys, readDoomMap, readGeneral } from './macros.js';
import { type Keys, keysOf, parseKeys, type StringStyle } from './notation.js';

/** What stands before a function's keys, how it reads a string, and its keymap if that is fixed. */
type Setter = [before: ('state' | 'keymap')[], style: StringStyle, keymap?: string];

const setters = new Map<string, Setter>([
  ['global-set-key', [[], 'raw']],
  ['local-set-key', [[], 'raw', 'local']],
  ['define-key', [['keymap'], 'raw']],
  ['define-key-after', [['keymap'], 'raw']],
  ['keymap-global-set', [[], 'kbd']],
  ['keymap-local-set', [[], 'kbd', 'local']],
  ['keymap-set', [['keymap'], 'kbd']],
  ['keymap-set-after', [['keymap'], 'kbd']],
  ['defvar-keymap', [['keymap'], 'kbd']],
  ['bind-key*', [[], 'kbd', 'override-global-map']],
  ['evil-define-key', [['state', 'keymap'], 'raw']],
  ['evil-define-key*', [['state', 'keymap'], 'raw']],
  ['evil-define-minor-mode-key', [['state', 'keymap'], 'raw']],
  ['evil-global-set-key', [['state'], 'raw']],
  ['evil-local-set-key', [['state'], 'raw', 'local']],
]);
const takesManyKeys = /^defvar-keymap$|^evil-define-/;
const overriding: Scope = { ...globalScope, keymaps: ['override-global-map'] };

/** What one file may set up for the others. */
interface Shared {
  /** general.el's, by name. */
  definers: Map<string, Scope>;
  leaders: Leaders;
}

/** The lists that are code, and not quoted data. */
const callsIn = perSource((source): Sexp[] => {
  const isCode = ({ kind, prefix }: Sexp): boolean => kind === 'list' && prefix !== "'";
  return descend(sexpsOf(source), isCode).filter(isCode);
});

class FileReader {
  readonly to: Collector;
  /** What the local variable in `(let ((map …))` stands for, and up to which offset. */
  private readonly locals = new Map<string, { keymap: string; until: number }>();
  private variable = { name: '', until: 0 };

  constructor(
    source: Source,
    private readonly shared: Shared,
  ) {
    this.to = new Collector(source);
    for (const form of callsIn(source)) this.read(form);
  }

  private read(form: Sexp): void {
    const { to } = this;
    const [operator, ...parts] = form.children;
    const head = to.word(operator);
    const setter = setters.get(head);
    const definer = this.shared.definers.get(head);
    if (setter) this.readSetter(setter, parts, takesManyKeys.test(head));
    else if (definer) readGeneral(to, parts, definer, head !== 'general-define-key');
    else if (head === 'bind-key')
      to.add({ ...globalScope, keymaps: this.keymaps(parts[2]) }, parts[0], parts[1]);
    else if (head === 'bind-keys' || head === 'bind-keys*')
      readBindKeys(to, parts, head === 'bind-keys' ? globalScope : overriding);
    else if (head === 'define-keymap')
      to.addPairs({ ...globalScope, keymaps: [this.variableAround(form) ?? head] }, parts);
    else if (head === 'map!') readDoomMap(to, parts, globalScope, this.shared.leaders);
    else if (/^(?:use-package!?|use-feature|leaf)$/.test(head)) this.readPackage(parts);
    else if (/^(?:defvar|defconst|setq)$/.test(head))
      this.variable = { name: to.word(parts[0]), until: form.end };
    else if (head === 'define-minor-mode')
      this.variable = { name: `${to.word(parts[0])}-map`, until: form.end };
    else if (head === 'let' || head === 'let*') this.noteLocals(form, parts[0]?.children ?? []);
  }

  private readSetter([before, style, keymap]: Setter, parts: Sexp[], takesMany: boolean): void {
    const keymaps = keymap ? [keymap] : this.keymaps(parts[before.indexOf('keymap')]);
    const scope = { prefix: [], keymaps, states: this.to.names(parts[before.indexOf('state')]) };
    this.to.addPairs(scope, parts.slice(before.length, takesMany ? undefined : before.length + 2), style);
  }

  private readPackage(parts: Sexp[]): void {
    const { to } = this;
    for (const [index, part] of parts.entries()) {
      const keyword = to.word(part);
      if (!/^:(?:bind(?:-keymap)?\*?|general)$/.test(keyword)) continue;
      const rest = parts.slice(index + 1);
      const end = rest.findIndex((each) => to.isKeyword(each) && to.word(each) !== ':map');
      const values = end < 0 ? rest : rest.slice(0, end);
      if (keyword === ':general') this.readGeneralLists(values);
      else readBindKeys(to, values, keyword.endsWith('*') ? overriding : globalScope);
    }
  }

  /** A list that starts with a definer is read as the call that it is. */
  private readGeneralLists(lists: Sexp[]): void {
    for (const { children } of lists) {
      if (!this.shared.definers.has(this.to.word(children[0]))) readGeneral(this.to, children, globalScope);
    }
  }

  private variableAround(form: Sexp): string | undefined {
    return form.start < this.variable.until ? this.variable.name : undefined;
  }

  private noteLocals(form: Sexp, locals: Sexp[]): void {
    for (const {
      children: [name, value],
    } of locals) {
      const isNew = value && /^(?:make-(?:sparse-)?|copy-)keymap$/.test(headOf(this.to.text, value));
      const keymap = isNew ? this.variableAround(form) : this.to.word(value);
      if (keymap) this.locals.set(this.to.word(name), { keymap, until: form.end });
    }
  }

  private keymaps(form: Sexp | undefined): string[] {
    const local = this.locals.get(this.to.word(form));
    return form && local && form.start < local.until ? [local.keymap] : this.to.names(form);
  }
}

function definersIn(sources: readonly Source[]): Map<string, Scope> {
  const definers = new Map(
    ['general-def', 'general-define-key', 'general-emacs-define-key'].map((name) => [name, globalScope]),
  );
  for (const [letter, state] of Object.entries(evilStates))
    definers.set(`general-${letter}map`, { ...globalScope, states: [state] });
  for (const source of sources.filter(({ text }) => text.includes('general-create-definer'))) {
    const to = new Collector(source);
    for (const { children } of callsIn(source).filter(
      (form) => headOf(source.text, form) === 'general-create-definer',
    )) {
      const wrapped = to.valueAfter(children, ':wrapping');
      definers.set(
        to.word(children[1]),
        generalScope(to, children, definers.get(to.word(wrapped)) ?? globalScope),
      );
    }
  }
  return definers;
}

/** The value that the sources give a variable of Doom's, or else Doom's own. */
function leaderIn(sources: readonly Source[], variable: string, usual: string): Keys | undefined {
  for (const source of sources.filter(({ text }) => text.includes(variable))) {
    const assignment = assignmentsIn(source).findLast(({ name }) => name === variable);
    if (assignment) return keysOf(source.text, assignment.value, 'kbd');
  }
  return parseKeys(usual);
}

/** Gives a reader for any one of the sources. */
export function emacsBindings(sources: readonly Source[]): (source: Source) => Findings<Binding> {
  const leaders = {
    ':leader': leaderIn(sources, 'doom-leader-key', 'SPC'),
    ':localleader': leaderIn(sources, 'doom-localleader-key', 'SPC m'),
  };
  const shared = { definers: definersIn(sources), leaders };
  return (source) => bindingFindings(new FileReader(source, shared).to.bindings);
}
