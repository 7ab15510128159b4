// What is left out of a config's page, as results spell it.
import type { LeftOut } from '../../pipeline/modules/modules.js';
import type { Project } from '../../pipeline/project/project.js';

/** A folder's name ends in a slash. */
export function spelledLeftOut(
  { path: file, reason }: LeftOut,
  project: Project,
): { file: string; reason: string } {
  return { file: project.display(file) + (project.files.kind(file) === 'folder' ? '/' : ''), reason };
}
