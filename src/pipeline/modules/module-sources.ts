// The files of `:modules`: those of the link's glob that belong to the config, in the order of loading.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { globBase, globMatcher } from '../../base/files/glob.js';
import { isWithin, relativePath } from '../../base/files/paths.js';
import { configKinds } from '../../syntax/code/languages.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { findModules, type Modules } from './modules.js';
import { withTrackedFiles } from './tracked.js';

const found = new WeakMap<Files, Map<string, Modules>>();

/** The config of a folder, which is looked for once in a run. */
export function modulesIn(files: Files, folder: string, which: Directive['modules'] = 'loaded'): Modules {
  const known = found.get(files) ?? new Map<string, Modules>();
  found.set(files, known);
  const key = `${which} ${folder}`;
  const all =
    known.get(key) ??
    (which === 'all' ? withTrackedFiles(files, modulesIn(files, folder)) : findModules(files, folder));
  known.set(key, all);
  return all;
}

/** The config is looked for from the folder of the file that holds the directive. */
export function modulesFor({ line, target, modules }: Directive, files: Files): Modules {
  const folder = path.dirname(line.file);
  const all = modulesIn(files, folder, modules);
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

/** Whether a file counts for the tables of keys and packages. Hammerspoon and WezTerm have Lua too, which means other things. */
export function isForTables({ places }: Modules, file: string): boolean {
  const program = places?.get(file)?.program;
  return !places || configKinds.some((kind) => kind.isEditor && kind.program === program);
}
