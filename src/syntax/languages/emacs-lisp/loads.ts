// Which of a config's files an Emacs Lisp file loads, as far as reading can tell. Nothing is evaluated.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { relativePath } from '../../../base/files/paths.js';
import { perSource, type Source } from '../../../base/files/source.js';
import type { Doubt, Findings } from '../../code/reader.js';
import { computedLoad, descend } from '../../code/reader.js';
import type { Sexp } from '../../code/readers/sexp.js';
import { headOf, nameOf, readingOf } from '../../code/readers/sexp.js';
import { assignmentsIn } from '../lisp/definitions.js';
import { headNamed } from '../lisp/heads.js';

/** `require`, `load-file`, `autoload`, and what people call their own: `load!`, `my/load-module`. */
const loader = /(?:^|[-/:])(?:require|(?:auto)?load)(?:$|!|-(?!path|prefer))/;
const notLoader = /after-load$/;
const listsFolder = /directory-files|file-expand-wildcards|^f-(?:files|glob|entries)$/;

export function stringsIn(source: Source, forms: readonly Sexp[]): string[] {
  return descend(forms).flatMap((form) => (form.kind === 'string' ? nameOf(source.text, form) : []));
}

/** The strings and quoted symbols in a form, in the order of the text. */
function dataIn(source: Source, form: Sexp): string[] {
  return descend([form], (each) => !each.prefix)
    .flatMap((each) => (each.prefix ? descend([each]) : each.kind === 'string' ? [each] : []))
    .filter(({ kind }) => kind === 'atom' || kind === 'string')
    .map((each) => nameOf(source.text, each));
}

const assignmentsOf = perSource((source) =>
  groupBy(orNothing(() => assignmentsIn(source)) ?? [], ({ name }) => name),
);

/** The forms that the file gives to a variable. */
export const valuesOf = (source: Source, variable: string): Sexp[] =>
  assignmentsOf(source)
    .get(variable)
    ?.map(({ value }) => value) ?? [];

function symbolsIn(source: Source, form: Sexp): string[] {
  const symbols = descend([form]).filter(({ kind, prefix }) => kind === 'atom' && !prefix);
  return [...new Set(symbols.map((symbol) => nameOf(source.text, symbol)))];
}

/** The form, and the values of the variables that it uses. */
function withValues(source: Source, form: Sexp): Sexp[] {
  return [form, ...symbolsIn(source, form).flatMap((symbol) => valuesOf(source, symbol))];
}

/** The strings in each call that adds to `load-path`. */
export function loadPathOf(source: Source): string[] {
  const addsToPath = (form: Sexp): boolean =>
    form.children.some((child) => child.kind === 'atom' && nameOf(source.text, child) === 'load-path');
  const calls = descend(readingOf(source).forms).filter(addsToPath);
  return stringsIn(
    source,
    calls.flatMap((call) => withValues(source, call)),
  );
}

/** The part of a path that names Emacs's own folder. */
const configFolder = /^.*(?:\.emacs\.d|\.doom\.d|\.config\/(?:emacs|doom))(?:\/|$)/;
const homeFolder = /^(?:~|\/(?:home|Users)\/[^/]+)\//;

/**
 * Whether a written path may mean this one, which starts at the config's folder. A bare name is looked for in all of
 * `load-path`. Otherwise the folders have to agree, since a base name alone proves nothing.
 */
function mayMean(written: string, own: string): boolean {
  const named = written.split('/').filter((part) => !/^\.{0,2}$/.test(part));
  if (configFolder.test(written)) return written.replace(configFolder, '') === own;
  if (!homeFolder.test(written)) return `/${own}`.endsWith(`/${named.join('/')}`);
  // Where the author keeps the config is not known.
  if (own.includes('/')) return written.endsWith(`/${own}`);
  return written.replace(homeFolder, '') === own || /emacs|doom|dotfiles/.test(named.at(-2) ?? '');
}

/** A config's Lisp files, by the names that its code may use for them. */
export class Library {
  private readonly byName: Map<string, string[]>;
  private readonly byFolderName: Map<string, string[]>;

  constructor(
    paths: readonly string[],
    private readonly base: string,
  ) {
    this.byName = groupBy(paths, (file) => path.basename(file));
    this.byFolderName = groupBy(paths, (file) => path.basename(path.dirname(file)));
  }

