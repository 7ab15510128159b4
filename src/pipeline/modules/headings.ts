// This module chooses the headings that `:modules` puts above its files. Either each file gets one heading, or
// the files are also grouped under headings for chapters and folders.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { commonFolder, relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { configKinds } from '../../syntax/code/languages.js';
import type { ModuleDiscoveryResult } from './modules.js';
import { chooseTitleForFile, fileSummaryOf } from './titles.js';

/**
 * `HeadingsAboveFile` describes the headings above one file. Its depths are relative: 0 is the level of the
 * topmost headings that the directive produces.
 */
export interface HeadingsAboveFile {
  source: Source;
  /** `groups` holds the titles of the chapter and the folder that contain the file, outermost first. */
  groups: string[];
  /**
   * `title` is the file's own heading. It is omitted when the chapter's heading is enough: the chapter has only
   * this file, and the file's header has no summary.
   */
  title?: string;
  /**
   * `isLink` is true if the title is the file's path, so that the heading can also serve as the link to the
   * file.
   */
  isLink?: boolean;
  /** `innerDepth` is the depth for the headings that come from the file's own comments. */
  innerDepth: number;
}

const hasTitledFiles = (program: string | undefined): boolean =>
  configKinds.some((kind) => kind.program === program && kind.hasTitledFiles);

/**
 * Shorten paths for use as titles, by removing the folders that they all share. Also remove everything up to
 * `.config/PROGRAM/`, provided that the paths stay distinct.
 */
function shortenPaths(paths: readonly string[]): string[] {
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

/**
 * Choose the headings for each file. `sources` must be in page order, and `nameOf` returns a file's path
 * relative to the document.
 */
export function planFileHeadings(
  sources: readonly Source[],
  { configs, places }: ModuleDiscoveryResult,
  nameOf: (source: Source) => string,
): HeadingsAboveFile[] {
  const titleOf = (source: Source, among: readonly Source[], name: string): string =>
    chooseTitleForFile(
      source,
      among,
      configs.some(({ main }) => main === source.path),
      name,
    );
  const chapters = groupBy(sources, (source) => places?.get(source.path)?.program);
  const [firstProgram] = chapters.keys();
  if (!places || sources.length === 1 || (chapters.size === 1 && hasTitledFiles(firstProgram))) {
    // If `:modules` shows only one file, do not nest the headings from that file's comments. Put them at the
    // top level of the output.
    const innerDepth = sources.length > 1 ? 1 : 0;
    return sources.map((source) => ({
      source,
      groups: [],
      title: titleOf(source, sources, nameOf(source)),
      innerDepth,
    }));
  }

  return [...chapters].flatMap(([program = '', chapter]) => {
    const chapterHeading = chapters.size > 1 ? [program] : [];
    const paths = shortenPaths(chapter.map((source) => places.get(source.path)?.installedPath ?? ''));
    const pathOf = new Map(chapter.map((source, index) => [source, paths[index] ?? '']));
    const folderOf = (source: Source): string => pathOf.get(source)?.split('/').slice(0, -1).join('/') ?? '';
    // Keep the files of each subfolder together, at the position of that folder's first file. Files outside any
    // subfolder keep their order.
    const folders = groupBy(chapter, (source) => (!hasTitledFiles(program) && folderOf(source)) || source);
    return [...folders].flatMap(([folder, members]) =>
      members.map((source): HeadingsAboveFile => {
        if (chapter.length === 1 && !fileSummaryOf(source))
          return { source, groups: chapterHeading, innerDepth: 1 };
        const isGrouped = members.length > 1;
        const groups = isGrouped ? [...chapterHeading, `${folder}/`] : chapterHeading;
        const fullPath = pathOf.get(source) ?? '';
        const name = isGrouped ? path.posix.basename(fullPath) : fullPath;
        const title = titleOf(source, chapter, name);
        return { source, groups, title, isLink: title === nameOf(source), innerDepth: groups.length + 1 };
      }),
    );
  });
}
