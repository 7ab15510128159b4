// Dotfiles are often kept in a repository whose work tree is the home folder, with no `.git` to show it.

import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { anyFailure, orNothing } from '../diagnostics/or-nothing.js';
import { foldersUpFrom } from '../files/paths.js';
import { homeFolder, isGitFolder, namesIn } from './folders.js';
import { repositoryOver } from './repository.js';
import { gitRecords, type Repository } from './run.js';

function yadmFolder(home: string): string {
  return path.join(process.env.XDG_DATA_HOME || path.join(home, '.local/share'), 'yadm/repo.git');
}

/** A bare repository that only serves others has no index. Nor has a new one, so there the name must tell. */
function mayHoldDotfiles(folder: string): boolean {
  return /^\.(?!git$)|dot/i.test(path.basename(folder)) || existsSync(path.join(folder, 'index'));
}

/** The repositories that a folder below the home folder may belong to: yadm's, and each bare one right in it. */
export function dotfilesRepositories(folder: string): Repository[] {
  const home = existsSync(homeFolder()) ? realpathSync(homeFolder()) : undefined;
  if (home === undefined || ![...foldersUpFrom(folder)].includes(home)) return [];
  // One that git cannot open is not known to be this folder's, and ignore files hold without it.
  return [yadmFolder(home), ...namesIn(home).filter(mayHoldDotfiles)]
    .filter(isGitFolder)
    .flatMap((gitFolder) => orNothing(() => repositoryOver(home, gitFolder), anyFailure) ?? []);
}

/** The one that tracks a file in this folder. */
export function dotfilesTracking(folder: string): Repository | undefined {
  return dotfilesRepositories(folder).find((repository) => {
    const words = ['--literal-pathspecs', 'ls-files', '-z', '--', path.relative(repository.top, folder) || '.'];
    return gitRecords(repository, words).some((name) => existsSync(path.join(repository.top, name)));
  });
}
