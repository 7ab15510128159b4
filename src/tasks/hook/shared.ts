// This module supports a hooks folder that several repositories share, as with a global `core.hooksPath`.
// There, `hook install` writes two scripts. The one in the shared folder only forwards to the real one, which
// is in the repository's `.git` folder.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import { folderContainsPath } from '../../base/files/paths.js';
import { readTextOrEmpty } from '../../base/files/system.js';
import { type Repository, runGit, runGitAndSplitOnNul } from '../../base/git/run.js';
import { configFileName } from '../../pipeline/project/config.js';
import { defaultDocumentNames } from '../../pipeline/project/project.js';
import { WrittenOutputsLedger } from '../publish/ledger.js';
import { isPerRepositoryOrgweaveHook, legacyHookScriptSuffix, repositoryHooksFolderName } from './script.js';

interface HooksFolder {
  folder: string;
  isShared: boolean;
}

export function repositoryHooksFolder(repository: Repository): string {
  return path.join(repository.commonFolder, repositoryHooksFolderName);
}

export function hooksFolderOf(repository: Repository): HooksFolder {
  const { top } = repository;
  const folder = path.resolve(top, runGit(repository, ['rev-parse', '--git-path', 'hooks']));
  const words = ['config', '-z', '--show-scope', '--type=path', '--get', 'core.hooksPath'];
  const [scope = '', setting = ''] = runGitAndSplitOnNul(repository, words, { answers: [1] });
  // Treat a globally configured folder as shared even if it is inside the working tree, because a dotfiles
  // repository may have the whole home folder as its working tree.
  const isGlobal = ['global', 'system'].includes(scope) && path.isAbsolute(setting);
  const isInside = [top, repository.commonFolder].some((each) =>
    folderContainsPath(realPathOnDisk(each), realPathOnDisk(folder)),
  );
  return { folder, isShared: isGlobal || !isInside };
}

function showsUseOfOrgweave(repository: Repository): boolean {
  const mainWorktree = { ...repository, gitFolder: repository.commonFolder };
  const textOf = (name: string): string => readTextOrEmpty(path.join(repository.top, name));
  const hasInstalled =
    [repository, mainWorktree].some((each) => new WrittenOutputsLedger(each).wasCreatedByHook) ||
    existsSync(repositoryHooksFolder(repository));
  if (hasInstalled || textOf(configFileName) !== '') return true;
  // If there is a README, count the repository as an orgweave user only if orgweave generated that README.
  // `#+transclude:` lines are weaker evidence, because the Emacs package org-transclusion uses them too.
  const readme = textOf('README.md');
  if (readme) return hasOrgweaveBanner(readme);
  return defaultDocumentNames.some((name) => /^[ \t]*#\+transclude:/im.test(textOf(name)));
}

/**
 * Return true if the hook is running in a repository that never installed it. This can happen in a shared hooks
 * folder, where one repository's script runs for all of them. Nothing records which repository installed that
 * script, so look for signs that this repository uses orgweave.
 */
export function shouldHookSkipRepository(repository: Repository): boolean {
  const isInHook = process.env.GIT_INDEX_FILE !== undefined && !process.env.PRE_COMMIT;
  if (!isInHook || showsUseOfOrgweave(repository)) return false;
  const { folder, isShared } = hooksFolderOf(repository);
  const hook = path.join(folder, 'pre-commit');
  return (
    isShared &&
    [hook, hook + legacyHookScriptSuffix].some((file) => isPerRepositoryOrgweaveHook(readTextOrEmpty(file)))
  );
}
