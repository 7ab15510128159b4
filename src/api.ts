// The types of the library. They are public, and depend on no other package's types.
import type { Diagnostic } from './base/diagnostics/diagnostic.js';

/** Each format's name is its file extension. */
export type Format = 'md' | 'html' | 'txt' | 'org' | 'texi';

export interface ProjectOptions {
  /** The folder that relative paths start from, in options and in results. By default the current one. */
  cwd?: string;
  /** Names or globs. By default those of `orgweave.json`, else `config.org`, else `README.org`. */
  documents?: readonly string[];
  /** Files and folders that may be used although they are outside the project or ignored by git. */
  allow?: readonly string[];
}

export interface PublishOptions {
  /** By default those of `orgweave.json`, else `md`; with `outDir`, `html`. */
  formats?: readonly Format[];
  /** The file to write, for one document in one format. */
  output?: string;
  /** A folder to build a linked site in. */
  outDir?: string;
  /** In a site: a page for each top-level heading, and a search. By default as `orgweave.json` says. */
  split?: boolean;
  /** Publish only subtrees with one of these tags. */
  selectTags?: readonly string[];
  /** Leave out subtrees with one of these tags too. */
  excludeTags?: readonly string[];
}

export interface BuildOptions extends ProjectOptions, PublishOptions {
  /** Replace an output even if its content is neither ours nor in git. */
  force?: boolean;
  /** With `false`, only return the text. */
  write?: boolean;
}

export interface Output {
  document: string;
  file: string;
  format: Format;
  text: string;
  /** Whether this call changed the file. */
  written: boolean;
}

export interface BuildResult {
  /** Empty if there is any error; nothing was written then. */
  outputs: Output[];
  /** The pages of a split site whose headings have gone, if there were any. */
  removed?: string[];
  diagnostics: Diagnostic[];
}

export interface CheckOptions extends ProjectOptions, PublishOptions {
  /** The git revision that line numbers are compared with. By default `HEAD`. */
  since?: string;
}

export interface CheckResult {
  diagnostics: Diagnostic[];
}
