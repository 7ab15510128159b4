// This module supports a hooks folder that several repositories share, as with a global `core.hooksPath`. The
// script in such a folder only forwards to a script in the repository's own git folder, which `hook install`
// writes.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isGenerated } from '../../base/files/banner.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { isWithin } from '../../base/files/paths.js';
import { textOrNothing } from '../../base/files/system.js';
import { git, gitRecords, type Repository } from '../../base/git/run.js';
import { configName } from '../../pipeline/project/config.js';
import { defaultDocuments } from '../../pipeline/project/project.js';
import { Ledger } from '../publish/ledger.js';
import { earlierSuffix, isOwnScript, ownFolderName } from './script.js';

interface HooksFolder {
  folder: string;
  isShared: boolean;
}

export function ownHooksFolder(repository: Repository): string {
  return path.join(repository.commonFolder, ownFolderName);
}

export function hooksFolderOf(repository: Repository): HooksFolder {
  const { top } = repository;
  const folder = path.resolve(top, git(repository, ['rev-parse', '--git-path', 'hooks']));
  const words = ['config', '-z', '--show-scope', '--type=path', '--get', 'core.hooksPath'];
  const [scope = '', setting = ''] = gitRecords(repository, words, { answers: [1] });
  // Treat a globally configured folder as shared even if it is inside the working tree, because a dotfiles
  // repository may have the whole home folder as its working tree.
  const isGlobal = ['global', 'system'].includes(scope) && path.isAbsolute(setting);
  const isInside = [top, repository.commonFolder].some((each) =>
    isWithin(realPathOnDisk(each), realPathOnDisk(folder)),
  );
  return { folder, isShared: isGlobal || !isInside };
}

function showsUseOfOrgweave(repository: Repository): boolean {
  const mainWorktree = { ...repository, gitFolder: repository.commonFolder };
  const textOf = (name: string): string => textOrNothing(path.join(repository.top, name));
  const hasInstalled =
    [repository, mainWorktree].some((each) => new Ledger(each).isFromHook) ||
    existsSync(ownHooksFolder(repository));
  if (hasInstalled || textOf(configName) !== '') return true;
  // If the README is hand-written, directives do not count as use of orgweave, because they may be meant only
  // for the Emacs package org-transclusion.
  const readme = textOf('README.md');
  if (readme) return isGenerated(readme);
  return defaultDocuments.some((name) => /^[ \t]*#\+transclude:/im.test(textOf(name)));
}

/**
 * Return true if the hook was called in a repository that never asked for it. This happens when a shared hooks
 * folder contains a script written for a single repository, which then runs in all of them. That script kept no
 * list of the repositories that ran `hook install`, so any sign of orgweave's use counts as consent.
 */
export function isHookUnwanted(repository: Repository): boolean {
  const isInHook = process.env.GIT_INDEX_FILE !== undefined && !process.env.PRE_COMMIT;
  if (!isInHook || showsUseOfOrgweave(repository)) return false;
  const { folder, isShared } = hooksFolderOf(repository);
  const hook = path.join(folder, 'pre-commit');
  return isShared && [hook, hook + earlierSuffix].some((file) => isOwnScript(textOrNothing(file)));
}
