// Puts outputs into git's index without going through the work tree.

import { existsSync } from 'node:fs';
import path from 'node:path';
import { Snapshot } from '../../base/files/snapshot.js';
import type { Write } from '../../base/files/write.js';
import { storeBlob } from '../../base/git/objects.js';
import { git, nameIn, type Repository } from '../../base/git/run.js';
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

export interface Stored extends Write {
  id: string;
}

/** Writes the outputs as git blobs, and returns those that differ from the index. */
export function storeChangedBlobs(staged: Snapshot, writes: readonly Write[]): Stored[] {
  return writes
    .map((write) => ({ ...write, id: storeBlob(staged.repository, write.path, write.bytes) }))
    .filter(({ path: file, id }) => id !== staged.entry(file)?.id);
}

/** What staging these outputs will replace, in each index that it goes to. */
export function replacedInIndexes(staged: Snapshot, outputs: readonly Stored[]): Required<Content>[] {
  const { repository } = staged;
  const others = outputs.length > 0 ? indexesOf(repository).slice(1) : [];
  const indexes = others.map(
    (GIT_INDEX_FILE) => new Snapshot({ ...repository, env: { ...repository.env, GIT_INDEX_FILE } }),
  );
  return [staged, ...indexes].flatMap((index) =>
    outputs.flatMap(({ path: file, id }) => {
      const stagedId = index.entry(file)?.id;
      return stagedId && stagedId !== id ? [{ file, bytes: index.read(file), stagedId }] : [];
    }),
  );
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
  const entries = outputs.map((output) => `${gitModeOf(staged, output)} ${output.id}\t${nameOf(output)}\0`);
  const skipped = outputs
    .filter(({ path: file, isRemoval }) => !isRemoval && staged.entry(file)?.isSkipped)
    .map(nameOf);
  for (const index of indexesOf(repository)) {
    const env = index ? { GIT_INDEX_FILE: index } : {};
    const update = (words: string[], input?: string): string =>
      git(repository, ['update-index', ...words], { input, env });
    update(['--add', '-z', '--index-info'], entries.join(''));
    // A new entry has lost its flags, and has no times, so that git's plumbing would take the file for changed.
    update(['-q', '--unmerged', '--ignore-submodules', '--refresh', '--skip-worktree', '--', ...skipped]);
  }
}
