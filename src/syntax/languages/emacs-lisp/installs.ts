// The packages that a config has package.el install.

import type { Source } from '../../../base/files/source.js';
import { perSource } from '../../../base/files/source.js';
import type { Definition } from '../../code/reader.js';
import { descend } from '../../code/reader.js';
import type { Sexp } from '../../code/readers/sexp.js';
import { sexpsOf, textOf, wordOf } from '../../code/readers/sexp.js';
import { assignmentsIn } from '../lisp/definitions.js';

interface Install {
  name: string;
  /** The function or variable that installs it. */
  head: string;
  form: Sexp;
}

/** A config's own commands for installing. A macro takes a package's name unquoted. */
export type Installers = ReadonlyMap<string, 'function' | 'macro'>;

const builtIn = /^package(?:-vc)?-install$/;
/** What such commands are usually called, for when they are defined in a file that is not read. */
const usualInstaller =
  /(?:^|[-/:])(?:(?:require|ensure|install)-packages?|package-(?:require|ensure|install))$/;
const selectedPackages = /^package(?:-vc)?-selected-packages$/;

const callsIn = perSource((source): Sexp[] =>
  descend(sexpsOf(source), ({ prefix }) => !prefix).filter(({ kind, prefix }) => kind === 'list' && !prefix),
);

/** The functions and macros of a file that take an argument, each with what it calls on its first one or on the items of that. */
const commandsIn = perSource((source) => {
  const word = (form: Sexp | undefined): string => wordOf(source.text, form);
  return callsIn(source).flatMap(({ children: [operator, name, parameters, ...body] }) => {
    const head = /^(?:cl-)?def(un|subst|macro)$/.exec(word(operator))?.[1];
    const first = parameters?.children.map(word).find((each) => !each.startsWith('&'));
    if (!head || !first) return [];
    const passed = new Set([first]);
    const isPassed = (form: Sexp | undefined): boolean => form?.prefix !== "'" && passed.has(word(form));
    const callees = descend(body).flatMap(({ children: [callee, argument, list] }) => {
      // `(dolist (each list) …)` and `(mapc (lambda (each) …) list)` hand on the list's items.
      const variable =
        word(callee).endsWith('dolist') && isPassed(argument?.children[1])
          ? argument?.children[0]
          : isPassed(list) && argument?.children[1]?.children[0];
      if (variable) passed.add(word(variable));
      if (argument?.prefix.endsWith("'") && isPassed(list) && /^(?:map|seq-)/.test(word(callee)))
        return [word(argument)];
      return isPassed(argument) ? [word(callee)] : [];
    });
    return [{ name: word(name), kind: head === 'macro' ? 'macro' : 'function', callees } as const];
  });
});

/** The commands that pass their first argument on to package.el, or to one another. */
export function installersIn(sources: readonly Source[]): Installers {
  const installers = new Map<string, 'function' | 'macro'>();
  const commands = sources.filter(({ text }) => /package(?:-vc)?-install/.test(text)).flatMap(commandsIn);
  for (let known = -1; known < installers.size; ) {
    known = installers.size;
    for (const { name, kind, callees } of commands) {
      if (callees.some((each) => builtIn.test(each) || installers.has(each))) installers.set(name, kind);
    }
  }
  return installers;
}

class InstallReader {
  /** The value that each variable is first given. */
  private readonly values = new Map<string, Sexp>();

  constructor(
    private readonly source: Source,
    private readonly installers: Installers,
  ) {
    const word = (form: Sexp | undefined): string => this.word(form);
    const locals = callsIn(source)
      .filter(({ children }) => /^let\*?$/.test(word(children[0])))
      .flatMap(({ children }) => children[1]?.children ?? [])
      .flatMap(({ children: [name, value] }) => (value ? [{ name: word(name), value }] : []));
    const all = [...assignmentsIn(source), ...locals].sort((a, b) => b.value.start - a.value.start);
    for (const { name, value } of all) this.values.set(name, value);
  }

