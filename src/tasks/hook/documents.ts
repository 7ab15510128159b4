// The documents that the hook finds by itself, where none is named or configured.

import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { defaultDocuments, type Project } from '../../pipeline/project/project.js';
import { directiveLine } from '../../syntax/directive/parse.js';

/** Whether the hook would take this for a document unasked. One that is saved wrongly still counts, and is reported. */
function isEvidentDocument(files: Files, file: string): boolean {
  if (path.basename(file) !== 'config.org') return false;
  const text = orNothing(() => files.read(file).text) ?? orNothing(() => files.bytes(file).toString());
  return directiveLine.test(text ?? '');
}

/** For a project with no document at its top: each `config.org` that has a directive. */
export function documentsInSubfolders({ files }: Project): string[] {
  if (defaultDocuments.some((name) => files.kind(path.join(files.root, name)) === 'file')) return [];
  return files.list().filter((file) => isEvidentDocument(files, file));
}
