// Writes the hook's outputs to the work tree, and stages them.

import { atFile } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Disk, kindOnDisk } from '../../base/files/disk.js';
import type { Snapshot } from '../../base/files/snapshot.js';
import type { Write } from '../../base/files/write.js';
import { workingId } from '../../base/git/objects.js';
import { shellWord } from '../../base/git/shell.js';
import type { Project } from '../../pipeline/project/project.js';
import { blocksIn } from '../../syntax/markdown/blocks.js';
import type { Copies } from '../publish/copies.js';
import { Ledger } from '../publish/ledger.js';
import { Overwriter } from '../publish/overwrite.js';
import { carriedOver, type Renewal, type Renewing } from '../publish/renewal.js';
import { isSameText, withAcceptedLineEnds } from '../publish/saved-text.js';
import { replacedInIndexes, stage, storeChangedBlobs } from './stage.js';

export interface Commit {
  project: Project;
  staged: Snapshot;
  /** In a clean merge, git itself has just written the outputs. */
  isCleanMerge: boolean;
  force: boolean;
  site: Copies | undefined;
  /** A tangled file has no banner. It is ours if tangling gives it, whoever did the tangling. */
  isTangled(file: string, bytes: Buffer, from: 'HEAD' | 'work tree'): boolean;
}

function reportIgnored({ project, staged, site }: Commit, outputs: readonly Write[]): void {
  const ledger = new Ledger(staged.repository);
  const written = outputs.filter(({ isRemoval }) => !isRemoval).map((write) => write.path);
  // A site that git ignores as a whole is built for a look, or for CI to publish.
  const isSiteCommitted = written.some((file) => site?.holds(file) && !staged.isIgnored(file));
  for (const file of written.filter((each) => isSiteCommitted || !site?.holds(each))) {
    if (!staged.isIgnored(file) || !ledger.markWarnedOnce(`${file} is ignored`)) continue;
    project.report.add(atFile(file), {
      code: 'ignored-output',
      message: `git ignores ${project.files.name(file)}, so no commit holds it`,
      hint: `to publish it, run: git add -f ${shellWord(project.files.name(file))}`,
    });
  }
}

/** Stops a commit that cannot take the new outputs with it. */
function reportStale(project: Project, file: string, message: string, hint: string): void {
  project.report.add(atFile(file), {
    code: 'stale-output',
    message: `${project.files.name(file)} ${message}`,
    hint,
  });
}

/** Whether the work tree needs this output. An ignored file that is tangled from newer, unstaged text does not. */
function isDueInWorkTree({ project, staged, isTangled }: Commit, { path: file, bytes }: Write): boolean {
  if (kindOnDisk(file) === 'missing') return !staged.entry(file)?.isSkipped;
  const working = new Disk(project.files.root).read(file);
  const isAhead = (): boolean => !isTangled(file, working, 'HEAD') && isTangled(file, working, 'work tree');
  return !isSameText(working, bytes) && !(staged.isOutsideGit(file) && isAhead());
}

/** The work tree's version of a document keeps its unstaged prose. Nothing if it is gone, or is in the middle of an edit that breaks a block. */
function renewedInWorkTree({ files }: Project, renewal: Renewal): ReturnType<typeof carriedOver> | undefined {
  return orNothing(() => {
    const working = files.onDisk().read(renewal.before.path);
    return blocksIn(working).faults.length > 0 ? undefined : carriedOver(renewal, working);
  });
}

/** Gives the outputs that it staged. */
export function writeAndStage(commit: Commit, outputs: readonly Renewing[]): string[] {
  const { project, staged, force, isCleanMerge, isTangled, site } = commit;
  const { files, report } = project;
  const isStale = ({ path: file, bytes, isRemoval }: Write): boolean =>
    staged.entry(file) ? !isSameText(staged.read(file), bytes) : !isRemoval;
  const outsideGit = outputs.filter((write) => staged.isOutsideGit(write.path));
  const stale = storeChangedBlobs(
    staged,
    outputs.filter((write) => !outsideGit.includes(write) && isStale(write)),
  );
  const isBuilt = (file: string, bytes: Buffer): boolean =>
    site?.isBuilt(file, bytes) || isTangled(file, bytes, 'HEAD');
  const overwriter = new Overwriter(project, 'hook', {
    force,
    isBuilt,
    originalOf: (file) => site?.originalOf(file) ?? file,
  });
  const isJustMerged = (file: string): boolean =>
    isCleanMerge && staged.entry(file)?.id === workingId(staged.repository, file);
  for (const content of isCleanMerge ? [] : replacedInIndexes(staged, stale)) overwriter.noteStaged(content);
  const unstagedLeftovers = outputs.filter((write) => write.isRemoval && !isStale(write));
  const due = [...new Set<Renewing>([...stale, ...outsideGit, ...unstagedLeftovers])];
  const wholeFiles = due
    .filter((write) => !write.renewal && isDueInWorkTree(commit, write))
    .filter(
      ({ path: file }) => kindOnDisk(file) === 'missing' || isJustMerged(file) || overwriter.mayReplace(file),
    )
    .map((write) => withAcceptedLineEnds(files, write));
  const documents = due
    .flatMap(({ renewal }) => (renewal && renewedInWorkTree(project, renewal)) ?? [])
    .filter(
      ({ path: file, renewal }) =>
        renewal.after !== renewal.before && (isJustMerged(file) || overwriter.mayRenew(renewal)),
    );
  if (report.failed) return [];
  new Ledger(staged.repository).start();
  overwriter.write([...wholeFiles, ...documents]);
  reportIgnored(commit, outputs);

  // The pre-commit framework sets unstaged work aside as a patch, which may not apply to a changed index.
  if (process.env.PRE_COMMIT) {
    for (const { path: file } of stale) {
      const hint = `run "git add ${shellWord(files.name(file))}", and commit again`;
      reportStale(project, file, 'is not what its staged sources say', hint);
    }
    return [];
  }
  stage(staged, stale);
  for (const { path: file } of isCleanMerge ? stale : []) {
    const hint = 'run "git commit" to finish the merge with it';
    reportStale(project, file, 'was rebuilt for the merged sources, and is staged', hint);
  }
  return stale.map(({ path: file }) => file);
}
