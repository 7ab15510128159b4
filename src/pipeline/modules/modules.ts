// Finds the files of a config that are its author's own work, in the order in which they are loaded.

import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { lineAtOffset } from '../../base/files/source.js';
import { conversionIn } from '../../base/files/store.js';
import { isEncrypted } from '../../base/git/attributes.js';
import { type Config, type ConfigKind, type Search, testsOrExamples } from '../../syntax/code/config.js';
import { loadsOf } from '../../syntax/code/facts.js';
import type { Guards } from '../../syntax/code/guards.js';
import { configKinds, languageNamed, languageOf, orReadAs } from '../../syntax/code/languages.js';
import type { Findings, Load } from '../../syntax/code/reader.js';
import { lineWithCredentials } from './credentials.js';
import { saysItIsGenerated } from './generated.js';
import { reasonAgainstFolder, vendorFolder } from './installed.js';

export interface LeftOut {
  path: string;
  reason: string;
}

export type FoundConfig = Config & { kind: ConfigKind };

export interface Modules {
  folder: string;
  /** In the order in which they are loaded; those that nothing is seen to load come last. */
  modules: string[];
  configs: FoundConfig[];
  /** Files and folders. */
  leftOut: LeftOut[];
  /** All the files below the folder that are not installed. */
  ownFiles: string[];
  /** The places that load something which could not be told, as `init.lua:3`. */
  computedLoads: string[];
  /** The files that a program starts with or reads by itself, each with the guards under which it does. */
  starts: Map<string, Guards>;
  /** Those, and all that they are seen to load. */
  loaded: Set<string>;
  /** With `:modules all`: the program of each module, and the path that it has once it is installed. Both go by its real path. */
  places?: Map<string, Place>;
}

export interface Place {
  program: string;
  meant: string;
}

export const notLoaded = 'nothing is seen to load it';
export const holdsCredentials = 'it may hold credentials';
export const privateByName = 'private, by its name';
export const encrypted = 'encrypted in git';
export const deadLink = 'a link that leads to no file of the project';

/** The usual names of secrets, and of the files where people keep what belongs to one machine. */
const privateNames =
  /(?:^|[-_./])(?:secrets?|private|credentials|passwords?)(?:[-_./]|$)|(?:^|\/)\.(?:env|extra|netrc|authinfo|localrc|tokens?)\b|[._]local$|(?:^|[-_./])(?:api[-_]?keys?|tokens?)(?:\.\w*sh)?$/;

function ownFiles(paths: readonly string[], top: string, files: Files, leftOut: LeftOut[]): string[] {
  const known = new Map([[top, true]]);
  const isOwn = (folder: string): boolean => {
    if (!known.has(folder)) {
      const isInOwn = isOwn(path.dirname(folder));
      const reason = isInOwn && reasonAgainstFolder(folder, top, files);
      if (reason) leftOut.push({ path: folder, reason });
      known.set(folder, isInOwn && !reason);
    }
    return known.get(folder) ?? false;
  };
  return paths.filter((file) => isOwn(path.dirname(file))).sort();
}

/** Why a file is kept from readers. `name` is its path as its program knows it. */
export function reasonToHide(files: Files, file: string, name: string, kind?: ConfigKind): string | undefined {
  if (files.store.isIgnored(file) && !orNothing(() => files.admit(file))) return 'ignored by git';
  if ((kind?.privateNames ?? privateNames).test(name)) return privateByName;
  return isEncrypted(conversionIn(files.store, file)) ? encrypted : undefined;
}

/** Why a file is not for the page, even if it is loaded. One that cannot be read stays in, so that whoever needs it says why. */
function reasonAgainst(files: Files, config: FoundConfig, file: string): string | undefined {
  if (files.kind(file) !== 'file') return deadLink;
  const byName =
    config.reasonAgainst?.(file, undefined) ??
    reasonToHide(files, file, relativePath(config.base, file), config.kind);
  if (byName) return byName;
  const source = orNothing(() => files.read(file));
  if (!source) return undefined;
  if (!config.entries.includes(file) && saysItIsGenerated(source)) return 'generated';
  return config.reasonAgainst?.(file, source) ?? (lineWithCredentials(source) ? holdsCredentials : undefined);
}

