// `:modules all`: the modules, and every other config file that git tracks.

import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { foldersUpFrom, relativePath } from '../../base/files/paths.js';
import { meantName, usesChezmoi } from '../../syntax/code/managed-names.js';
import { inChapters } from './chapters.js';
import { lineWithCredentials } from './credentials.js';
import { saysItIsGenerated } from './generated.js';
import {
  deadLink,
  encrypted,
  type FoundConfig,
  fillsFolder,
  holdsCredentials,
  type LeftOut,
  type Modules,
  notLoaded,
  reasonToHide,
} from './modules.js';
import {
  copyOfPackage,
  hasConfigFormat,
  hasPackageHeader,
  packageProvenBy,
  reasonByPath,
  reasonBySize,
  vendored,
} from './not-config.js';
import { startsAnotherProgram } from './program-of.js';
import { hasSomethingToShow } from './sections.js';

export const notTracked = 'git does not track it';

/** Linguist's attributes, by the reason that each stands for. */
const attributes = new Map([
  [vendored, 'linguist-vendored'],
  ['generated', 'linguist-generated'],
  ['documentation', 'linguist-documentation'],
]);

/** Decides for each file below a folder whether it is a config file. */
class Judge {
  private readonly isChezmoi: boolean;
  private readonly owners: Map<string, FoundConfig>;
  private readonly packages: Set<string>;
  /** Set where the folder is one editor's config. */
  readonly editor: FoundConfig | undefined;

  constructor(
    private readonly files: Files,
    private readonly found: Modules,
    tracked: readonly string[],
  ) {
    const { configs, folder } = found;
    this.isChezmoi = usesChezmoi(tracked.map((file) => relativePath(folder, file)));
    this.owners = new Map(configs.flatMap((config) => config.candidates.map((file) => [file, config])));
    this.packages = new Set(
      tracked.filter((file) => packageProvenBy(this.meant(file))).map((file) => path.dirname(file)),
    );
    const editor = configs.find((config) => fillsFolder(config, folder));
    const isOfAnother = (file: string): boolean => startsAnotherProgram(this.meant(file), editor?.kind.program);
    this.editor = tracked.some(isOfAnother) ? undefined : editor;
  }

  /** The file's path from the top, with each name as its dotfile manager means it. */
  readonly meant = (file: string): string =>
    relativePath(this.found.folder, file)
      .split('/')
      .map((name) => meantName(name, this.isChezmoi))
      .join('/');

  /** The author's own word in `.gitattributes`, which counts for modules too. */
  reasonByAttributes(file: string): string | undefined {
    const [reason, attribute] = [...attributes].find(([each]) => this.isMarked(file, each)) ?? [];
    return reason && `${reason}, by the attribute ${attribute}`;
  }

  /** What can be told without reading the file. */
  reasonByName(file: string): string | undefined {
    const { files, editor } = this;
    const [meant, owner] = [this.meant(file), this.owners.get(file)];
    if (files.kind(file) !== 'file') return deadLink;
    if (files.confine(file) !== file) return `a link to ${files.name(files.confine(file))}`;
    const stored = this.isChezmoi ? path.basename(file) : '';
    if (stored.startsWith('symlink_')) return 'it only names where a link leads';
    if (/^(?:[a-z]+_)?encrypted_/.test(stored) || /\.(?:age|gpg)$/.test(file)) return encrypted;
    // A manager's `dot_gitignore` is for the home folder, and only the real name is the repository's own.
    const name =
      path.posix.basename(meant) === path.basename(file) ? meant : `home/${meant}`.replace(/\.(?=git\w+$)/, '');
    const isInPackage = [...foldersUpFrom(file)].some((folder) => this.packages.has(folder));
    return (
      (isInPackage && this.isMarked(file, vendored) !== false ? copyOfPackage : undefined) ??
      reasonByPath(name, (reason) => this.isMarked(file, reason) === false) ??
      (editor && !owner && !editor.kind.compiledFiles?.test(file)
        ? `not in a language of ${editor.kind.program}`
        : undefined) ??
      owner?.reasonAgainst?.(file, undefined) ??
      // A script is named for what it does, as `bin/wifi-password` is, and its text is checked all the same.
      reasonToHide(files, file, /(?:^|\/)bin\/[^/.]+$|(?:^|\/)rc\.local$/.test(meant) ? '' : meant, owner?.kind)
    );
  }

