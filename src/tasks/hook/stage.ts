// Puts outputs into git's index without going through the work tree.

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
 * `git commit PATH` gives the hook a temporary index, and keeps the real one in index.lock until the commit
 * is made. What is staged must go into both, or `git status` would show the output as changed afterwards.
 */
function indexesOf({ top, env }: Repository): (string | undefined)[] {
  const given = env.GIT_INDEX_FILE;
  if (!given || !path.basename(given).startsWith('next-index-')) return [given];
  const real = path.resolve(top, path.dirname(given), 'index.lock');
  return existsSync(real) ? [given, real] : [given];
}

export interface Stored extends Renewing {
  id: string;
}

/** Writes the outputs as git blobs, and returns those that differ from the index. */
export function storeChangedBlobs(staged: Snapshot, writes: readonly Renewing[]): Stored[] {
  const { repository } = staged;
  // A document's own bytes come from its blob. To convert their line ends again could change lines outside its blocks.
  const idOf = ({ path: file, bytes, renewal }: Renewing): string =>
    renewal && !conversionIn(staged, file)
      ? git(repository, ['hash-object', '-w', '--stdin', '--no-filters'], { input: bytes })
      : storeBlob(repository, file, bytes);
  return writes
    .map((write) => ({ ...write, id: idOf(write) }))
    .filter(({ path: file, id }) => id !== staged.entry(file)?.id);
}

/** What staging these outputs will replace in the commit's index, and in the real one if that is another. */
export function replacedInIndexes(staged: Snapshot, outputs: readonly Stored[]): Content[] {
  const others = outputs.length > 0 ? indexesOf(staged.repository).slice(1) : [];
  return [staged, ...others.map((index) => snapshotOf(staged.repository, index))].flatMap((index) =>
    outputs.flatMap((output) => {
      const { path: file } = output;
      const stagedId = index.entry(file)?.id;
      const { id, renewal } = (index === staged ? output : forIndex(index, output)) ?? { id: stagedId };
      return stagedId && stagedId !== id ? [{ file, bytes: index.read(file), stagedId, renewal }] : [];
    }),
  );
}

const snapshotOf = (repository: Repository, GIT_INDEX_FILE: string | undefined): Snapshot =>
  new Snapshot({ ...repository, env: { ...repository.env, GIT_INDEX_FILE } });

/** The real index may hold a document with prose that is staged for a later commit. Only its blocks are renewed there, if they can be. */
function forIndex(index: Snapshot, output: Stored): Stored | undefined {
  const { renewal, path: file } = output;
  if (!renewal) return output;
  const carried =
    index.entry(file) && orNothing(() => carriedOver(renewal, versionOf(renewal.before, index.read(file))));
  return carried && storeChangedBlobs(index, [carried])[0];
}

function gitModeOf(staged: Snapshot, { path: file, mode, isRemoval }: Write): string {
  // For `update-index`, this takes the entry out.
  if (isRemoval) return '0';
  if (mode === undefined) return staged.entry(file)?.mode ?? '100644';
  return mode & 0o100 ? '100755' : '100644';
}

/** Puts content into the commit being made, whatever the working tree holds. */
export function stage(staged: Snapshot, outputs: readonly Stored[]): void {
  const { repository } = staged;
  if (outputs.length === 0) return;
  const nameOf = (output: Stored): string => nameIn(repository, output.path);
  const skipped = outputs
    .filter(({ path: file, isRemoval }) => !isRemoval && staged.entry(file)?.isSkipped)
    .map(nameOf);
  for (const [place, index] of indexesOf(repository).entries()) {
    const real =
      place > 0 && outputs.some(({ renewal }) => renewal) ? snapshotOf(repository, index) : undefined;
    const entries = (real ? outputs.flatMap((output) => forIndex(real, output) ?? []) : outputs).map(
      (output) => `${gitModeOf(staged, output)} ${output.id}\t${nameOf(output)}\0`,
    );
    const env = index ? { GIT_INDEX_FILE: index } : {};
    const update = (words: string[], input?: string): string =>
      git(repository, ['update-index', ...words], { input, env });
    update(['--add', '-z', '--index-info'], entries.join(''));
    // A new entry has lost its flags, and has no times, so that git's plumbing would take the file for changed.
    update(['-q', '--unmerged', '--ignore-submodules', '--refresh', '--skip-worktree', '--', ...skipped]);
  }
}
