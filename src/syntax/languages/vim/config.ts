// This module describes the files of a Vim config for `:modules`. Neovim configs use most of the same rules.

import path from 'node:path';
import { folderContainsPath, relativePath } from '../../../base/files/paths.js';
import type { ConfigKind, ConfigSearchScope, ProgramConfig } from '../../code/config.js';
import { findShallowestStartUpFiles, namesWithAndWithoutDot, resolveLoadsToFiles } from '../../code/config.js';
import { createHookOrFunctionGuard } from '../../code/guards.js';
import type { ReferenceToLoadedFile } from '../../code/reader.js';
import { SourcedPathResolver } from '../../code/sourced-files.js';

/**
 * This pattern matches the folders that Vim and Neovim load automatically, and `lua/`, which holds Lua modules.
 */
const runtimeFolder = /^(?:\.vim\/)?(?:lua|plugin|after|ftplugin|ftdetect|autoload|lsp|indent)\//;
/**
 * Vim loads further files after the init file and its modules. These patterns match them in the order of
 * `:help startup`: plugins, files loaded on demand, `after/`, and finally `gvimrc`.
 */
const laterStages = [
  /^(?:\.vim\/)?plugin\//,
  /^(?:\.vim\/)?(?:ftdetect|ftplugin|indent|syntax|autoload|colors|compiler|lsp)\//,
  /^(?:\.vim\/)?after\//,
  /^\.?gvimrc$/,
];
const pluginManager = /(?:^|\/)(?:autoload\/(?:plug|pathogen)\.vim|plugin\/packer_compiled\.lua)$/;

export function createVimProgramConfig(entries: string[], { paths, folder }: ConfigSearchScope): ProgramConfig {
  const base = path.dirname(entries[0] ?? '');
  const candidates = paths.filter((file) => folderContainsPath(base, file) && /\.(?:lua|vim)$/.test(file));
  const isCandidate = new Set(candidates);
  const scripts = paths.filter((file) => /\.(?:lua|vim)$|vimrc/.test(path.basename(file)));
  const sourced = new SourcedPathResolver(scripts, folder, entries, /^n?vim$/);
  const filesFor = ({ kind, name }: ReferenceToLoadedFile, from: string): string[] => {
    if (kind === 'path') return sourced.resolve(name, from);
    const stem = path.join(base, 'lua', ...name.split(/[./]/));
    const isInFolder = (file: string): boolean =>
      path.dirname(file) === stem ||
      (path.basename(file) === 'init.lua' && path.dirname(path.dirname(file)) === stem);
    const own = [`${stem}.lua`, path.join(stem, 'init.lua')].filter((file) => isCandidate.has(file));
    return kind === 'folder' ? [...own, ...candidates.filter(isInFolder)] : own;
  };
  let usesLazyVim = false;
  return {
    base,
    entries,
    main: entries[0],
    candidates,
    loadedBy(source, writtenIn) {
      const loads = writtenIn(source, 'vim');
      usesLazyVim ||= loads.found.some(({ name }) => name === 'lazyvim.plugins');
      return resolveLoadsToFiles(loads, (load) => filesFor(load, source.path));
    },
    startOf(file) {
      const name = relativePath(base, file).replace(/^(?:\.vim\/)?(?:after\/)?/, '');
      const fileType = /^(?:ftplugin|indent|syntax)\/([^/._]+)/.exec(name)?.[1];
      if (fileType)
        return [{ ...createHookOrFunctionGuard('in files of the type', fileType), id: `FileType ${fileType}` }];
      const isLazyVims = usesLazyVim && /^lua\/config\/(?:options|autocmds|keymaps)\.lua$/.test(name);
      return isLazyVims || /^(?:plugin|ftdetect)\//.test(name) ? [] : undefined;
    },
    isModule: (file) => runtimeFolder.test(relativePath(base, file)),
    stageOf: (file) => laterStages.findIndex((stage) => stage.test(relativePath(base, file))) + 1,
    reasonAgainst: (file) => (pluginManager.test(relativePath(base, file)) ? 'a copy of a package' : undefined),
  };
}

const startUpNames = ['vimrc', 'gvimrc'];

export const vimConfigKind: ConfigKind = {
  program: 'Vim',
  order: 3,
  isEditor: true,
  startUpFiles: namesWithAndWithoutDot(startUpNames),
  installedFolders: [/(?:^|\/)pack\/[^/]+\/(?:start|opt)$/, /(?:^|vim[^/]*\/)(?:plugged|bundle)\/[^/]+$/],
  find(search) {
    const entries = findShallowestStartUpFiles(startUpNames, search.paths, search.folder);
    return entries.length > 0 ? createVimProgramConfig(entries, search) : undefined;
  },
};
