// This module has helpers that define command-line flags, and the flags that several commands share.
import type { InferredOptionTypes } from 'yargs';
import type { Format, PublishOptions } from '../src/api.js';
import { UsageError } from '../src/base/diagnostics/usage.js';
import { findFormatByName, outputFormatNames } from '../src/pipeline/render/formats.js';

export const documentsArgument = {
  name: 'documents',
  describe: 'Documents or globs (default: those of orgweave.json, else config.org, README.org or README.md)',
};

const toArray = (given: string | string[]): string[] => [given].flat();
const splitListValues = (given: string | string[]): string[] =>
  toArray(given)
    .flatMap((list) => list.split(/[\s,]+/))
    .filter(Boolean);

/** Define a flag that takes one string. If the flag is given twice, the last value is used. */
export const defineStringFlag = (describe: string) =>
  ({
    type: 'string',
    requiresArg: true,
    describe,
    coerce: (given: string | string[]): string => toArray(given).at(-1) ?? '',
  }) as const;

export const defineBooleanFlag = (describe: string) => ({ type: 'boolean', describe }) as const;

export const defineFlagWithChoices = <const Choices extends readonly [string, ...string[]]>(
  describe: string,
  choices: Choices,
) =>
  ({ type: 'string', requiresArg: true, describe, choices, default: choices[0] as Choices[number] }) as const;

export function defineNumberFlag(max: number, name: string, describe: string) {
  const coerce = (given: string): number => {
    const value = /^\d+(?:\.\d+)?%?$/.test(given) ? Number.parseFloat(given) : Number.NaN;
    if (value <= max) return value;
    throw new UsageError(`${name} takes a number from 0 to ${max}, not "${given}"`);
  };
  return { type: 'string', requiresArg: true, describe, coerce } as const;
}

function parseFormat(name: string): Format {
  const format = findFormatByName(name);
  if (!format)
    throw new UsageError(`there is no format "${name}"; the formats are ${outputFormatNames.join(', ')}`);
  return format;
}

export const allowPathFlag = {
  type: 'string',
  requiresArg: true,
  coerce: toArray,
  describe: 'Allow a path outside the project, or ignored by git (repeatable)',
} as const;

export const outputInsteadOfReadmeFlag = {
  alias: 'o',
  ...defineStringFlag('Build the page as this file, and leave the README alone'),
} as const;

export const tagFilterFlags = {
  'select-tags': {
    type: 'string',
    requiresArg: true,
    coerce: splitListValues,
    describe: 'Publish only subtrees with these tags',
  },
  'exclude-tags': {
    type: 'string',
    requiresArg: true,
    coerce: splitListValues,
    describe: 'Leave out subtrees with these tags',
  },
} as const;

export const flagForSplittingSite = defineBooleanFlag(
  'In a site: a page for each top-level heading, and a search',
);

export const buildOutputFlags = {
  format: {
    alias: 'f',
    type: 'string',
    requiresArg: true,
    describe: `Any of ${outputFormatNames.join(', ')}, with commas`,
    coerce: (given: string | string[]): Format[] => splitListValues(given).map(parseFormat),
  },
  output: { alias: 'o', ...defineStringFlag('The output file, or - for standard output') },
  'out-dir': defineStringFlag('Build all documents as a linked site in this folder'),
  split: flagForSplittingSite,
  ...tagFilterFlags,
  allow: allowPathFlag,
} as const;

/**
 * Convert parsed arguments to publishing options. In `--format md html`, the parser takes `html` for a
 * document. Treat it as a second format, as in `--format md,html`.
 */
export function publishOptionsFromFlags(
  words: string[],
  flags: InferredOptionTypes<typeof buildOutputFlags>,
): PublishOptions & { documents: string[]; allow?: string[] } {
  const extraFormats = flags.format ? outputFormatNames.filter((format) => words.includes(format)) : [];
  return {
    documents: words.filter((word) => !extraFormats.includes(word as Format)),
    formats: flags.format && [...flags.format, ...extraFormats],
    output: flags.output,
    outDir: flags['out-dir'],
    split: flags.split,
    selectTags: flags['select-tags'],
    excludeTags: flags['exclude-tags'],
    allow: flags.allow,
  };
}
