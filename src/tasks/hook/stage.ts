import { existsSync } from 'node:fs';
import path from 'node:path';
import { relativePath } from '../../base/files/paths.js';
import type { Snapshot } from '../../base/files/snapshot.js';
import type { Write } from '../../base/files/write.js';
import { git, type Repository } from '../../base/git/run.js';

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

/** Puts content into the commit being made, whatever the working tree holds. */
export function stage(staged: Snapshot, writes: readonly Write[]): void {
  const { repository } = staged;
  if (writes.length === 0) return;
  const entries = writes.map(({ path: file, bytes, mode }) => {
    const name = relativePath(repository.top, file);
    const id = git(repository, ['hash-object', '-w', '--stdin', `--path=${name}`], { input: bytes });
    const gitMode =
      mode === undefined ? (staged.entry(file)?.mode ?? '100644') : mode & 0o100 ? '100755' : '100644';
    return `${gitMode} ${id}\t${name}\0`;
  });
  for (const index of indexesOf(repository)) {
    git(repository, ['update-index', '--add', '-z', '--index-info'], {
      input: entries.join(''),
      env: index ? { GIT_INDEX_FILE: index } : {},
    });
  }
}
