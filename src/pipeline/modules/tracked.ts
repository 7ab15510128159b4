// This module implements `:modules all`, which shows the modules and every other config file that git tracks.

import path from 'node:path';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { folderAndAncestors, relativePath } from '../../base/files/paths.js';
import { installedDotfileName, usesChezmoi } from '../../syntax/code/managed-names.js';
import { assignModulesToChapters } from './chapters.js';
import { findLineWithCredentials } from './credentials.js';
import { headerSaysFileIsGenerated } from './generated.js';
import {
  type DetectedProgramConfig,
  editorConfigOwnsWholeFolder,
  type ModuleDiscoveryResult,
  type PathOmittedFromPage,
  reasonToKeepFilePrivate,
  skippedAsBrokenSymlinkMessage,
  skippedAsEncryptedMessage,
  skippedAsNotLoadedMessage,
  skippedForCredentialsMessage,
} from './modules.js';
import {
  isCodeOrSettingsFile,
  isPackageLicenceOrManual,
  looksCopiedFromPackage,
  reasonToSkipByPath,
  reasonToSkipOversizedFile,
  skippedAsPackageCopyMessage,
  skippedAsVendoredMessage,
} from './not-config.js';
import { isWellKnownNonEditorConfig } from './program-of.js';
import { mayHaveCodeOrProse } from './sections.js';

export const skippedAsUntrackedMessage = 'git does not track it';

/**
 * An author can leave a file off the page with a GitHub Linguist attribute in `.gitattributes`. This map gives
 * the attribute for each reason, such as `linguist-generated` for "generated".
 */
const linguistAttributes = new Map([
  [skippedAsVendoredMessage, 'linguist-vendored'],
  ['generated', 'linguist-generated'],
  ['documentation', 'linguist-documentation'],
]);

/**
 * A `ConfigFileClassifier` decides whether each file below a folder is a config file. Its `reasonBy…` methods
 * return the reason to leave a file out, or undefined to keep it.
 */
class ConfigFileClassifier {
  private readonly isChezmoi: boolean;
  private readonly configsByFile: Map<string, DetectedProgramConfig>;
  private readonly packageFolders: Set<string>;
  /** `editor` is set only if the whole folder is one editor's config. */
  readonly editor: DetectedProgramConfig | undefined;

  constructor(
    private readonly files: Files,
    private readonly found: ModuleDiscoveryResult,
    tracked: readonly string[],
  ) {
    const { configs, folder } = found;
    this.isChezmoi = usesChezmoi(tracked.map((file) => relativePath(folder, file)));
    this.configsByFile = new Map(configs.flatMap((config) => config.candidates.map((file) => [file, config])));
    this.packageFolders = new Set(
      tracked
        .filter((file) => isPackageLicenceOrManual(this.installedPathOf(file)))
        .map((file) => path.dirname(file)),
    );
    const editor = configs.find((config) => editorConfigOwnsWholeFolder(config, folder));
    const belongsToAnotherProgram = (file: string): boolean =>
      isWellKnownNonEditorConfig(this.installedPathOf(file), editor?.kind.program);
    this.editor = tracked.some(belongsToAnotherProgram) ? undefined : editor;
  }

  /**
   * Return the path that a file has once a dotfile manager installs it, relative to the config's top folder.
   * For example, `dot_zshrc` becomes `.zshrc`.
   */
  readonly installedPathOf = (file: string): string =>
    relativePath(this.found.folder, file)
      .split('/')
      .map((name) => installedDotfileName(name, this.isChezmoi))
      .join('/');

  /**
   * An author can exclude a file in `.gitattributes`, even a file that the config loads. If this file is
   * excluded there, return the reason.
   */
  reasonByAttributes(file: string): string | undefined {
    const [reason, attribute] =
      [...linguistAttributes].find(([each]) => this.attributeValueFor(file, each)) ?? [];
    return reason && `${reason}, by the attribute ${attribute}`;
  }

  /**
   * Return the reason to leave a file off the page, if there is one. This check does not read the file's
   * content.
   */
  reasonByName(file: string): string | undefined {
    const { files, editor } = this;
    const [installedPath, owner] = [this.installedPathOf(file), this.configsByFile.get(file)];
    if (files.kind(file) !== 'file') return skippedAsBrokenSymlinkMessage;
    if (files.resolveInProject(file) !== file) return `a link to ${files.name(files.resolveInProject(file))}`;
    const stored = this.isChezmoi ? path.basename(file) : '';
    if (stored.startsWith('symlink_')) return 'it only names where a link leads';
    if (/^(?:[a-z]+_)?encrypted_/.test(stored) || /\.(?:age|gpg)$/.test(file)) return skippedAsEncryptedMessage;
    // chezmoi installs `dot_gitignore` as the user's global `.gitignore`, which belongs on the page. A
    // repository's own `.gitignore` is left out by its name. Use another name here, so that the global file is
    // not left out too.
    const name =
      path.posix.basename(installedPath) === path.basename(file)
        ? installedPath
        : `home/${installedPath}`.replace(/\.(?=git\w+$)/, '');
    const isInPackage = [...folderAndAncestors(file)].some((folder) => this.packageFolders.has(folder));
    return (
      (isInPackage && this.attributeValueFor(file, skippedAsVendoredMessage) !== false
        ? skippedAsPackageCopyMessage
        : undefined) ??
      reasonToSkipByPath(name, (reason) => this.attributeValueFor(file, reason) === false) ??
      (editor && !owner && !editor.kind.compiledFiles?.test(file)
        ? `not in a language of ${editor.kind.program}`
        : undefined) ??
      owner?.reasonAgainst?.(file, undefined) ??
      // A script is named after what it does, so a name like `bin/wifi-password` does not make it private. Its
      // content is still checked for credentials.
      reasonToKeepFilePrivate(
        files,
        file,
        /(?:^|\/)bin\/[^/.]+$|(?:^|\/)rc\.local$/.test(installedPath) ? '' : installedPath,
        owner?.kind,
      )
    );
  }

