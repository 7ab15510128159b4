// This module checks for line drift before a build, where drift is normally only a warning. Sometimes the
// previous README is the only record of what a directive should show. The build would overwrite that record, so
// drift then stops the build, unless `--force` is given.
import type { BuildOptions } from '../../../api.js';
import { diagnosticPlaceAtLineStart } from '../../../base/diagnostics/diagnostic.js';
import type { Project } from '../../../pipeline/project/project.js';
import { directivesInBuild, type InMemoryBuild } from '../../publish/publish.js';
import type { HistoryProvider } from '../history.js';
import { runCheckOrReportSkipped } from '../unchecked.js';
import { checkDrift, type Drift } from './drift.js';
import { createBaselineFinder } from './find-baseline.js';

/**
 * Report line drift, and return a callback that updates the build log. Run the callback after the outputs have
 * been written.
 */
export async function checkDriftBeforeBuild(
  project: Project,
  publication: InMemoryBuild,
  options: BuildOptions,
  historyOf?: HistoryProvider,
): Promise<() => void> {
  const baselines = await createBaselineFinder(project, publication, options, historyOf);
  const isTolerated = ({ baseline }: Drift): boolean =>
    options.force === true || !baseline.foundIn.endsWith('output');
  const { drifts, uncommitted } = checkDrift(project, directivesInBuild(publication), baselines, {
    isTolerated,
  });
  const drifted = drifts.map(({ directive }) => directive);
  const what = 'later edits for drift';
  return () =>
    runCheckOrReportSkipped(project.report, diagnosticPlaceAtLineStart(project.files.root), what, () =>
      baselines.log.record(uncommitted, drifted),
    );
}
