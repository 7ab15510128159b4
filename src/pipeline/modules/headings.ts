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

/** The paths without the folders that all of them share; or from the program's own folder below `.config`, where that tells them apart. */
function shortPaths(paths: readonly string[]): string[] {
  const withoutShared = (some: readonly string[]): string[] => {
    const absolute = some.map((each) => path.resolve('/', each));
    const top = commonFolder(absolute);
    return absolute.map((each) => relativePath(top, each));
  };
  const installed = paths.map((each) => each.replace(/^(?:.*?\/)?\.config\/(?:[^/]+\/)?/, ''));
  const shortest = withoutShared(paths).map((each, index) =>
    installed[index] === paths[index] ? each : (installed[index] ?? each),
  );
  return new Set(shortest).size === paths.length ? withoutShared(shortest) : withoutShared(paths);
}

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

  return [...chapters].flatMap(([program = '', chapter]) => {
    const above = chapters.size > 1 ? [program] : [];
    const paths = shortPaths(chapter.map((source) => places.get(source.path)?.meant ?? ''));
    const pathOf = new Map(chapter.map((source, index) => [source, paths[index] ?? '']));
    const folderOf = (source: Source): string => pathOf.get(source)?.split('/').slice(0, -1).join('/') ?? '';
    // The files at the top keep their places. Those of a folder gather where the first of them stands.
    const folders = groupBy(chapter, (source) => (!hasTitledFiles(program) && folderOf(source)) || source);
    return [...folders].flatMap(([folder, members]) =>
      members.map((source): FileHeadings => {
        if (chapter.length === 1 && !fileSummaryOf(source)) return { source, groups: above, innerDepth: 1 };
        const isGrouped = members.length > 1;
        const groups = isGrouped ? [...above, `${folder}/`] : above;
        const whole = pathOf.get(source) ?? '';
        const name = isGrouped ? path.posix.basename(whole) : whole;
        const title = titleOf(source, chapter, name);
        return { source, groups, title, isLink: title === nameOf(source), innerDepth: groups.length + 1 };
      }),
    );
  });
}
