// This module works out which of a config's files an Emacs Lisp file loads, without evaluating any code.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { relativePath } from '../../../base/files/paths.js';
import { memoizePerSource, type Source } from '../../../base/files/source.js';
import type { Doubt, FactsAndDoubts } from '../../code/reader.js';
import { doubtAboutDynamicLoad, flattenForms } from '../../code/reader.js';
import type { Sexp } from '../../code/readers/sexp.js';
import { headSymbolOf, lispParseResultOf, textOfAtomOrString } from '../../code/readers/sexp.js';
import { assignmentsIn } from '../lisp/definitions.js';
import { ruleForDefiningOperator } from '../lisp/heads.js';

/**
 * This pattern matches the functions that load files: `require`, `load-file`, `autoload`, and custom loaders
 * such as `load!` or `my/load-module`.
 */
const loaderPattern = /(?:^|[-/:])(?:require|(?:auto)?load)(?:$|!|-(?!path|prefer))/;
const afterLoadPattern = /after-load$/;
const folderListingPattern = /directory-files|file-expand-wildcards|^f-(?:files|glob|entries)$/;

export function lispStringsIn(source: Source, forms: readonly Sexp[]): string[] {
  return flattenForms(forms).flatMap((form) =>
    form.kind === 'string' ? textOfAtomOrString(source.text, form) : [],
  );
}

/** Return the strings and quoted symbols in a form, in source order. */
function literalNamesIn(source: Source, form: Sexp): string[] {
  return flattenForms([form], (each) => !each.prefix)
    .flatMap((each) => (each.prefix ? flattenForms([each]) : each.kind === 'string' ? [each] : []))
    .filter(({ kind }) => kind === 'atom' || kind === 'string')
    .map((each) => textOfAtomOrString(source.text, each));
}

const assignmentsOf = memoizePerSource((source) =>
  groupBy(undefinedOnExpectedError(() => assignmentsIn(source)) ?? [], ({ name }) => name),
);

/** Return every value that a source assigns to a variable. */
export const valuesAssignedTo = (source: Source, variable: string): Sexp[] =>
  assignmentsOf(source)
    .get(variable)
    ?.map(({ value }) => value) ?? [];

function symbolsIn(source: Source, form: Sexp): string[] {
  const symbols = flattenForms([form]).filter(({ kind, prefix }) => kind === 'atom' && !prefix);
  return [...new Set(symbols.map((symbol) => textOfAtomOrString(source.text, symbol)))];
}

/**
 * Return a form together with the values of the variables that it uses. For `(load my-file)`, the result also
 * has every value that the source assigns to `my-file`.
 */
function formWithVariableValues(source: Source, form: Sexp): Sexp[] {
  return [form, ...symbolsIn(source, form).flatMap((symbol) => valuesAssignedTo(source, symbol))];
}

/**
 * Return the strings that may name folders on `load-path`. Look in calls such as
 * `(add-to-list 'load-path dir)`. If a call uses a variable such as `dir`, look in the variable's values too.
 */
export function loadPathStringsIn(source: Source): string[] {
  const addsToPath = (form: Sexp): boolean =>
    form.children.some(
      (child) => child.kind === 'atom' && textOfAtomOrString(source.text, child) === 'load-path',
    );
  const calls = flattenForms(lispParseResultOf(source).forms).filter(addsToPath);
  return lispStringsIn(
    source,
    calls.flatMap((call) => formWithVariableValues(source, call)),
  );
}

/** This pattern matches a path up to the end of Emacs's config folder, such as `~/.emacs.d/`. */
const configFolderPrefix = /^.*(?:\.emacs\.d|\.doom\.d|\.config\/(?:emacs|doom))(?:\/|$)/;
const homeFolderPrefix = /^(?:~|\/(?:home|Users)\/[^/]+)\//;

/**
 * Tell whether a path written in the code may refer to the file `configPath`, which is relative to the config's
 * folder. A bare name such as `git.el` matches in any folder, because Emacs searches all of `load-path`. For a
 * path such as `lisp/git.el`, the folders must match too.
 */
function mayReferTo(written: string, configPath: string): boolean {
  const named = written.split('/').filter((part) => !/^\.{0,2}$/.test(part));
  if (configFolderPrefix.test(written)) return written.replace(configFolderPrefix, '') === configPath;
  if (!homeFolderPrefix.test(written)) return `/${configPath}`.endsWith(`/${named.join('/')}`);
  // The path starts in the home folder. We do not know where the author keeps the config, so compare only the
  // end of the path.
  if (configPath.includes('/')) return written.endsWith(`/${configPath}`);
  return written.replace(homeFolderPrefix, '') === configPath || /emacs|doom|dotfiles/.test(named.at(-2) ?? '');
}

/** A `LispFileIndex` looks up a config's Lisp files by the file and folder names that its code uses. */
export class LispFileIndex {
  private readonly byName: Map<string, string[]>;
  private readonly byFolderName: Map<string, string[]>;

  constructor(
    paths: readonly string[],
    private readonly base: string,
  ) {
    this.byName = groupBy(paths, (file) => path.basename(file));
    this.byFolderName = groupBy(paths, (file) => path.basename(path.dirname(file)));
  }