  /** Those of `package-selected-packages`. */
  selected(): Install[] {
    return assignmentsIn(this.source)
      .filter(({ name }) => selectedPackages.test(name))
      .flatMap(({ name: list, head, value, form }) =>
        this.namesIn(value, head === 'add-to-list').map((name) => ({ name, head: list, form })),
      );
  }

  installs(call: Sexp): Install[] {
    const [operator, first, second] = call.children;
    const head = this.word(operator);
    const found = (by: string, names: string[]): Install[] =>
      names.map((name) => ({ name, head: by, form: call }));
    if (this.installers.get(head) === 'macro' && first?.kind === 'atom') return found(head, [this.word(first)]);
    if (head === 'package-vc-install') return found(head, this.namesFromRepository(call));
    if (this.isInstaller(head)) return found(head, this.namesIn(first));
    if (/^(?:cl-)?loop$/.test(head) && this.word(first) === 'for')
      return this.loop(call, call, call.children[4], this.word(second));
    if (/^(?:mapc|mapcar|seq-do|seq-each)$/.test(head)) return this.loop(call, first, second);
    if (/^(?:cl-)?dolist$/.test(head))
      return this.loop(call, call, first?.children[1], this.word(first?.children[0]));
    return [];
  }

  private word(form: Sexp | undefined): string {
    return wordOf(this.source.text, form);
  }

  private isInstaller(name: string): boolean {
    return builtIn.test(name) || usualInstaller.test(name) || this.installers.has(name);
  }

  /** A loop over a list, whose body installs the loop's variable or is an installer itself. */
  private loop(form: Sexp, body: Sexp | undefined, list: Sexp | undefined, variable?: string): Install[] {
    const each = variable ?? this.word(body?.children[1]?.children[0]);
    const call = descend(body ? [body] : []).find(
      ({ children: [operator, argument] }) =>
        this.isInstaller(this.word(operator)) && !argument?.prefix && this.word(argument) === each,
    );
    const head = this.word(call?.children[0] ?? body);
    return this.isInstaller(head) ? this.namesIn(list).map((name) => ({ name, head, form })) : [];
  }

  /** Its fourth argument names the package; else the first does, as a recipe or as the address of a repository. */
  private namesFromRepository({ children: [, first, , , name] }: Sexp): string[] {
    if (name?.prefix === "'") return this.namesIn(name);
    if (first?.kind !== 'string') return this.namesIn(first, true);
    const address = textOf(this.source.text, first).slice(1, -1);
    return /([^/:]+?)(?:\.el)?(?:\.git)?\/?$/.exec(address)?.slice(1) ?? [];
  }

  /** The packages in a list, or with `isOne` in a name or a recipe. A variable stands for its value in this file. */
  private namesIn(argument: Sexp | undefined, isOne = false, seen = new Set<Sexp>()): string[] {
    const isVariable = argument?.kind === 'atom' && !argument.prefix;
    const form = isVariable ? this.values.get(this.word(argument)) : argument;
    // A variable may be set to itself and more.
    if (!form || seen.has(form) || form.prefix.includes(',')) return [];
    seen.add(form);
    const [operator, ...rest] = form.children;
    const head = form.prefix ? '' : this.word(operator);
    if (head === 'append' || (head === 'list' && !isOne))
      return rest.flatMap((each) => this.namesIn(each, head === 'list', seen));
    const value = form.prefix ? form : rest[0];
    if (!value || (!form.prefix && head !== 'quote')) return [];
    const items = value.kind === 'atom' || isOne ? [value] : value.children;
    return items
      .filter(({ prefix }) => !prefix.includes(','))
      .map((item) => this.word(item.children[0] ?? item))
      .filter((name) => /^(?!nil$|t$)\w/.test(name));
  }
}

export function installsIn(source: Source, installers: Installers): Definition[] {
  if (installers.size === 0 && !source.text.includes('package')) return [];
  const reader = new InstallReader(source, installers);
  return [...callsIn(source).flatMap((call) => reader.installs(call)), ...reader.selected()].map((install) => {
    const { form } = install;
    return { ...install, kind: 'package', role: 'install', isUse: true, at: form.start, body: form };
  });
}
