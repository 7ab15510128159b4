// This module defines the interfaces through which `:modules` finds the files of a program's config, such as
// Emacs's. It also has helpers for locating those files.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Guards } from './guards.js';
import type { FactsAndDoubts, ReferenceToLoadedFile } from './reader.js';

/** A `ProgramConfig` describes the config of one program, such as Emacs, as found in one folder. */
export interface ProgramConfig {
  base: string;
  /** `entries` lists the files that the program reads at start-up, in the order in which it reads them. */
  entries: string[];
  /** The main file is the config's init file or, for a package, its principal library. */
  main: string | undefined;
  /**
   * `candidates` lists the files that might belong to the config, judging by their language. If `:modules` does
   * not show a candidate, it reports that file as left out.
   */
  candidates: string[];
  /**
   * Return the files that a source loads, in load order. The `writtenIn` callback gives the unresolved names
   * that a source loads, such as `a.b` in `require("a.b")`. If the source's language is unknown, the callback
   * parses it as the language `readAs`.
   */
  loadedBy(
    source: Source,
    writtenIn: (source: Source, readAs?: string) => FactsAndDoubts<ReferenceToLoadedFile>,
  ): FactsAndDoubts<string>;
  /** Check whether `:modules` should show a file even though no other file is known to load it. */
  isModule(file: string): boolean;
  /**
   * Some files are loaded automatically by the program. For such a file, return the guards that say when it is
   * loaded. Return undefined for any other file.
   */
  startOf?(file: string): Guards | undefined;
  /**
   * A program reads its start-up files in stages, in the order that its manual gives. Return the number of a
   * file's stage. Lower numbers come first, and the default is 0.
   */
  stageOf?(file: string): number;
  reasonAgainst?(file: string, source: Source | undefined): string | undefined;
}

/** A `ConfigSearchScope` describes the folder and the files in which to look for a program's config. */
export interface ConfigSearchScope {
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
   * A config may cover several programs: the shell's config covers both zsh and bash. Each program then gets
   * its own chapter on the page, and `chapters` lists the titles.
   */
  chapters?: string[];
  /**
   * `isEditor` is true if the program is an editor, whose key bindings and packages a page can list in tables.
   */
  isEditor?: boolean;
  /** On a page with several configs, those with a lower `order` come first. */
  order: number;
  /**
   * `startUpFiles` lists the names of the files that the program reads at start-up, such as `init.el`. A
   * project whose main file is not in this list is treated as a package rather than a config.
   */
  startUpFiles: string[];
  /**
   * `isBuilt` is true for a config that is built ahead of time, as with Nix, instead of running when the
   * program starts.
   */
  isBuilt?: boolean;
  /**
   * `ownsItsFolder` is true if the config does not share its folder with other programs, as with `~/.emacs.d`.
   * When such a config is at the top of the searched folder, orgweave assumes that no other config is there.
   */
  ownsItsFolder?: boolean;
  /**
   * `isLanguageExclusive` is true if only one program uses the language, as with Emacs Lisp and Emacs. Any file
   * in the language can then be assumed to belong to that program's config.
   */
  isLanguageExclusive?: boolean;
  /**
   * `installedFolders` matches the folders that hold third-party packages, such as `elpa`. The patterns are
   * tested on paths relative to the searched folder. If an entry has `holds`, the folder must also contain a
   * file of that name.
   */
  installedFolders?: (RegExp | { folder: RegExp; holds: string })[];
  /**
   * This pattern matches folders of the author's own files. It takes priority over `installedFolders`, which
   * matches folders of third-party packages.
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
  find(search: ConfigSearchScope): ProgramConfig | undefined;
}

/**
 * Resolve each name that a source loads to its files, by calling `filesFor`. The doubts are returned unchanged.
 * This helper suits a language in which each name can be resolved independently of the others.
 */
export const resolveLoadsToFiles = (
  { found, doubts }: FactsAndDoubts<ReferenceToLoadedFile>,
  filesFor: (load: ReferenceToLoadedFile) => string[],
): FactsAndDoubts<string> => ({
  found: found.flatMap(filesFor),
  doubts,
});

const maxConfigDepth = 3;

export const cacheOrStateFolderPattern =
  /^(?:\.(?!emacs\.d$|config$|doom\.d$|vim$|zsh$).*|eln-cache|var|auto-save-list|transient)$/;
const testPathPattern = /(?:^|\/)(?:tests?|spec)\/|[-_](?:tests?|spec)\.\w+$/;
const examplePathPattern = /(?:^|\/)(?:examples?|samples?|demos?|templates?)\//;

const foldersBetween = (base: string, file: string): string[] =>
  relativePath(base, file).split('/').slice(0, -1);

/**
 * Check whether a file is inside a folder of caches or saved state. Most hidden folders count as such, at any
 * depth. A folder such as `var` or `transient` counts only if it is directly inside `base`.
 */
export const isInCacheOrStateFolder = (base: string, file: string): boolean =>
  foldersBetween(base, file).some(
    (name, depth) => cacheOrStateFolderPattern.test(name) && (depth === 0 || name.startsWith('.')),
  );

/**
 * Classify a file as a test or an example by its path relative to `base`. Return undefined if it is neither.
 */
export function classifyTestOrExample(base: string, file: string): 'tests' | 'examples' | undefined {
  const name = relativePath(base, file);
  return testPathPattern.test(name) ? 'tests' : examplePathPattern.test(name) ? 'examples' : undefined;
}

/**
 * Return the files that have one of the given start-up names, such as `init.el`, shallowest first. Skip tests,
 * examples, caches and deeply nested files.
 */
export function findStartUpFiles(names: readonly string[], paths: readonly string[], folder: string): string[] {
  const depthOf = (file: string): number => foldersBetween(folder, file).length;
  return paths
    .filter((file) => names.includes(path.basename(file)))
    .filter(
      (file) =>
        depthOf(file) <= maxConfigDepth &&
        !isInCacheOrStateFolder(folder, file) &&
        !classifyTestOrExample(folder, file),
    )
    .sort((a, b) => depthOf(a) - depthOf(b));
}

export const namesWithAndWithoutDot = (names: string[]): string[] =>
  names.flatMap((name) => [`.${name}`, name]);

/** For each name, such as `zshrc`, return the least deeply nested file called `zshrc` or `.zshrc`. */
export const findShallowestStartUpFiles = (
  names: string[],
  paths: readonly string[],
  folder: string,
): string[] =>
  names.flatMap((name) => findStartUpFiles(namesWithAndWithoutDot([name]), paths, folder).slice(0, 1));
