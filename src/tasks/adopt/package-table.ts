// The directive for a first document's table of packages.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import type { Files } from '../../base/files/files.js';
import { matchGlob } from '../../base/files/glob.js';
import { foldersUpFrom, isWithin, relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { definitionsOf } from '../../syntax/code/outline.js';
import { isDeclaredPackage } from '../../syntax/code/reader.js';
import { linkTo } from './naming.js';

const packagesOf = (source: Source): string[] =>
  definitionsOf(source)
    .filter(isDeclaredPackage)
    .map(({ name }) => name);

/** One link for all the files. A folder of nothing but modules is a glob, so that it takes in later ones. */
function linkToAll(sources: readonly Source[], document: string, files: Files): string {
  const [only, more] = sources;
  if (only && !more) return linkTo(document, only.path);
  const top =
    [...foldersUpFrom(path.dirname(only?.path ?? document))].find((folder) =>
      sources.every((source) => isWithin(folder, source.path)),
    ) ?? files.root;
  const spelled = (file: string): string => relativePath(top, file).replace(/[^\p{L}\p{N}/._+@ -]/gu, '?');
  const patterns = [...groupBy(sources, (source) => path.dirname(source.path))].flatMap(([folder, group]) => {
    const paths = group.map((source) => source.path);
    // Emacs leaves files of its own beside the init file.
    const isWhole =
      folder !== top &&
      paths.every((file) => file.endsWith('.el')) &&
      matchGlob(files, folder, '*.el').every((file) => paths.includes(file));
    return isWhole ? [`${spelled(folder)}/*.el`] : paths.map(spelled);
  });
  return linkTo(document, path.join(top, patterns.length > 1 ? `{${patterns.join(',')}}` : patterns.join('')));
}

/** Nothing if the sources declare no package. */
export function packageTable(
  sources: readonly Source[],
  document: string,
  files: Files,
): { directive: string; rows: number } | undefined {
  const declaring = sources.filter((source) => /^(?:emacs-lisp|lua)$/.test(languageOf(source).name));
  const rows = new Set(declaring.flatMap(packagesOf)).size;
  return rows > 0 ? { directive: `${linkToAll(declaring, document, files)} :index packages`, rows } : undefined;
}