  reasonByText(file: string): string | undefined {
    const [source, meant] = [orNothing(() => this.files.read(file)), this.meant(file)];
    if (!source) return 'not text, or not in a known encoding';
    if (!source.text.trim()) return 'empty';
    if (isGenerated(source.text)) return 'generated';
    if (!hasConfigFormat(source, meant)) return 'not in a known language or settings format';
    if (this.isMarked(file, 'generated') !== false) {
      if (saysItIsGenerated(source)) return 'generated';
      const bySize = reasonBySize(source, meant);
      if (bySize) return bySize;
    }
    if (this.isMarked(file, vendored) !== false && hasPackageHeader(source, meant))
      return `${copyOfPackage}, by its header`;
    return (
      this.owners.get(file)?.reasonAgainst?.(file, source) ??
      (lineWithCredentials(source) ? holdsCredentials : undefined) ??
      (hasSomethingToShow(source) ? undefined : 'it holds only a header or a licence')
    );
  }

  private isMarked(file: string, reason: string): boolean | undefined {
    const attribute = attributes.get(reason);
    return attribute ? this.files.store.attributesIn(path.dirname(file))?.switchOf(file, attribute) : undefined;
  }
}

/** Adds the other config files to what `findModules` has found, and gives each remaining file that git tracks a reason. */
export function withTrackedFiles(files: Files, found: Modules): Modules {
  const { folder, ownFiles } = found;
  const tracked = files.store.tracked(files.admit(folder)).toSorted();
  const judge = new Judge(files, found, tracked);
  const [isTracked, isOwn] = [new Set(tracked), new Set(ownFiles)];
  const isLeftOut = new Set(found.leftOut.map((each) => each.path));
  const isLoaded = new Set(found.modules.flatMap((file) => [file, files.confine(file)]));
  const isNoCopy = new Set(files.sites.withoutCopies(tracked));
  const emptySubmodules = files.store.gaps?.(folder) ?? [];

  const reasonAgainst = (file: string): string | undefined => {
    if (emptySubmodules.includes(file)) return 'another repository';
    const byAttributes = judge.reasonByAttributes(file);
    if (byAttributes || isLoaded.has(file)) return byAttributes;
    return isNoCopy.has(file) ? (judge.reasonByName(file) ?? judge.reasonByText(file)) : "a site's copy";
  };
  const isInLeftOutFolder = (file: string): boolean =>
    !isOwn.has(file) && [...foldersUpFrom(file)].some((each) => isLeftOut.has(each));
  const judged = [...new Set([...found.modules, ...tracked])]
    .filter((file) => !isInLeftOutFolder(file))
    .map((file) => ({ path: file, reason: reasonAgainst(file) }));
  const isJudged = new Set(judged.map((each) => each.path));

  // An untracked file is never read. It is named only if its name suggests that it would be shown.
  const waiting = ownFiles
    .filter((file) => !isJudged.has(file) && !isTracked.has(file))
    .filter(
      (file) => hasConfigFormat({ path: file, lines: [] }, judge.meant(file)) && !judge.reasonByName(file),
    );
  const isWaiting = new Set(waiting);
  const earlier = found.leftOut.filter(
    (each) => !isJudged.has(each.path) && !(isWaiting.has(each.path) && each.reason === notLoaded),
  );
  const isEarlier = new Set(earlier.map((each) => each.path));
  return {
    ...found,
    ...inChapters(
      judged.filter(({ reason }) => !reason).map((each) => each.path),
      found,
      judge.meant,
      judge.editor?.kind.program,
      files,
    ),
    leftOut: [
      ...earlier,
      ...judged.filter((each): each is LeftOut => each.reason !== undefined),
      ...waiting.filter((file) => !isEarlier.has(file)).map((file) => ({ path: file, reason: notTracked })),
    ],
  };
}
