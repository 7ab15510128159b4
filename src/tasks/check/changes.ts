// This module runs the checks that compare the project with its earlier versions. The `check` command, the hook
// and the editor all use it.

import type { CheckOptions } from '../../api.js';
import type { Project } from '../../pipeline/project/project.js';
import type { InMemoryBuild } from '../publish/publish.js';
import { directivesInBuild } from '../publish/publish.js';
import { checkDrift, type Drift } from './drift/drift.js';
import type { BaselineFinder } from './drift/find-baseline.js';
import { createBaselineFinder } from './drift/find-baseline.js';
import { warnOfFilesDroppedFromPage } from './dropped.js';
import type { HistoryProvider } from './history.js';
import { checkMentions } from './mentions/mentions.js';
import { warnOfNewFilesNotOnPage } from './unshown.js';

export interface HistoryCheckOptions extends CheckOptions {
  historyOf?: HistoryProvider;
  /** This is true if the project is read from git's index, where a fix takes effect only after it is staged. */
  isStaged?: boolean;
}

export async function checkChangesSinceBase(
  project: Project,
  publication: InMemoryBuild,
  options: HistoryCheckOptions,
): Promise<{ drifts: Drift[]; baselines: BaselineFinder }> {
  const baselines = await createBaselineFinder(project, publication, options, options.historyOf);
  for (const document of publication.chosen) checkMentions(project, document, baselines.base);
  warnOfNewFilesNotOnPage(project, publication, baselines.base);
  warnOfFilesDroppedFromPage(project, publication, baselines.base);
  const { drifts } = checkDrift(project, directivesInBuild(publication), baselines, {
    isStaged: options.isStaged,
  });
  return { drifts, baselines };
}
