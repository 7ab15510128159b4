// Finds the `orgweave check` runs that could read a file which the editor has opened.

import path from 'node:path';
import { anyFailure, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { foldersUpFrom, isWithin } from '../../../base/files/paths.js';
import { isDetached, repositoryAround } from '../../../base/git/repository.js';
import { configName } from '../../../pipeline/project/config.js';
import { defaultDocuments } from '../../../pipeline/project/project.js';

/** `orgweave check DOCUMENT` in a folder; without a document, bare `orgweave check`. */
export interface Scope {
  cwd: string;
  document?: string;
}

export interface Surroundings {
  /** The project's root, where git or orgweave.json says so. */
  top: string | undefined;
  /** The project's own documents, and then each default document above the folder, the nearest first. */
  scopes: Scope[];
}

export function surroundingsOf(folder: string, exists: (file: string) => boolean): Surroundings {
  const above = [...foldersUpFrom(folder)];
  // If git fails, the check of the document says so.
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