export const searchAmong = (paths: readonly string[], folder: string, files: Files): Search => ({
  paths,
  folder,
  files,
  languageNameOf: (file) => languageOf({ path: file, lines: [] }).name,
});

/** Whether the folder is this editor's config, or a package for it, and not a home folder that has one. */
export const fillsFolder = ({ kind, base, main }: FoundConfig, folder: string): boolean =>
  Boolean(kind.ownsItsFolder && base === folder && main && !/^[._]/.test(path.basename(main)));

/** The programs whose configs are built, as Nix's is, and start at the top of the folder. */
export const builtPrograms = ({ configs, folder }: Modules): string[] =>
  configs.filter(({ kind, base }) => kind.isBuilt && base === folder).map(({ kind }) => kind.program);

/** The files in the order of their stages, and within a stage as they were. */
export const inStages = (paths: readonly string[], { stageOf }: Config): string[] =>
  paths.toSorted((a, b) => (stageOf?.(a) ?? 0) - (stageOf?.(b) ?? 0));

/** A folder that is an editor's config or a package is only that. Any other may hold the dotfiles of many programs. */
function configsIn(paths: readonly string[], folder: string, files: Files): FoundConfig[] {
  const search = searchAmong(paths, folder, files);
  const found = (ownsItsFolder: boolean): FoundConfig[] =>
    configKinds
      .filter((kind) => Boolean(kind.ownsItsFolder) === ownsItsFolder)
      .flatMap((kind) => {
        const config = kind.find(search);
        return config ? { ...config, kind } : [];
      });
  const editors = found(true);
  const own = editors.find((config) => fillsFolder(config, folder));
  if (own) return [own];
  const others = found(false);
  return [...editors.filter(({ entries }) => entries.length > 0 || others.length === 0), ...others];
}

/** The loads of a source. One whose language is not known to load anything is read as `language`. */
export const loadsAs = (source: Source, language = ''): Findings<Load> =>
  loadsOf(languageOf(source).loads ? source : orReadAs(source, languageNamed(language)));

/** What bare `:modules` shows, among `paths`: by default all that may be published. */
export function findModules(files: Files, folder: string, paths = files.listAllowed(folder)): Modules {
  const leftOut: LeftOut[] = [];
  const all = ownFiles(paths, folder, files, leftOut);
  const configs = configsIn(all, folder, files);
  const modules: string[] = [];
  const computedLoads: string[] = [];
  const [seen, loaded] = [new Set<string>(), new Set<string>()];
  const starts = new Map<string, Guards>();
  for (const config of configs) {
    const taken: string[] = [];
    const visit = (file: string): void => {
      if (seen.has(file)) return;
      seen.add(file);
      const reason = reasonAgainst(files, config, file);
      if (reason) leftOut.push({ path: file, reason });
      else taken.push(file);
      const source: Source | undefined =
        reason && reason !== holdsCredentials ? undefined : orNothing(() => files.read(file));
      if (!source) return;
      const { found, doubts } = config.loadedBy(source, loadsAs);
      for (const { start } of doubts) computedLoads.push(`${source.name}:${lineAtOffset(source, start)}`);
      found.forEach(visit);
    };
    config.entries.forEach(visit);
    for (const file of config.entries) starts.set(file, []);
    const mayBeModule = (file: string): boolean =>
      !testsOrExamples(folder, file) && !vendorFolder.test(relativePath(folder, file));
    const candidates = config.candidates.filter(mayBeModule);
    for (const file of candidates) {
      const guards = config.startOf?.(file);
      if (!guards) continue;
      starts.set(file, guards);
      if (config.isModule(file)) visit(file);
    }
    for (const file of taken) loaded.add(file);
    for (const file of candidates) if (config.isModule(file)) visit(file);
    modules.push(...inStages(taken, config));
  }
  for (const config of configs) {
    for (const file of config.candidates.filter((each) => !seen.has(each))) {
      seen.add(file);
      const reason = testsOrExamples(folder, file) ?? reasonAgainst(files, config, file);
      // Credentials get a warning, which a file that would not be shown anyway does not need.
      leftOut.push({
        path: file,
        reason: reason === undefined || reason === holdsCredentials ? notLoaded : reason,
      });
    }
  }
  return { folder, modules, configs, leftOut, ownFiles: all, computedLoads, starts, loaded };
}