  /** Of several files with that name, the one beside `from`, else the one nearest the top. */
  file(written: string, from: string): string | undefined {
    const name = `${written.replace(/\.(?:elc?|org)$/, '')}.el`;
    const found = (this.byName.get(path.posix.basename(name)) ?? []).filter((file) =>
      mayMean(name, relativePath(this.base, file)),
    );
    const [nearest] = found.toSorted((a, b) => a.split(path.sep).length - b.split(path.sep).length);
    return found.find((file) => path.dirname(file) === path.dirname(from)) ?? nearest;
  }

  /** The files directly in the folder of that name, which a wildcard may follow. */
  folder(written: string): string[] {
    const name = written.replace(/\/[^/]*\*.*/, '');
    const files = this.byFolderName.get(path.posix.basename(name)) ?? [];
    const folder = name.replace(/\/$/, '');
    return files.filter((file) => mayMean(`${folder}/${path.basename(file)}`, relativePath(this.base, file)));
  }
}

class LoadFinder {
  readonly doubts: Doubt[] = [];
  /** The file's own functions that load what they are given. */
  private readonly wrappers = new Set<string>();
  /** The "init-" of `(format "init-%s" name)`. */
  private readonly prefixes: string[];

  constructor(
    private readonly source: Source,
    private readonly library: Library,
  ) {
    const starts = stringsIn(source, readingOf(source).forms).flatMap(
      (text) => /^[\w/-]*[-_](?=%s|$)/.exec(text) ?? [],
    );
    this.prefixes = ['', ...new Set(starts)];
  }

  loadedBy(top: Sexp): string[] {
    const { source } = this;
    let isComputed = false;
    const loaded = descend([top]).flatMap((form) => {
      const named = this.namedBy(form);
      if (named) return named;
      // One loop may have several calls, and they all get the same list.
      if (isComputed) return [];
      isComputed = true;
      const listed = this.listedIn(top);
      if (listed.length === 0) this.doubts.push(computedLoad(form));
      return listed;
    });
    const [, name] = top.children;
    if (isComputed && name && /def(?:un|macro|subst)$/.test(headOf(source.text, top))) {
      this.wrappers.add(nameOf(source.text, name));
    }
    return loaded;
  }

  /** What a form loads by name. Undefined, not an empty list, where it loads something that it computes. */
  private namedBy(form: Sexp): string[] | undefined {
    const { source } = this;
    if (form.kind === 'atom') return form.prefix && this.isLoader(nameOf(source.text, form)) ? undefined : [];
    const head = headOf(source.text, form);
    const [, first, ...rest] = form.children;
    if (!first) return [];
    const declared = headNamed(head);
    // Of a package's declaration, only the name says what is loaded.
    if (declared?.kind === 'package' && declared.role === 'definition')
      return this.filesNamed([nameOf(source.text, first)]);
    if (head === 'load-theme') return this.filesNamed([`${nameOf(source.text, first)}-theme`]);
    if (!this.isLoader(head)) return [];

    const names = [first, ...rest].flatMap((each) => dataIn(source, each));
    const isVariable = first.kind === 'atom' && !first.prefix;
    // To a macro, a bare word is a name and not a variable.
    const mayBeMacro = isVariable && !/^(?:require|load(?:-file|-library)?)$/.test(head);
    const files = this.filesNamed(mayBeMacro ? [nameOf(source.text, first), ...names] : names);
    if (files.length > 0) return files;
    if (/dir|folder|all|init-loader/.test(head)) return names.flatMap((name) => this.library.folder(name));
    return isVariable || headOf(source.text, first) ? undefined : [];
  }

  /** What a loop may load: the names and folders in it, and in the variables that it uses. */
  private listedIn(top: Sexp): string[] {
    const { source, library } = this;
    const names = withValues(source, top).flatMap((form) => dataIn(source, form));
    return symbolsIn(source, top).some((symbol) => listsFolder.test(symbol))
      ? names.flatMap((name) => library.folder(name))
      : this.filesNamed(names);
  }

  private filesNamed(names: string[]): string[] {
    const { library, source } = this;
    return names.flatMap(
      (name) => this.prefixes.map((prefix) => library.file(prefix + name, source.path)).find(Boolean) ?? [],
    );
  }

  private isLoader(name: string): boolean {
    return this.wrappers.has(name) || (loader.test(name) && !notLoader.test(name));
  }
}

/** The files of the library that a source loads, in that order. */
export function filesLoadedBy(source: Source, library: Library): Findings<string> {
  const finder = new LoadFinder(source, library);
  return { found: readingOf(source).forms.flatMap((form) => finder.loadedBy(form)), doubts: finder.doubts };
}
