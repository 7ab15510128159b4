// This module writes the hook's outputs to the working tree, and stages them.

import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { DiskStore, fileKindOnDisk } from '../../base/files/disk.js';
import type { GitSnapshot } from '../../base/files/snapshot.js';
import type { FileWrite } from '../../base/files/write.js';
import { blobIdOfWorkingFile } from '../../base/git/objects.js';
import { quoteForShellIfNeeded } from '../../base/git/shell.js';
import type { Project } from '../../pipeline/project/project.js';
import { directiveBlocksIn } from '../../syntax/markdown/blocks.js';
import type { SiteCopiedFilesManifest } from '../publish/copies.js';
import { WrittenOutputsLedger } from '../publish/ledger.js';
import { SafeFileOverwriter } from '../publish/overwrite.js';
import {
  copyRebuiltBlocksToVersion,
  type MarkdownBlockUpdate,
  type OutputPathAndBytes,
} from '../publish/renewal.js';
import { convertToCrlfIfGitRequires, isSameIgnoringGitConversions } from '../publish/saved-text.js';
import { findStagedFilesToOverwrite, stageOutputs, storeChangedBlobs } from './stage.js';

export interface CommitInProgress {
  project: Project;
  staged: GitSnapshot;
  /** This is true for a merge without conflicts, in which git itself has just written the outputs. */
  isCleanMerge: boolean;
  force: boolean;
  site: SiteCopiedFilesManifest | undefined;
  /**
   * Return true if tangling the documents would write exactly these bytes to the file. `from` says which
   * version of the documents to tangle. Tangled files have no "generated" banner, so this is how they are
   * recognised, even if Emacs tangled them.
   */
  isTangled(file: string, bytes: Buffer, from: 'HEAD' | 'work tree'): boolean;
}

function reportIgnored({ project, staged, site }: CommitInProgress, outputs: readonly FileWrite[]): void {
  const ledger = new WrittenOutputsLedger(staged.repository);
  const written = outputs.filter(({ isRemoval }) => !isRemoval).map((write) => write.path);
  // Do not warn about a site that git ignores entirely, because it is meant as a local preview or is published
  // by CI.
  const isSiteCommitted = written.some((file) => site?.isInSite(file) && !staged.isIgnored(file));
  for (const file of written.filter((each) => isSiteCommitted || !site?.isInSite(each))) {
    if (!staged.isIgnored(file) || !ledger.markWarnedOnce(`${file} is ignored`)) continue;
    project.report.add(diagnosticPlaceAtLineStart(file), {
      code: 'ignored-output',
      message: `git ignores ${project.files.name(file)}, so no commit holds it`,
      hint: `to publish it, run: git add -f ${quoteForShellIfNeeded(project.files.name(file))}`,
    });
  }
}

/**
 * Stop the commit with a `stale-output` error. This is used when the hook cannot add a rebuilt output to the
 * commit.
 */
function reportStale(project: Project, file: string, message: string, hint: string): void {
  project.report.add(diagnosticPlaceAtLineStart(file), {
    code: 'stale-output',
    message: `${project.files.name(file)} ${message}`,
    hint,
  });
}

/**
 * Return true if an output must be written to the working tree. There is one special case: a git-ignored file
 * that the user has tangled from unstaged edits. That file is newer than the hook's version, so it is left
 * alone.
 */
function needsWorkTreeWrite(
  { project, staged, isTangled }: CommitInProgress,
  { path: file, bytes }: FileWrite,
): boolean {
  if (fileKindOnDisk(file) === 'missing') return !staged.entry(file)?.isSkipped;
  const working = new DiskStore(project.files.root).read(file);
  const isTangledFromUnstaged = (): boolean =>
    !isTangled(file, working, 'HEAD') && isTangled(file, working, 'work tree');
  return (
    !isSameIgnoringGitConversions(working, bytes) && !(staged.isOutsideGit(file) && isTangledFromUnstaged())
  );
}

/**
 * Put the rebuilt blocks into the working tree's version of a Markdown document, keeping its unstaged prose.
 * Return undefined if the file is gone, or if an unfinished edit has broken one of its blocks.
 */
function renewInWorkTree(
  { files }: Project,
  renewal: MarkdownBlockUpdate,
): ReturnType<typeof copyRebuiltBlocksToVersion> | undefined {
  return undefinedOnExpectedError(() => {
    const working = files.onDisk().read(renewal.before.path);
    return directiveBlocksIn(working).faults.length > 0
      ? undefined
      : copyRebuiltBlocksToVersion(renewal, working);
  });
}

/** Write the outputs to the working tree and stage them. Return the paths that were staged. */
export function writeAndStage(commit: CommitInProgress, outputs: readonly OutputPathAndBytes[]): string[] {
  const { project, staged, force, isCleanMerge, isTangled, site } = commit;
  const { files, report } = project;
  const isStale = ({ path: file, bytes, isRemoval }: FileWrite): boolean =>
    staged.entry(file) ? !isSameIgnoringGitConversions(staged.read(file), bytes) : !isRemoval;
  const outsideGit = outputs.filter((write) => staged.isOutsideGit(write.path));
  const stale = storeChangedBlobs(
    staged,
    outputs.filter((write) => !outsideGit.includes(write) && isStale(write)),
  );
  const isBuilt = (file: string, bytes: Buffer): boolean =>
    site?.isBuilt(file, bytes) || isTangled(file, bytes, 'HEAD');
  const overwriter = new SafeFileOverwriter(project, 'hook', {
    force,
    isBuilt,
    originalOf: (file) => site?.originalOf(file) ?? file,
  });
  const isJustMerged = (file: string): boolean =>
    isCleanMerge && staged.entry(file)?.id === blobIdOfWorkingFile(staged.repository, file);
  for (const content of isCleanMerge ? [] : findStagedFilesToOverwrite(staged, stale))
    overwriter.warnAboutStaged(content);
  const unstagedLeftovers = outputs.filter((write) => write.isRemoval && !isStale(write));
  const due = [...new Set<OutputPathAndBytes>([...stale, ...outsideGit, ...unstagedLeftovers])];
  const wholeFiles = due
    .filter((write) => !write.renewal && needsWorkTreeWrite(commit, write))
    .filter(
      ({ path: file }) =>
        fileKindOnDisk(file) === 'missing' || isJustMerged(file) || overwriter.mayReplace(file),
    )
    .map((write) => convertToCrlfIfGitRequires(files, write));
  const documents = due
    .flatMap(({ renewal }) => (renewal && renewInWorkTree(project, renewal)) ?? [])
    .filter(
      ({ path: file, renewal }) =>
        renewal.after !== renewal.before && (isJustMerged(file) || overwriter.mayRenew(renewal)),
    );
  if (report.failed) return [];
  new WrittenOutputsLedger(staged.repository).ensureExists();
  overwriter.write([...wholeFiles, ...documents]);
  reportIgnored(commit, outputs);

  // Under the pre-commit framework, ask the user to stage the outputs. The framework saves unstaged work as a
  // patch, which may no longer apply if the hook changes the index.
  if (process.env.PRE_COMMIT) {
    for (const { path: file } of stale) {
      const hint = `run "git add ${quoteForShellIfNeeded(files.name(file))}", and commit again`;
      reportStale(project, file, 'is not what its staged sources say', hint);
    }
    return [];
  }
  stageOutputs(staged, stale);
  for (const { path: file } of isCleanMerge ? stale : []) {
    const hint = 'run "git commit" to finish the merge with it';
    reportStale(project, file, 'was rebuilt for the merged sources, and is staged', hint);
  }
  return stale.map(({ path: file }) => file);
}
