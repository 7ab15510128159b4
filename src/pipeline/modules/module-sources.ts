// This module finds the files that a `:modules` directive selects. They are the config's files that match the
// directive's glob, in load order.

import path from 'node:path';
import type { Files } from '../../base/files/files.js';
import { createGlobMatcher, splitAtFirstWildcard } from '../../base/files/glob.js';
import { folderContainsPath, relativePath } from '../../base/files/paths.js';
import { configKinds } from '../../syntax/code/languages.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { findModules, type ModuleDiscoveryResult } from './modules.js';
import { addTrackedFilesToModules } from './tracked.js';

const modulesCache = new WeakMap<Files, Map<string, ModuleDiscoveryResult>>();

/**
 * Return the modules of the config in a folder. The result is cached, so each folder is searched once in a run.
 */
export function modulesInFolder(
  files: Files,
  folder: string,
  which: Directive['modules'] = 'loaded',
): ModuleDiscoveryResult {
  const known = modulesCache.get(files) ?? new Map<string, ModuleDiscoveryResult>();
  modulesCache.set(files, known);
  const key = `${which} ${folder}`;
  const all =
    known.get(key) ??
    (which === 'all'
      ? addTrackedFilesToModules(files, modulesInFolder(files, folder))
      : findModules(files, folder));
  known.set(key, all);
  return all;
}

/**
 * Return the modules that match a directive's glob. The search for the config starts in the folder of the file
 * that contains the directive.
 */
export function modulesForDirective({ line, target, modules }: Directive, files: Files): ModuleDiscoveryResult {
  const folder = path.dirname(line.file);
  const all = modulesInFolder(files, folder, modules);
  const { base, rest } = splitAtFirstWildcard(folder, target.value);
  const matches = createGlobMatcher(rest);
  const isMatched = (file: string): boolean =>
    folderContainsPath(base, file) && matches(relativePath(base, file).normalize());
  return {
    ...all,
    modules: all.modules.filter(isMatched),
    leftOut: all.leftOut.filter((each) => isMatched(each.path)),
  };
}

/**
 * Check whether a file belongs to an editor, and so counts for the tables of keys and packages. Hammerspoon and
 * WezTerm are configured in Lua too, but their code must not be read as Neovim's.
 */
export function isModuleOfTextEditor({ places }: ModuleDiscoveryResult, file: string): boolean {
  const program = places?.get(file)?.program;
  return !places || configKinds.some((kind) => kind.isEditor && kind.program === program);
}
