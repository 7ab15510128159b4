// Takes the hook's outputs to the work tree and into the commit.
import { atFile } from '../../base/diagnostics/diagnostic.js';
import { type Write, writeAll } from '../../base/files/write.js';
import { shellWord } from '../../base/git/shell.js';
import type { Project } from '../../pipeline/project/project.js';
import { isSameText, withAcceptedLineEnds } from '../publish/overwrite.js';
import { changedEntries, stage } from './stage.js';
import { type Commit, mayReplace } from './working-copy.js';

function reportIgnored({ project, staged, ledger }: Commit, outputs: readonly Write[]): void {
  for (const { path: file } of outputs) {
    if (!staged.isIgnored(file) || !ledger.isNews(`${file} is ignored`)) continue;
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

/** Gives the outputs that it staged. */
export function deliver(commit: Commit, outputs: readonly Write[]): string[] {
  const { project, staged, ledger } = commit;
  const { files, report } = project;
  const isStale = ({ path: file, bytes }: Write): boolean =>
    !staged.entry(file) || !isSameText(staged.read(file), bytes);
  const beyondGit = outputs.filter((write) => staged.isBeyondGit(write.path));
  const stale = changedEntries(
    staged,
    outputs.filter((write) => !beyondGit.includes(write) && isStale(write)),
  );
  const toWrite = [...stale, ...beyondGit]
    .filter((write) => mayReplace(commit, write))
    .map((write) => withAcceptedLineEnds(files, write));
  if (report.failed) return [];
  writeAll(toWrite);
  report.include(commit.notices);
  ledger.start();
  ledger.record(toWrite);
  reportIgnored(commit, beyondGit);

  // The pre-commit framework sets unstaged work aside as a patch, which may not apply to a changed index.
  if (process.env.PRE_COMMIT) {
    for (const { path: file } of stale) {
      const hint = `run "git add ${shellWord(files.name(file))}", and commit again`;
      reportStale(project, file, 'is not what its staged sources say', hint);
    }
    return [];
  }
  stage(staged, stale);
  for (const { path: file } of commit.isCleanMerge ? stale : []) {
    const hint = 'run "git commit" to finish the merge with it';
    reportStale(project, file, 'was rebuilt for the merged sources, and is staged', hint);
  }
  return stale.map(({ path: file }) => file);
}
