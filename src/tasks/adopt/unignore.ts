// Makes git see files that it ignores, by adding exceptions. All that else was ignored stays so.
import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import type { Files } from '../../base/files/files.js';
import { foldersUpFrom, isWithin, relativePath } from '../../base/files/paths.js';
import { edited, sourceFrom } from '../../base/files/source.js';
import type { Write } from '../../base/files/write.js';

const ignoreFileIn = (folder: string): string => path.join(folder, '.gitignore');

/** Of the ignore files that git reads for a file, the nearest takes precedence. */
function decidingFolder(file: string, files: Files): string {
  const decides = (folder: string): boolean =>
    isWithin(files.root, folder) &&
    files.kind(ignoreFileIn(folder)) === 'file' &&
    !files.store.isIgnored(folder);
  return [...foldersUpFrom(path.dirname(file))].find(decides) ?? files.root;
}

function exceptionsFor(file: string, top: string, files: Files): string[] {
  const pattern = (each: string): string => `/${relativePath(top, each).replace(/[\\*?[]| $/g, '\\$&')}`;
  // Git does not look into an ignored folder, so un-ignore the folder and ignore its other files again.
  // It is asked about a name inside, since the folder may not exist yet.
  const isClosed = (folder: string): boolean =>
    folder !== top && isWithin(top, folder) && files.store.isIgnored(path.join(folder, 'any'));
  const closed = [...foldersUpFrom(path.dirname(file))].filter(isClosed).reverse();
  return [...closed.flatMap((folder) => [`!${pattern(folder)}/`, `${pattern(folder)}/*`]), `!${pattern(file)}`];
}

export function unignoreWrites(paths: readonly string[], files: Files): Write[] {
  const ignored = paths.filter((file) => files.store.isIgnored(file));
  return [...groupBy(ignored, (file) => decidingFolder(file, files))].map(([folder, group]) => {
    const file = files.confine(ignoreFileIn(folder));
    const saved = sourceFrom(files.peek(file) ?? Buffer.from('\n'), file, files.name(file));
    const lines = [
      ...new Set(
        [...group, ...(files.store.isIgnored(file) ? [file] : [])].flatMap((each) =>
          exceptionsFor(each, folder, files),
        ),
      ),
    ];
    return { path: file, bytes: edited(saved, [{ line: saved.lines.length + 1, count: 0, lines }]) };
  });
}
