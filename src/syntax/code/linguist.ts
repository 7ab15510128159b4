// This module looks up file names in a table taken from GitHub's Linguist. scripts/files.js generates the
// table, and leaves out plain data formats.

import path from 'node:path';
import { computeOnce } from '../../base/collections/memoized.js';
import { readBundledDataFile } from '../../base/files/package-files.js';

const table = computeOnce(() => {
  const { names, endings }: { names: [string, string][]; endings: string[] } = JSON.parse(
    String(readBundledDataFile('linguist/table.json')),
  );
  return { names: new Map(names), endings: new Set(endings) };
});

/**
 * Return the language of a file that Linguist knows by its whole name, such as `Brewfile`. The language is
 * spelled as in a Markdown code fence.
 */
export const linguistLanguageOf = (name: string): string | undefined => table().names.get(name.toLowerCase());

/** Check whether Linguist recognises a file name as that of a code or settings file. */
export const isKnownToLinguist = (name: string): boolean =>
  linguistLanguageOf(name) !== undefined || table().endings.has(path.extname(name).toLowerCase());
