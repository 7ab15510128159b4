// This module decides which tables of packages and key bindings go into the document that `init` writes.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import type { Files } from '../../base/files/files.js';
import { matchGlob } from '../../base/files/glob.js';
import { commonFolder, relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { isParsedToEnd } from '../../syntax/code/outline.js';
import { keysAndPackagesOf } from '../../syntax/code/setup.js';
import { orgLinkToFile } from './naming.js';

/**
 * Return one Org link whose glob matches all the sources. A folder that holds only modules is written like
 * `lisp/*.el`, so that it also matches modules that are added later.
 */
function linkToAll(sources: readonly Source[], document: string, files: Files): string {
  const [only, more] = sources;
  if (only && !more) return orgLinkToFile(document, only.path);
  const top = commonFolder(sources.map((source) => source.path));
  const globPathOf = (file: string): string => relativePath(top, file).replace(/[^\p{L}\p{N}/._+@ -]/gu, '?');
  const patterns = [...groupBy(sources, (source) => path.dirname(source.path))].flatMap(([folder, group]) => {
    const paths = group.map((source) => source.path);
    const ending = path.extname(paths[0] ?? '');
    // List the files of the top folder by name, never as `*.el`. A wildcard would also match the files that
    // Emacs itself writes beside `init.el`.
    const canUseWildcard =
      folder !== top &&
      group.every(
        (source) => ending && source.path.endsWith(ending) && languageOf(source).config?.isLanguageExclusive,
      ) &&
      matchGlob(files, folder, `*${ending}`).every((file) => paths.includes(file));
    return canUseWildcard ? [`${globPathOf(folder)}/*${ending}`] : paths.map(globPathOf);
  });
  return orgLinkToFile(
    document,
    path.join(top, patterns.length > 1 ? `{${patterns.join(',')}}` : patterns.join('')),
  );
}

export interface PackagesOrKeysSection {
  kind: 'packages' | 'keys';
  title: string;
  /** This Org link names the files from which the table is built, such as `[[./{init.el,lisp/*.el}]]`. */
  link: string;
  /**
   * A long table starts out collapsed on the page, and the reader clicks this summary text to open it. A table
   * without a summary is always visible.
   */
  summary?: string;
}

const maxUnfoldedRows = 20;

/**
 * Return the sections for the table of packages and the table of key bindings, omitting a table that would be
 * empty.
 */
export function planIndexTables(
  sources: readonly Source[],
  document: string,
  files: Files,
): PackagesOrKeysSection[] {
  const readable = sources.filter((source) => languageOf(source).editor && isParsedToEnd(source));
  const outcome = keysAndPackagesOf(readable);
  const packages = new Set(outcome.packages.map(({ name }) => name)).size;
  const sections: PackagesOrKeysSection[] = [];
  const link = (): string => linkToAll(readable, document, files);
  if (packages > 0) {
    const summary = packages > maxUnfoldedRows ? 'Each package, and where it is set up' : undefined;
    sections.push({ kind: 'packages', title: 'Packages', link: link(), summary });
  }
  if (outcome.bindings.length > 0) {
    sections.push({ kind: 'keys', title: 'Key bindings', link: link(), summary: 'Each key, and what it does' });
  }
  return sections;
}
