import path from 'node:path';
import { quietly } from '../../base/diagnostics/report.js';
import { defaultDocuments, type Project } from '../../pipeline/project/project.js';
import { directiveLine } from '../../syntax/directive/parse.js';

/** For a project with no document at its top: each `config.org` that has a directive. */
export function documentsInSubfolders({ files }: Project): string[] {
  if (defaultDocuments.some((name) => files.kind(path.join(files.root, name)) === 'file')) return [];
  const hasDirective = (file: string): boolean =>
    directiveLine.test(quietly(() => files.read(file))?.text ?? '');
  return files.list().filter((file) => path.basename(file) === 'config.org' && hasDirective(file));
}
