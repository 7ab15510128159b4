// This module groups config files into one chapter for each program, and sorts each chapter into the order in
// which the program reads its files.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { commonFolder } from '../../base/files/paths.js';
import { configKinds, languageOf } from '../../syntax/code/languages.js';
import {
  knownProgramNames,
  programForFileName,
  scriptsChapterTitle,
  shellChapterTitle,
} from '../../syntax/code/programs.js';
import {
  createConfigSearchScope,
  type DotfileInstallLocation,
  findLoadsOfSource,
  type ModuleDiscoveryResult,
  programsBuildingFromRootConfig,
  sortByLoadStage,
} from './modules.js';
import { otherFilesChapterTitle, programConfiguredByFile } from './program-of.js';

interface ChapterFile extends DotfileInstallLocation {
  path: string;
}

const bourneShells = ['zsh', 'bash'];

/**
 * Map the path of each editor config file to the editor's name, such as Neovim. When a file's chapter is
 * chosen, this map takes priority over a guess from the path.
 */
function editorsByFile({ configs, folder, modules }: ModuleDiscoveryResult): Map<string, string> {
  const isLoaded = new Set(modules);
  return new Map(
    configs
      .filter(({ kind }) => kind.isEditor)
      // If two configs claim a file, the first one wins. Reverse the list, because later map entries overwrite.
      .reverse()
      .flatMap(({ kind, base, entries, candidates }) => {
        // A home folder holds the files of many programs, so a Lua file there need not be Neovim's. In a home
        // folder, assign a file to the editor only if the file is known to be loaded.
        const own = candidates.filter((file) => isLoaded.has(file) || (base !== folder && kind.ownsItsFolder));
        return [...entries, ...own].map((file) => [file, kind.program]);
      }),
  );
}

/**
 * Choose the chapter for files that any shell may read, such as `.profile`. If the page has a zsh chapter or a
 * bash chapter, but not both, use that chapter. Otherwise use a general chapter for shells.
 */
function assignSharedShellFiles(all: readonly ChapterFile[], sourced: ReadonlySet<string>): ChapterFile[] {
  const [only, another] = bourneShells.filter((shell) => all.some(({ program }) => program === shell));
  const shared = only && !another ? only : shellChapterTitle;
  return all.map((file) => {
    const isShared =
      file.program === shellChapterTitle ||
      (sourced.has(file.path) && !knownProgramNames.includes(file.program));
    return isShared ? { ...file, program: shared } : file;
  });
}

const depthOf = ({ installedPath }: ChapterFile): number => installedPath.split('/').length;

/**
 * Guess from its name whether a file is a program's main config file. `config.toml` and `tmux.conf` qualify,
 * but `tmux.reset.conf` does not.
 */
function isMainByName({ installedPath, program }: ChapterFile): boolean {
  const name = path.posix.basename(installedPath);
  const isPlain = /^\.?[^.]+(?:\.\w+)?$/.test(name) && !name.endsWith('ignore');
  return isPlain && (/^(?:config|init|env)\b/.test(name) || programForFileName(name) === program);
}

/**
 * Sort a chapter's files without parsing them. The main config files come first, then the files whose names
 * appear in the main files, and then the rest, shallowest path first.
 */
function sortByFileNames(chapter: readonly ChapterFile[], files: Files): ChapterFile[] {
  const sorted = chapter.toSorted(
    (a, b) => depthOf(a) - depthOf(b) || (a.installedPath < b.installedPath ? -1 : 1),
  );
  const candidates = sorted.filter(isMainByName);
  // Put `env*` files first, because a program such as Nushell reads its environment before its settings.
  const isEnvironment = ({ installedPath }: ChapterFile): number =>
    Number(path.posix.basename(installedPath).startsWith('env'));
  const main = candidates
    .filter((file) => depthOf(file) === depthOf(candidates[0] ?? file))
    .sort((a, b) => isEnvironment(b) - isEnvironment(a));
  const text = main.map((file) => undefinedOnExpectedError(() => files.read(file.path).text)).join('\n');
  const byName = groupBy(sorted, ({ installedPath }) => path.posix.basename(installedPath));
  const named = (text.match(/(?<=\/)[\w.-]+|[\w-]+\.[\w.]+/g) ?? []).flatMap((word) => byName.get(word) ?? []);
  return [...new Set([...main, ...named, ...sorted])];
}

/**
 * Sort a chapter's files into the order in which the program loads them. A config loads files by their
 * installed names (`.zshrc`), not their names in the repository (`dot_zshrc`). So the loads are resolved again
 * here, using the installed names.
 */
