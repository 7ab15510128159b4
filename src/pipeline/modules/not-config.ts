// Why a file that git tracks is no config file, by its path or by its text. docs/directives.md has the list.

import path from 'node:path';
import type { Source } from '../../base/files/source.js';
import { isKnownLanguage, languageOf } from '../../syntax/code/languages.js';
import { isKnownToLinguist } from '../../syntax/code/linguist.js';
import { programNamed } from '../../syntax/code/programs.js';
import { vendorFolder } from './installed.js';
import { privateByName } from './modules.js';

export const vendored = 'vendored';
export const copyOfPackage = 'a copy of a package';

const inFolder = (names: string): string => `(?:^|/)(?:${names})/`;
/** A script may have any name: `bin/todo` is no list of things to do. */
const named = (names: string): string => `(?:^|(?<!bin|scripts?)/)(?:${names})$`;
const atTop = (names: string): string => `^(?:${names})(?:$|/)`;
const ending = (endings: string): string => `\\.(?:${endings})$`;

/** The first row that matches a file's path from the top counts. */
const rows: [reason: string, ...patterns: string[]][] = [
  ['it only keeps its folder in git', named(String.raw`\.(?:git)?keep`)],
  [
    'a licence',
    // `LICENSE.MIT` and `LICENSE-2.0.txt` are licences, but `license.fish` is code.
    named(
      String.raw`(?:(?:un)?licen[cs]e|copying)(?:[-.](?:mit|apache|bsd|[al]?gpl|lesser|lib|ofl)[\w-]*|-[\w-]+)?(?:\.\d+)*(?:\.(?:md|markdown|txt|rst|org|html))?|notice`,
    ),
  ],
  [
    'a lock file',
    String.raw`\.lockb?$|[-.]lock\.(?:json|ya?ml)$`,
    named(String.raw`go\.sum|npm-shrinkwrap\.json`),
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
    ending('md|markdown|org|rst|adoc|texi|pdf'),
    named(String.raw`(?:readme|changelog|news|authors|contributing|todo)(?:\.txt)?`),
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
    named(String.raw`\.dir-locals\.el`),
    // In a stow package for git, or in a home folder below the top, they are git's global files.
    String.raw`^(?!(?:git|home)/\.git)(?:.*/)?\.git(?:ignore|attributes)$`,
  ],
  [
    'tests',
    inFolder('tests?|spec'),
    String.raw`(?:[_.](?:tests?|spec)\.\w+|-tests?\.el|\.bats)$`,
    named('test[-_][^/]+'),
  ],
  ['snippets or templates', inFolder('(?:lua)?snippets|ultisnips|templates?')],
  ['examples', inFolder('examples?|samples?|demos?'), String.raw`\.(?:example|sample|dist)(?:\.\w+)?$`],
  [vendored, vendorFolder.source],
  [
    privateByName,
    named(
      String.raw`id_(?:rsa|dsa|ecdsa|ed25519)[\w.]*|authorized_keys|known_hosts|cookies(?:\.\w+)?|fish_variables|[\w.-]*[._]history|\.pgpass|gh/hosts\.yml`,
    ),
    ending('pem|key|env'),
  ],
  [
    'data',
    ending(
      'png|jpe?g|gif|svg|webp|ico|icns|[ot]tf|woff2?|mp[34]|wav|ogg|zip|gz|[ct]sv|log|db|sqlite|itermcolors|terminal',
    ),
    `${inFolder('assets|data|images?|icons|fonts|wallpapers?|spell')}.*${ending('json|ya?ml|xml|txt|add')}`,
    inFolder(String.raw`\.cache`),
  ],
  ['a backup', '~$', ending('bak|backup|orig|old|swp')],
];

const rules = rows.map(([reason, ...patterns]) => ({ reason, pattern: new RegExp(patterns.join('|'), 'i') }));

/** `isRuledOut` tells which reasons the author has overruled. */
export const reasonByPath = (name: string, isRuledOut: (reason: string) => boolean): string | undefined =>
  rules.find(({ reason, pattern }) => pattern.test(name) && !isRuledOut(reason))?.reason;

/** Whether a file is code or settings. Programs keep settings in files with no ending, such as `git/attributes`. */
export function hasConfigFormat(file: Pick<Source, 'path' | 'lines'>, meant: string): boolean {
  const language = languageOf(file);
  const [name, folders] = [path.posix.basename(meant), meant.split('/').slice(0, -1)];
  if (language.isText) return false;
  if (isKnownLanguage(language) || isKnownToLinguist(name) || file.lines[0]?.startsWith('#!')) return true;
  if (
    /^\.?(?:git|ssh)\.?(?:config|ignore)[-_.\w]*$|\.(?:rasi|rules|list|ctags|theme|keymap|kbd|yuck|gdb)$/.test(
      name,
    )
  )
    return true;
  return !name.includes('.', 1) && folders.some((folder) => folder === '.config' || programNamed(folder));
}

const completion = /completions?\/[^/]+$|completion[^/]*sh$/;
const largestSettings = 50_000;

const largestCompletion = 10_000;

/** Nobody writes so much JSON or XML by hand, or so long a completion script. */
export function reasonBySize(source: Source, meant: string): string | undefined {
  const { length } = source.text;
  if (length > largestCompletion && completion.test(meant))
    return `a completion script of over ${largestCompletion / 1000} kB`;
  const isData = length > largestSettings && /^(?:jsonc?|xml|plist|yaml)$/.test(languageOf(source).name);
  return isData ? `data, by its size of over ${largestSettings / 1000} kB` : undefined;
}

/** People keep copies of other people's files in these, beside their own. */
const mixedPlace =
  /(?:^|\/)(?:colors|syntax|indent|autoload|themes?|plugins?|scripts|completions?|conf\.d)\/|completion[^/]*$/;
const credit =
  /^\W+(?:maintainers?|authors?|licen[cs]e|copyright|url|homepage|version|last change|distributed under|permission is hereby|mit licen[cs]e|original)\b/i;

/** Whether the file lies among such copies, and starts with the credits of a published package. Few people credit themselves in a completion script. */
export function hasPackageHeader({ lines }: Source, meant: string): boolean {
  const credits = lines.slice(0, 20).filter((line) => credit.test(line)).length;
  return mixedPlace.test(meant) && credits >= (completion.test(meant) ? 1 : 3);
}

/** The folder that a file shows to be a package: it is its licence or its manual, and the folder lies among plugins. */
export const packageProvenBy = (meant: string): boolean =>
  /(?:^|\/)(?:plugins|themes|flavors|spoons|addons)\/[^/]+\/(?:licen[cs]e[^/]*|docs\.json)$/i.test(meant);
