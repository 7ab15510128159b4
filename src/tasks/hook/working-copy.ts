// Decides whether the hook may replace the working copy of an output.
import { atFile, type Problem } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { Disk, kindOnDisk } from '../../base/files/disk.js';
import type { Snapshot } from '../../base/files/snapshot.js';
import type { Write } from '../../base/files/write.js';
import { lookUp, workingId } from '../../base/git/objects.js';
import { nameIn } from '../../base/git/run.js';
import { shellWord } from '../../base/git/shell.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Ledger } from '../publish/ledger.js';
import { hasBanner, isSameText, reportReplaced, reportUnheld } from '../publish/overwrite.js';

export interface Commit {
  project: Project;
  staged: Snapshot;
  ledger: Ledger;
  /** What is true only once the files are written. */
  notices: Report;
  /** In a clean merge, git itself has just written the working copy. */
  isCleanMerge: boolean;
  force: boolean;
  /** A tangled file has no banner. It is ours if tangling gives it, whoever did the tangling. */
  isTangled(file: string, bytes: Buffer, from: 'HEAD' | 'work tree'): boolean;
}

/** Content that is in no commit and no index. */
function mayReplaceUnheld({ project, notices, force }: Commit, file: string, hint: string): boolean {
  if (force) reportReplaced(project.files, file, notices);
  else reportUnheld(project.files, file, hint, project.report);
  return force;
}

function mayReplaceIgnored(commit: Commit, file: string, working: Buffer): boolean {
  if (hasBanner(working) || commit.isTangled(file, working, 'HEAD')) return true;
  if (commit.isTangled(file, working, 'work tree')) return false;
  return mayReplaceUnheld(commit, file, 'move it away, or replace it with: orgweave hook run --force');
}

function mayReplaceCommittable(commit: Commit, file: string, working: Buffer, bytes: Buffer): boolean {
  const { project, staged, notices } = commit;
  const name = nameIn(staged.repository, file);
  const id = staged.holds(file, working) ?? workingId(staged.repository, file);
  const [stored, ...committed] = lookUp(staged.repository, [id, `HEAD:${name}`, `MERGE_HEAD:${name}`]);
  const isCommitted = committed.some((blob) => blob?.id === id);
  if (stored && commit.isCleanMerge) return true;
  if (!hasBanner(working) && commit.isTangled(file, working, 'HEAD')) return true;
  if (isCommitted || (stored && hasBanner(bytes) && !hasBanner(working))) {
    if (!hasBanner(working)) reportReplaced(project.files, file, notices, id);
    return true;
  }
  if (!stored && (commit.force || (!hasBanner(working) && !staged.entry(file)))) {
    return mayReplaceUnheld(commit, file, 'stage it with git add, or move it away');
  }
  const rebuilt: Omit<Problem, 'code'> = {
    message: `${name} had changes that its sources do not have, and was rebuilt`,
    hint: `to see what it held, run: git show ${id.slice(0, 12)}`,
  };
  const kept: Omit<Problem, 'code'> = {
    message: `${name} has unstaged changes, and is left alone; the commit has the one built from what is staged`,
    hint: `move any edit to the sources, then run: git restore ${shellWord(name)}`,
  };
  notices.add(atFile(file), { code: 'edited-output', ...(stored ? rebuilt : kept) });
  return stored !== undefined;
}

/** Says so if it may not, or if something that orgweave did not write gives way. */
export function mayReplace(commit: Commit, { path: file, bytes }: Write): boolean {
  const { project, staged, ledger } = commit;
  if (kindOnDisk(file) === 'missing') return !staged.entry(file)?.isSkipped;
  const working = new Disk(project.files.root).read(file);
  if (isSameText(working, bytes)) return false;
  if (working.length === 0 || ledger.isUntouched(file)) return true;
  return staged.isBeyondGit(file)
    ? mayReplaceIgnored(commit, file, working)
    : mayReplaceCommittable(commit, file, working, bytes);
}
