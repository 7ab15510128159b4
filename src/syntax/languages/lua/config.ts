// The config of Neovim.
import path from 'node:path';
import type { ConfigKind } from '../../code/config.js';
import { filesNamed } from '../../code/config.js';
import { editorConfig } from '../vim/config.js';

const startUpFiles = ['init.lua', 'init.vim'];

export const neovimConfig: ConfigKind = {
  program: 'Neovim',
  order: 2,
  isEditor: true,
  startUpFiles,
  ownsItsFolder: true,
  // Below `lua/`, a folder is a part of a module's name.
  ownFolders: /(?:^|\/)lua\//,
  compiledFiles: /\.fnl$/,
  find(search) {
    const { paths, folder } = search;
    // Other programs have an `init.lua` too, and so does each folder of modules.
    const isNeovim = (file: string): boolean =>
      path.dirname(file) === folder || /vim/.test(path.basename(path.dirname(file)));
    const init = filesNamed(startUpFiles, paths, folder).find(isNeovim);
    return init === undefined ? undefined : editorConfig([init], search);
  },
};
