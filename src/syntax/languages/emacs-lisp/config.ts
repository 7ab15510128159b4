// This module finds the files of an Emacs config or package that its author wrote, as opposed to generated or
// installed files.

import path from 'node:path';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import { fileStemOf, folderContainsPath, relativePath } from '../../../base/files/paths.js';
import type { Source } from '../../../base/files/source.js';
import type { ConfigKind, ConfigSearchScope, ProgramConfig } from '../../code/config.js';
import { classifyTestOrExample, findStartUpFiles, isInCacheOrStateFolder } from '../../code/config.js';
import { createUnlabelledDeferredCodeGuard } from '../../code/guards.js';
import { atomTextOf, headSymbolOf, lispParseResultOf } from '../../code/readers/sexp.js';
import {
  LispFileIndex,
  lispFilesLoadedBy,
  lispStringsIn,
  loadPathStringsIn,
  valuesAssignedTo,
} from './loads.js';

/** The init files are listed in the order in which Emacs looks for them. */
const initFiles = ['early-init.el', '.emacs', '.emacs.el', '_emacs', '.spacemacs', 'init.el'];

const moduleFolder = /^(?:\.emacs\.d\/)?(?:e?lisp|user-lisp|modules?|core)\//;
/** Folders such as `site-lisp` may hold both the author's own code and copies of third-party packages. */
const mixedOriginFolder = /(?:^|\/)(?:site-lisp|plugins|extensions|themes|vendor(?:ed)?|third[-_]?party)\//;
const packageHeader = /^;+ *(?:(?:Package-)?Version|Package-Requires|Maintainer):/im;

const isInitFile = (file: string): boolean => initFiles.includes(path.basename(file));
const isLispFile = (file: string): boolean => isInitFile(file) || /^[^.].*\.el$/.test(path.basename(file));

/**
 * Find the folder that holds the init file. In a dotfiles repository, it is a subfolder such as
 * `.config/emacs`.
 */
function findConfigFolder(paths: readonly string[], folder: string, files: Files): string {
  const hasLispAtTop = paths.some((file) => path.dirname(file) === folder && isLispFile(file));
  // An init file in a subfolder may be only a package's test or example. Lisp files in the top folder suggest
  // such a package. In that case, the subfolder counts only if it has "emacs" or "doom" in its name.
  const isConfig = (file: string): boolean =>
    path.dirname(file) === folder ||
    (!files.store.isIgnored(file) && (!hasLispAtTop || /emacs|doom/.test(path.basename(path.dirname(file)))));
  const found = findStartUpFiles(initFiles, paths, folder).find(
    (file) => files.kind(file) === 'file' && isConfig(file),
  );
  return found ? path.dirname(found) : folder;
}

function isCustomFile(source: Source): boolean {
  const heads = lispParseResultOf(source).forms.map((form) => headSymbolOf(source.text, form));
  const isSaved = (head: string): boolean => head.startsWith('custom-set-');
  return heads.some(isSaved) && heads.every((head) => isSaved(head) || head === 'put');
}

/**
 * Tell whether package.el generated a file. The file's name is not enough to decide, since `init-pkg.el` and
 * `my-autoloads.el` may be written by hand.
 */
function isWrittenByPackageEl(source: Source): boolean {
  const [first] = lispParseResultOf(source).forms;
  if (source.path.endsWith('-pkg.el'))
    return first !== undefined && headSymbolOf(source.text, first) === 'define-package';
  return /^;; no-update-autoloads: t$|^;;; Quickstart file to activate/m.test(source.text);
}

function reasonAgainst(base: string, file: string, source: Source | undefined): string | undefined {
  if (isInCacheOrStateFolder(base, file)) return 'in a hidden folder, or one where Emacs keeps its state';
  if (file === path.join(base, 'custom.el')) return 'written by Customize';
  if (!source || isInitFile(file)) return undefined;
  if (isWrittenByPackageEl(source)) return 'generated';
  if (isCustomFile(source)) return 'written by Customize';
  const isCopy = mixedOriginFolder.test(relativePath(base, file)) && packageHeader.test(source.text);
  return isCopy ? 'a copy of a package' : undefined;
}

/**
 * Return the files that Emacs loads first: a config's init files, or a package's main file. The main file is
 * the one named after the package's folder. Failing that, pick the file whose name is the most common prefix,
 * such as `magit.el` beside `magit-log.el` and `magit-diff.el`.
 */
