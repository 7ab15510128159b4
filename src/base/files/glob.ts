import { createRequire } from 'node:module';
import path from 'node:path';
import { sortedBy } from '../collections/sorted.js';
import { runWithTimeLimit } from '../diagnostics/limits.js';
import { ignoreAnyError, undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import type { Files } from './files.js';
import { folderContainsPath, relativePath, resolveRelativeToFile } from './paths.js';

const wildcardPattern = /[*?[{]|[+@!]\(/;

export function isGlob(pattern: string): boolean {
  return wildcardPattern.test(pattern);
}

/**
 * Split a glob at its first wildcard: `lisp/*.el` gives the absolute path of `lisp`, and the pattern `*.el`.
 * The folder is kept out of the pattern because its path may contain `[` or `*`, which would act as wildcards.
 */
export function splitAtFirstWildcard(folder: string, pattern: string): { base: string; rest: string } {
  const parts = pattern.split(path.sep === '/' ? '/' : /[/\\]/);
  const fixed = parts.findIndex(isGlob);
  const prefix = parts.slice(0, fixed).map((part) => `${part}/`);
  return {
    base: resolveRelativeToFile(path.join(folder, '_'), prefix.join('')),
    rest: parts.slice(fixed).join('/'),
  };
}

/** Return true if `pattern` has wildcards and no file has exactly that name. */
export function shouldExpandAsGlob(files: Files, folder: string, pattern: string): boolean {
  return isGlob(pattern) && files.kind(path.resolve(folder, pattern)) === 'missing';
}

/** Load micromatch on demand, because most runs use no glob. */
function micromatch(): typeof import('micromatch') {
  return createRequire(import.meta.url)('micromatch');
}

/**
 * Return a function that tests relative paths against a glob. Wildcards also match a leading dot, and an
 * invalid glob matches nothing.
 */
export function createGlobMatcher(pattern: string): (name: string) => boolean {
  return (
    undefinedOnExpectedError(() => micromatch().matcher(pattern.normalize(), { dot: true }), ignoreAnyError) ??
    (() => false)
  );
}

/**
 * Return true if a glob could match a file inside the folder `name`. The folder's path and the glob must be
 * relative to the same base folder.
 */
function canMatchInside(pattern: string, name: string): boolean {
  const folders = name.split('/');
  return micromatch()
    .braces(pattern, { expand: true })
    .some((each) => {
      const parts = each.split('/');
      const deep = parts.findIndex((part) => part.includes('**'));
      const fixed = deep < 0 ? parts : parts.slice(0, deep);
      if (deep < 0 && parts.length <= folders.length) return false;
      return folders.every((folder, index) => micromatch().isMatch(folder, fixed[index] || '*'));
    });
}

/**
 * List the files that a glob such as `{init.el,lisp/*.el}` could match. Only `init.el` and `lisp` are examined,
 * so large folders next to them are never listed.
 *
 * Return undefined if the caller has to list the whole folder instead. That happens when a name in the braces
 * is a wildcard, a symlink, a missing file or an ignored file.
 */
function listBraceAlternatives(files: Files, folder: string, pattern: string): string[] | undefined {
  const choices = /^\{([^{}()[\]\\]*,[^{}()[\]\\]*)\}(?:\/|$)/.exec(pattern)?.[1]?.split(',') ?? [];
  const names = new Set(choices.map((choice) => choice.replace(/\/.*/s, '')));
  const isOrdinaryPath = (name: string): boolean => {
    const file = path.join(folder, name);
    const isThere = path.dirname(file) === folder && ['file', 'folder'].includes(files.kind(file));
    return !isGlob(name) && isThere && files.resolveInProject(file) === file && !files.store.isIgnored(file);
  };
  if (names.size === 0 || ![...names].every(isOrdinaryPath)) return undefined;
  const isFolder = (name: string): boolean => files.kind(path.join(folder, name)) === 'folder';
  const key = (name: string): string => name.normalize() + (isFolder(name) ? '/' : '');
  return sortedBy([...names], key).flatMap((name) =>
    isFolder(name) ? files.list(path.join(folder, name)) : path.join(folder, name),
  );
}

/** Return the files that match a glob relative to `folder`, in a stable order. Omit files that git ignores. */
export function matchGlob(
  files: Files,
  folder: string,
  pattern: string,
  isWanted: (submodule: string) => boolean = () => true,
): string[] {
  const { base, rest } = splitAtFirstWildcard(folder, pattern);
  const realBase = files.resolvePublishable(base);
  const candidates = listBraceAlternatives(files, realBase, rest) ?? files.list(base);
  const couldMatch = (submodule: string): boolean =>
    folderContainsPath(submodule, realBase) || canMatchInside(rest, relativePath(realBase, submodule));
  const { matcher } = micromatch();
  return runWithTimeLimit(`the glob "${pattern}"`, () => {
    try {
      const matches = matcher(rest.normalize());
      files.requireCheckedOut(realBase, (submodule) => couldMatch(submodule) && isWanted(submodule));
      return candidates.filter((file) => matches(relativePath(realBase, file).normalize()));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw new Failure('missing-file', `the glob cannot be read: ${error.message}`);
    }
  });
}

/** Expand a list of file names and globs into paths. A pattern that starts with `!` removes earlier matches. */
export function expandFileNamesAndGlobs(files: Files, folder: string, patterns: readonly string[]): string[] {
  const found = new Set<string>();
  const withoutNegation = (written: string): string => written.replace(/^!(?!\()/, '');
  const exclusions = patterns.filter((written) => withoutNegation(written) !== written).map(withoutNegation);
  const isKept = (submodule: string): boolean =>
    !exclusions.some((pattern) =>
      canMatchInside(path.posix.normalize(pattern), relativePath(folder, submodule)),
    );
  for (const written of patterns) {
    const pattern = withoutNegation(written);
    const named = shouldExpandAsGlob(files, folder, pattern)
      ? matchGlob(files, folder, pattern, isKept)
      : [path.resolve(folder, pattern)];
    if (pattern === written && named.length === 0) {
      throw new Failure('missing-file', `no file matches ${pattern}`);
    }
    for (const file of named) {
      if (pattern === written) found.add(file);
      else found.delete(file);
    }
  }
  return [...found];
}
