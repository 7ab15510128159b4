// The headings that `:modules` puts above its files: one for each file, or a book of chapters and folders.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { commonFolder, relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { configKinds } from '../../syntax/code/languages.js';
import type { Modules } from './modules.js';
import { fileSummaryOf, fileTitle } from './titles.js';

/** Depths count from 0, which is the directive's own level. */
export interface FileHeadings {
  source: Source;
  /** The headings of the chapter and the folder that it is in. */
  groups: string[];
  /** None for the only file of a chapter. */
  title?: string;
  /** Whether the title is the file's path, and so can be its link too. */
  isLink?: boolean;
  /** Where the file's own headings go. */
  innerDepth: number;
}

const hasTitledFiles = (program: string | undefined): boolean =>
  configKinds.some((kind) => kind.program === program && kind.hasTitledFiles);

/** `sources` are in the page's order, and `nameOf` gives a file's path from the document. */
export function headingsFor(
  sources: readonly Source[],
  { configs, places }: Modules,
  nameOf: (source: Source) => string,
): FileHeadings[] {
  const titleOf = (source: Source, among: readonly Source[], name: string): string =>
    fileTitle(
      source,
      among,
      configs.some(({ main }) => main === source.path),
      name,
    );
  const chapters = groupBy(sources, (source) => places?.get(source.path)?.program);
  const [firstProgram] = chapters.keys();
  if (!places || sources.length === 1 || (chapters.size === 1 && hasTitledFiles(firstProgram))) {
    // A single file's headings are the page's.
    const innerDepth = sources.length > 1 ? 1 : 0;
    return sources.map((source) => ({
      source,
      groups: [],
      title: titleOf(source, sources, nameOf(source)),
      innerDepth,
    }));
  }

  const meantOf = (source: Source): string => path.resolve('/', places.get(source.path)?.meant ?? '');
  return [...chapters].flatMap(([program = '', chapter]) => {
    const above = chapters.size > 1 ? [program] : [];
    const top = commonFolder(chapter.map(meantOf));
    const folderOf = (source: Source): string => relativePath(top, path.dirname(meantOf(source)));
    // The files at the top keep their places. Those of a folder gather where the first of them stands.
    const folders = groupBy(chapter, (source) => (!hasTitledFiles(program) && folderOf(source)) || source);
    return [...folders].flatMap(([folder, members]) =>
      members.map((source): FileHeadings => {
        if (chapter.length === 1 && !fileSummaryOf(source)) return { source, groups: above, innerDepth: 1 };
        const isGrouped = members.length > 1;
        const groups = isGrouped ? [...above, `${folder}/`] : above;
        const name = isGrouped ? path.basename(meantOf(source)) : relativePath(top, meantOf(source));
        const title = titleOf(source, chapter, name);
        return { source, groups, title, isLink: title === nameOf(source), innerDepth: groups.length + 1 };
      }),
    );
  });
}
