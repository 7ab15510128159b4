// For a file that is open in the editor, this module decides which folders and documents to run `orgweave
// check` on.

import path from 'node:path';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { folderAndAncestors, folderContainsPath } from '../../../base/files/paths.js';
import { findEnclosingRepository, hasExternalGitFolder } from '../../../base/git/repository.js';
import { configFileName } from '../../../pipeline/project/config.js';
import { defaultDocumentNames } from '../../../pipeline/project/project.js';

/**
 * A `CheckCommandScope` describes one run of `orgweave check`: the folder that it runs in, and the
 * document that it is given, if any.
 */
export interface CheckCommandScope {
  cwd: string;
  document?: string;
}

export interface EnclosingCheckScopes {
  /** The project's root is undefined unless a git repository or an `orgweave.json` defines it. */
  top: string | undefined;
  /**
   * `scopes` lists the runs of `check` that could read a file in the folder. The first run checks the whole
   * project, if the project has a root. Then comes one run for each nearby document, such as a `config.org` in
   * this folder or a parent folder, nearest first.
   */
  scopes: CheckCommandScope[];
}

export function findCheckScopesForFolder(
  folder: string,
  exists: (file: string) => boolean,
): EnclosingCheckScopes {
  const above = [...folderAndAncestors(folder)];
  // Ignore a git failure here, because the check of the document reports it.
  const repository = undefinedOnExpectedError(() => findEnclosingRepository(folder), ignoreAnyFailure);
  const top =
    repository && !hasExternalGitFolder(repository)
      ? repository.top
      : above.find((each) => exists(path.join(each, configFileName)));
  const nearby = above
    .filter((each) => top === undefined || (each !== top && folderContainsPath(top, each)))
    .flatMap((each): CheckCommandScope[] => {
      const document = defaultDocumentNames.map((name) => path.join(each, name)).find(exists);
      return document ? [{ cwd: top ?? each, document }] : [];
    });
  return { top, scopes: top === undefined ? nearby : [{ cwd: top }, ...nearby] };
}
