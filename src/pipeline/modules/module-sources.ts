// The files of `:modules`: those of the link's glob that belong to the config, in the order of loading.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { globBase, globMatcher } from '../../base/files/glob.js';
import { isWithin, relativePath } from '../../base/files/paths.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { findModules, type Modules } from './modules.js';

const found = new WeakMap<Files, Map<string, Modules>>();

/** `findModules`, once for each folder in a run. */
export function modulesIn(files: Files, folder: string): Modules {
  const byFolder = found.get(files) ?? new Map<string, Modules>();
  const all = byFolder.get(folder) ?? findModules(files, folder);
  found.set(files, byFolder.set(folder, all));
  return all;
}

/** The config is looked for from the folder of the file that holds the directive. */
export function modulesFor({ line, target }: Directive, files: Files): Modules {
  const folder = path.dirname(line.file);
  const all = modulesIn(files, folder);
  const { base, rest } = globBase(folder, target.value);
  const matches = globMatcher(rest);
  const isMatched = (file: string): boolean =>
    isWithin(base, file) && matches(relativePath(base, file).normalize());
  return {
    ...all,
    modules: all.modules.filter(isMatched),
    leftOut: all.leftOut.filter((each) => isMatched(each.path)),
  };
}