  reasonByText(file: string): string | undefined {
    const [source, installedPath] = [
      undefinedOnExpectedError(() => this.files.read(file)),
      this.installedPathOf(file),
    ];
    if (!source) return 'not text, or not in a known encoding';
    if (!source.text.trim()) return 'empty';
    if (hasOrgweaveBanner(source.text)) return 'generated';
    if (!isCodeOrSettingsFile(source, installedPath)) return 'not in a known language or settings format';
    if (this.attributeValueFor(file, 'generated') !== false) {
      if (headerSaysFileIsGenerated(source)) return 'generated';
      const bySize = reasonToSkipOversizedFile(source, installedPath);
      if (bySize) return bySize;
    }
    if (
      this.attributeValueFor(file, skippedAsVendoredMessage) !== false &&
      looksCopiedFromPackage(source, installedPath)
    )
      return `${skippedAsPackageCopyMessage}, by its header`;
    return (
      this.configsByFile.get(file)?.reasonAgainst?.(file, source) ??
      (findLineWithCredentials(source) ? skippedForCredentialsMessage : undefined) ??
      (mayHaveCodeOrProse(source) ? undefined : 'it holds only a header or a licence')
    );
  }

  private attributeValueFor(file: string, reason: string): boolean | undefined {
    const attribute = linguistAttributes.get(reason);
    return attribute
      ? this.files.store.attributesIn(path.dirname(file))?.booleanAttributeOf(file, attribute)
      : undefined;
  }
}

/**
 * `:modules all` shows more than the files that `findModules` found. Add the other config files that git
 * tracks. Record a reason for each tracked file that is still left out.
 */
export function addTrackedFilesToModules(files: Files, found: ModuleDiscoveryResult): ModuleDiscoveryResult {
  const { folder, ownFiles } = found;
  const tracked = files.store.tracked(files.resolvePublishable(folder)).toSorted();
  const classifier = new ConfigFileClassifier(files, found, tracked);
  const [isTracked, isOwn] = [new Set(tracked), new Set(ownFiles)];
  const isLeftOut = new Set(found.leftOut.map((each) => each.path));
  const isLoaded = new Set(found.modules.flatMap((file) => [file, files.resolveInProject(file)]));
  const isNotSiteCopy = new Set(files.sites.withoutCopies(tracked));
  const emptySubmodules = files.store.missingSubmodules?.(folder) ?? [];

  const reasonAgainst = (file: string): string | undefined => {
    if (emptySubmodules.includes(file)) return 'another repository';
    const byAttributes = classifier.reasonByAttributes(file);
    if (byAttributes || isLoaded.has(file)) return byAttributes;
    return isNotSiteCopy.has(file)
      ? (classifier.reasonByName(file) ?? classifier.reasonByText(file))
      : "a site's copy";
  };
  const isInLeftOutFolder = (file: string): boolean =>
    !isOwn.has(file) && [...folderAndAncestors(file)].some((each) => isLeftOut.has(each));
  const judged = [...new Set([...found.modules, ...tracked])]
    .filter((file) => !isInLeftOutFolder(file))
    .map((file) => ({ path: file, reason: reasonAgainst(file) }));
  const isJudged = new Set(judged.map((each) => each.path));

  // The author may have forgotten to `git add` a config file. List the untracked files whose names look like
  // config, so that they can be reported as left out. Their content is not read.
  const untrackedConfigFiles = ownFiles
    .filter((file) => !isJudged.has(file) && !isTracked.has(file))
    .filter(
      (file) =>
        isCodeOrSettingsFile({ path: file, lines: [] }, classifier.installedPathOf(file)) &&
        !classifier.reasonByName(file),
    );
  const isUntrackedConfig = new Set(untrackedConfigFiles);
  const leftOutEarlier = found.leftOut.filter(
    (each) =>
      !isJudged.has(each.path) &&
      !(isUntrackedConfig.has(each.path) && each.reason === skippedAsNotLoadedMessage),
  );
  const wasLeftOutEarlier = new Set(leftOutEarlier.map((each) => each.path));
  return {
    ...found,
    ...assignModulesToChapters(
      judged.filter(({ reason }) => !reason).map((each) => each.path),
      found,
      classifier.installedPathOf,
      classifier.editor?.kind.program,
      files,
    ),
    leftOut: [
      ...leftOutEarlier,
      ...judged.filter((each): each is PathOmittedFromPage => each.reason !== undefined),
      ...untrackedConfigFiles
        .filter((file) => !wasLeftOutEarlier.has(file))
        .map((file) => ({ path: file, reason: skippedAsUntrackedMessage })),
    ],
  };
}
