// This module declares the library's public types. They must not depend on the types of any other package.
import type { Diagnostic } from './base/diagnostics/diagnostic.js';

/** Each format's name is its file extension. */
export type Format = 'md' | 'html' | 'txt' | 'org' | 'texi';

export interface ProjectOptions {
  /**
   * Relative paths in options and in results are relative to `cwd`. It defaults to the current working
   * directory.
   */
  cwd?: string;
  /**
   * The documents are given as file names or globs. They default to the list in `orgweave.json`, then to
   * `config.org`, then to `README.org`, and last to a `README.md` that contains directives.
   */
  documents?: readonly string[];
  /** The files and folders in `allow` may be used even if they are outside the project or ignored by git. */
  allow?: readonly string[];
}

export interface PublishOptions {
  /**
   * `formats` lists the formats to build. For a site (see `outDir`), the default is `html`. Otherwise the
   * default comes from `orgweave.json`, and falls back to `md`.
   */
  formats?: readonly Format[];
  /** `output` names the file to write. It can be used only when one document is built in one format. */
  output?: string;
  /** If `outDir` is set, the documents are built as a site of linked pages in that folder. */
  outDir?: string;
  /**
   * If `split` is true, a site gets a separate page for each top-level heading, and can be searched. The
   * default comes from `orgweave.json`.
   */
  split?: boolean;
  /** If `selectTags` is set, only the subtrees that have one of its tags are published. */
  selectTags?: readonly string[];
  /**
   * Subtrees that have a tag in `excludeTags` are left out, in addition to those that the document excludes.
   */
  excludeTags?: readonly string[];
}

export interface BuildOptions extends ProjectOptions, PublishOptions {
  /**
   * A build normally refuses to overwrite text that orgweave did not generate and that git has no copy of. Set
   * `force` to overwrite it anyway.
   */
  force?: boolean;
  /** If `write` is false, the build returns the text of the outputs and writes no files. */
  write?: boolean;
}

export interface Output {
  document: string;
  file: string;
  format: Format;
  text: string;
  /** `written` is true if this build changed the file on disk. */
  written: boolean;
}

export interface BuildResult {
  /** If there is any error, the list of outputs is empty and no file was written. */
  outputs: Output[];
  /**
   * `removed` lists the pages of a split site that were deleted because their headings no longer exist. It is
   * absent if no page was deleted.
   */
  removed?: string[];
  diagnostics: Diagnostic[];
}

export interface CheckOptions extends ProjectOptions, PublishOptions {
  /**
   * `since` names the git revision to compare with when looking for drifted line numbers and stale mentions of
   * names. It defaults to `HEAD`.
   */
  since?: string;
}

export interface CheckResult {
  diagnostics: Diagnostic[];
}
