// What a build does about drift: it warns, and stops where the old text exists only in the output that it would replace.

import type { BuildOptions } from '../../../api.js';
import { atFile } from '../../../base/diagnostics/diagnostic.js';
import type { Project } from '../../../pipeline/project/project.js';
import { type Publication, referencesOf } from '../../publish/publish.js';
import type { HistoryOf } from '../history.js';
import { runCheck } from '../unchecked.js';
import { checkDrift, type Drift } from './drift.js';
import { pastsOf } from './past.js';

/** Gives the function that writes the log, for when the outputs have been written. */
export async function checkBeforeBuild(
  project: Project,
  publication: Publication,
  options: BuildOptions,
  historyOf?: HistoryOf,
): Promise<() => void> {
  const pasts = await pastsOf(project, publication, options, historyOf);
  const isTolerated = ({ past }: Drift): boolean => options.force === true || !past.keptBy.endsWith('output');
  const { drifts, uncommitted } = checkDrift(project, referencesOf(publication), pasts, { isTolerated });
  const drifted = drifts.map(({ directive }) => directive);
  const what = 'later edits for drift';
  return () =>
    runCheck(project.report, atFile(project.files.root), what, () => pasts.writeLog(uncommitted, drifted));
}
