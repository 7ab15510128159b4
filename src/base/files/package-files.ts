// This module reads the data files that ship with orgweave: grammars, queries, and the scripts and styles of
// HTML pages.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

let folder: string | undefined;

/**
 * Read a data file that ships with orgweave. `name` is its path under `src/`. scripts/build.js copies these
 * files to `dist/files`, where both the library and the bundled command find them.
 */
export function readBundledDataFile(name: string): Buffer {
  folder ??= path.join(
    path.dirname(createRequire(import.meta.url).resolve('orgweave/package.json')),
    'dist/files',
  );
  return readFileSync(path.join(folder, name));
}
