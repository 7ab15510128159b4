import { atFile } from '../../base/diagnostics/diagnostic.js';
import { Disk } from '../../base/files/disk.js';
import type { Snapshot } from '../../base/files/snapshot.js';
import type { Write } from '../../base/files/write.js';
import { lookUp, workingId } from '../../base/git/objects.js';
import type { Project } from '../../pipeline/project/project.js';
import { hasBanner, isSameText, reportUnheld } from '../publish/overwrite.js';

interface Commit {
  project: Project;
  staged: Snapshot;
  /** In a clean merge, git itself has just written the working copy. */
  isCleanMerge: boolean;
}

/** Whether the working copy of an output may be replaced. Says so if it may not, or if an edit gives way. */
export function mayReplace(
  { project: { files, report }, staged, isCleanMerge }: Commit,
  { path: file, bytes }: Write,
): boolean {
  const disk = new Disk(files.root);
  if (disk.kind(file) === 'missing') return true;
  const working = disk.read(file);
  if (isSameText(working, bytes)) return false;
  const refuse = (): false => {
    reportUnheld(files, file, 'stage it with git add, or move it away', report);
    return false;
  };
  // A tangled file has no banner, and is replaced as `orgweave tangle` would replace it.
  if (staged.isBeyondGit(file)) return hasBanner(working) || !hasBanner(bytes) || refuse();

  const name = files.name(file);
  const id = staged.holds(file, working) ?? workingId(staged.repository, name);
  const [stored, ...committed] = lookUp(staged.repository, [id, `HEAD:${name}`, `MERGE_HEAD:${name}`]);
  if (committed.some((blob) => blob?.id === id) || (stored && isCleanMerge)) return true;
  if (!stored && !hasBanner(working) && !staged.entry(file)) return refuse();
  const [message, hint] = stored
    ? [
        `${name} had changes that its sources do not have, and was rebuilt`,
        `to see what it held, run: git show ${id.slice(0, 12)}`,
      ]
    : [
        `${name} has unstaged changes, and is left alone; the commit has the one built from what is staged`,
        `move any edit to the sources, then run: git restore ${name}`,
      ];
  report.add(atFile(file), { code: 'edited-output', message, hint });
  return stored !== undefined;
}
