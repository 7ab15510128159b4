// This module decides, from its path or its text, that a tracked file is not a config file.
// docs/faq.md lists the reasons.

import path from 'node:path';
import type { Source } from '../../base/files/source.js';
import { isKnownLanguage, languageOf } from '../../syntax/code/languages.js';
import { isKnownToLinguist } from '../../syntax/code/linguist.js';
import { programForFileName } from '../../syntax/code/programs.js';
import { vendorFolderPattern } from './installed.js';
import { skippedForPrivateNameMessage } from './modules.js';

export const skippedAsVendoredMessage = 'vendored';
export const skippedAsPackageCopyMessage = 'a copy of a package';

const inFolder = (names: string): string => `(?:^|/)(?:${names})/`;
/**
 * Build a pattern that matches file names, except directly inside `bin/` or `scripts/`. A script may have any
 * name: `bin/todo` is not a to-do list.
 */
const fileNamed = (names: string): string => `(?:^|(?<!bin|scripts?)/)(?:${names})$`;
const atTop = (names: string): string => `^(?:${names})(?:$|/)`;
const withExtension = (endings: string): string => `\\.(?:${endings})$`;

/**
 * Each row gives a reason to leave a file out, and the patterns for the paths that it applies to. Paths are
 * relative to the top folder, and the first matching row wins.
 */
const exclusionRows: [reason: string, ...patterns: string[]][] = [
  ['it only keeps its folder in git', fileNamed(String.raw`\.(?:git)?keep`)],
  [
    'a licence',
    // `LICENSE.MIT` and `LICENSE-2.0.txt` are licences, but `license.fish` is code.
    fileNamed(
      String.raw`(?:(?:un)?licen[cs]e|copying)(?:[-.](?:mit|apache|bsd|[al]?gpl|lesser|lib|ofl)[\w-]*|-[\w-]+)?(?:\.\d+)*(?:\.(?:md|markdown|txt|rst|org|html))?|notice`,
    ),
  ],
  [
    'a lock file',
    String.raw`\.lockb?$|[-.]lock\.(?:json|ya?ml)$`,
    fileNamed(String.raw`go\.sum|npm-shrinkwrap\.json`),
  ],
  [
    'for CI or the forge',
    atTop(String.raw`\.(?:github|gitlab|gitea|forgejo|circleci|ci|woodpecker|builds)`),
    atTop(
      String.raw`\.(?:gitlab-ci|travis|drone|cirrus|woodpecker|readthedocs)\.ya?ml|jenkinsfile|renovate\.json5?`,
    ),
  ],
  [
    'documentation',
    withExtension('md|markdown|org|rst|adoc|texi|pdf'),
    fileNamed(String.raw`(?:readme|changelog|news|authors|contributing|todo)(?:\.txt)?`),
    inFolder('docs?|man'),
    atTop(String.raw`mkdocs\.yml`),
  ],
  [
    'settings of the repository itself',
    atTop(
      String.raw`orgweave\.json|\.(?:gitmodules|editorconfig|mailmap|chezmoi(?:root|version)|stow[\w-]*|githooks|husky|vscode|idea|devcontainer)`,
    ),
    atTop(
      String.raw`\.?(?:pre-commit|lefthook|markdownlint|prettier|stylua|luarc|luacheck|shellcheck|yamllint)[\w-]*(?:rc|\.(?:json|toml|ya?ml))`,
    ),
    fileNamed(String.raw`\.dir-locals\.el`),
    // Match `.gitignore` and `.gitattributes`. Those in a top-level `git/` or `home/` folder are exempt,
    // because they are the user's global git settings.
    String.raw`^(?!(?:git|home)/\.git)(?:.*/)?\.git(?:ignore|attributes)$`,
  ],
  [
    'tests',
    inFolder('tests?|spec'),
    String.raw`(?:[_.](?:tests?|spec)\.\w+|-tests?\.el|\.bats)$`,
    fileNamed('test[-_][^/]+'),
  ],
  ['snippets or templates', inFolder('(?:lua)?snippets|ultisnips|templates?')],
  ['examples', inFolder('examples?|samples?|demos?'), String.raw`\.(?:example|sample|dist)(?:\.\w+)?$`],
  [skippedAsVendoredMessage, vendorFolderPattern.source],
  [
    skippedForPrivateNameMessage,
    fileNamed(
      String.raw`id_(?:rsa|dsa|ecdsa|ed25519)[\w.]*|authorized_keys|known_hosts|cookies(?:\.\w+)?|fish_variables|[\w.-]*[._]history|\.pgpass|gh/hosts\.yml`,
    ),
    withExtension('pem|key|env'),
  ],
  [
    'data',
    withExtension(
      'png|jpe?g|gif|svg|webp|ico|icns|[ot]tf|woff2?|mp[34]|wav|ogg|zip|gz|[ct]sv|log|db|sqlite|itermcolors|terminal',
    ),
    `${inFolder('assets|data|images?|icons|fonts|wallpapers?|spell')}.*${withExtension('json|ya?ml|xml|txt|add')}`,
    inFolder(String.raw`\.cache`),
  ],
  ['a backup', '~$', withExtension('bak|backup|orig|old|swp')],
];

