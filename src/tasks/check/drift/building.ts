// A build warns of drift and goes on. It stops only if the old text exists nowhere but in the output that the build
// would replace.

import type { BuildOptions } from '../../../api.js';
import { placeInFile } from '../../../base/diagnostics/diagnostic.js';
import type { Project } from '../../../pipeline/project/project.js';
import { type Publication, referencesInPublication } from '../../publish/publish.js';
import type { HistoryProvider } from '../history.js';
import { attemptCheck } from '../unchecked.js';
import { checkDrift, type Drift } from './drift.js';
import { createBaselineFinder } from './find-baseline.js';

/** Report drift, and return a callback that updates the build log. Call it once the outputs have been written. */
export async function checkBeforeBuild(
  project: Project,
  publication: Publication,
  options: BuildOptions,
  historyOf?: HistoryProvider,
): Promise<() => void> {
  const baselines = await createBaselineFinder(project, publication, options, historyOf);
  const isTolerated = ({ baseline }: Drift): boolean =>
    options.force === true || !baseline.foundIn.endsWith('output');
  const { drifts, uncommitted } = checkDrift(project, referencesInPublication(publication), baselines, {
    isTolerated,
  });
  const drifted = drifts.map(({ directive }) => directive);
  const what = 'later edits for drift';
  return () =>
    attemptCheck(project.report, placeInFile(project.files.root), what, () =>
      baselines.log.record(uncommitted, drifted),
    );
}
