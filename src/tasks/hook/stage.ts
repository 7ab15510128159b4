// This module puts outputs directly into git's index, without going through the working tree.

import { existsSync } from 'node:fs';
import path from 'node:path';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { GitSnapshot } from '../../base/files/snapshot.js';
import { gitContentConversionOf } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import { storeBlob } from '../../base/git/objects.js';
import { pathRelativeToRepositoryTop, type Repository, runGit } from '../../base/git/run.js';
import {
  copyRebuiltBlocksToVersion,
  decodeOtherVersionOfSource,
  type OutputPathAndBytes,
} from '../publish/renewal.js';
import type { FileToOverwrite } from '../publish/standing.js';

/**
 * Return the paths of the git index files to update. An undefined entry means the default index. During
 * `git commit PATH` there are two: a temporary index for the commit, and the real one in `index.lock`. Outputs
 * must be staged in both, or `git status` would show them as changed afterwards.
 */
function indexFilesOf({ top, env }: Repository): (string | undefined)[] {
  const given = env.GIT_INDEX_FILE;
  if (!given || !path.basename(given).startsWith('next-index-')) return [given];
  const real = path.resolve(top, path.dirname(given), 'index.lock');
  return existsSync(real) ? [given, real] : [given];
}

export interface OutputWithBlobId extends OutputPathAndBytes {
  id: string;
}

/** Store the outputs as git blobs, and return the outputs that differ from the index. */
export function storeChangedBlobs(
  staged: GitSnapshot,
  writes: readonly OutputPathAndBytes[],
): OutputWithBlobId[] {
  const { repository } = staged;
  // A Markdown document with blocks is rebuilt from its staged version, whose line ends git has already
  // converted. A second conversion could change the author's prose. So store its bytes as they are, unless the
  // file has a git filter or a special encoding.
  const idOf = ({ path: file, bytes, renewal }: OutputPathAndBytes): string =>
    renewal && !gitContentConversionOf(staged, file)
      ? runGit(repository, ['hash-object', '-w', '--stdin', '--no-filters'], { input: bytes })
      : storeBlob(repository, file, bytes);
  return writes
    .map((write) => ({ ...write, id: idOf(write) }))
    .filter(({ path: file, id }) => id !== staged.entry(file)?.id);
}

/**
 * Return the staged files that the outputs will replace. `git commit PATH` uses a temporary index as well as
 * the real one, so look in both.
 */
export function findStagedFilesToOverwrite(
  staged: GitSnapshot,
  outputs: readonly OutputWithBlobId[],
): FileToOverwrite[] {
  const others = outputs.length > 0 ? indexFilesOf(staged.repository).slice(1) : [];
  return [staged, ...others.map((index) => snapshotOf(staged.repository, index))].flatMap((index) =>
    outputs.flatMap((output) => {
      const { path: file } = output;
      const stagedId = index.entry(file)?.id;
      const { id, renewal } = (index === staged ? output : outputForIndex(index, output)) ?? { id: stagedId };
      return stagedId && stagedId !== id ? [{ file, bytes: index.read(file), stagedId, renewal }] : [];
    }),
  );
}

const snapshotOf = (repository: Repository, GIT_INDEX_FILE: string | undefined): GitSnapshot =>
  new GitSnapshot({ ...repository, env: { ...repository.env, GIT_INDEX_FILE } });

/**
 * `git commit PATH` commits from a temporary index, but the real index needs the new output too. Return the
 * output to stage there. For a Markdown document, update only the blocks, so that prose staged for a later
 * commit is kept. Return undefined if the blocks cannot be updated or are already up to date.
 */
function outputForIndex(index: GitSnapshot, output: OutputWithBlobId): OutputWithBlobId | undefined {
  const { renewal, path: file } = output;
  if (!renewal) return output;
  const carried =
    index.entry(file) &&
    undefinedOnExpectedError(() =>
      copyRebuiltBlocksToVersion(renewal, decodeOtherVersionOfSource(renewal.before, index.read(file))),
    );
  return carried && storeChangedBlobs(index, [carried])[0];
}

function gitModeOf(staged: GitSnapshot, { path: file, mode, isRemoval }: FileWrite): string {
  // Mode 0 tells `git update-index` to remove the entry.
  if (isRemoval) return '0';
  if (mode === undefined) return staged.entry(file)?.mode ?? '100644';
  return mode & 0o100 ? '100755' : '100644';
}

/** Stage the outputs for the commit in progress, regardless of what the working tree contains. */
export function stageOutputs(staged: GitSnapshot, outputs: readonly OutputWithBlobId[]): void {
  const { repository } = staged;
  if (outputs.length === 0) return;
  const nameOf = (output: OutputWithBlobId): string => pathRelativeToRepositoryTop(repository, output.path);
  const skipped = outputs
    .filter(({ path: file, isRemoval }) => !isRemoval && staged.entry(file)?.isSkipped)
    .map(nameOf);
  for (const [position, index] of indexFilesOf(repository).entries()) {
    const real =
      position > 0 && outputs.some(({ renewal }) => renewal) ? snapshotOf(repository, index) : undefined;
    const entries = (real ? outputs.flatMap((output) => outputForIndex(real, output) ?? []) : outputs).map(
      (output) => `${gitModeOf(staged, output)} ${output.id}\t${nameOf(output)}\0`,
    );
    const env = index ? { GIT_INDEX_FILE: index } : {};
    const update = (words: string[], input?: string): string =>
      runGit(repository, ['update-index', ...words], { input, env });
    update(['--add', '-z', '--index-info'], entries.join(''));
    // The new index entries have no timestamps, so git's plumbing commands would treat the files as modified.
    // Refresh the entries to prevent that. Also restore the skip-worktree flags that the entries have lost.
    update(['-q', '--unmerged', '--ignore-submodules', '--refresh', '--skip-worktree', '--', ...skipped]);
  }
}
