import path from 'node:path';
import type { ProjectOptions } from '../api.js';
import { hasBanner, isSameText } from '../build/overwrite.js';
import { permitted, publish } from '../build/publish.js';
import { Base } from '../check/base.js';
import { checkDrift } from '../check/drift.js';
import { atFile, type Diagnostic } from '../diagnostics/diagnostic.js';
import { quietly } from '../diagnostics/report.js';
import { directiveLine } from '../directive/parse.js';
import { Disk } from '../files/disk.js';
import { isWithin } from '../files/paths.js';
import { Snapshot } from '../files/snapshot.js';
import { overlay } from '../files/store.js';
import { isWritten, type Write, writeAll } from '../files/write.js';
import { lookUp, workingId } from '../git/objects.js';
import type { Repository } from '../git/run.js';
import { collecting, Project } from '../project/project.js';
import { requireRepository } from './install.js';
import { stage } from './stage.js';

export interface HookOptions extends ProjectOptions {
  /** In a merge git has fixed the tree before it runs the hook, so a change must stop that commit. */
  merge?: boolean;
}

export interface HookResult {
  staged: string[];
  diagnostics: Diagnostic[];
}

/** With nothing named or configured and no document at the top, each staged `config.org` that has a directive. */
function documentsOf(project: Project, options: HookOptions): string[] {
  const { files, config } = project;
  const chosen = project.chosen();
  if (chosen.length > 0 || config.documents || options.documents?.length) return chosen;
  const hasDirective = (file: string): boolean =>
    directiveLine.test(quietly(() => files.read(file))?.text ?? '');
  return files.list().filter((file) => path.basename(file) === 'config.org' && hasDirective(file));
}

/** Whether the working copy of an output may be replaced. Says so if it may not, or if an edit gives way. */
function mayReplace(
  project: Project,
  repository: Repository,
  staged: Snapshot,
  { path: file, bytes }: Write,
): boolean {
  const { files, report } = project;
  const disk = new Disk(files.root);
  if (disk.kind(file) === 'missing') return true;
  const working = disk.read(file);
  if (isSameText(working, bytes)) return false;
  if (!isWithin(files.root, file) || staged.isIgnored(file)) {
    if (hasBanner(working) || !hasBanner(bytes)) return true;
  } else {
    const name = files.name(file);
    const id = staged.holds(file, working) ?? workingId(repository, file);
    const [stored, ...committed] = lookUp(repository, [id, `HEAD:${name}`, `MERGE_HEAD:${name}`]);
    if (committed.some((blob) => blob?.id === id)) return true;
    if (stored) {
      const message = `${name} had changes that its sources do not have, and was rebuilt`;
      report.add(atFile(file), {
        code: 'edited-output',
        message,
        hint: `to see what it held, run: git show ${id.slice(0, 12)}`,
      });
      return true;
    }
    if (hasBanner(working) || staged.entry(file)) {
      const message = `the working copy of ${name} has unstaged changes and is left alone; the commit has the one built from what is staged`;
      report.add(atFile(file), {
        code: 'edited-output',
        message,
        hint: `move any edit to the sources, then run: git restore ${name}`,
      });
      return false;
    }
  }
  const message = `${files.name(file)} has content that git does not hold and orgweave did not write`;
  report.add(atFile(file), { code: 'unsafe-output', message, hint: 'stage it with git add, or move it away' });
  return false;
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
    const [repository, staged] = [requireRepository(project.repository), snapshot as Snapshot];

    const writes: Write[] = [];
    if (project.config.tangle) {
      const { tangledFiles, writeOf } = await import('../tangle/tangle.js');
      writes.push(...tangledFiles(project, project.configured('tangle')).map(writeOf));
      for (const { path: file, bytes } of writes) tangled.set(file, bytes);
    }
    const { chosen, products } = await publish(project, documentsOf(project, options), {});
    checkDrift(
      project,
      chosen.flatMap(({ woven }) => woven.references),
      new Base(project, undefined),
    );
    writes.push(...permitted(project, products, chosen));
    if (report.failed) return { staged: [] };

    const isCommitted = ({ path: file }: Write): boolean =>
      isWithin(repository.top, file) && !staged.isIgnored(file);
    const isStale = ({ path: file, bytes }: Write): boolean =>
      !staged.entry(file) || !isSameText(staged.read(file), bytes);
    const toStage = writes.filter((write) => isCommitted(write) && isStale(write));
    const outdated = writes.filter(
      (write) => (toStage.includes(write) || !isCommitted(write)) && !isWritten(write),
    );
    const toWrite = outdated.filter((write) => mayReplace(project, repository, staged, write));
    if (report.failed) return { staged: [] };
    writeAll(toWrite);
    stage(repository, staged, toStage);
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
