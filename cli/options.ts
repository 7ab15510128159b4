// The kinds of flag, and the flags that several commands share.
import type { InferredOptionTypes } from 'yargs';
import type { Format, PublishOptions } from '../src/api.js';
import { UsageError } from '../src/base/diagnostics/usage.js';
import { formatNamed, formats } from '../src/pipeline/render/formats.js';

export const documentNames = {
  name: 'documents',
  describe: 'Org files or globs (default: those of orgweave.json, else config.org, else README.org)',
};

const each = (given: string | string[]): string[] => [given].flat();
const items = (given: string | string[]): string[] =>
  each(given)
    .flatMap((list) => list.split(/[\s,]+/))
    .filter(Boolean);

/** A flag that takes one value; given twice, the last wins. */
export const text = (describe: string) =>
  ({
    type: 'string',
    requiresArg: true,
    describe,
    coerce: (given: string | string[]): string => each(given).at(-1) ?? '',
  }) as const;

export const toggle = (describe: string) => ({ type: 'boolean', describe }) as const;

export const oneOf = <const Choices extends readonly [string, ...string[]]>(
  describe: string,
  choices: Choices,
) =>
  ({ type: 'string', requiresArg: true, describe, choices, default: choices[0] as Choices[number] }) as const;

export function numberUpTo(most: number, name: string, describe: string) {
  const coerce = (given: string): number => {
    const value = /^\d+(?:\.\d+)?%?$/.test(given) ? Number.parseFloat(given) : Number.NaN;
    if (value <= most) return value;
    throw new UsageError(`${name} takes a number from 0 to ${most}, not "${given}"`);
  };
  return { type: 'string', requiresArg: true, describe, coerce } as const;
}

function knownFormat(name: string): Format {
  const format = formatNamed(name);
  if (!format) throw new UsageError(`there is no format "${name}"; the formats are ${formats.join(', ')}`);
  return format;
}

export const allow = {
  type: 'string',
  requiresArg: true,
  coerce: each,
  describe: 'Allow a path outside the project, or ignored by git (repeatable)',
} as const;

export const pageName = {
  alias: 'o',
  ...text('Build the page as this file, and leave the README alone'),
} as const;

export const tagFlags = {
  'select-tags': {
    type: 'string',
    requiresArg: true,
    coerce: items,
    describe: 'Publish only subtrees with these tags',
  },
  'exclude-tags': {
    type: 'string',
    requiresArg: true,
    coerce: items,
    describe: 'Leave out subtrees with these tags',
  },
} as const;

export const split = toggle('In a site: a page for each top-level heading, and a search');

export const publishFlags = {
  format: {
    alias: 'f',
    type: 'string',
    requiresArg: true,
    describe: `Any of ${formats.join(', ')}, with commas`,
    coerce: (given: string | string[]): Format[] => items(given).map(knownFormat),
  },
  output: { alias: 'o', ...text('The output file, or - for standard output') },
  'out-dir': text('Build all documents as a linked site in this folder'),
  split,
  ...tagFlags,
  allow,
} as const;

/** `--format md html` is as natural as `--format md,html`, and no document is called just "html". */
export function publishOptions(
  words: string[],
  flags: InferredOptionTypes<typeof publishFlags>,
): PublishOptions & { documents: string[]; allow?: string[] } {
  const more = flags.format ? formats.filter((format) => words.includes(format)) : [];
  return {
    documents: words.filter((word) => !more.includes(word as Format)),
    formats: flags.format && [...flags.format, ...more],
    output: flags.output,
    outDir: flags['out-dir'],
    split: flags.split,
    selectTags: flags['select-tags'],
    excludeTags: flags['exclude-tags'],
    allow: flags.allow,
  };
}
