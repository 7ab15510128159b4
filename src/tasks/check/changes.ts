// This module runs the checks that compare the project with its earlier versions. The `check` command, the hook
// and the editor all use it.

import type { CheckOptions } from '../../api.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Publication } from '../publish/publish.js';
import { referencesOf } from '../publish/publish.js';
import { checkDrift, type Drift } from './drift/drift.js';
import type { BaselineFinder } from './drift/find-baseline.js';
import { createBaselineFinder } from './drift/find-baseline.js';
import { checkDropped } from './dropped.js';
import type { HistoryOf } from './history.js';
import { checkMentions } from './mentions/mentions.js';
import { checkUnshown } from './unshown.js';

export interface ChangeOptions extends CheckOptions {
  historyOf?: HistoryOf;
  /** This is true if the project is read from git's index, where a fix takes effect only after it is staged. */
  isStaged?: boolean;
}

export async function checkChanges(
  project: Project,
  publication: Publication,
  options: ChangeOptions,
): Promise<{ drifts: Drift[]; baselines: BaselineFinder }> {
  const baselines = await createBaselineFinder(project, publication, options, options.historyOf);
  for (const document of publication.chosen) checkMentions(project, document, baselines.base);
  checkUnshown(project, publication, baselines.base);
  checkDropped(project, publication, baselines.base);
  const { drifts } = checkDrift(project, referencesOf(publication), baselines, { isStaged: options.isStaged });
  return { drifts, baselines };
}
