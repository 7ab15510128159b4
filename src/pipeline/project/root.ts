// This module finds a project's root and repository from the current folder and the documents that the user
// named.

import { existsSync, lstatSync } from 'node:fs';
import path from 'node:path';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { isGlob, splitAtFirstWildcard } from '../../base/files/glob.js';
import { folderAndAncestors, folderContainsPath } from '../../base/files/paths.js';
import { findDotfilesRepositoryForFolder } from '../../base/git/dotfiles.js';
import { findEnclosingRepository, hasExternalGitFolder } from '../../base/git/repository.js';
import type { Repository } from '../../base/git/run.js';
import { configFileName } from './config.js';

/**
 * Return the target of a symlink that GNU Stow could have made, and undefined for any other file. A Stow
 * symlink lies outside every repository, and points to a file of the same name in a repository.
 */
export function stowLinkTargetOf(file: string): string | undefined {
  if (!undefinedOnExpectedError(() => lstatSync(file, { throwIfNoEntry: false }))?.isSymbolicLink())
    return undefined;
  const real = undefinedOnExpectedError(() => realPathOnDisk(file));
  if (real === undefined || path.basename(real) !== path.basename(file)) return undefined;
  return !findEnclosingRepository(path.dirname(file)) && findEnclosingRepository(path.dirname(real))
    ? real
    : undefined;
}

/**
 * Resolve the symlinked folders in a document's path, because the user may reach the project through one.
 * Return a glob unchanged.
 *
 * The document itself may be a symlink too. Follow it only if it looks like a GNU Stow link into a repository.
 * Any other symlink is left for `Files` to check.
 */
export function resolveFolderSymlinks(cwd: string, pattern: string): string {
  if (isGlob(pattern) || pattern.startsWith('!')) return pattern;
  const written = path.resolve(cwd, pattern);
  const file = path.join(realPathOnDisk(path.dirname(written)), path.basename(written));
  return stowLinkTargetOf(file) ?? file;
}

function commonFolder(cwd: string, patterns: readonly string[]): string {
  const folders = patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .map((pattern) =>
      isGlob(pattern) && !existsSync(path.resolve(cwd, pattern))
        ? realPathOnDisk(splitAtFirstWildcard(cwd, pattern).base)
        : path.dirname(path.resolve(cwd, pattern)),
    );
  return (
    [...folderAndAncestors(folders[0] ?? cwd)].find(
      (each) => existsSync(each) && folders.every((folder) => folderContainsPath(each, folder)),
    ) ?? cwd
  );
}

export function findProjectRoot(
  cwd: string,
  patterns: readonly string[],
): { root: string; repository: Repository | undefined } {
  const folder = commonFolder(cwd, patterns);
  const around = findEnclosingRepository(folder);
  if (around && !hasExternalGitFolder(around)) return { root: around.top, repository: around };
  // The folder is in no ordinary repository, but it may be in a dotfiles repository that covers the whole home
  // folder. A home folder can hold many projects, so take the folder of the nearest `orgweave.json` as the
  // root.
  const repository = around ?? findDotfilesRepositoryForFolder(folder);
  const configured = [...folderAndAncestors(folder)].find(
    (each) => folderContainsPath(repository?.top ?? cwd, each) && existsSync(path.join(each, configFileName)),
  );
  return { root: configured ?? around?.top ?? folder, repository };
}
