// This module finds the runs of `orgweave check` that could read a file that is open in the editor.

import path from 'node:path';
import { anyFailure, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { foldersUpFrom, isWithin } from '../../../base/files/paths.js';
import { isDetached, repositoryAround } from '../../../base/git/repository.js';
import { configName } from '../../../pipeline/project/config.js';
import { defaultDocuments } from '../../../pipeline/project/project.js';

/**
 * A `CheckScope` describes one run of `orgweave check`: the folder that it runs in, and the document that it is
 * given, if any.
 */
export interface Scope {
  cwd: string;
  document?: string;
}

export interface Surroundings {
  /** The project's root is undefined unless a git repository or an `orgweave.json` defines it. */
  top: string | undefined;
  /**
   * The first scope covers the project's own documents, if there is a root. One scope follows for each default
   * document, such as `config.org`, in or above the folder, nearest first.
   */
  scopes: Scope[];
}

export function surroundingsOf(folder: string, exists: (file: string) => boolean): Surroundings {
  const above = [...foldersUpFrom(folder)];
  // Ignore a git failure here, because the check of the document reports it.
  const repository = orNothing(() => repositoryAround(folder), anyFailure);
  const top =
    repository && !isDetached(repository)
      ? repository.top
      : above.find((each) => exists(path.join(each, configName)));
  const nearby = above
    .filter((each) => top === undefined || (each !== top && isWithin(top, each)))
    .flatMap((each): Scope[] => {
      const document = defaultDocuments.map((name) => path.join(each, name)).find(exists);
      return document ? [{ cwd: top ?? each, document }] : [];
    });
  return { top, scopes: top === undefined ? nearby : [{ cwd: top }, ...nearby] };
}