  /**
   * Find the file that a name such as `init-git` refers to. If several files match, prefer the one in the same
   * folder as `from`, and otherwise the least deeply nested one.
   */
  findFile(written: string, from: string): string | undefined {
    const name = `${written.replace(/\.(?:elc?|org)$/, '')}.el`;
    const found = (this.byName.get(path.posix.basename(name)) ?? []).filter((file) =>
      mayReferTo(name, relativePath(this.base, file)),
    );
    const [nearest] = found.toSorted((a, b) => a.split(path.sep).length - b.split(path.sep).length);
    return found.find((file) => path.dirname(file) === path.dirname(from)) ?? nearest;
  }

  /** Return the files directly inside a named folder. The name may end in a wildcard, as in `lisp/*.el`. */
  filesInFolder(written: string): string[] {
    const name = written.replace(/\/[^/]*\*.*/, '');
    const files = this.byFolderName.get(path.posix.basename(name)) ?? [];
    const folder = name.replace(/\/$/, '');
    return files.filter((file) =>
      mayReferTo(`${folder}/${path.basename(file)}`, relativePath(this.base, file)),
    );
  }
}

class LoadFinder {
  readonly doubts: Doubt[] = [];
  /**
   * This set names the file's wrappers around loading, such as `(defun my-use (name) (require name))`. A call
   * to a wrapper counts as a load.
   */
  private readonly loaderWrappers = new Set<string>();
  /**
   * `prefixes` holds the strings that the code may put before a name that it loads, such as `init-` in
   * `(format "init-%s" name)`.
   */
  private readonly prefixes: string[];

  constructor(
    private readonly source: Source,
    private readonly fileIndex: LispFileIndex,
  ) {
    const starts = lispStringsIn(source, lispParseResultOf(source).forms).flatMap(
      (text) => /^[\w/-]*[-_](?=%s|$)/.exec(text) ?? [],
    );
    this.prefixes = ['', ...new Set(starts)];
  }

  loadedBy(topLevelForm: Sexp): string[] {
    const { source } = this;
    let isComputed = false;
    const loaded = flattenForms([topLevelForm]).flatMap((form) => {
      const named = this.filesNamedByForm(form);
      if (named) return named;
      // For a load whose file name is computed, we guess the files from the whole top-level form around it. One
      // guess therefore covers every such load in that form.
      if (isComputed) return [];
      isComputed = true;
      const listed = this.filesListedIn(topLevelForm);
      if (listed.length === 0) this.doubts.push(doubtAboutDynamicLoad(form));
      return listed;
    });
    const [, name] = topLevelForm.children;
    if (isComputed && name && /def(?:un|macro|subst)$/.test(headSymbolOf(source.text, topLevelForm))) {
      this.loaderWrappers.add(textOfAtomOrString(source.text, name));
    }
    return loaded;
  }

  /**
   * Return the files that a form loads by a literal name. Return undefined if the form loads a computed name.
   */
  private filesNamedByForm(form: Sexp): string[] | undefined {
    const { source } = this;
    if (form.kind === 'atom')
      return form.prefix && this.isLoader(textOfAtomOrString(source.text, form)) ? undefined : [];
    const head = headSymbolOf(source.text, form);
    const [, first, ...rest] = form.children;
    if (!first) return [];
    const rule = ruleForDefiningOperator(head);
    // In a declaration such as `use-package`, only the package's name says which file is loaded.
    if (rule?.kind === 'package' && rule.role === 'definition')
      return this.filesNamed([textOfAtomOrString(source.text, first)]);
    if (head === 'load-theme') return this.filesNamed([`${textOfAtomOrString(source.text, first)}-theme`]);
    if (!this.isLoader(head)) return [];

    const names = [first, ...rest].flatMap((each) => literalNamesIn(source, each));
    const isVariable = first.kind === 'atom' && !first.prefix;
    // In `(my-load foo)`, `foo` looks like a variable. But `my-load` may be a macro, so also try `foo` as a
    // file name.
    const mayBeMacro = isVariable && !/^(?:require|load(?:-file|-library)?)$/.test(head);
    const files = this.filesNamed(mayBeMacro ? [textOfAtomOrString(source.text, first), ...names] : names);
    if (files.length > 0) return files;
    if (/dir|folder|all|init-loader/.test(head))
      return names.flatMap((name) => this.fileIndex.filesInFolder(name));
    return isVariable || headSymbolOf(source.text, first) ? undefined : [];
  }

  /**
   * Guess the files for a load whose file name is computed, as in a loop. Collect every file or folder name in
   * the top-level form around the load. Also look in the values of that form's variables.
   */
  private filesListedIn(topLevelForm: Sexp): string[] {
    const { source, fileIndex } = this;
    const names = formWithVariableValues(source, topLevelForm).flatMap((form) => literalNamesIn(source, form));
    return symbolsIn(source, topLevelForm).some((symbol) => folderListingPattern.test(symbol))
      ? names.flatMap((name) => fileIndex.filesInFolder(name))
      : this.filesNamed(names);
  }

  private filesNamed(names: string[]): string[] {
    const { fileIndex, source } = this;
    return names.flatMap(
      (name) =>
        this.prefixes.map((prefix) => fileIndex.findFile(prefix + name, source.path)).find(Boolean) ?? [],
    );
  }

  private isLoader(name: string): boolean {
    return this.loaderWrappers.has(name) || (loaderPattern.test(name) && !afterLoadPattern.test(name));
  }
}

/** Return the config files that an Emacs Lisp source loads, in load order. */
export function lispFilesLoadedBy(source: Source, fileIndex: LispFileIndex): FactsAndDoubts<string> {
  const finder = new LoadFinder(source, fileIndex);
  return {
    found: lispParseResultOf(source).forms.flatMap((form) => finder.loadedBy(form)),
    doubts: finder.doubts,
  };
}
