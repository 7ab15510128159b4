// `orgweave/unified`: a plugin that replaces each directive in a uniorg tree by what it shows.
import path from 'node:path';
import { groupBy } from './base/collections/group.js';
import { Disk, realPathOnDisk } from './base/files/disk.js';
import { overlay } from './base/files/store.js';
import { Project } from './pipeline/project/project.js';
import { collectDiagnostics } from './pipeline/project/run.js';
import { type Expansions, expansionsOf } from './tasks/embed/expansions.js';

export interface Options {
  /** Files and folders that may be used although they are outside the project or ignored by git. */
  allow?: readonly string[];
}

/** As much of unified's types as the plugin uses, so that its own need no other package. */
interface Node {
  type: string;
  key?: string;
  value?: unknown;
  affiliated?: unknown;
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

function replaceDirectives(
  tree: Node,
  { directives, appendix }: Expansions,
  parse: (org: string) => Node[],
): void {
  const waiting = groupBy(directives, ({ value }) => value);
  const replaced = (node: Node): Node[] => {
    if (node.children) node.children = node.children.flatMap(replaced);
    const isDirective = node.type === 'keyword' && /^(?:transclude|include)$/i.test(node.key ?? '');
    const expansion = isDirective && waiting.get(String(node.value).trim())?.shift();
    if (!expansion) return [node];
    const shown = parse(expansion.text);
    if (shown[0]?.affiliated) Object.assign(shown[0].affiliated, node.affiliated);
    return shown;
  };
  replaced(tree);
  tree.children?.push(...parse(appendix));
}

export default function orgweave(
  this: { parse(org: string): Node },
  options: Options = {},
): (tree: Node, file: File) => Promise<undefined> {
  return async (tree, file) => {
    const cwd = realPathOnDisk(path.resolve(file.cwd));
    const document = realPathOnDisk(path.resolve(cwd, file.path ?? 'untitled.org'));
    const unsaved = new Map(file.value === undefined ? [] : [[document, Buffer.from(file.value as string)]]);
    const chosen = { cwd, documents: [document], allow: options.allow };
    const { expansions, diagnostics } = await collectDiagnostics<{ expansions?: Expansions }>(
      chosen,
      {},
      (report) => {
        const { files } = new Project(chosen, report, (root, repository) =>
          overlay(new Disk(root, repository), unsaved),
        );
        try {
          return { expansions: expansionsOf(files, document, report) };
        } finally {
          // Missing files too: their arrival mends the document.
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
    if (error || !expansions) throw error;
    replaceDirectives(tree, expansions, (org) => this.parse(org).children ?? []);
    return undefined;
  };
}
