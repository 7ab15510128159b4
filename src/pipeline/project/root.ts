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
 * Resolve the symbolic links in the folder of a document that the user named, since the user may reach the
 * project through a link. The file itself is resolved only if it is a Stow link, because links inside the
 * project have to be checked when they are read. Globs are returned unchanged.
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
  // There is no ordinary repository here, but a dotfiles repository may cover the whole home folder. That
  // folder can hold many projects, so the nearest `orgweave.json` marks the root, however the repository was
  // found.
  const repository = around ?? dotfilesRepositoryTracking(folder);
  const configured = [...foldersUpFrom(folder)].find(
    (each) => isWithin(repository?.top ?? cwd, each) && existsSync(path.join(each, configFileName)),
  );
  return { root: configured ?? around?.top ?? folder, repository };
}
