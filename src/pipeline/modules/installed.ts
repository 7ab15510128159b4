// This module recognises the folders in which package managers install other people's code.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import { hasDotGit } from '../../base/git/folders.js';
import { cacheOrStateFolderPattern } from '../../syntax/code/config.js';
import { configKinds } from '../../syntax/code/languages.js';

/**
 * This pattern matches folders of installed packages, such as `node_modules`, that any kind of config may have.
 * It omits `pack/` and `bundle/`, because authors also use those names for their own code.
 */
const genericInstalledFolders = /(?:^|\/)(?:node_modules|(?:vendor(?:ed)?|third[-_]?party)\/[^/]+)$/;

const installedFolders = [
  genericInstalledFolders,
  ...configKinds.flatMap((kind) => kind.installedFolders ?? []),
];

/**
 * Folders such as `vendor/` hold copies of other people's files, but also some of the author's own. A file in
 * them counts as a module only if the config loads it.
 */
export const vendorFolderPattern = /(?:^|\/)(?:vendor(?:ed)?|third[-_]?party)\//;

/**
 * Some folders are not the author's work, such as installed packages or another repository. If this folder is
 * one, return the reason. `top` is the folder where the search for modules began.
 */
export function reasonToSkipFolder(folder: string, top: string, files: Files): string | undefined {
  const name = relativePath(top, folder);
  const isInstalled = installedFolders.some((place) =>
    place instanceof RegExp
      ? place.test(name)
      : place.folder.test(name) && files.kind(path.join(folder, place.holds)) === 'file',
  );
  if (isInstalled && !configKinds.some(({ ownFolders }) => ownFolders?.test(name))) return 'installed packages';
  return !cacheOrStateFolderPattern.test(path.basename(folder)) && hasDotGit(folder)
    ? 'another repository'
    : undefined;
}
