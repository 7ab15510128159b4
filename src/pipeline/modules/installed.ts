// The folders in which package managers put other people's code.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import { hasDotGit } from '../../base/git/folders.js';
import { stateFolder } from './config-kind.js';

/** By a folder's path from the top. The name alone proves nothing: `pack/` and `bundle/` may be anybody's. */
const installedPlaces = [
  /(?:^|\/)(?:node_modules|\.cask|\.eldev|\.eask)$/,
  /(?:^|(?:(?:emacs|doom)[^/]*|var|\.local|\.cache)\/)(?:elpa(?:-.*)?|straight|elpaca|el-get|quelpa)$/,
  /(?:^|\/)(?:elpa[^/]*\/[^/]+-\d[\d.]*|(?:straight|elpaca)\/(?:repos|builds?))$/,
  /(?:^|\/)pack\/[^/]+\/(?:start|opt)$/,
  /(?:^|vim[^/]*\/)(?:plugged|bundle)\/[^/]+$/,
  /(?:^|\/)(?:vendor(?:ed)?|third[-_]?party)\/[^/]+$/,
];

/** Below `lua/`, a folder is a part of a module's name, and no package manager writes there. */
const moduleName = /(?:^|\/)lua\//;

/** People keep copies of other people's files in these, and some of their own. Only what is loaded is a module. */
export const vendorFolder = /(?:^|\/)(?:vendor(?:ed)?|third[-_]?party)\//;

/** Why nothing below a folder is the author's. `top` is where the search for modules began. */
export function reasonAgainstFolder(folder: string, top: string, files: Files): string | undefined {
  const name = relativePath(top, folder);
  const isOhMyZsh = /oh-my-zsh$/.test(name) && files.kind(path.join(folder, 'oh-my-zsh.sh')) === 'file';
  if (isOhMyZsh || (!moduleName.test(name) && installedPlaces.some((place) => place.test(name))))
    return 'installed packages';
  return !stateFolder.test(path.basename(folder)) && hasDotGit(folder) ? 'another repository' : undefined;
}
