// The checks that compare the project with its base revision, for `check`, the hook and the editor.
import type { Document } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { Base, type Revisions } from './base.js';
import { checkDrift, type Drift } from './drift.js';
import { checkMentions } from './mentions/mentions.js';

export interface ChangeOptions {
  since?: string;
  revisions?: Revisions;
  /** Whether the project is git's index, where a mend counts only once it is staged. */
  isStaged?: boolean;
}

export function checkChanges(
  project: Project,
  chosen: readonly Document[],
  { since, revisions, isStaged }: ChangeOptions = {},
): Drift[] {
  const base = new Base(project, since, revisions);
  for (const document of chosen) checkMentions(project, document, base);
  const references = chosen.flatMap(({ woven }) => woven.references);
  return checkDrift(project, references, base, isStaged);
}
