// `coverage` and `init` list the config files that are left out of the page. This module formats the entries of
// that list.
import type { PathOmittedFromPage } from '../../pipeline/modules/modules.js';
import type { Project } from '../../pipeline/project/project.js';

/**
 * Return the display path of a left-out file, with the reason why it is left out. A folder's path ends in a
 * slash.
 */
export function leftOutPathAndReason(
  { path: file, reason }: PathOmittedFromPage,
  project: Project,
): { file: string; reason: string } {
  return { file: project.displayPath(file) + (project.files.kind(file) === 'folder' ? '/' : ''), reason };
}
