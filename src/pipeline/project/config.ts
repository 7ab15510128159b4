import path from 'node:path';
import type { Format } from '../../api.js';
import { type DiagnosticPlace, diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Failure, type Report, runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { lineAtOffset, offsetOfLine, type Source, sourceFromBytes } from '../../base/files/source.js';
import { splitOnWhitespace } from '../../syntax/org/settings.js';
import { findFormatByName, outputFormatNames } from '../render/formats.js';

export const configFileName = 'orgweave.json';

/**
 * A `ProjectConfig` holds the settings of `orgweave.json`. File patterns are relative to the project's root.
 * The same fields are described in orgweave.schema.json.
 */
export interface ProjectConfig {
  /** `file` is the path that the settings were read from. It is used in messages. */
  file: string;
  documents?: string[];
  formats?: Format[];
  outDir?: string;
  split?: boolean;
  tangle?: string[];
  coverage?: { include?: string[]; min?: number };
}

type ValidationRule = {
  expected: string;
  accepts: (value: unknown) => boolean;
  keys?: Record<string, ValidationRule>;
};

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const listOf = (expected: string, accepts: (item: unknown) => boolean, least = 0): ValidationRule => ({
  expected: `a list of ${expected}`,
  accepts: (value) => Array.isArray(value) && value.length >= least && value.every(accepts),
});
const objectOf = (keys: Record<string, ValidationRule>): ValidationRule => ({
  expected: 'an object',
  accepts: isObject,
  keys,
});
const patterns = listOf('file names or globs', (item) => typeof item === 'string' && item !== '');

export const projectConfigValidator = objectOf({
  $schema: { expected: 'a string', accepts: (value) => typeof value === 'string' },
  documents: patterns,
  formats: listOf(
    `one or more of ${outputFormatNames.join(', ')}`,
    (item) => outputFormatNames.includes(item as Format),
    1,
  ),
  outDir: { expected: 'the name of a folder', accepts: (value) => typeof value === 'string' && value !== '' },
  split: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  tangle: patterns,
  coverage: objectOf({
    include: patterns,
    min: {
      expected: 'a number from 0 to 100',
      accepts: (value) => typeof value === 'number' && value >= 0 && value <= 100,
    },
  }),
});

function placeAt(source: Source, offset: number): DiagnosticPlace {
  const line = Math.min(lineAtOffset(source, Math.max(0, offset)), Math.max(1, source.lines.length));
  return {
    file: source.path,
    line,
    column: Math.max(0, offset - offsetOfLine(source, line)) + 1,
    excerpt: source.lines[line - 1],
  };
}

function validate(value: unknown, rule: ValidationRule, name: string, source: Source, report: Report): void {
  const placeOf = (key: string): DiagnosticPlace => placeAt(source, source.text.indexOf(JSON.stringify(key)));
  if (!rule.accepts(value)) {
    report.add(placeOf(name), { code: 'bad-config', message: `${name} must be ${rule.expected}` });
    return;
  }
  const { keys } = rule;
  if (!keys || !isObject(value)) return;
  for (const [key, inner] of Object.entries(value)) {
    if (Object.hasOwn(keys, key)) validate(inner, keys[key] as ValidationRule, key, source, report);
    else {
      const advice = didYouMean(key, Object.keys(keys)) ?? {
        hint: `the keys here are ${Object.keys(keys).join(', ')}`,
      };
      report.add(placeOf(key), { code: 'bad-config', message: `there is no setting "${key}"`, ...advice });
    }
  }
}

function fromJson(source: Source, report: Report): ProjectConfig {
  let value: unknown;
  try {
    value = JSON.parse(source.text);
  } catch (error) {
    const { message } = error as Error;
    const place = placeAt(source, Number(/position (\d+)/.exec(message)?.[1] ?? 0));
    throw new Failure(
      'bad-config',
      `this is not valid JSON: ${message.replace(/ in JSON at .*|, (?:\.\.\.)?".*/s, '')}`,
      { place },
    );
  }
  validate(value, projectConfigValidator, configFileName, source, report);
  return { ...(value as object), file: source.path };
}

/** Parse the `ORG_GIT_NAME=value` lines of a `.env` file as plain text. Nothing in them is expanded or run. */
function variablesIn(text: string): Map<string, string> {
  const assignments = text.matchAll(
    /^\ufeff?[ \t]*(?:export[ \t]+)?(ORG_GIT_\w+)[ \t]*=[ \t]*(?:"([^"]*)"|'([^']*)'|([^#\r\n]*))/gm,
  );
  return new Map(
    Array.from(assignments, ([, name = '', double, single, bare]) => [name, double ?? single ?? bare ?? '']),
  );
}

/**
 * Read the settings from the `ORG_GIT_*` variables that Emacs-based export hooks use. The `.env` file is seldom
 * committed, so it is always read from the disk, whatever the current store is.
 */
function fromEnvironment(files: Files): ProjectConfig {
  const file = path.join(files.root, '.env');
  const saved = variablesIn(undefinedOnExpectedError(() => files.onDisk().peek(file))?.toString() ?? '');
  const list = (name: string): string[] | undefined => {
    const words = splitOnWhitespace(process.env[name] ?? saved.get(name) ?? '');
    return words.length > 0 ? words : undefined;
  };
  const format = (name: string): Format => {
    const known = findFormatByName(name);
    if (known) return known;
    const message = `ORG_GIT_FORMAT names "${name}", which is not one of ${outputFormatNames.join(', ')}`;
    throw new Failure('bad-config', message, { place: diagnosticPlaceAtLineStart(file) });
  };
  return {
    file,
    documents: list('ORG_GIT_EXPORT'),
    formats: list('ORG_GIT_FORMAT')?.map(format),
    tangle: list('ORG_GIT_TANGLE'),
  };
}

export function readConfig(files: Files, report: Report): ProjectConfig {
  const file = path.join(files.root, configFileName);
  return runWithDefaultErrorLocation(diagnosticPlaceAtLineStart(file), () => {
    const bytes = files.peek(file);
    return bytes ? fromJson(sourceFromBytes(bytes, file, configFileName), report) : fromEnvironment(files);
  });
}
