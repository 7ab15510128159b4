// This module narrows down which files to search for code that has moved, so that a large committed folder such
// as `elpa/` is not read file by file.
import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import { type Repository, runGitAndSplitOnNul } from '../../base/git/run.js';

/** A `MovedCodeSearchHints` holds what is known about the file that a region has moved to. */
export interface MovedCodeSearchHints {
  /**
   * Code has moved out of the file with this name, such as `init.el`. Only files with the same extension are
   * searched for that code.
   */
  fileName: string;
  /**
   * The region had not yet moved at this commit, so only files that have changed since then need to be
   * searched.
   */
  commit?: string;
  /**
   * The search for the moved region looks in files that contain one of these words, ignoring case. It also
   * looks in files with the same base name as the old file.
   */
  words: string[];
}

/** If no more than this many files have changed, reading them all is quicker than running `git grep`. */
const maxFilesToRead = 300;

const escapePathspec = (text: string): string => text.replace(/[\\*?[]/g, '\\$&');

function findCandidatesWithGit(
  files: Files,
  repository: Repository,
  clues: readonly MovedCodeSearchHints[],
): string[] {
  const folder = `./${escapePathspec(relativePath(repository.top, files.root))}`;
  const extensions = [...new Set(clues.map(({ fileName }) => path.extname(fileName)))];
  const extensionPatterns = extensions.map(
    (extension) => `${folder.replace(/\/$/, '')}/*${escapePathspec(extension)}`,
  );
  const list = (words: string[], paths: string[], input?: string): string[] =>
    runGitAndSplitOnNul(repository, [...words, '--', ...paths], { input, answers: [1] });
  const absolute = (name: string): string => path.resolve(repository.top, name);

  const commits = [...new Set(clues.flatMap(({ commit }) => commit ?? []))];
  const changed = [
    ...commits.flatMap((commit) =>
      list(
        ['diff-index', '-z', '--name-only', '--diff-filter=d', '--ignore-submodules=none', commit],
        [folder],
      ),
    ),
    ...list(['ls-files', '-z', '--others', '--exclude-standard'], [folder]),
  ];
  // Git lists a nested repository as a single folder, so expand each folder into its files.
  const expandFolders = (names: string[]): string[] =>
    names.map(absolute).flatMap((file) => (files.kind(file) === 'folder' ? files.list(file) : [file]));
  const isFew = changed.length <= maxFilesToRead;
  if (isFew && clues.every(({ commit }) => commit)) return expandFolders(changed);

  const words = clues.flatMap((clue) => clue.words.map((word) => `${word}\n`)).join('');
  const grep = (...where: string[]): string[] =>
    words
      ? list(['grep', '-z', '-l', '-i', '-F', '--no-color', ...where, '-f', '-'], extensionPatterns, words)
      : [];
  const names = new Set(clues.map(({ fileName }) => fileName));
  const found = [
    ...grep('--recurse-submodules'),
    ...(isFew ? [] : grep('--no-recurse-submodules', '--untracked')),
    ...[...list(['ls-files', '-z', '--recurse-submodules'], extensionPatterns), ...changed].filter((name) =>
      names.has(name.slice(name.lastIndexOf('/') + 1)),
    ),
  ];
  return [...found.map(absolute), ...(isFew ? expandFolders(changed) : [])];
}

/**
 * Return the files to search for a region that has moved. Always include the files that are already loaded,
 * because they may have unsaved edits that git cannot see.
 */
export function filesToSearchForMovedCode(
  files: Files,
  repository: Repository | undefined,
  clues: readonly MovedCodeSearchHints[],
): string[] {
  const read = [...files.consulted].filter((file) => files.alreadyRead(file));
  const others = repository
    ? files.sites.withoutCopies(findCandidatesWithGit(files, repository, clues))
    : files.list();
  const extensions = new Set(clues.map(({ fileName }) => path.extname(fileName)));
  return [...new Set([...read, ...others])].filter((file) => extensions.has(path.extname(file)));
}