function sortByLoadOrder(
  chapter: readonly ChapterFile[],
  { folder, modules }: ModuleDiscoveryResult,
  files: Files,
): ChapterFile[] {
  const rest = sortByFileNames(chapter, files);
  const program = chapter[0]?.program ?? '';
  const kind = configKinds.find((each) => (each.chapters ?? [each.program]).includes(program));
  const loaded = new Map(chapter.map((file) => [file.path, file]));
  const known = modules.flatMap((file) => loaded.get(file) ?? []);
  const byPath = new Map(rest.map((file) => [path.join(folder, file.installedPath), file]));
  const paths = [...byPath.keys()];
  // Take the folder of an editor's start-up file, such as `init.lua`, as the root of its config. Otherwise use
  // the common ancestor of all the files. That is less reliable, because one stray file can move the ancestor
  // too high.
  const starts = paths.filter((file) => kind?.startUpFiles.includes(path.basename(file)));
  const top = kind?.isEditor && starts[0] ? path.dirname(starts[0]) : commonFolder(paths);
  const config = kind?.hasTitledFiles ? undefined : kind?.find(createConfigSearchScope(paths, top, files));
  if (!config) return [...new Set([...known, ...rest])];

  const order = new Set<string>();
  const visit = (installedPath: string): void => {
    const source = order.has(installedPath)
      ? undefined
      : undefinedOnExpectedError(() => files.read(byPath.get(installedPath)?.path ?? ''));
    if (!source) return;
    order.add(installedPath);
    config
      .loadedBy({ ...source, path: installedPath }, (_, language) => findLoadsOfSource(source, language))
      .found.forEach(visit);
  };
  [...config.entries, ...known.map(({ installedPath }) => path.join(folder, installedPath))].forEach(visit);
  const ordered = sortByLoadStage([...new Set([...order, ...paths])], config).flatMap(
    (file) => byPath.get(file) ?? [],
  );
  // Put the config's code first, and the settings of tools such as formatters after it.
  const code = new Set([...order, ...config.candidates].map((file) => byPath.get(file)));
  return [...new Set([...ordered.filter((file) => code.has(file)), ...ordered, ...rest])];
}

/**
 * Return a comparator that puts chapters in page order. A system-wide config, such as Nix's, comes first. Then
 * come the known programs, the unknown programs in alphabetical order, the scripts and the other files.
 */
function chapterComparator(found: ModuleDiscoveryResult): (a: string, b: string) => number {
  const order = [
    ...programsBuildingFromRootConfig(found),
    ...knownProgramNames,
    undefined,
    scriptsChapterTitle,
    otherFilesChapterTitle,
  ];
  const rank = (program: string): number => order.indexOf(order.includes(program) ? program : undefined);
  return (a, b) => rank(a) - rank(b) || (a.toLowerCase() < b.toLowerCase() ? -1 : 1);
}

/**
 * Assign each file to a program's chapter, and return the files in page order. If the whole folder is one
 * editor's config, `onlyEditor` names that editor, and all files go into its chapter.
 */
export function assignModulesToChapters(
  paths: readonly string[],
  found: ModuleDiscoveryResult,
  installedPathOf: (file: string) => string,
  onlyEditor: string | undefined,
  files: Files,
): Pick<ModuleDiscoveryResult, 'modules' | 'places'> {
  const editors = editorsByFile(found);
  const isShell = (file: string): boolean =>
    /^(?:ba|z)?sh$/.test(undefinedOnExpectedError(() => languageOf(files.read(file)).name) ?? '');
  // In a system-wide config such as Nix's, folders are named after machines, people and features. So do not
  // guess a file's program from the name of its folder.
  const isBuilt = programsBuildingFromRootConfig(found).length > 0;
  const all = paths.map((file): ChapterFile => {
    const installedPath = installedPathOf(file);
    return {
      path: file,
      installedPath,
      program:
        onlyEditor ?? editors.get(file) ?? programConfiguredByFile(installedPath, isShell(file), !isBuilt),
    };
  });
  const sourced = new Set(found.modules.filter((file) => !editors.has(file) && !file.endsWith('.nix')));
  const chapters = groupBy(assignSharedShellFiles(all, sourced), ({ program }) => program);
  const ordered = [...chapters.keys()]
    .sort(chapterComparator(found))
    .flatMap((program) => sortByLoadOrder(chapters.get(program) ?? [], found, files));
  return {
    modules: ordered.map((file) => file.path),
    places: new Map(ordered.map((file) => [files.resolveInProject(file.path), file])),
  };
}
