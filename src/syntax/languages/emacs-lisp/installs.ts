// This module finds the packages that an Emacs config installs through package.el.

import type { Source } from '../../../base/files/source.js';
import { memoizePerSource } from '../../../base/files/source.js';
import type { Definition } from '../../code/reader.js';
import { flattenForms } from '../../code/reader.js';
import type { Sexp } from '../../code/readers/sexp.js';
import { atomTextOf, sexpsOf, sexpTextOf } from '../../code/readers/sexp.js';
import { assignmentsIn } from '../lisp/definitions.js';

interface PackageInstall {
  name: string;
  /** `head` is the function or variable that installs the package, such as `package-install`. */
  head: string;
  form: Sexp;
}

/**
 * `InstallerFunctionsAndMacros` maps the name of each installer that a config defines, such as
 * `require-package`, to `function` or `macro`. The difference matters because a macro takes the package's name
 * unquoted.
 */
export type InstallerFunctionsAndMacros = ReadonlyMap<string, 'function' | 'macro'>;

const builtInInstallerPattern = /^package(?:-vc)?-install$/;
/**
 * This pattern matches the usual names of custom installers, such as `require-package`, so that they are
 * recognised even if the file that defines them is not read.
 */
const customInstallerPattern =
  /(?:^|[-/:])(?:(?:require|ensure|install)-packages?|package-(?:require|ensure|install))$/;
const selectedPackagesPattern = /^package(?:-vc)?-selected-packages$/;

const callsIn = memoizePerSource((source): Sexp[] =>
  flattenForms(sexpsOf(source), ({ prefix }) => !prefix).filter(
    ({ kind, prefix }) => kind === 'list' && !prefix,
  ),
);

/**
 * A config may define its own installer, such as `(defun my-install (name) (package-install name))`. List each
 * function and macro of a file that could be one. `callees` names the functions that receive its first
 * argument, or that argument's items.
 */
