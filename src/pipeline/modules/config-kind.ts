// The interface that each kind of config implements for `findModules`.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';

export interface LeftOut {
  path: string;
  reason: string;
}

/** One program's config in one folder. */
export interface Config {
  /** `Emacs`, `Neovim`, `the shell` */
  program: string;
  base: string;
  /** The files that the program starts with, in that order. */
  entries: string[];
  /** The init file, or a package's main file. */
  main: string | undefined;
  /** The files of its language. Those that are not taken are named as left out. */
  candidates: string[];
  /** What a file loads, in that order. */
  loadsOf(source: Source): string[];
  /** Whether a candidate is a module even if nothing is seen to load it. */
  isModule(file: string): boolean;
  reasonAgainst?(file: string, source: Source | undefined): string | undefined;
}

/** Finds the configs of one kind among a folder's own files. */
export type ConfigKind = (paths: readonly string[], folder: string, files: Files) => Config[];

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

/** The files that agree with the longest end of a written path: `~/.emacs.d/lisp/a` may be `lisp/a` here. */
export function bestMatches(
  files: readonly string[],
  written: string,
  partOf: (file: string) => string,
): string[] {
  const parts = written.split('/').filter(Boolean);
  const endingIn = (from: number): string[] =>
    files.filter((file) => partOf(file).endsWith(path.sep + parts.slice(from).join(path.sep)));
  return parts.map((_, from) => endingIn(from)).find((found) => found.length > 0) ?? [];
}
