// What a language tells `findModules` about the program that is configured in it, and the helpers for that.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Guards } from './guards.js';
import type { Findings, Load } from './reader.js';

/** One program's config in one folder. */
export interface Config {
  base: string;
  /** The files that the program starts with, in that order. */
  entries: string[];
  /** The init file, or a package's main file. */
  main: string | undefined;
  /** The files of its language. Those that are not taken are named as left out. */
  candidates: string[];
  /** The files that a source loads, in that order. `writtenIn` gives its loads as facts, read as the language `readAs` if it has none. */
  loadedBy(source: Source, writtenIn: (source: Source, readAs?: string) => Findings<Load>): Findings<string>;
  /** Whether a candidate is a module even if nothing is seen to load it. */
  isModule(file: string): boolean;
  /** For a file that the program reads without being told to: the guards under which it does. */
  startOf?(file: string): Guards | undefined;
  /** When the program reads a file, by its manual. The files of a lower stage come first, and the usual stage is 0. */
  stageOf?(file: string): number;
  reasonAgainst?(file: string, source: Source | undefined): string | undefined;
}

/** Where a config is looked for. */
export interface Search {
  /** The files below the folder, less those that are installed. */
  paths: readonly string[];
  folder: string;
  files: Files;
  /** The name of the language that a file has by its own name. */
  languageNameOf(file: string): string;
}

export interface ConfigKind {
  /** `Emacs`, `Neovim`, `the shell` */
  program: string;
  /** The chapters that its files go into, where it stands for several programs. */
  chapters?: string[];
  /** Whether the program has key bindings and packages, for the tables of a page. */
  isEditor?: boolean;
  /** Where its config goes on a page that has several. */
  order: number;
  /** The names of the files that it starts with. A main file with another name is a package's. */
  startUpFiles: string[];
  /** Whether the config is built, and not run when the program starts. */
  isBuilt?: boolean;
  /** Whether a folder that has such a config at its top holds nothing else of interest. */
  ownsItsFolder?: boolean;
  /** Whether the language serves no other program, so that any files in it can be taken for this config. */
  isOnlyUse?: boolean;
  /** The folders where its package managers put packages, by their paths from the top. `holds` names a file that proves it. */
  installedFolders?: (RegExp | { folder: RegExp; holds: string })[];
  /** The paths below which no package manager writes. */
  ownFolders?: RegExp;
  /** Whether its files have titles in their headers and read well in a row, so that a page does not group them by folder. */
  hasTitledFiles?: boolean;
  /** The files in a further language of the program, which are never loaded as they stand. */
  compiledFiles?: RegExp;
  /** The names of private files, in the place of the usual ones. */
  privateNames?: RegExp;
  find(search: Search): Config | undefined;
}

/** A config's `loadedBy`, where the files of each load can be found by itself. */
export const resolved = (
  { found, doubts }: Findings<Load>,
  filesFor: (load: Load) => string[],
): Findings<string> => ({
  found: found.flatMap(filesFor),
  doubts,
});

const deepestConfig = 3;

export const stateFolder =
  /^(?:\.(?!emacs\.d$|config$|doom\.d$|vim$|zsh$).*|eln-cache|var|auto-save-list|transient)$/;
const testName = /(?:^|\/)(?:tests?|spec)\/|[-_](?:tests?|spec)\.\w+$/;
const exampleName = /(?:^|\/)(?:examples?|samples?|demos?|templates?)\//;

const foldersBetween = (base: string, file: string): string[] =>
  relativePath(base, file).split('/').slice(0, -1);

/** Below the top, `var` and `transient` are names like any other. */
export const isInStateFolder = (base: string, file: string): boolean =>
  foldersBetween(base, file).some(
    (name, depth) => stateFolder.test(name) && (depth === 0 || name.startsWith('.')),
  );

/** Whether a file is among the tests or the examples, by its path from `base`. */
export function testsOrExamples(base: string, file: string): 'tests' | 'examples' | undefined {
  const name = relativePath(base, file);
  return testName.test(name) ? 'tests' : exampleName.test(name) ? 'examples' : undefined;
}

/** The files with one of these names that could start a config, the nearest to the top first. */
export function filesNamed(names: readonly string[], paths: readonly string[], folder: string): string[] {
  const depthOf = (file: string): number => foldersBetween(folder, file).length;
  return paths
    .filter((file) => names.includes(path.basename(file)))
    .filter(
      (file) =>
        depthOf(file) <= deepestConfig && !isInStateFolder(folder, file) && !testsOrExamples(folder, file),
    )
    .sort((a, b) => depthOf(a) - depthOf(b));
}

export const withAndWithoutDot = (names: string[]): string[] => names.flatMap((name) => [`.${name}`, name]);

/** Of each name, the file nearest the top. */
export const firstOfEach = (names: string[], paths: readonly string[], folder: string): string[] =>
  names.flatMap((name) => filesNamed(withAndWithoutDot([name]), paths, folder).slice(0, 1));
