// This module has cheap file-system checks that decide whether git needs to be run at all.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

/** Return the home folder as git sees it. Git prefers the `HOME` variable, even on Windows. */
export const homeFolder = (): string => process.env.HOME || homedir();

export const isFolder = (file: string): boolean => existsSync(file) && statSync(file).isDirectory();

export const isGitFolder = (folder: string): boolean => existsSync(path.join(folder, 'HEAD'));

export const hasDotGit = (folder: string): boolean => existsSync(path.join(folder, '.git'));

export function isSameFolder(a: string | undefined, b: string): boolean {
  return a !== undefined && existsSync(a) && existsSync(b) && realpathSync(a) === realpathSync(b);
}

/** Return the full paths of a folder's direct children, or an empty list if the folder cannot be read. */
export function pathsInFolder(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}
