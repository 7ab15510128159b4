import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { Snapshot } from '../../base/files/snapshot.js';
import { overlay } from '../../base/files/store.js';
import { isWritten, type Write, writeAll } from '../../base/files/write.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { checkChanges } from '../check/changes.js';
import { Ledger } from '../publish/ledger.js';
import { isSameText, permitted } from '../publish/overwrite.js';
import { publish } from '../publish/publish.js';
import { documentsInSubfolders } from './documents.js';
import { requireRepository } from './install.js';
import { stage } from './stage.js';
import { mayReplace } from './working-copy.js';

export interface HookOptions extends ProjectOptions {
  /** In a merge git has fixed the tree before it runs the hook, so a change must stop that commit. */
  merge?: boolean;
}

export interface HookResult {
  staged: string[];
  diagnostics: Diagnostic[];
}

function documentsOf(project: Project): string[] {
  const chosen = project.chosen();
  return chosen.length > 0 || project.config.documents ? chosen : documentsInSubfolders(project);
}

/** Builds from what is staged, and stages the outputs. */
export function runHook(options: HookOptions): Promise<HookResult> {
  return collecting<Pick<HookResult, 'staged'>>(options, { staged: [] }, async (report) => {
    const tangled = new Map<string, Buffer>();
    let snapshot: Snapshot | undefined;
    const project = new Project(options, report, (_, found) => {
      snapshot = new Snapshot(requireRepository(found));
      return overlay(snapshot, tangled);
    });
    const staged = snapshot as Snapshot;

    const writes: Write[] = [];
    if (project.config.tangle) {
      const { tangledFiles, writeOf } = await import('../tangle/tangle.js');
      writes.push(...tangledFiles(project, project.configured('tangle')).map(writeOf));
      for (const { path: file, bytes } of writes) tangled.set(file, bytes);
    }
    const { chosen, products } = await publish(project, documentsOf(project), {});
    await checkChanges(project, chosen, { isStaged: true });
    writes.push(...permitted(project, products, chosen));
    if (report.failed) return { staged: [] };

    const isStale = ({ path: file, bytes }: Write): boolean =>
      !staged.entry(file) || !isSameText(staged.read(file), bytes);
    const toStage = writes.filter((write) => !staged.isBeyondGit(write.path) && isStale(write));
    const outdated = writes.filter(
      (write) => (toStage.includes(write) || staged.isBeyondGit(write.path)) && !isWritten(write),
    );
    const ledger = new Ledger(staged.repository);
    const toWrite = outdated.filter(
      (write) =>
        ledger.isUntouched(write.path) ||
        mayReplace({ project, staged, isCleanMerge: Boolean(options.merge) }, write),
    );
    if (report.failed) return { staged: [] };
    writeAll(toWrite);
    ledger.start();
    ledger.record(toWrite);
    stage(staged, toStage);
    for (const { path: file } of options.merge ? toStage : []) {
      const message = `${project.files.name(file)} was rebuilt for the merged sources, and is staged`;
      report.add(atFile(file), {
        code: 'stale-output',
        message,
        hint: 'run "git commit" to finish the merge with it',
      });
    }
    return { staged: toStage.map((write) => project.display(write.path)) };
  });
}
