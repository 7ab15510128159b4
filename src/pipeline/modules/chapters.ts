// Sorts config files into a chapter for each program, and each chapter into the order in which its program reads it.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { commonFolder } from '../../base/files/paths.js';
import { configKinds, languageOf } from '../../syntax/code/languages.js';
import { anyShell, programNamed, programs, scripts } from '../../syntax/code/programs.js';
import { builtPrograms, inStages, loadsAs, type Modules, type Place, searchAmong } from './modules.js';
import { otherFiles, programOf } from './program-of.js';

interface File extends Place {
  path: string;
}

const bourneShells = ['zsh', 'bash'];

/** The program of each file that an editor's config has, whatever its path suggests. */
function editorsOf({ configs, folder, modules }: Modules): Map<string, string> {
  const isLoaded = new Set(modules);
  return new Map(
    configs
      .filter(({ kind }) => kind.isEditor)
      // Of two configs that could have a file, the first has it, and so goes into the map last.
      .reverse()
      .flatMap(({ kind, base, entries, candidates }) => {
        // In a home folder, the other files in its language may belong to any program.
        const own = candidates.filter((file) => isLoaded.has(file) || (base !== folder && kind.ownsItsFolder));
        return [...entries, ...own].map((file) => [file, kind.program]);
      }),
  );
}

/** What a shell sources belongs to it. Where a page has only one of zsh and bash, so do the files that any shell could read. */
function settleShells(all: readonly File[], sourced: ReadonlySet<string>): File[] {
  const [only, another] = bourneShells.filter((shell) => all.some(({ program }) => program === shell));
  const shared = only && !another ? only : anyShell;
  return all.map((file) => {
    const isShared = file.program === anyShell || (sourced.has(file.path) && !programs.includes(file.program));
    return isShared ? { ...file, program: shared } : file;
  });
}

const depthOf = ({ meant }: File): number => meant.split('/').length;

/** Whether a program starts with this file, as far as its name tells: `config.toml`, `tmux.conf`, but not `tmux.reset.conf`. */
function isMainByName({ meant, program }: File): boolean {
  const name = path.posix.basename(meant);
  const isPlain = /^\.?[^.]+(?:\.\w+)?$/.test(name) && !name.endsWith('ignore');
  return isPlain && (/^(?:config|init|env)\b/.test(name) || programNamed(name) === program);
}

/** Where loads are not read, the main files come first, then the files that they name, then those nearest the top. */
function byNames(chapter: readonly File[], files: Files): File[] {
  const sorted = chapter.toSorted((a, b) => depthOf(a) - depthOf(b) || (a.meant < b.meant ? -1 : 1));
  const candidates = sorted.filter(isMainByName);
  // A program reads its environment before its settings, as Nushell does.
  const isEnvironment = ({ meant }: File): number => Number(path.posix.basename(meant).startsWith('env'));
  const main = candidates
    .filter((file) => depthOf(file) === depthOf(candidates[0] ?? file))
    .sort((a, b) => isEnvironment(b) - isEnvironment(a));
  const text = main.map((file) => orNothing(() => files.read(file.path).text)).join('\n');
  const byName = groupBy(sorted, ({ meant }) => path.posix.basename(meant));
  const named = (text.match(/(?<=\/)[\w.-]+|[\w-]+\.[\w.]+/g) ?? []).flatMap((word) => byName.get(word) ?? []);
  return [...new Set([...main, ...named, ...sorted])];
}

/** Follows the loads once more, among the names that the files have once they are installed. */
function inLoadingOrder(chapter: readonly File[], { folder, modules }: Modules, files: Files): File[] {
  const rest = byNames(chapter, files);
  const program = chapter[0]?.program ?? '';
  const kind = configKinds.find((each) => (each.chapters ?? [each.program]).includes(program));
  const loaded = new Map(chapter.map((file) => [file.path, file]));
  const known = modules.flatMap((file) => loaded.get(file) ?? []);
  const byPath = new Map(rest.map((file) => [path.join(folder, file.meant), file]));
  const paths = [...byPath.keys()];
  // A stray file, such as a launcher, must not hide where the config starts.
  const starts = paths.filter((file) => kind?.startUpFiles.includes(path.basename(file)));
  const top = kind?.isEditor && starts[0] ? path.dirname(starts[0]) : commonFolder(paths);
  const config = kind?.hasTitledFiles ? undefined : kind?.find(searchAmong(paths, top, files));
  if (!config) return [...new Set([...known, ...rest])];

  const order = new Set<string>();
  const visit = (meant: string): void => {
    const source = order.has(meant) ? undefined : orNothing(() => files.read(byPath.get(meant)?.path ?? ''));
    if (!source) return;
    order.add(meant);
    config
      .loadedBy({ ...source, path: meant }, (_, language) => loadsAs(source, language))
      .found.forEach(visit);
  };
  [...config.entries, ...known.map(({ meant }) => path.join(folder, meant))].forEach(visit);
  const ordered = inStages([...new Set([...order, ...paths])], config).flatMap(
    (file) => byPath.get(file) ?? [],
  );
  // The settings of tools that work on the config come after its code.
  const code = new Set([...order, ...config.candidates].map((file) => byPath.get(file)));
  return [...new Set([...ordered.filter((file) => code.has(file)), ...ordered, ...rest])];
}

/** A config that is built, and starts at the top, is what the repository is about. Programs that we do not know go by their names. */
function chapterOrder(found: Modules): (a: string, b: string) => number {
  const order = [...builtPrograms(found), ...programs, undefined, scripts, otherFiles];
  const rank = (program: string): number => order.indexOf(order.includes(program) ? program : undefined);
  return (a, b) => rank(a) - rank(b) || (a.toLowerCase() < b.toLowerCase() ? -1 : 1);
}

/** `onlyEditor` is set where the whole folder is that editor's config. */
export function inChapters(
  paths: readonly string[],
  found: Modules,
  meantOf: (file: string) => string,
  onlyEditor: string | undefined,
  files: Files,
): Pick<Modules, 'modules' | 'places'> {
  const editors = editorsOf(found);
  const isShell = (file: string): boolean =>
    /^(?:ba|z)?sh$/.test(orNothing(() => languageOf(files.read(file)).name) ?? '');
  // In a config that is built, folders are named after machines, people and features.
  const isBuilt = builtPrograms(found).length > 0;
  const all = paths.map((file) => {
    const meant = meantOf(file);
    return {
      path: file,
      meant,
      program: onlyEditor ?? editors.get(file) ?? programOf(meant, isShell(file), !isBuilt),
    };
  });
  const sourced = new Set(found.modules.filter((file) => !editors.has(file) && !file.endsWith('.nix')));
  const chapters = groupBy(settleShells(all, sourced), ({ program }) => program);
  const ordered = [...chapters.keys()]
    .sort(chapterOrder(found))
    .flatMap((program) => inLoadingOrder(chapters.get(program) ?? [], found, files));
  return {
    modules: ordered.map((file) => file.path),
    places: new Map(ordered.map((file) => [files.confine(file.path), file])),
  };
}
