// This module tangles documents during the hook. It is loaded on demand, because few projects configure
// tangling.

import { Report } from '../../base/diagnostics/report.js';
import { DiskStore } from '../../base/files/disk.js';
import { GitSnapshot } from '../../base/files/snapshot.js';
import type { Store } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import { resolveCommitId } from '../../base/git/objects.js';
import type { Repository } from '../../base/git/run.js';
import type { Project } from '../../pipeline/project/project.js';
import { isSameIgnoringGitConversions } from '../publish/saved-text.js';
import { reportSecretsLeakedByTangling } from '../tangle/redacted.js';
import { planTangledWrites } from '../tangle/tangle.js';
import type { CommitInProgress } from './deliver.js';

export function tangleStagedDocuments(
  project: Project,
  repository: Repository,
): { writes: FileWrite[]; isTangled: CommitInProgress['isTangled'] } {
  const { files } = project;
  const documents = project.configuredDocuments('tangle');
  // The documents at `HEAD` and in the working tree are tangled only to find out which files came from
  // tangling, so ignore any errors. At worst, a tangled file is mistaken for the user's own and is not
  // overwritten.
  const tangleFromStore = (store: Store): FileWrite[] =>
    planTangledWrites({ files: files.withStore(store), report: new Report() }, documents);
  const tangleAtHead = (): FileWrite[] => {
    const head = resolveCommitId(repository, 'HEAD');
    return head ? tangleFromStore(new GitSnapshot(repository, head, files.store)) : [];
  };
  const versions = new Map<string, FileWrite[]>();
  const stagedWrites = planTangledWrites(project, documents);
  const committed = stagedWrites.filter((write) => !files.store.isIgnored(write.path));
  for (const document of documents) reportSecretsLeakedByTangling(project, document, committed);
  return {
    writes: stagedWrites,
    isTangled(file, bytes, from) {
      const writes =
        versions.get(from) ??
        (from === 'HEAD'
          ? tangleAtHead()
          : tangleFromStore(new DiskStore(files.root, repository, files.store)));
      versions.set(from, writes);
      return writes.some((write) => write.path === file && isSameIgnoringGitConversions(bytes, write.bytes));
    },
  };
}
