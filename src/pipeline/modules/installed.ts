// The folders in which package managers put other people's code.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import { hasDotGit } from '../../base/git/folders.js';
import { stateFolder } from '../../syntax/code/config.js';
import { configKinds } from '../../syntax/code/languages.js';

/** The places that belong to no one language. A name alone proves nothing: `pack/` and `bundle/` may be anybody's. */
const installedAnywhere = /(?:^|\/)(?:node_modules|(?:vendor(?:ed)?|third[-_]?party)\/[^/]+)$/;

const installedFolders = [installedAnywhere, ...configKinds.flatMap((kind) => kind.installedFolders ?? [])];

/** People keep copies of other people's files in these, and some of their own. Only what is loaded is a module. */
export const vendorFolder = /(?:^|\/)(?:vendor(?:ed)?|third[-_]?party)\//;

/** Why nothing below a folder is the author's. `top` is where the search for modules began. */
export function reasonAgainstFolder(folder: string, top: string, files: Files): string | undefined {
  const name = relativePath(top, folder);
  const isInstalled = installedFolders.some((place) =>
    place instanceof RegExp
      ? place.test(name)
      : place.folder.test(name) && files.kind(path.join(folder, place.holds)) === 'file',
  );
  if (isInstalled && !configKinds.some(({ ownFolders }) => ownFolders?.test(name))) return 'installed packages';
  return !stateFolder.test(path.basename(folder)) && hasDotGit(folder) ? 'another repository' : undefined;
}
