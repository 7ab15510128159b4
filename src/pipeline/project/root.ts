// This module finds a project's root and repository from the current folder and the documents that the user
// named.

import { existsSync, lstatSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { isGlob, splitAtFirstWildcard } from '../../base/files/glob.js';
import { foldersUpFrom, isWithin } from '../../base/files/paths.js';
import { dotfilesRepositoryTracking } from '../../base/git/dotfiles.js';
import { findEnclosingRepository, hasExternalGitFolder } from '../../base/git/repository.js';
import type { Repository } from '../../base/git/run.js';
import { configFileName } from './config.js';

/**
 * Return the target of a symbolic link of the kind that GNU Stow makes: the link is outside any repository, and
 * points to a file of the same name inside one. Return undefined for any other file.
 */
export function stowLinkTargetOf(file: string): string | undefined {
  if (!orNothing(() => lstatSync(file, { throwIfNoEntry: false }))?.isSymbolicLink()) return undefined;
  const real = orNothing(() => realPathOnDisk(file));
  if (real === undefined || path.basename(real) !== path.basename(file)) return undefined;
  return !findEnclosingRepository(path.dirname(file)) && findEnclosingRepository(path.dirname(real))
    ? real
    : undefined;
}

/**
 * Resolve the symlinks in the folder part of a document's path, since the user may reach the project through a
 * symlink. Return a glob unchanged.
 *
 * If the document itself is a symlink, resolve it only if GNU Stow could have made it. A symlink inside the
 * project is left alone, so that it is checked when it is read.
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
    [...foldersUpFrom(folders[0] ?? cwd)].find(
      (each) => existsSync(each) && folders.every((folder) => isWithin(each, folder)),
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
  const repository = around ?? dotfilesRepositoryTracking(folder);
  const configured = [...foldersUpFrom(folder)].find(
    (each) => isWithin(repository?.top ?? cwd, each) && existsSync(path.join(each, configFileName)),
  );
  return { root: configured ?? around?.top ?? folder, repository };
}
