// This module writes the hook's outputs to the working tree, and stages them.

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
  /** This is true for a merge without conflicts, in which git itself has just written the outputs. */
  isCleanMerge: boolean;
  force: boolean;
  site: Copies | undefined;
  /**
   * Return true if tangling the documents in `from` gives these bytes for the file. A tangled file has no
   * generated-file banner, so this is how it is recognised, even if Emacs tangled it.
   */
  isTangled(file: string, bytes: Buffer, from: 'HEAD' | 'work tree'): boolean;
}

function reportIgnored({ project, staged, site }: Commit, outputs: readonly Write[]): void {
  const ledger = new Ledger(staged.repository);
  const written = outputs.filter(({ isRemoval }) => !isRemoval).map((write) => write.path);
  // Do not warn about a site that git ignores entirely, because it is meant as a local preview or is published
  // by CI.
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

/** Report a `stale-output` error, which stops a commit that cannot include the rebuilt output. */
function reportStale(project: Project, file: string, message: string, hint: string): void {
  project.report.add(atFile(file), {
    code: 'stale-output',
    message: `${project.files.name(file)} ${message}`,
    hint,
  });
}

/**
 * Return true if an output must be written to the working tree. A file that git ignores is left alone if it was
 * tangled from newer, unstaged text.
 */
function needsWorkTreeWrite({ project, staged, isTangled }: Commit, { path: file, bytes }: Write): boolean {
  if (kindOnDisk(file) === 'missing') return !staged.entry(file)?.isSkipped;
  const working = new Disk(project.files.root).read(file);
  const isTangledFromUnstaged = (): boolean =>
    !isTangled(file, working, 'HEAD') && isTangled(file, working, 'work tree');
  return !isSameText(working, bytes) && !(staged.isOutsideGit(file) && isTangledFromUnstaged());
}

/**
 * Apply a renewal to the working tree's version of a document, keeping its unstaged prose. Return undefined if
 * the file is gone, or if an unfinished edit has broken one of its blocks.
 */
function renewInWorkTree({ files }: Project, renewal: Renewal): ReturnType<typeof carriedOver> | undefined {
  return orNothing(() => {
    const working = files.onDisk().read(renewal.before.path);
    return blocksIn(working).faults.length > 0 ? undefined : carriedOver(renewal, working);
  });
}

/** Write the outputs to the working tree and stage them. Return the paths that were staged. */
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
    .filter((write) => !write.renewal && needsWorkTreeWrite(commit, write))
    .filter(
      ({ path: file }) => kindOnDisk(file) === 'missing' || isJustMerged(file) || overwriter.mayReplace(file),
    )
    .map((write) => withAcceptedLineEnds(files, write));
  const documents = due
    .flatMap(({ renewal }) => (renewal && renewInWorkTree(project, renewal)) ?? [])
    .filter(
      ({ path: file, renewal }) =>
        renewal.after !== renewal.before && (isJustMerged(file) || overwriter.mayRenew(renewal)),
    );
  if (report.failed) return [];
  new Ledger(staged.repository).start();
  overwriter.write([...wholeFiles, ...documents]);
  reportIgnored(commit, outputs);

  // Under the pre-commit framework, ask the user to stage the outputs. The framework saves unstaged work as a
  // patch, which may no longer apply if the hook changes the index.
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
