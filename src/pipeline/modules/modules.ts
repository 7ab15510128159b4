// This module finds the files of a config that its author wrote, in the order in which they are loaded.

import path from 'node:path';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { lineAtOffset } from '../../base/files/source.js';
import { gitContentConversionOf } from '../../base/files/store.js';
import { isEncrypted } from '../../base/git/attributes.js';
import {
  type ConfigKind,
  type ConfigSearchScope,
  classifyTestOrExample,
  type ProgramConfig,
} from '../../syntax/code/config.js';
import { loadsOf } from '../../syntax/code/facts.js';
import type { Guards } from '../../syntax/code/guards.js';
import {
  configKinds,
  languageNamed,
  languageOf,
  sourceWithFallbackLanguage,
} from '../../syntax/code/languages.js';
import type { FactsAndDoubts, ReferenceToLoadedFile } from '../../syntax/code/reader.js';
import { findLineWithCredentials } from './credentials.js';
import { headerSaysFileIsGenerated } from './generated.js';
import { reasonToSkipFolder, vendorFolderPattern } from './installed.js';

export interface PathOmittedFromPage {
  path: string;
  reason: string;
}

export type DetectedProgramConfig = ProgramConfig & { kind: ConfigKind };

export interface ModuleDiscoveryResult {
  folder: string;
  /** `modules` lists each program's files in load order. Files that nothing is known to load come last. */
  modules: string[];
  configs: DetectedProgramConfig[];
  /** `leftOut` lists the files and folders that are omitted from the page, each with its reason. */
  leftOut: PathOmittedFromPage[];
  /**
   * `ownFiles` lists every file below the folder, except those in installed packages and nested repositories.
   */
  ownFiles: string[];
  /**
   * `computedLoads` lists the locations, such as `init.lua:3`, of loads whose target could not be determined.
   */
  computedLoads: string[];
  /**
   * `starts` holds the files that a program reads automatically, such as its init file. Each file maps to its
   * guards: the conditions under which it is read.
   */
  starts: Map<string, Guards>;
  /**
   * `loaded` holds the files that a program reads automatically, and every file that they are known to load.
   */
  loaded: Set<string>;
  /**
   * `places` maps the real path of each module to its program and installed path. Only `:modules all` sets it.
   */
  places?: Map<string, DotfileInstallLocation>;
}

export interface DotfileInstallLocation {
  program: string;
  /**
   * The installed path uses the names that a dotfile manager gives the file, such as `.zshrc` for `dot_zshrc`.
   */
  installedPath: string;
}

export const skippedAsNotLoadedMessage = 'nothing is seen to load it';
export const skippedForCredentialsMessage = 'it may hold credentials';
export const skippedForPrivateNameMessage = 'private, by its name';
export const skippedAsEncryptedMessage = 'encrypted in git';
export const skippedAsBrokenSymlinkMessage = 'a link that leads to no file of the project';

/** This pattern matches the usual names of files that hold secrets or machine-specific settings. */
const privateNamePattern =
  /(?:^|[-_./])(?:secrets?|private|credentials|passwords?)(?:[-_./]|$)|(?:^|\/)\.(?:env|extra|netrc|authinfo|localrc|tokens?)\b|[._]local$|(?:^|[-_./])(?:api[-_]?keys?|tokens?)(?:\.\w*sh)?$/;

function filterOwnFiles(
  paths: readonly string[],
  top: string,
  files: Files,
  leftOut: PathOmittedFromPage[],
): string[] {
  const isOwnByFolder = new Map([[top, true]]);
  const isOwn = (folder: string): boolean => {
    if (!isOwnByFolder.has(folder)) {
      const isParentOwn = isOwn(path.dirname(folder));
      const reason = isParentOwn && reasonToSkipFolder(folder, top, files);
      if (reason) leftOut.push({ path: folder, reason });
      isOwnByFolder.set(folder, isParentOwn && !reason);
    }
    return isOwnByFolder.get(folder) ?? false;
  };
  return paths.filter((file) => isOwn(path.dirname(file))).sort();
}

/**
 * Return the reason why a file is too private to publish, or undefined if it may be published. The `name`
 * parameter is tested for private names such as `secrets.el`. Pass the installed path as `name` if a dotfile
 * manager renames the file.
 */
export function reasonToKeepFilePrivate(
  files: Files,
  file: string,
  name: string,
  kind?: ConfigKind,
): string | undefined {
  if (files.store.isIgnored(file) && !undefinedOnExpectedError(() => files.resolvePublishable(file)))
    return 'ignored by git';
  if ((kind?.privateNames ?? privateNamePattern).test(name)) return skippedForPrivateNameMessage;
  return isEncrypted(gitContentConversionOf(files.store, file)) ? skippedAsEncryptedMessage : undefined;
}

/**
 * Some files must stay off the page although the config loads them, such as files with passwords. Return the
 * reason to leave this file out, or undefined to keep it. Keep an unreadable file, so that a later read reports
 * the error.
 */
function reasonToLeaveOut(files: Files, config: DetectedProgramConfig, file: string): string | undefined {
  if (files.kind(file) !== 'file') return skippedAsBrokenSymlinkMessage;
  const byName =
    config.reasonAgainst?.(file, undefined) ??
    reasonToKeepFilePrivate(files, file, relativePath(config.base, file), config.kind);
  if (byName) return byName;
  const source = undefinedOnExpectedError(() => files.read(file));
  if (!source) return undefined;
  if (!config.entries.includes(file) && headerSaysFileIsGenerated(source)) return 'generated';
  return (
    config.reasonAgainst?.(file, source) ??
    (findLineWithCredentials(source) ? skippedForCredentialsMessage : undefined)
  );
}

