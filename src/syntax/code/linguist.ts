// What GitHub's Linguist knows of file names. scripts/files.js writes the table, without the formats of plain data.

import path from 'node:path';
import { lazy } from '../../base/collections/memoized.js';
import { packageFile } from '../../base/files/package-files.js';

const table = lazy(() => {
  const { names, endings }: { names: [string, string][]; endings: string[] } = JSON.parse(
    String(packageFile('linguist/table.json')),
  );
  return { names: new Map(names), endings: new Set(endings) };
});

/** The language of a file that is known by its whole name, such as `Brewfile`, as a code fence spells it. */
export const linguistLanguage = (name: string): string | undefined => table().names.get(name.toLowerCase());

/** Whether the name is that of a file of code or of settings. */
export const isKnownToLinguist = (name: string): boolean =>
  linguistLanguage(name) !== undefined || table().endings.has(path.extname(name).toLowerCase());
