// This module detects a file's language from its name or its first line.

import path from 'node:path';
import type { Source } from '../../base/files/source.js';
import { memoizePerSource } from '../../base/files/source.js';
import * as folders from '../languages/index.js';
import { languagesWithoutParser } from '../languages/others.js';
import type { Language } from './language.js';
import { linguistLanguageOf } from './linguist.js';
import { installedDotfileName } from './managed-names.js';
import { programForFileName } from './programs.js';
import { createFallbackReader } from './readers/fallback.js';

export const languages: readonly Language[] = [...Object.values(folders).flat(), ...languagesWithoutParser];

const byName = new Map(
  languages.flatMap((row) => [row.name, ...(row.aliases ?? [])].map((name) => [name, row])),
);
const byFile = new Map(languages.flatMap((row) => row.files.map((file) => [file, row])));
const languagesWithPatterns = languages.filter(({ filePattern }) => filePattern);

interface File {
  path: string;
  lines: readonly string[];
  language?: string;
}

const extensionOf = (file: File): string => path.extname(file.path).toLowerCase();

function languageForFileName(fileName: string): Language | undefined {
  const name = fileName.toLowerCase();
  return (
    byFile.get(path.extname(name)) ??
    languagesWithPatterns.find(({ filePattern }) => filePattern?.test(name)) ??
    byFile.get(name)
  );
}

const languageFromPath = (file: File): Language | undefined => languageForFileName(path.basename(file.path));

/**
 * Return the language name that a file's first line declares: the interpreter of a `#!` line, the mode between
 * `-*-` marks, or `zsh` for a `#compdef` or `#autoload` tag.
 */
function firstLineLanguageName({ lines }: File): string | undefined {
  const first = lines[0]?.slice(0, 200) ?? '';
  if (/^#(?:compdef|autoload)\b/.test(first)) return 'zsh';
  const interpreter = /^#!.*?\/(?:env +)?([a-z]+)[\d.]*(?: |$)/.exec(first)?.[1];
  return interpreter ?? /-\*- *(?:mode: *)?([\w+-]+) *(?:;|-\*-)/.exec(first)?.[1];
}

const unknownReader = createFallbackReader({});

export function languageNamed(name: string): Language {
  return byName.get(name) ?? { name, files: [], reader: unknownReader };
}

export const isKnownLanguage = ({ name }: Language): boolean => byName.has(name) && name !== 'text';

/**
 * Return the language that a file's name or first line states, even if orgweave does not support that language.
 */
const statedLanguage = (file: File): Language =>
  languageFromPath(file) ??
  languageNamed(firstLineLanguageName(file) ?? (extensionOf(file).slice(1) || 'text'));

const systemSuffix = /(?<=.)\.(?:linux|macos|osx|darwin|windows|wsl)$/;
const settingsFileName = /^[^.]*(?:rc|config|ignore)$|^conf$/;

/**
 * Guess a language from a file name that only hints at it, such as `dot_zshrc.tmpl`, `aliases` or `.curlrc`.
 */
function guessLanguage({ path: file, lines }: File): Language | undefined {
  const name = installedDotfileName(path.basename(file), true).replace(systemSuffix, '');
  const plain = name.replace(/^\./, '');
  const hasExtension = plain.includes('.');
  const implied = languageForFileName(name) ?? (hasExtension ? undefined : languageForFileName(`.${plain}`));
  // Ignore a short name with no extension, because a file named `c` or `go` is probably not in that language.
  if (implied && (hasExtension || plain.length > 4)) return implied;
  const named = linguistLanguageOf(name);
  if (named && byName.has(named)) return languageNamed(named);
  if (hasExtension)
    return named || name !== path.basename(file)
      ? languageNamed(named ?? path.extname(name).slice(1))
      : undefined;
  if (!settingsFileName.test(plain) && !programForFileName(plain))
    return named ? languageNamed(named) : undefined;
  return languageNamed(lines[0]?.startsWith('{') ? 'jsonc' : 'conf');
}

const languageCache = new WeakMap<File, Language>();

export function languageOf(file: File): Language {
  if (file.language !== undefined) return languageNamed(file.language);
  let language = languageCache.get(file);
  if (!language) {
    const stated = statedLanguage(file);
    const isCertain = isKnownLanguage(stated) || firstLineLanguageName(file) !== undefined;
    language = isCertain ? stated : (guessLanguage(file) ?? stated);
    languageCache.set(file, language);
  }
  return language;
}

/** Guess a language from a file's text. Use this when the file's name and first line give no clue. */
export const guessLanguageFromText = (text: string): Language | undefined =>
  languages.find(({ textPattern }) => textPattern?.test(text));

/** Return the comment delimiters for a file, but only if its name or first line makes them certain. */
export function commentSyntaxIfCertain(file: File): Language['comment'] {
  const implied = languageFromPath(file);
  if (implied && !implied.uncertainEndings?.includes(extensionOf(file))) return implied.comment;
  return languageNamed(firstLineLanguageName(file) ?? '').comment;
}

const copiesByLanguage = memoizePerSource(() => new Map<Language, Source>());

/**
 * Use `language` as a fallback for a source whose name and first line do not state a known language. Return a
 * copy of the source with that language, or the source itself if it needs no fallback.
 */
export function sourceWithFallbackLanguage(source: Source, language: Language | undefined): Source {
  const isSettled = source.language !== undefined || isKnownLanguage(statedLanguage(source));
  if (isSettled || !language || !isKnownLanguage(language) || language === languageOf(source)) return source;
  const copy = copiesByLanguage(source).get(language) ?? { ...source, language: language.name };
  copiesByLanguage(source).set(language, copy);
  return copy;
}

/** This list holds each kind of config, such as Emacs or the shell, in the order in which a page shows them. */
export const configKinds = languages.flatMap(({ config }) => config ?? []).sort((a, b) => a.order - b.order);
