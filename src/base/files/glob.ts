import { createRequire } from 'node:module';
import path from 'node:path';
import { sortedBy } from '../collections/sorted.js';
import { withinTime } from '../diagnostics/limits.js';
import { anyError, orNothing } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import type { Files } from './files.js';
import { isWithin, relativePath, resolveFrom } from './paths.js';

const globMark = /[*?[{]|[+@!]\(/;

export function isGlob(pattern: string): boolean {
  return globMark.test(pattern);
}

/** Splits a pattern at its first wildcard, so that the folder's own name is never read as one. */
export function globBase(folder: string, pattern: string): { base: string; rest: string } {
  const parts = pattern.split(path.sep === '/' ? '/' : /[/\\]/);
  const fixed = parts.findIndex(isGlob);
  const prefix = parts.slice(0, fixed).map((part) => `${part}/`);
  return { base: resolveFrom(path.join(folder, '_'), prefix.join('')), rest: parts.slice(fixed).join('/') };
}

/** Whether `pattern` is to be matched. A file that really has that name wins. */
export function needsMatching(files: Files, folder: string, pattern: string): boolean {
  return isGlob(pattern) && files.kind(path.resolve(folder, pattern)) === 'missing';
}

/** Loaded on demand, because most runs have no glob. */
function micromatch(): typeof import('micromatch') {
  return createRequire(import.meta.url)('micromatch');
}

/** A test of relative paths, in which a wildcard matches a leading dot too. What is no pattern matches nothing. */
export function globMatcher(pattern: string): (name: string) => boolean {
  return orNothing(() => micromatch().matcher(pattern.normalize(), { dot: true }), anyError) ?? (() => false);
}

/** Whether a pattern could match something below the folder that is `name` from where the pattern starts. */
function reachesInto(pattern: string, name: string): boolean {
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
 * For a pattern such as `{init.el,lisp/*.el}`: the files in and under the names that it starts with, so that a large
 * folder beside them is not listed. Nothing unless each is plainly there, for then only the full list can tell.
 */
function listNamed(files: Files, folder: string, pattern: string): string[] | undefined {
  const choices = /^\{([^{}()[\]\\]*,[^{}()[\]\\]*)\}(?:\/|$)/.exec(pattern)?.[1]?.split(',') ?? [];
  const names = new Set(choices.map((choice) => choice.replace(/\/.*/s, '')));
  const isPlain = (name: string): boolean => {
    const file = path.join(folder, name);
    const isThere = path.dirname(file) === folder && ['file', 'folder'].includes(files.kind(file));
    return !isGlob(name) && isThere && files.confine(file) === file && !files.store.isIgnored(file);
  };
  if (names.size === 0 || ![...names].every(isPlain)) return undefined;
  const isFolder = (name: string): boolean => files.kind(path.join(folder, name)) === 'folder';
  const key = (name: string): string => name.normalize() + (isFolder(name) ? '/' : '');
  return sortedBy([...names], key).flatMap((name) =>
    isFolder(name) ? files.list(path.join(folder, name)) : path.join(folder, name),
  );
}

/** The files that match a pattern relative to `folder`, in a stable order and less those that git ignores. */
export function matchGlob(
  files: Files,
  folder: string,
  pattern: string,
  isWanted: (submodule: string) => boolean = () => true,
): string[] {
  const { base, rest } = globBase(folder, pattern);
  const realBase = files.admit(base);
  const candidates = listNamed(files, realBase, rest) ?? files.list(base);
  const couldMatch = (gap: string): boolean =>
    isWithin(gap, realBase) || reachesInto(rest, relativePath(realBase, gap));
  const { matcher } = micromatch();
  return withinTime(`the glob "${pattern}"`, () => {
    try {
      const matches = matcher(rest.normalize());
      files.requireCheckedOut(realBase, (gap) => couldMatch(gap) && isWanted(gap));
      return candidates.filter((file) => matches(relativePath(realBase, file).normalize()));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw new Failure('missing-file', `the glob cannot be read: ${error.message}`);
    }
  });
}

/** Names and globs to files. A pattern that starts with `!` takes files out again. */
export function expandPatterns(files: Files, folder: string, patterns: readonly string[]): string[] {
  const found = new Set<string>();
  const positive = (written: string): string => written.replace(/^!(?!\()/, '');
  const takenOut = patterns.filter((written) => positive(written) !== written).map(positive);
  const isKept = (submodule: string): boolean =>
    !takenOut.some((pattern) => reachesInto(path.posix.normalize(pattern), relativePath(folder, submodule)));
  for (const written of patterns) {
    const pattern = positive(written);
    const named = needsMatching(files, folder, pattern)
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
