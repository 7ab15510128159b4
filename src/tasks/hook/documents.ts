// This module finds the documents that the hook builds when none is named on the command line or in
// `orgweave.json`.

import path from 'node:path';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { defaultDocumentNames, type Project } from '../../pipeline/project/project.js';
import { directiveLinePattern } from '../../syntax/directive/parse.js';

/**
 * Return true if a file is a `config.org` that contains a directive. A file that cannot be decoded still
 * counts, so that its problem is reported.
 */
function isConfigOrgWithDirective(files: Files, file: string): boolean {
  if (path.basename(file) !== 'config.org') return false;
  const text =
    undefinedOnExpectedError(() => files.read(file).text) ??
    undefinedOnExpectedError(() => files.bytes(file).toString());
  return directiveLinePattern.test(text ?? '');
}

/**
 * Return every `config.org` in the project that contains a directive. If the project's root has a default
 * document, such as `README.org`, skip the search and return an empty list.
 */
export function findDocumentsInSubfolders({ files }: Project): string[] {
  if (defaultDocumentNames.some((name) => files.kind(path.join(files.root, name)) === 'file')) return [];
  return files.list().filter((file) => isConfigOrgWithDirective(files, file));
}
