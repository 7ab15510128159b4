// This module tangles documents during the hook. It is loaded on demand, because few projects configure
// tangling.

import { Report } from '../../base/diagnostics/report.js';
import { Disk } from '../../base/files/disk.js';
import { Snapshot } from '../../base/files/snapshot.js';
import type { Store } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import { commitId } from '../../base/git/objects.js';
import type { Repository } from '../../base/git/run.js';
import type { Project } from '../../pipeline/project/project.js';
import { isSameText } from '../publish/saved-text.js';
import { guardRedactedLines } from '../tangle/redacted.js';
import { tangledWrites } from '../tangle/tangle.js';
import type { Commit } from './deliver.js';

export function tangleStaged(
  project: Project,
  repository: Repository,
): { writes: Write[]; isTangled: Commit['isTangled'] } {
  const { files } = project;
  const documents = project.configured('tangle');
  // Ignore errors when tangling the committed or working-tree version of a document. A file that fails to
  // tangle there is treated as the user's own, and is kept.
  const tangleFromStore = (store: Store): Write[] =>
    tangledWrites({ files: files.over(store), report: new Report() }, documents);
  const tangleAtHead = (): Write[] => {
    const head = commitId(repository, 'HEAD');
    return head ? tangleFromStore(new Snapshot(repository, head, files.store)) : [];
  };
  const versions = new Map<string, Write[]>();
  const stagedWrites = tangledWrites(project, documents);
  const committed = stagedWrites.filter((write) => !files.store.isIgnored(write.path));
  for (const document of documents) guardRedactedLines(project, document, committed);
  return {
    writes: stagedWrites,
    isTangled(file, bytes, from) {
      const writes =
        versions.get(from) ??
        (from === 'HEAD' ? tangleAtHead() : tangleFromStore(new Disk(files.root, repository, files.store)));
      versions.set(from, writes);
      return writes.some((write) => write.path === file && isSameText(bytes, write.bytes));
    },
  };
}
