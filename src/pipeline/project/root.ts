// Finds a project's root and repository from where a command was run, and what it was given.

import { existsSync, lstatSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { globBase, isGlob } from '../../base/files/glob.js';
import { foldersUpFrom, isWithin } from '../../base/files/paths.js';
import { dotfilesTracking } from '../../base/git/dotfiles.js';
import { isDetached, repositoryAround } from '../../base/git/repository.js';
import type { Repository } from '../../base/git/run.js';
import { configName } from './config.js';

/** Where a file really is, if it is a link from outside any repository to its namesake in one, as stow makes them. */
export function stowTarget(file: string): string | undefined {
  if (!orNothing(() => lstatSync(file, { throwIfNoEntry: false }))?.isSymbolicLink()) return undefined;
  const real = orNothing(() => realPathOnDisk(file));
  if (real === undefined || path.basename(real) !== path.basename(file)) return undefined;
  return !repositoryAround(path.dirname(file)) && repositoryAround(path.dirname(real)) ? real : undefined;
}

/** The user may reach the project through a symlink; inside it, every link is checked. */
export function withRealFolder(cwd: string, pattern: string): string {
  if (isGlob(pattern) || pattern.startsWith('!')) return pattern;
  const written = path.resolve(cwd, pattern);
  const file = path.join(realPathOnDisk(path.dirname(written)), path.basename(written));
  return stowTarget(file) ?? file;
}

function commonFolder(cwd: string, patterns: readonly string[]): string {
  const folders = patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .map((pattern) =>
      isGlob(pattern) && !existsSync(path.resolve(cwd, pattern))
        ? realPathOnDisk(globBase(cwd, pattern).base)
        : path.dirname(path.resolve(cwd, pattern)),
    );
  return (
    [...foldersUpFrom(folders[0] ?? cwd)].find(
      (each) => existsSync(each) && folders.every((folder) => isWithin(each, folder)),
    ) ?? cwd
  );
}

export function locate(
  cwd: string,
  patterns: readonly string[],
): { root: string; repository: Repository | undefined } {
  const folder = commonFolder(cwd, patterns);
  const around = repositoryAround(folder);
  if (around && !isDetached(around)) return { root: around.top, repository: around };
  // A home folder holds many projects, so the nearest settings count, whoever names the repository.
  const repository = around ?? dotfilesTracking(folder);
  const configured = [...foldersUpFrom(folder)].find(
    (each) => isWithin(repository?.top ?? cwd, each) && existsSync(path.join(each, configName)),
  );
  return { root: configured ?? around?.top ?? folder, repository };
}