export const createConfigSearchScope = (
  paths: readonly string[],
  folder: string,
  files: Files,
): ConfigSearchScope => ({
  paths,
  folder,
  files,
  languageNameOf: (file) => languageOf({ path: file, lines: [] }).name,
});

/**
 * Check whether the whole folder is an editor's config or a package for that editor. A home folder that merely
 * contains such a config does not count.
 */
export const editorConfigOwnsWholeFolder = (
  { kind, base, main }: DetectedProgramConfig,
  folder: string,
): boolean => Boolean(kind.ownsItsFolder && base === folder && main && !/^[._]/.test(path.basename(main)));

/**
 * Return the programs, such as Nix, that build a system from their config instead of running the config. Ignore
 * a config that lies in a subfolder.
 */
export const programsBuildingFromRootConfig = ({ configs, folder }: ModuleDiscoveryResult): string[] =>
  configs.filter(({ kind, base }) => kind.isBuilt && base === folder).map(({ kind }) => kind.program);

/**
 * Sort files by the stage of start-up in which the program reads them. Files of the same stage keep their
 * order.
 */
export const sortByLoadStage = (paths: readonly string[], { stageOf }: ProgramConfig): string[] =>
  paths.toSorted((a, b) => (stageOf?.(a) ?? 0) - (stageOf?.(b) ?? 0));

/**
 * Find the configs in a folder. If the whole folder is an editor's config or package, return only that config.
 * Any other folder may hold the dotfiles of many programs.
 */
function configsIn(paths: readonly string[], folder: string, files: Files): DetectedProgramConfig[] {
  const search = createConfigSearchScope(paths, folder, files);
  const found = (ownsItsFolder: boolean): DetectedProgramConfig[] =>
    configKinds
      .filter((kind) => Boolean(kind.ownsItsFolder) === ownsItsFolder)
      .flatMap((kind) => {
        const config = kind.find(search);
        return config ? { ...config, kind } : [];
      });
  const editors = found(true);
  const own = editors.find((config) => editorConfigOwnsWholeFolder(config, folder));
  if (own) return [own];
  const others = found(false);
  return [...editors.filter(({ entries }) => entries.length > 0 || others.length === 0), ...others];
}

/**
 * Return the places where a source loads other files. Some languages have no support for finding loads. A
 * source in one of those is parsed as the fallback `language` instead.
 */
export const findLoadsOfSource = (source: Source, language = ''): FactsAndDoubts<ReferenceToLoadedFile> =>
  loadsOf(languageOf(source).loads ? source : sourceWithFallbackLanguage(source, languageNamed(language)));

/**
 * Find the files that `:modules` shows when it has no argument. The search covers `paths`, which defaults to
 * every file that may be published.
 */
export function findModules(
  files: Files,
  folder: string,
  paths = files.listAllowed(folder),
): ModuleDiscoveryResult {
  const leftOut: PathOmittedFromPage[] = [];
  const all = filterOwnFiles(paths, folder, files, leftOut);
  const configs = configsIn(all, folder, files);
  const modules: string[] = [];
  const computedLoads: string[] = [];
  const [seen, loaded] = [new Set<string>(), new Set<string>()];
  const starts = new Map<string, Guards>();
  for (const config of configs) {
    const accepted: string[] = [];
    const visit = (file: string): void => {
      if (seen.has(file)) return;
      seen.add(file);
      const reason = reasonToLeaveOut(files, config, file);
      if (reason) leftOut.push({ path: file, reason });
      else accepted.push(file);
      const source: Source | undefined =
        reason && reason !== skippedForCredentialsMessage
          ? undefined
          : undefinedOnExpectedError(() => files.read(file));
      if (!source) return;
      const { found, doubts } = config.loadedBy(source, findLoadsOfSource);
      for (const { start } of doubts) computedLoads.push(`${source.name}:${lineAtOffset(source, start)}`);
      found.forEach(visit);
    };
    config.entries.forEach(visit);
    for (const file of config.entries) starts.set(file, []);
    const mayBeModule = (file: string): boolean =>
      !classifyTestOrExample(folder, file) && !vendorFolderPattern.test(relativePath(folder, file));
    const candidates = config.candidates.filter(mayBeModule);
    for (const file of candidates) {
      const guards = config.startOf?.(file);
      if (!guards) continue;
      starts.set(file, guards);
      if (config.isModule(file)) visit(file);
    }
    for (const file of accepted) loaded.add(file);
    for (const file of candidates) if (config.isModule(file)) visit(file);
    modules.push(...sortByLoadStage(accepted, config));
  }
  for (const config of configs) {
    for (const file of config.candidates.filter((each) => !seen.has(each))) {
      seen.add(file);
      const reason = classifyTestOrExample(folder, file) ?? reasonToLeaveOut(files, config, file);
      // Report an unloaded file as "not loaded", even if it also holds credentials. Reporting the credentials
      // would cause a needless warning, since the file is not shown anyway.
      leftOut.push({
        path: file,
        reason:
          reason === undefined || reason === skippedForCredentialsMessage ? skippedAsNotLoadedMessage : reason,
      });
    }
  }
  return { folder, modules, configs, leftOut, ownFiles: all, computedLoads, starts, loaded };
}