function findEntryFiles(files: Files, base: string, paths: string[]): string[] {
  const inBase = (names: string[]): string[] =>
    names.map((name) => path.join(base, name)).filter((file) => paths.includes(file));
  const entries = inBase(initFiles);
  const isDoom = entries.some((file) =>
    /^\(doom! /m.test(undefinedOnExpectedError(() => files.read(file))?.text ?? ''),
  );
  if (isDoom) {
    const autoloaded = paths.filter((file) => /^autoload(?:\.el|\/[^/]+)$/.test(relativePath(base, file)));
    return [...entries, ...inBase(['packages.el', 'config.el']), ...autoloaded];
  }
  if (entries.length > 0) return entries;
  const rank = (file: string): number =>
    fileStemOf(file) === path.basename(base)
      ? paths.length + 1
      : paths.filter((other) => fileStemOf(other).startsWith(`${fileStemOf(file)}-`)).length;
  const [main] = paths.filter((file) => rank(file) > 0).sort((a, b) => rank(b) - rank(a));
  return main ? [main] : [];
}

/** Return the folders of the modules that a `doom!` form enables, such as `modules/lang/org`. */
function enabledDoomModuleFolders(init: Source | undefined): string[] {
  const block = init && lispParseResultOf(init).forms.find((form) => headSymbolOf(init.text, form) === 'doom!');
  let category = '';
  return (block?.children.slice(1) ?? []).flatMap((form) => {
    const word = atomTextOf(init?.text ?? '', form.children[0] ?? form);
    if (word.startsWith(':') && form.kind === 'atom') category = word.slice(1);
    return word.startsWith(':') ? [] : `modules/${category}/${word}`;
  });
}

function find({ paths: all, folder, files }: ConfigSearchScope): ProgramConfig | undefined {
  const base = findConfigFolder(all, folder, files);
  const candidates = all.filter((file) => isLispFile(file) && folderContainsPath(base, file));
  const code = candidates.filter((file) => !isInCacheOrStateFolder(base, file));
  if (code.length === 0) return undefined;
  const fileIndex = new LispFileIndex(code, base);
  const entries = findEntryFiles(
    files,
    base,
    code.filter((file) => !classifyTestOrExample(base, file)),
  );
  const isPackage = !entries.some(isInitFile);
  const customFiles = new Set<string | undefined>();
  const enabledModuleFolders = new Set(
    entries.flatMap((file) => enabledDoomModuleFolders(undefinedOnExpectedError(() => files.read(file)))),
  );
  const onLoadPath = new Set<string>();
  return {
    base,
    entries,
    main: entries.findLast(isInitFile) ?? entries[0],
    candidates,
    // Resolving `(require 'init-git)` needs the list of all the config's files. So an Emacs Lisp file's loads
    // are worked out here, and not when the file is parsed on its own.
    loadedBy(source) {
      for (const name of lispStringsIn(source, valuesAssignedTo(source, 'custom-file')))
        customFiles.add(fileIndex.findFile(name, source.path));
      for (const each of loadPathStringsIn(source).flatMap((name) => fileIndex.filesInFolder(name)))
        onLoadPath.add(each);
      return lispFilesLoadedBy(source, fileIndex);
    },
    startOf(file) {
      const [, folder = ''] =
        /^(.*)\/(?:init|packages|config|autoload(?:\/[^/]+)?)\.el$/.exec(relativePath(base, file)) ?? [];
      return enabledModuleFolders.has(folder) ? [createUnlabelledDeferredCodeGuard(file)] : undefined;
    },
    isModule(file) {
      const name = relativePath(base, file);
      return (
        !mixedOriginFolder.test(name) &&
        (moduleFolder.test(name) || onLoadPath.has(file) || (isPackage && !name.includes('/')))
      );
    },
    reasonAgainst: (file, source) =>
      customFiles.has(file) && !isInitFile(file) ? 'written by Customize' : reasonAgainst(base, file, source),
  };
}

export const emacsConfigKind: ConfigKind = {
  program: 'Emacs',
  order: 1,
  isEditor: true,
  startUpFiles: initFiles,
  ownsItsFolder: true,
  isLanguageExclusive: true,
  hasTitledFiles: true,
  installedFolders: [
    /(?:^|\/)\.(?:cask|eldev|eask)$/,
    /(?:^|(?:(?:emacs|doom)[^/]*|var|\.local|\.cache)\/)(?:elpa(?:-.*)?|straight|elpaca|el-get|quelpa)$/,
    /(?:^|\/)(?:elpa[^/]*\/[^/]+-\d[\d.]*|(?:straight|elpaca)\/(?:repos|builds?))$/,
  ],
  // A word such as "password" marks a file as private only at the end of its name. A module such as
  // `init-password-store.el` configures a package, and holds no secret.
  privateNames: /(?:^|[-_./])(?:secrets?|private|credentials|passwords?)(?:\.\w+)?$/,
  find,
};
