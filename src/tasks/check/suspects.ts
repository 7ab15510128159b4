// Narrows the search for something that moved, so that a committed `elpa/` is not read file by file.
import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import { gitRecords, type Repository } from '../../base/git/run.js';

/** What is known of the file that a moved region is in now. */
export interface Clue {
  /** The name of the file that it was in. The new one has the same extension. */
  name: string;
  /** A commit that still had it in the old place. The new file has changed since. */
  commit?: string;
  /** The new file has one of these, in any case, or else the same name. */
  words: string[];
}

/** Up to this many files are quicker to read than to have git search. */
const few = 300;

const escapePattern = (text: string): string => text.replace(/[\\*?[]/g, '\\$&');

function askGit(files: Files, repository: Repository, clues: readonly Clue[]): string[] {
  const folder = `./${escapePattern(relativePath(repository.top, files.root))}`;
  const extensions = [...new Set(clues.map(({ name }) => path.extname(name)))];
  const ofKind = extensions.map((extension) => `${folder.replace(/\/$/, '')}/*${escapePattern(extension)}`);
  const list = (words: string[], paths: string[], input?: string): string[] =>
    gitRecords(repository, [...words, '--', ...paths], { input, answers: [1] });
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
  // Git names a repository inside this one, and not its files.
  const withContents = (names: string[]): string[] =>
    names.map(absolute).flatMap((file) => (files.kind(file) === 'folder' ? files.list(file) : [file]));
  const isFew = changed.length <= few;
  if (isFew && clues.every(({ commit }) => commit)) return withContents(changed);

  const words = clues.flatMap((clue) => clue.words.map((word) => `${word}\n`)).join('');
  const grep = (...where: string[]): string[] =>
    words ? list(['grep', '-z', '-l', '-i', '-F', '--no-color', ...where, '-f', '-'], ofKind, words) : [];
  const names = new Set(clues.map(({ name }) => name));
  const found = [
    ...grep('--recurse-submodules'),
    ...(isFew ? [] : grep('--no-recurse-submodules', '--untracked')),
    ...[...list(['ls-files', '-z', '--recurse-submodules'], ofKind), ...changed].filter((name) =>
      names.has(name.slice(name.lastIndexOf('/') + 1)),
    ),
  ];
  return [...found.map(absolute), ...(isFew ? withContents(changed) : [])];
}

/** The files that may be meant. Those that this run has read are among them: an editor may hold newer text than git sees. */
export function candidateFiles(
  files: Files,
  repository: Repository | undefined,
  clues: readonly Clue[],
): string[] {
  const read = [...files.consulted].filter((file) => files.alreadyRead(file));
  const others = repository ? files.sites.withoutCopies(askGit(files, repository, clues)) : files.list();
  const extensions = new Set(clues.map(({ name }) => path.extname(name)));
  return [...new Set([...read, ...others])].filter((file) => extensions.has(path.extname(file)));
}
