// This module formats the files that are left out of a config's page, for the results of `coverage` and `init`.
import type { LeftOutPath } from '../../pipeline/modules/modules.js';
import type { Project } from '../../pipeline/project/project.js';

/**
 * Return the display path of a left-out file, with the reason why it is left out. A folder's path ends in a
 * slash.
 */
export function describeLeftOutFile(
  { path: file, reason }: LeftOutPath,
  project: Project,
): { file: string; reason: string } {
  return { file: project.displayPath(file) + (project.files.kind(file) === 'folder' ? '/' : ''), reason };
}
