// This module adds exceptions to `.gitignore` files, so that git stops ignoring the given files. Every other
// ignored file stays ignored.
import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import type { Files } from '../../base/files/files.js';
import { folderAndAncestors, folderContainsPath, relativePath } from '../../base/files/paths.js';
import { applyLineEdits, sourceFromBytes } from '../../base/files/source.js';
import type { FileWrite } from '../../base/files/write.js';

const ignoreFileIn = (folder: string): string => path.join(folder, '.gitignore');

/**
 * Return the folder whose `.gitignore` should get the exception for a file. The nearest `.gitignore` above the
 * file is best, because git gives it precedence. Skip ignored folders, because git does not read a `.gitignore`
 * there.
 */
function folderForException(file: string, files: Files): string {
  const hasEffectiveIgnoreFile = (folder: string): boolean =>
    folderContainsPath(files.root, folder) &&
    files.kind(ignoreFileIn(folder)) === 'file' &&
    !files.store.isIgnored(folder);
  return [...folderAndAncestors(path.dirname(file))].find(hasEffectiveIgnoreFile) ?? files.root;
}

function exceptionsFor(file: string, top: string, files: Files): string[] {
  const pattern = (each: string): string => `/${relativePath(top, each).replace(/[\\*?[]| $/g, '\\$&')}`;
  // An exception for `lisp/a.el` has no effect while `lisp/` itself is ignored. So first add `!/lisp/` and
  // `/lisp/*`, which un-ignore the folder but keep its other files ignored.
  //
  // A folder may not exist yet. To learn whether it is ignored, ask git about a made-up file inside it.
  const isIgnoredFolder = (folder: string): boolean =>
    folder !== top && folderContainsPath(top, folder) && files.store.isIgnored(path.join(folder, 'any'));
  const ignoredFolders = [...folderAndAncestors(path.dirname(file))].filter(isIgnoredFolder).reverse();
  return [
    ...ignoredFolders.flatMap((folder) => [`!${pattern(folder)}/`, `${pattern(folder)}/*`]),
    `!${pattern(file)}`,
  ];
}

export function planGitignoreExceptions(paths: readonly string[], files: Files): FileWrite[] {
  const ignored = paths.filter((file) => files.store.isIgnored(file));
  return [...groupBy(ignored, (file) => folderForException(file, files))].map(([folder, group]) => {
    const file = files.resolveInProject(ignoreFileIn(folder));
    const saved = sourceFromBytes(files.peek(file) ?? Buffer.from('\n'), file, files.name(file));
    const lines = [
      ...new Set(
        [...group, ...(files.store.isIgnored(file) ? [file] : [])].flatMap((each) =>
          exceptionsFor(each, folder, files),
        ),
      ),
    ];
    return { path: file, bytes: applyLineEdits(saved, [{ line: saved.lines.length + 1, count: 0, lines }]) };
  });
}
