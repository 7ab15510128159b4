// Cheap file-system checks that decide whether to run git at all.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

/** Git goes by the variable, on Windows too. */
export const homeFolder = (): string => process.env.HOME || homedir();

export const isFolder = (file: string): boolean => existsSync(file) && statSync(file).isDirectory();

export const isGitFolder = (folder: string): boolean => existsSync(path.join(folder, 'HEAD'));

export const hasDotGit = (folder: string): boolean => existsSync(path.join(folder, '.git'));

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
