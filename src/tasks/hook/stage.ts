// This module puts outputs directly into git's index, without going through the working tree.

import { existsSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Snapshot } from '../../base/files/snapshot.js';
import { conversionIn } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import { storeBlob } from '../../base/git/objects.js';
import { git, nameIn, type Repository } from '../../base/git/run.js';
import { carriedOver, type Renewing, versionOf } from '../publish/renewal.js';
import type { Content } from '../publish/standing.js';

/**
 * Return the index files to update, where undefined means git's default index. `git commit PATH` gives the hook
 * a temporary index, and keeps the real one in `index.lock` until the commit is made. Outputs must be staged in
 * both, or `git status` would show them as changed afterwards.
 */
function indexFilesOf({ top, env }: Repository): (string | undefined)[] {
  const given = env.GIT_INDEX_FILE;
  if (!given || !path.basename(given).startsWith('next-index-')) return [given];
  const real = path.resolve(top, path.dirname(given), 'index.lock');
  return existsSync(real) ? [given, real] : [given];
}

export interface Stored extends Renewing {
  id: string;
}

/** Store the outputs as git blobs, and return the outputs that differ from the index. */
export function storeChangedBlobs(staged: Snapshot, writes: readonly Renewing[]): Stored[] {
  const { repository } = staged;
  // Skip git's filters for a document that is its own output. Its bytes came from a blob, so converting the
  // line ends again could change lines outside its blocks.
  const idOf = ({ path: file, bytes, renewal }: Renewing): string =>
    renewal && !conversionIn(staged, file)
      ? git(repository, ['hash-object', '-w', '--stdin', '--no-filters'], { input: bytes })
      : storeBlob(repository, file, bytes);
  return writes
    .map((write) => ({ ...write, id: idOf(write) }))
    .filter(({ path: file, id }) => id !== staged.entry(file)?.id);
}

/**
 * Return the staged content that the outputs will replace. Look in the commit's index, and also in the real
 * index if the commit uses a temporary one.
 */
export function replacedInIndexes(staged: Snapshot, outputs: readonly Stored[]): Content[] {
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

const snapshotOf = (repository: Repository, GIT_INDEX_FILE: string | undefined): Snapshot =>
  new Snapshot({ ...repository, env: { ...repository.env, GIT_INDEX_FILE } });

/**
 * Adapt an output for the real index during `git commit PATH`. That index may hold a document with prose staged
 * for a later commit, so only the document's blocks are replaced. Return undefined if that fails or changes
 * nothing.
 */
function outputForIndex(index: Snapshot, output: Stored): Stored | undefined {
  const { renewal, path: file } = output;
  if (!renewal) return output;
  const carried =
    index.entry(file) && orNothing(() => carriedOver(renewal, versionOf(renewal.before, index.read(file))));
  return carried && storeChangedBlobs(index, [carried])[0];
}

function gitModeOf(staged: Snapshot, { path: file, mode, isRemoval }: Write): string {
  // Mode 0 tells `git update-index` to remove the entry.
  if (isRemoval) return '0';
  if (mode === undefined) return staged.entry(file)?.mode ?? '100644';
  return mode & 0o100 ? '100755' : '100644';
}

/** Stage the outputs for the commit in progress, regardless of what the working tree contains. */
export function stage(staged: Snapshot, outputs: readonly Stored[]): void {
  const { repository } = staged;
  if (outputs.length === 0) return;
  const nameOf = (output: Stored): string => nameIn(repository, output.path);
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
      git(repository, ['update-index', ...words], { input, env });
    update(['--add', '-z', '--index-info'], entries.join(''));
    // Refresh the new entries and restore their skip-worktree flags. A new entry has no flags or timestamps, so
    // git's plumbing commands would treat its file as modified.
    update(['-q', '--unmerged', '--ignore-submodules', '--refresh', '--skip-worktree', '--', ...skipped]);
  }
}
