// This module defines how a language describes a program's config to `findModules`. It also has helpers for
// locating the files of a config.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Guards } from './guards.js';
import type { FactsAndDoubts, LoadReference } from './reader.js';

/** A `ProgramConfig` describes the config of one program, such as Emacs, as found in one folder. */
export interface ProgramConfig {
  base: string;
  /** `entries` lists the files that the program reads at start-up, in the order in which it reads them. */
  entries: string[];
  /** The main file is the config's init file or, for a package, its principal library. */
  main: string | undefined;
  /**
   * `candidates` lists the files in the config's language that `:modules` might show. Any of them that is not
   * shown in the end is reported as left out.
   */
  candidates: string[];
  /**
   * Return the files that a source loads, in load order. Call `writtenIn` to get a source's loads as written,
   * before they are resolved to files. Its `readAs` argument is the language to assume if the source's language
   * is unknown.
   */
  loadedBy(
    source: Source,
    writtenIn: (source: Source, readAs?: string) => FactsAndDoubts<LoadReference>,
  ): FactsAndDoubts<string>;
  /** Check whether a candidate file counts as a module even if no other file is seen to load it. */
  isModule(file: string): boolean;
  /**
   * If the program loads a file automatically, return the guards under which it does so. Otherwise return
   * undefined.
   */
  startOf?(file: string): Guards | undefined;
  /**
   * Return the start-up stage in which the program reads a file, according to its manual. Lower stages come
   * first, and the default stage is 0.
   */
  stageOf?(file: string): number;
  reasonAgainst?(file: string, source: Source | undefined): string | undefined;
}

/** A `ConfigSearch` describes the folder and the files in which to look for a program's config. */
export interface ConfigSearch {
  /** `paths` lists every file below the folder being searched, except the files of installed packages. */
  paths: readonly string[];
  folder: string;
  files: Files;
  /** Return the name of the language that a file's name implies. */
  languageNameOf(file: string): string;
}

export interface ConfigKind {
  /** The program's name is written as it appears in messages, such as `Emacs`, `Neovim` or `the shell`. */
  program: string;
  /**
   * One kind of config can cover several programs, as the shell covers zsh and bash. `chapters` then lists the
   * title of each program's chapter on the page.
   */
  chapters?: string[];
  /**
   * `isEditor` is true if the program is an editor, whose key bindings and packages a page can list in tables.
   */
  isEditor?: boolean;
  /** On a page with several configs, those with a lower `order` come first. */
  order: number;
  /**
   * `startUpFiles` lists the names of the files that the program reads at start-up, such as `init.el`. If a
   * project's main file has any other name, the project is a package and not a config.
   */
  startUpFiles: string[];
  /**
   * `isBuilt` is true for a config that is built ahead of time, as with Nix, instead of running when the
   * program starts.
   */
  isBuilt?: boolean;
  /**
   * `ownsItsFolder` is true if the config has a folder to itself, as with `~/.emacs.d`. A folder with such a
   * config at its top level is assumed to hold no other program's config.
   */
  ownsItsFolder?: boolean;
  /**
   * `isLanguageExclusive` is true if only one program uses the language, as with Emacs Lisp and Emacs. Any file
   * in the language can then be assumed to belong to that program's config.
   */
  isLanguageExclusive?: boolean;
  /**
   * `installedFolders` matches the folders where package managers install packages, such as `elpa`. Paths are
   * relative to the folder being searched. An entry with `holds` matches only if the folder contains a file of
   * that name.
   */
  installedFolders?: (RegExp | { folder: RegExp; holds: string })[];
  /**
   * This pattern matches folders that always hold the author's own files, even if `installedFolders` matches
   * too.
   */
  ownFolders?: RegExp;
  /**
   * `hasTitledFiles` is true if each file of the config has a title in its header comment, as in Emacs Lisp.
   * Such files read well in sequence, so a page does not group them by folder.
   */
  hasTitledFiles?: boolean;
  /**
   * This pattern matches files that must be compiled before the program can load them, such as Fennel for
   * Neovim.
   */
  compiledFiles?: RegExp;
  /**
   * `privateNames` matches the names of files that must not be published, such as `secrets.el`. It replaces the
   * default pattern for such names.
   */
  privateNames?: RegExp;
  find(search: ConfigSearch): ProgramConfig | undefined;
}

/**
 * Turn a list of loads into a list of files by calling `filesFor` on each, and pass the doubts through. A
 * config can use this as its `loadedBy` method if no load depends on another.
 */
export const resolveLoadsToFiles = (
  { found, doubts }: FactsAndDoubts<LoadReference>,
  filesFor: (load: LoadReference) => string[],
): FactsAndDoubts<string> => ({
  found: found.flatMap(filesFor),
  doubts,
});

const maxConfigDepth = 3;

export const stateFolderPattern =
  /^(?:\.(?!emacs\.d$|config$|doom\.d$|vim$|zsh$).*|eln-cache|var|auto-save-list|transient)$/;
const testPathPattern = /(?:^|\/)(?:tests?|spec)\/|[-_](?:tests?|spec)\.\w+$/;
const examplePathPattern = /(?:^|\/)(?:examples?|samples?|demos?|templates?)\//;

const foldersBetween = (base: string, file: string): string[] =>
  relativePath(base, file).split('/').slice(0, -1);

/**
 * Check whether a file is inside a folder of caches or saved state. Names such as `var` and `transient` count
 * only directly below `base`, whereas hidden folders count at any depth.
 */
export const isInStateFolder = (base: string, file: string): boolean =>
  foldersBetween(base, file).some(
    (name, depth) => stateFolderPattern.test(name) && (depth === 0 || name.startsWith('.')),
  );

/**
 * Classify a file as a test or an example by its path relative to `base`. Return undefined if it is neither.
 */
export function classifyTestOrExample(base: string, file: string): 'tests' | 'examples' | undefined {
  const name = relativePath(base, file);
  return testPathPattern.test(name) ? 'tests' : examplePathPattern.test(name) ? 'examples' : undefined;
}

/**
 * Return the files that have one of the given names and could start a config, shallowest first. Deeply nested
 * files, saved state, tests and examples are skipped.
 */
export function findStartUpFiles(names: readonly string[], paths: readonly string[], folder: string): string[] {
  const depthOf = (file: string): number => foldersBetween(folder, file).length;
  return paths
    .filter((file) => names.includes(path.basename(file)))
    .filter(
      (file) =>
        depthOf(file) <= maxConfigDepth &&
        !isInStateFolder(folder, file) &&
        !classifyTestOrExample(folder, file),
    )
    .sort((a, b) => depthOf(a) - depthOf(b));
}

export const namesWithAndWithoutDot = (names: string[]): string[] =>
  names.flatMap((name) => [`.${name}`, name]);

/** For each name, return the shallowest file that has that name, with or without a leading dot. */
export const findShallowestOfEachName = (names: string[], paths: readonly string[], folder: string): string[] =>
  names.flatMap((name) => findStartUpFiles(namesWithAndWithoutDot([name]), paths, folder).slice(0, 1));
