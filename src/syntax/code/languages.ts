// Tells a file's language by its name or its first line.

import path from 'node:path';
import type { Source } from '../../base/files/source.js';
import { perSource } from '../../base/files/source.js';
import * as folders from '../languages/index.js';
import { otherLanguages } from '../languages/others.js';
import type { Language } from './language.js';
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

function impliedByName(file: File): Language | undefined {
  const byEnding = byFile.get(endingOf(file));
  if (byEnding) return byEnding;
  const name = path.basename(file.path).toLowerCase();
  return withPatterns.find(({ filePattern }) => filePattern?.test(name)) ?? byFile.get(name);
}

/** The interpreter of a `#!` line, or the mode between `-*-` marks. */
function declaredName({ lines }: File): string | undefined {
  const first = lines[0]?.slice(0, 200) ?? '';
  const interpreter = /^#!.*?\/(?:env +)?([a-z]+)[\d.]*(?: |$)/.exec(first)?.[1];
  return interpreter ?? /-\*- *(?:mode: *)?([\w+-]+) *(?:;|-\*-)/.exec(first)?.[1];
}

const unknownReader = fallbackReader({});

export function languageNamed(name: string): Language {
  return byName.get(name) ?? { name, files: [], reader: unknownReader };
}

export const isKnownLanguage = ({ name }: Language): boolean => byName.has(name) && name !== 'text';

const known = new WeakMap<File, Language>();

export function languageOf(file: File): Language {
  if (file.language !== undefined) return languageNamed(file.language);
  const language =
    known.get(file) ??
    impliedByName(file) ??
    languageNamed(declaredName(file) ?? (endingOf(file).slice(1) || 'text'));
  known.set(file, language);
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

/** The source itself, if its name or its first line tells its language. Otherwise the same text in `language`. */
export function orReadAs(source: Source, language: Language | undefined): Source {
  if (isKnownLanguage(languageOf(source)) || !language || !isKnownLanguage(language)) return source;
  const reading = readings(source).get(language) ?? { ...source, language: language.name };
  readings(source).set(language, reading);
  return reading;
}

/** In the order in which their configs go on a page. */
export const configKinds = languages.flatMap(({ config }) => config ?? []).sort((a, b) => a.order - b.order);
