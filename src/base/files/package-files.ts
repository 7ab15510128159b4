// The files that come with orgweave and are not code: grammars, queries, and what a page runs in the browser.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

let folder: string | undefined;

/** `name` is the file's path below `src/`. scripts/build.js copies all such files to one place, for the bundle too. */
export function packageFile(name: string): Buffer {
  folder ??= path.join(
    path.dirname(createRequire(import.meta.url).resolve('orgweave/package.json')),
    'dist/files',
  );
  return readFileSync(path.join(folder, name));
}
