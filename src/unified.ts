// This module is the `orgweave/unified` plugin. It changes a uniorg syntax tree so that the tree contains what
// a build would publish.
import path from 'node:path';
import { DiskStore, realPathOnDisk } from './base/files/disk.js';
import { storeWithPendingWrites } from './base/files/store.js';
import { Project } from './pipeline/project/project.js';
import { runCollectingDiagnostics } from './pipeline/project/run.js';
import { applyWovenOrgToUniorgTree } from './tasks/embed/publish-into.js';
import { type WovenOrgForUnifiedPlugin, weaveOrgForUnifiedPlugin } from './tasks/embed/published.js';

export interface Options {
  /** The files and folders in `allow` may be used even if they are outside the project or ignored by git. */
  allow?: readonly string[];
}

/**
 * `Node` and `File` copy the parts of unified's types that the plugin uses, so that the plugin's type
 * declarations depend on no other package.
 */
interface Node {
  type: string;
  children?: Node[];
}

interface File {
  cwd: string;
  path?: string;
  value: unknown;
  data: Record<string, unknown>;
  message(
    reason: string,
    place: { line: number; column: number },
    origin: string,
  ): { fatal?: boolean | null; file?: string | null; note?: string | null };
}

export default function orgweave(
  this: { parse(org: string): Node },
  options: Options = {},
): (tree: Node, file: File) => Promise<undefined> {
  return async (tree, file) => {
    const cwd = realPathOnDisk(path.resolve(file.cwd));
    const document = realPathOnDisk(path.resolve(cwd, file.path ?? 'untitled.org'));
    const unsaved = new Map(file.value === undefined ? [] : [[document, Buffer.from(file.value as string)]]);
    const projectOptions = { cwd, documents: [document], allow: options.allow };
    const { published, diagnostics } = await runCollectingDiagnostics<{ published?: WovenOrgForUnifiedPlugin }>(
      projectOptions,
      {},
      (report) => {
        const { files } = new Project(projectOptions, report, (root, repository) =>
          storeWithPendingWrites(new DiskStore(root, repository), unsaved),
        );
        try {
          return { published: weaveOrgForUnifiedPlugin(files, document, report) };
        } finally {
          // List missing files as dependencies too, because creating one of them may fix the document.
          file.data.orgweave = {
            files: [...files.consulted].filter((each) => each !== document && files.kind(each) !== 'folder'),
          };
        }
      },
    );
    const messages = diagnostics.map(({ severity, code, message, hint, file: name, line, column }) =>
      Object.assign(file.message(message, { line, column }, `orgweave:${code}`), {
        fatal: severity === 'error',
        file: name,
        note: hint,
      }),
    );
    const error = messages.find(({ fatal }) => fatal);
    if (error || !published) throw error;
    applyWovenOrgToUniorgTree(tree, published, (org) => this.parse(org));
    return undefined;
  };
}
