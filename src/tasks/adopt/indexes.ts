// The tables of packages and keys in a first document.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import type { Files } from '../../base/files/files.js';
import { matchGlob } from '../../base/files/glob.js';
import { commonFolder, relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { isReadable } from '../../syntax/code/outline.js';
import { outcomeOf } from '../../syntax/code/setup.js';
import { linkTo } from './naming.js';

/** One link for all the files. A folder of nothing but modules is a glob, so that it takes in later ones. */
function linkToAll(sources: readonly Source[], document: string, files: Files): string {
  const [only, more] = sources;
  if (only && !more) return linkTo(document, only.path);
  const top = commonFolder(sources.map((source) => source.path));
  const spelled = (file: string): string => relativePath(top, file).replace(/[^\p{L}\p{N}/._+@ -]/gu, '?');
  const patterns = [...groupBy(sources, (source) => path.dirname(source.path))].flatMap(([folder, group]) => {
    const paths = group.map((source) => source.path);
    const ending = path.extname(paths[0] ?? '');
    // A program leaves files of its own beside the init file.
    const isWhole =
      folder !== top &&
      group.every((source) => ending && source.path.endsWith(ending) && languageOf(source).config?.isOnlyUse) &&
      matchGlob(files, folder, `*${ending}`).every((file) => paths.includes(file));
    return isWhole ? [`${spelled(folder)}/*${ending}`] : paths.map(spelled);
  });
  return linkTo(document, path.join(top, patterns.length > 1 ? `{${patterns.join(',')}}` : patterns.join('')));
}

export interface IndexSection {
  kind: 'packages' | 'keys';
  title: string;
  /** For the files that have something for the table. */
  link: string;
  /** Set where the table is folded. */
  summary?: string;
}

const longestOpenTable = 20;

/** Those that would have a row. */
export function indexSections(sources: readonly Source[], document: string, files: Files): IndexSection[] {
  const readable = sources.filter((source) => languageOf(source).editor && isReadable(source));
  const outcome = outcomeOf(readable);
  const packages = new Set(outcome.packages.map(({ name }) => name)).size;
  const sections: IndexSection[] = [];
  const link = (): string => linkToAll(readable, document, files);
  if (packages > 0) {
    const summary = packages > longestOpenTable ? 'Each package, and where it is set up' : undefined;
    sections.push({ kind: 'packages', title: 'Packages', link: link(), summary });
  }
  if (outcome.bindings.length > 0) {
    sections.push({ kind: 'keys', title: 'Key bindings', link: link(), summary: 'Each key, and what it does' });
  }
  return sections;
}