const exclusionRules = exclusionRows.map(([reason, ...patterns]) => ({
  reason,
  pattern: new RegExp(patterns.join('|'), 'i'),
}));

/**
 * Judge from a file's path whether it is config. If it is not, return the reason, such as "tests". The callback
 * `isOverruled` returns true for a reason that the author has switched off in `.gitattributes`.
 */
export const reasonToSkipByPath = (
  name: string,
  isOverruled: (reason: string) => boolean,
): string | undefined =>
  exclusionRules.find(({ reason, pattern }) => pattern.test(name) && !isOverruled(reason))?.reason;

/**
 * Check whether a file contains code or settings. A file without an extension can qualify, because programs
 * keep settings in files such as `git/attributes`.
 */
export function isCodeOrSettingsFile(file: Pick<Source, 'path' | 'lines'>, installedPath: string): boolean {
  const language = languageOf(file);
  const [name, folders] = [path.posix.basename(installedPath), installedPath.split('/').slice(0, -1)];
  if (language.isText) return false;
  if (isKnownLanguage(language) || isKnownToLinguist(name) || file.lines[0]?.startsWith('#!')) return true;
  if (
    /^\.?(?:git|ssh)\.?(?:config|ignore)[-_.\w]*$|\.(?:rasi|rules|list|ctags|theme|keymap|kbd|yuck|gdb)$/.test(
      name,
    )
  )
    return true;
  return !name.includes('.', 1) && folders.some((folder) => folder === '.config' || programForFileName(folder));
}

const completionScript = /completions?\/[^/]+$|completion[^/]*sh$/;
const maxSettingsSize = 50_000;

const maxCompletionSize = 10_000;

/**
 * Return a reason to leave a file out if it is too large to be hand-written. The limits apply only to
 * completion scripts and to data formats such as JSON and XML.
 */
export function reasonToSkipOversizedFile(source: Source, installedPath: string): string | undefined {
  const { length } = source.text;
  if (length > maxCompletionSize && completionScript.test(installedPath))
    return `a completion script of over ${maxCompletionSize / 1000} kB`;
  const isData = length > maxSettingsSize && /^(?:jsonc?|xml|plist|yaml)$/.test(languageOf(source).name);
  return isData ? `data, by its size of over ${maxSettingsSize / 1000} kB` : undefined;
}

/** In folders such as `colors/` and `plugins/`, people keep copies of other people's files beside their own. */
const folderWithCopies =
  /(?:^|\/)(?:colors|syntax|indent|autoload|themes?|plugins?|scripts|completions?|conf\.d)\/|completion[^/]*$/;
const creditLine =
  /^\W+(?:maintainers?|authors?|licen[cs]e|copyright|url|homepage|version|last change|distributed under|permission is hereby|mit licen[cs]e|original)\b/i;

/**
 * Check whether a file seems to be copied from a published package. The file must lie in a folder such as
 * `plugins/`, and start with three credit lines such as `Author:`. A completion script needs only one credit
 * line, because users rarely sign their own.
 */
export function looksCopiedFromPackage({ lines }: Source, installedPath: string): boolean {
  const credits = lines.slice(0, 20).filter((line) => creditLine.test(line)).length;
  return folderWithCopies.test(installedPath) && credits >= (completionScript.test(installedPath) ? 1 : 3);
}

/**
 * Check whether a file is the licence or manual of a plugin, as `plugins/NAME/LICENSE` is. Such a file shows
 * that its folder is a copy of a package.
 */
export const isPackageLicenceOrManual = (installedPath: string): boolean =>
  /(?:^|\/)(?:plugins|themes|flavors|spoons|addons)\/[^/]+\/(?:licen[cs]e[^/]*|docs\.json)$/i.test(
    installedPath,
  );
