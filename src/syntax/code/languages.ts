// Tells a file's language by its name or its first line.

import path from 'node:path';
import type { Source } from '../../base/files/source.js';
import { perSource } from '../../base/files/source.js';
import * as folders from '../languages/index.js';
import { otherLanguages } from '../languages/others.js';
import type { Language } from './language.js';
import { linguistLanguage } from './linguist.js';
import { meantName } from './managed-names.js';
import { programNamed } from './programs.js';
import { fallbackReader } from './readers/fallback.js';

export const languages: readonly Language[] = [...Object.values(folders).flat(), ...otherLanguages];

const byName = new Map(
  languages.flatMap((row) => [row.name, ...(row.aliases ?? [])].map((name) => [name, row])),
);
const byFile = new Map(languages.flatMap((row) => row.files.map((file) => [file, row])));
const withPatterns = languages.filter(({ filePattern }) => filePattern);

interface File {
  path: string;
  lines: readonly string[];
  language?: string;
}

const endingOf = (file: File): string => path.extname(file.path).toLowerCase();

function impliedBy(fileName: string): Language | undefined {
  const name = fileName.toLowerCase();
  return (
    byFile.get(path.extname(name)) ??
    withPatterns.find(({ filePattern }) => filePattern?.test(name)) ??
    byFile.get(name)
  );
}

const impliedByName = (file: File): Language | undefined => impliedBy(path.basename(file.path));

/** The interpreter of a `#!` line, the mode between `-*-` marks, or the tag that starts a function of zsh. */
function declaredName({ lines }: File): string | undefined {
  const first = lines[0]?.slice(0, 200) ?? '';
  if (/^#(?:compdef|autoload)\b/.test(first)) return 'zsh';
  const interpreter = /^#!.*?\/(?:env +)?([a-z]+)[\d.]*(?: |$)/.exec(first)?.[1];
  return interpreter ?? /-\*- *(?:mode: *)?([\w+-]+) *(?:;|-\*-)/.exec(first)?.[1];
}

const unknownReader = fallbackReader({});

export function languageNamed(name: string): Language {
  return byName.get(name) ?? { name, files: [], reader: unknownReader };
}

export const isKnownLanguage = ({ name }: Language): boolean => byName.has(name) && name !== 'text';

/** The language that a file's own name or its first line states. It need not be one that we know. */
const statedLanguage = (file: File): Language =>
  impliedByName(file) ?? languageNamed(declaredName(file) ?? (endingOf(file).slice(1) || 'text'));

const forOneSystem = /(?<=.)\.(?:linux|macos|osx|darwin|windows|wsl)$/;
const usualForSettings = /^[^.]*(?:rc|config|ignore)$|^conf$/;

/** The language that a name such as `dot_zshrc.tmpl`, `aliases` or `.curlrc` suggests. */
function likelyLanguage({ path: file, lines }: File): Language | undefined {
  const name = meantName(path.basename(file), true).replace(forOneSystem, '');
  const plain = name.replace(/^\./, '');
  const hasEnding = plain.includes('.');
  const implied = impliedBy(name) ?? (hasEnding ? undefined : impliedBy(`.${plain}`));
  // A file that is named `c` or `go` is not in that language.
  if (implied && (hasEnding || plain.length > 4)) return implied;
  const named = linguistLanguage(name);
  if (named && byName.has(named)) return languageNamed(named);
  if (hasEnding)
    return named || name !== path.basename(file)
      ? languageNamed(named ?? path.extname(name).slice(1))
      : undefined;
  if (!usualForSettings.test(plain) && !programNamed(plain)) return named ? languageNamed(named) : undefined;
  return languageNamed(lines[0]?.startsWith('{') ? 'jsonc' : 'conf');
}

const known = new WeakMap<File, Language>();

export function languageOf(file: File): Language {
  if (file.language !== undefined) return languageNamed(file.language);
  let language = known.get(file);
  if (!language) {
    const stated = statedLanguage(file);
    const isCertain = isKnownLanguage(stated) || declaredName(file) !== undefined;
    language = isCertain ? stated : (likelyLanguage(file) ?? stated);
    known.set(file, language);
  }
  return language;
}

/** The language that a text looks like, for a file whose name and first line say nothing. */
export const languageByText = (text: string): Language | undefined =>
  languages.find(({ textPattern }) => textPattern?.test(text));

/** How to write a comment into a file, where its name or its first line leaves no doubt. */
export function certainComment(file: File): Language['comment'] {
  const implied = impliedByName(file);
  if (implied && !implied.uncertainEndings?.includes(endingOf(file))) return implied.comment;
  return languageNamed(declaredName(file) ?? '').comment;
}

const readings = perSource(() => new Map<Language, Source>());

/** The source itself, if its name or its first line states its language. Otherwise the same text in `language`. */
export function orReadAs(source: Source, language: Language | undefined): Source {
  const isSettled = source.language !== undefined || isKnownLanguage(statedLanguage(source));
  if (isSettled || !language || !isKnownLanguage(language) || language === languageOf(source)) return source;
  const reading = readings(source).get(language) ?? { ...source, language: language.name };
  readings(source).set(language, reading);
  return reading;
}

/** In the order in which their configs go on a page. */
export const configKinds = languages.flatMap(({ config }) => config ?? []).sort((a, b) => a.order - b.order);
