// A hooks folder that serves many repositories, as a global `core.hooksPath` does. There the hook only passes on
// to a script in the repository's own git folder, which `hook install` writes.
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
  // Dotfiles have the whole home folder for a work tree, and so any global folder too.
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
  // A directive may be meant for org-transclusion alone, so it does not count if the README is hand-written.
  const readme = textOf('README.md');
  if (readme) return isGenerated(readme);
  return defaultDocuments.some((name) => /^[ \t]*#\+transclude:/im.test(textOf(name)));
}

/**
 * A script of format 1 in a shared folder calls the hook in every repository, and kept no list of those that ran `hook install`.
 * Those are taken to be the ones that show some use of orgweave.
 */
export function isHookUnwanted(repository: Repository): boolean {
  const isInHook = process.env.GIT_INDEX_FILE !== undefined && !process.env.PRE_COMMIT;
  if (!isInHook || showsUseOfOrgweave(repository)) return false;
  const { folder, isShared } = hooksFolderOf(repository);
  const hook = path.join(folder, 'pre-commit');
  return isShared && [hook, hook + earlierSuffix].some((file) => isOwnScript(textOrNothing(file)));
}
