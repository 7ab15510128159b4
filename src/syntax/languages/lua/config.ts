// This module describes how to recognise a Neovim config, for `:modules`.
import path from 'node:path';
import type { ConfigKind } from '../../code/config.js';
import { findStartUpFiles } from '../../code/config.js';
import { createVimProgramConfig } from '../vim/config.js';

const startUpFiles = ['init.lua', 'init.vim'];

export const neovimConfigKind: ConfigKind = {
  program: 'Neovim',
  order: 2,
  isEditor: true,
  startUpFiles,
  ownsItsFolder: true,
  // Folders below `lua/` always count as the author's own code, since their names are just parts of module
  // names. That holds even for a name that would elsewhere mean installed packages.
  ownFolders: /(?:^|\/)lua\//,
  compiledFiles: /\.fnl$/,
  find(search) {
    const { paths, folder } = search;
    // Other programs and Lua module folders also have an `init.lua`, so accept one only at the top level or in
    // a folder with "vim" in its name.
    const isNeovim = (file: string): boolean =>
      path.dirname(file) === folder || /vim/.test(path.basename(path.dirname(file)));
    const init = findStartUpFiles(startUpFiles, paths, folder).find(isNeovim);
    return init === undefined ? undefined : createVimProgramConfig([init], search);
  },
};
