// This module finds dotfiles repositories. Their working tree is the home folder, but they are stored
// elsewhere, so there is no `~/.git` to find them by.

import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import { folderAndAncestors } from '../files/paths.js';
import { homeFolder, isGitFolder, pathsInFolder } from './folders.js';
import { openRepository } from './repository.js';
import { type Repository, runGitAndSplitOnNul } from './run.js';

function yadmFolder(home: string): string {
  return path.join(process.env.XDG_DATA_HOME || path.join(home, '.local/share'), 'yadm/repo.git');
}

/**
 * Guess whether a bare repository holds dotfiles. An index file is a good sign, because it shows that the
 * repository is used with a working tree. A new repository has no index yet, so a name such as `.cfg` or
 * `dotfiles` is also enough.
 */
function mayHoldDotfiles(folder: string): boolean {
  return /^\.(?!git$)|dot/i.test(path.basename(folder)) || existsSync(path.join(folder, 'index'));
}

/**
 * Return the dotfiles repositories that a folder under the home folder could belong to. The candidates are
 * yadm's repository and the bare repositories directly inside the home folder.
 */
export function candidateDotfilesRepositories(folder: string): Repository[] {
  const home = existsSync(homeFolder()) ? realpathSync(homeFolder()) : undefined;
  if (home === undefined || ![...folderAndAncestors(folder)].includes(home)) return [];
  // Skip a repository that git cannot open, because it may have nothing to do with the project. Skipping is
  // safe, because `.gitignore` files are applied even without a repository.
  return [yadmFolder(home), ...pathsInFolder(home).filter(mayHoldDotfiles)]
    .filter(isGitFolder)
    .flatMap(
      (gitFolder) => undefinedOnExpectedError(() => openRepository(home, gitFolder), ignoreAnyFailure) ?? [],
    );
}

/** Return the dotfiles repository that tracks at least one existing file in the folder. */
export function findDotfilesRepositoryForFolder(folder: string): Repository | undefined {
  return candidateDotfilesRepositories(folder).find((repository) => {
    const words = ['--literal-pathspecs', 'ls-files', '-z', '--', path.relative(repository.top, folder) || '.'];
    return runGitAndSplitOnNul(repository, words).some((name) => existsSync(path.join(repository.top, name)));
  });
}
