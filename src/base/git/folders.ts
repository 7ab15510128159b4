// What can be told about a repository from its folders alone, without a process.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

/** Git goes by the variable, on Windows too. */
export const homeFolder = (): string => process.env.HOME || homedir();

export const isFolder = (file: string): boolean => existsSync(file) && statSync(file).isDirectory();

export const isGitFolder = (folder: string): boolean => existsSync(path.join(folder, 'HEAD'));

export const isMerging = (gitFolder: string): boolean => existsSync(path.join(gitFolder, 'MERGE_HEAD'));

/** The git folder that a work tree's `.git` is, or names, as it does in a linked worktree or a submodule. */
export function gitFolderOf(top: string): string | undefined {
  const entry = path.join(top, '.git');
  if (!existsSync(entry)) return undefined;
  if (!statSync(entry).isFile()) return isGitFolder(entry) ? entry : undefined;
  return path.resolve(top, readFileSync(entry, 'utf8').replace('gitdir:', '').trim());
}

/** The git folder that linked worktrees share. */
export function commonFolderOf(gitFolder: string): string {
  const pointer = path.join(gitFolder, 'commondir');
  return existsSync(pointer) ? path.resolve(gitFolder, readFileSync(pointer, 'utf8').trim()) : gitFolder;
}

export function isSameFolder(a: string | undefined, b: string): boolean {
  return a !== undefined && existsSync(a) && existsSync(b) && realpathSync(a) === realpathSync(b);
}

/** The paths of all that is in a folder, or none if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}

/** The folder and each one above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (current === path.dirname(current)) return;
  }
}