const installerCandidatesIn = memoizePerSource((source) => {
  const word = (form: Sexp | undefined): string => atomTextOf(source.text, form);
  return callsIn(source).flatMap(({ children: [operator, name, parameters, ...body] }) => {
    const head = /^(?:cl-)?def(un|subst|macro)$/.exec(word(operator))?.[1];
    const first = parameters?.children.map(word).find((each) => !each.startsWith('&'));
    if (!head || !first) return [];
    const passed = new Set([first]);
    const isPassed = (form: Sexp | undefined): boolean => form?.prefix !== "'" && passed.has(word(form));
    const callees = flattenForms(body).flatMap(({ children: [callee, argument, list] }) => {
      // A function may loop over its list of packages, as in `(dolist (p packages) …)`, or with `mapc` and a
      // lambda. Track the loop variable `p` in the same way as the parameter `packages`.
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

/**
 * Find the functions and macros that a config defines to install a package, such as `require-package`. An
 * installer passes its first argument to `package-install`, to `package-vc-install` or to another installer.
 */
export function findPackageInstallers(sources: readonly Source[]): InstallerFunctionsAndMacros {
  const installers = new Map<string, 'function' | 'macro'>();
  const candidates = sources
    .filter(({ text }) => /package(?:-vc)?-install/.test(text))
    .flatMap(installerCandidatesIn);
  for (let previousSize = -1; previousSize < installers.size; ) {
    previousSize = installers.size;
    for (const { name, kind, callees } of candidates) {
      if (callees.some((each) => builtInInstallerPattern.test(each) || installers.has(each)))
        installers.set(name, kind);
    }
  }
  return installers;
}

class InstallReader {
  /** This map holds the first value that the file assigns to each variable. */
  private readonly values = new Map<string, Sexp>();

  constructor(
    private readonly source: Source,
    private readonly installers: InstallerFunctionsAndMacros,
  ) {
    const word = (form: Sexp | undefined): string => this.word(form);
    const locals = callsIn(source)
      .filter(({ children }) => /^let\*?$/.test(word(children[0])))
      .flatMap(({ children }) => children[1]?.children ?? [])
      .flatMap(({ children: [name, value] }) => (value ? [{ name: word(name), value }] : []));
    const all = [...assignmentsIn(source), ...locals].sort((a, b) => b.value.start - a.value.start);
    for (const { name, value } of all) this.values.set(name, value);
  }

  /**
   * Return the packages that the file lists in `package-selected-packages` or `package-vc-selected-packages`.
   */
  selectedPackageInstalls(): PackageInstall[] {
    return assignmentsIn(this.source)
      .filter(({ name }) => selectedPackagesPattern.test(name))
      .flatMap(({ name: list, head, value, form }) =>
        this.packageNamesIn(value, head === 'add-to-list').map((name) => ({ name, head: list, form })),
      );
  }

  installsInCall(call: Sexp): PackageInstall[] {
    const [operator, first, second] = call.children;
    const head = this.word(operator);
    const found = (by: string, names: string[]): PackageInstall[] =>
      names.map((name) => ({ name, head: by, form: call }));
    if (this.installers.get(head) === 'macro' && first?.kind === 'atom') return found(head, [this.word(first)]);
    if (head === 'package-vc-install') return found(head, this.namesFromRepository(call));
    if (this.isInstaller(head)) return found(head, this.packageNamesIn(first));
    if (/^(?:cl-)?loop$/.test(head) && this.word(first) === 'for')
      return this.installsInLoop(call, call, call.children[4], this.word(second));
    if (/^(?:mapc|mapcar|seq-do|seq-each)$/.test(head)) return this.installsInLoop(call, first, second);
    if (/^(?:cl-)?dolist$/.test(head))
      return this.installsInLoop(call, call, first?.children[1], this.word(first?.children[0]));
    return [];
  }

  private word(form: Sexp | undefined): string {
    return atomTextOf(this.source.text, form);
  }

  private isInstaller(name: string): boolean {
    return builtInInstallerPattern.test(name) || customInstallerPattern.test(name) || this.installers.has(name);
  }

  /**
   * Return the packages that a loop installs, as in `(dolist (p '(a b)) (package-install p))` or
   * `(mapc #'package-install '(a b))`. Return an empty list if the loop does not install its items.
   */
  private installsInLoop(
    form: Sexp,
    body: Sexp | undefined,
    list: Sexp | undefined,
    variable?: string,
  ): PackageInstall[] {
    const each = variable ?? this.word(body?.children[1]?.children[0]);
    const call = flattenForms(body ? [body] : []).find(
      ({ children: [operator, argument] }) =>
        this.isInstaller(this.word(operator)) && !argument?.prefix && this.word(argument) === each,
    );
    const head = this.word(call?.children[0] ?? body);
    return this.isInstaller(head) ? this.packageNamesIn(list).map((name) => ({ name, head, form })) : [];
  }

  /**
   * Return the name of the package that a `package-vc-install` call installs. Use the fourth argument if it is
   * given. Otherwise use the first, which is a recipe or a repository URL.
   */
  private namesFromRepository({ children: [, first, , , name] }: Sexp): string[] {
    if (name?.prefix === "'") return this.packageNamesIn(name);
    if (first?.kind !== 'string') return this.packageNamesIn(first, true);
    const address = sexpTextOf(this.source.text, first).slice(1, -1);
    return /([^/:]+?)(?:\.el)?(?:\.git)?\/?$/.exec(address)?.slice(1) ?? [];
  }

  /**
   * Return the package names in an argument such as `'(magit vertico)`. If the argument is a variable, look at
   * its value in this file. Set `isSinglePackage` where a list describes just one package, as
   * `'(magit :url "…")` does.
   */
  private packageNamesIn(
    argument: Sexp | undefined,
    isSinglePackage = false,
    seen = new Set<Sexp>(),
  ): string[] {
    const isVariable = argument?.kind === 'atom' && !argument.prefix;
    const form = isVariable ? this.values.get(this.word(argument)) : argument;
    // A variable's value may refer to the variable itself, as in `(setq a (append a b))`, so visit each form
    // only once.
    if (!form || seen.has(form) || form.prefix.includes(',')) return [];
    seen.add(form);
    const [operator, ...rest] = form.children;
    const head = form.prefix ? '' : this.word(operator);
    if (head === 'append' || (head === 'list' && !isSinglePackage))
      return rest.flatMap((each) => this.packageNamesIn(each, head === 'list', seen));
    const value = form.prefix ? form : rest[0];
    if (!value || (!form.prefix && head !== 'quote')) return [];
    const items = value.kind === 'atom' || isSinglePackage ? [value] : value.children;
    return items
      .filter(({ prefix }) => !prefix.includes(','))
      .map((item) => this.word(item.children[0] ?? item))
      .filter((name) => /^(?!nil$|t$)\w/.test(name));
  }
}

export function packageInstallsIn(source: Source, installers: InstallerFunctionsAndMacros): Definition[] {
  if (installers.size === 0 && !source.text.includes('package')) return [];
  const reader = new InstallReader(source, installers);
  return [
    ...callsIn(source).flatMap((call) => reader.installsInCall(call)),
    ...reader.selectedPackageInstalls(),
  ].map((install) => {
    const { form } = install;
    return { ...install, kind: 'package', role: 'install', isUse: true, at: form.start, body: form };
  });
}
